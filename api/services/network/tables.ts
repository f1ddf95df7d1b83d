import type { Day } from "../../../domain/calendar/day.ts";
import { addTallies, bootstrapNotices, type Tally } from "../../../domain/network/bootstrap.ts";
import type { ShareTable } from "../../../domain/network/graph.ts";
import { fitWork, WORK_PER_CALL } from "../../../domain/network/sizes.ts";
import type { BootstrapSpec, DieboldYilmazSpec } from "../../../domain/network/spec.ts";
import type { SpilloverData } from "../../../domain/network/spillover-data.ts";
import type { VectorAutoregression } from "../../../domain/network/vector-autoregression.ts";
import { inBatches } from "../../../domain/numerics/batches.ts";
import { lastDay } from "../../../domain/series/history.ts";
import type { JobRun } from "../jobs/run.ts";
import type { Chance } from "./frames.ts";

interface Fitted {
  readonly columns: readonly Float64Array[];
  readonly autoregression: VectorAutoregression;
  readonly spec: DieboldYilmazSpec;
}

/** Tallies are added in the order of their batches, so that rounding does not depend on which worker ends first. */
async function tallyDraws(run: JobRun, fitted: Fitted, { draws, seed }: BootstrapSpec): Promise<Tally> {
  const { columns, spec } = fitted;
  const perDraw = fitWork(columns.length, spec, columns[0].length, false) + 100 * columns.length * columns[0].length;
  const batches = inBatches([...Array(draws).keys()], Math.max((2 * WORK_PER_CALL) / perDraw, 3));
  let total: Promise<Tally | null> = Promise.resolve(null);
  const draw = (batch: number[]) => {
    const tallies = Promise.all([total, run.call("drawTables", { ...fitted, seed, draws: batch })]);
    total = tallies.then(([before, tally]) => (before ? addTallies(before, tally) : tally));
    return total.then(() => undefined);
  };
  await run.map(batches, draw, { share: 0.9 });
  return (await total) as Tally;
}

/** One Diebold-Yilmaz table with its VAR, what independent markets would show, and any bootstrap. */
export async function buildTable(run: JobRun, data: SpilloverData, spec: DieboldYilmazSpec, bootstrap?: BootstrapSpec) {
  const { columns, model, graph: table, notices } = await run.call("buildSpillovers", { data, spec });
  const days: { firstDay: Day; lastDay: Day } = { firstDay: data.days[0], lastDay: lastDay(data) };
  const chances: Chance[] = [{ lastDay: days.lastDay, profile: await run.call("chanceProfile", { columns, spec }) }];
  let graph: ShareTable = table;
  if (bootstrap) {
    const tally = await tallyDraws(run, { columns, autoregression: model.autoregression, spec }, bootstrap);
    graph = {
      ...table,
      uncertainty: await run.call("summariseDraws", { table, days: data.days.length, tally, bootstrap }),
    };
    notices.push(...bootstrapNotices(spec, chances[0].profile?.[0]));
  }
  return {
    ...days,
    graph,
    model,
    chances,
    measures: data.variables.map(({ measure }) => measure),
    observations: data.variables.map(() => data.days.length),
    reusedFits: [],
    notices,
  };
}
