import type { InputOf, OutputOf, TaskContext } from "../forecasting/task.ts";
import { type PathRange, pathRanges, walkPaths } from "../risk/engine.ts";
import { countCells, type Gathered, gatherCells, locateRanks, pickQuantiles, type Ranks } from "./bands.ts";
import { fitExtremeDays } from "./extreme-days.ts";
import { type Outcomes, outcomesOf, sortOutcomes } from "./outcomes.ts";
import { BLOCK, scenarioFutures } from "./paths.ts";
import type { Scenario } from "./scenario.ts";

interface Part {
  readonly scenario: Scenario;
  readonly range: PathRange;
}

/** The pieces of a simulation, each short enough for one call of a function. */
export const scenarioTasks = {
  fitExtremeDays: ({ residuals, threshold }: { residuals: Float64Array; threshold: number }) =>
    fitExtremeDays(residuals, threshold),
  simulateOutcomes: async ({ scenario, range }: Part, { registry }: TaskContext) =>
    outcomesOf(await scenarioFutures(scenario, registry), range),
  sortOutcomes,
  countBandCells: async ({ scenario, range }: Part, { registry }: TaskContext) =>
    countCells(await scenarioFutures(scenario, registry), range),
  gatherBandCells: async ({ scenario, range, cells }: Part & { cells: Int32Array }, { registry }: TaskContext) =>
    gatherCells(await scenarioFutures(scenario, registry), range, cells),
  pickBands: ({ ranks, parts }: { ranks: Ranks; parts: readonly Gathered[] }) => pickQuantiles(ranks, parts),
  /** The summed log returns of each path, day by day. */
  async simulatePaths({ scenario, range }: Part, { registry }: TaskContext): Promise<Float64Array[]> {
    const paths = Array.from({ length: range.end - range.first }, () => new Float64Array(scenario.horizon));
    walkPaths(await scenarioFutures(scenario, registry), range, ({ sums: [sums], day, offset }) => {
      for (let i = 0; i < sums.length; i++) paths[offset + i][day] = sums[i];
    });
    return paths;
  },
};

type Tasks = typeof scenarioTasks;

/** Runs the tasks somewhere. */
export interface Dispatcher {
  call<Name extends keyof Tasks>(name: Name, input: InputOf<Tasks[Name]>): Promise<OutputOf<Tasks[Name]>>;
  /** Works on the ranges, as many at once as it likes. */
  map<Output>(ranges: readonly PathRange[], work: (range: PathRange) => Promise<Output>): Promise<Output[]>;
}

/** A tenth of a second or so for a GARCH(1,1). */
const PATH_DAYS_PER_CALL = 5e6;
/** Each probability keeps a few hundred values a day in memory. */
const PROBABILITIES_PER_PASS = 16;

export function splitPaths({ paths, horizon }: Pick<Scenario, "paths" | "horizon">): PathRange[] {
  return pathRanges(paths, BLOCK, PATH_DAYS_PER_CALL / horizon);
}

/** Sorted, at the scenario's horizon. */
export async function measureOutcomes(
  run: Dispatcher,
  scenario: Scenario,
  ranges = splitPaths(scenario),
): Promise<Outcomes> {
  return run.call("sortOutcomes", await run.map(ranges, (range) => run.call("simulateOutcomes", { scenario, range })));
}

/** For each probability, the quantile of the summed log return on each day. */
export async function measureBands(
  run: Dispatcher,
  scenario: Scenario,
  probabilities: readonly number[],
  ranges = splitPaths(scenario),
): Promise<Float64Array[]> {
  let counts: Int32Array = new Int32Array(0);
  await run.map(ranges, async (range) => {
    const part = await run.call("countBandCells", { scenario, range });
    for (let cell = 0; cell < counts.length; cell++) part[cell] += counts[cell];
    counts = part;
  });
  const bands: Float64Array[] = [];
  for (let done = 0; done < probabilities.length; done += PROBABILITIES_PER_PASS) {
    const ranks = locateRanks(counts, scenario.paths, probabilities.slice(done, done + PROBABILITIES_PER_PASS));
    const parts = await run.map(ranges, (range) =>
      run.call("gatherBandCells", { scenario, range, cells: ranks.cells }),
    );
    bands.push(...(await run.call("pickBands", { ranks, parts })));
  }
  return bands;
}

/** Runs the tasks here, one after another. */
export function localDispatcher(context: TaskContext): Dispatcher {
  return {
    call: async (name, input) => (await scenarioTasks[name](input as never, context)) as never,
    async map(ranges, work) {
      const outputs = [];
      for (const range of ranges) outputs.push(await work(range));
      return outputs;
    },
  };
}
