import type { Day } from "../../domain/calendar/day.ts";
import { countBefore } from "../../domain/calendar/day.ts";
import { definitionOf } from "../../domain/catalog/catalog.ts";
import { DEFAULT_SEED } from "../../domain/catalog/defaults.ts";
import { MODEL_LISTINGS } from "../../domain/catalog/listing.ts";
import { checkBetween, checkInteger, checkSize } from "../../domain/checks.ts";
import { DomainError, type Notice } from "../../domain/errors.ts";
import { withoutInferenceNotices } from "../../domain/forecasting/fit-notices.ts";
import type { ModelSpec } from "../../domain/forecasting/forecaster.ts";
import type { Given } from "../../domain/forecasting/settings.ts";
import { LAW_DAYS } from "../../domain/risk/blended.ts";
import { pathRanges } from "../../domain/risk/engine.ts";
import { checkThreshold, type ExtremeDays } from "../../domain/scenarios/extreme-days.ts";
import type { Outcomes } from "../../domain/scenarios/outcomes.ts";
import { BLOCK } from "../../domain/scenarios/paths.ts";
import {
  checkSettings,
  defaultInnovations,
  type Scenario,
  type ScenarioSettings,
  type Stress,
} from "../../domain/scenarios/scenario.ts";
import { measureBands, measureOutcomes } from "../../domain/scenarios/tasks.ts";
import type { Context } from "../context.ts";
import { checkHorizon } from "./checks.ts";
import { daysFitted, type FitJobRequest, type FittedModel, fitJob, loadSample } from "./fits.ts";
import { checkTrainedFor, planForecast, predictionOf } from "./forecasts.ts";
import { periodsAfter } from "./frequency.ts";
import { defineJobKind } from "./jobs/kind.ts";
import { Workers } from "./jobs/workers.ts";
import { callOnce, once, together } from "./once.ts";
import { labelOf } from "./result-library.ts";
import { findResult, type ResultOf } from "./results.ts";
import { indexAtRevision, seriesAt } from "./series.ts";
import { revisionIdsOf } from "./sources.ts";

export const SIMULATION_DEFAULTS = { horizon: 252, paths: 10_000, jumps: "NONE", threshold: 2 } as const;
/** Where a series of returns starts. */
const NOMINAL_PRICE = 100;
const MAX_SAMPLE_PATHS = 1_000;
/** Up to so many days on all paths together, the job is light. */
const LIGHT_PATH_DAYS = 5e6;

export interface SimulateInput extends Given<Omit<ScenarioSettings, "stress">> {
  readonly fittedModel: string;
  readonly stress?: Given<Stress> | null;
  readonly startPrice?: number | null;
}

export interface SimulationRequest {
  readonly fittedModelId: string;
  readonly model: FitJobRequest;
  readonly settings: ScenarioSettings;
  readonly startPrice: number;
}

/** No path is stored: these, the request and the revision make them all again. */
interface SimulationPayload extends Pick<Scenario, "fit" | "extremeDays" | "corrections"> {
  /** The model of `fit`, where that is the base which a neural network corrects. */
  readonly base?: ModelSpec;
  /** Of the fit, and of its forecast over the horizon. */
  readonly modelNotices: readonly Notice[];
}
type Simulated = { readonly request: SimulationRequest; readonly payload: SimulationPayload };

async function requireFit(context: Context, id: string, { evenIfDeleted = false } = {}): Promise<FittedModel> {
  const model = await findResult(context, fitJob, id);
  if (model && (evenIfDeleted || !(await labelOf(context, id))?.deletedAt)) return model;
  const message = `There is no fitted model ${JSON.stringify(id.slice(0, 40))}. Give the id of a \`fittedModel\`, not of its job.`;
  throw new DomainError("UNKNOWN_FITTED_MODEL", message);
}

async function lastPrice(context: Context, { source, to }: FitJobRequest): Promise<number> {
  const { kind, days, columns } = await seriesAt(context, source.revisionId);
  const t = countBefore(days, to);
  const prices = kind === "PRICE" ? [columns.close?.[t], columns.adjustedClose?.[t]] : [];
  return prices.find((price = NaN) => price > 0) ?? NOMINAL_PRICE;
}

export async function planSimulation(context: Context, input: SimulateInput): Promise<SimulationRequest> {
  const horizon = checkHorizon(context, input.horizon ?? SIMULATION_DEFAULTS.horizon);
  const paths = checkSize("paths", input.paths ?? SIMULATION_DEFAULTS.paths, 1, context.config.limits.paths);
  const { id, request: model, payload: fit } = await requireFit(context, input.fittedModel);
  const simulating = MODEL_LISTINGS.filter(({ simulates }) => simulates).map(({ name }) => name);
  const base = definitionOf(model.spec).baseOf?.(model.spec, fit.state);
  if (!simulating.includes((base ?? model).spec.kind) || fit.residuals.length === 0) {
    throw new DomainError(
      "CANNOT_SIMULATE",
      `${definitionOf(model.spec).describe(model.spec)} does not say how a shock moves the variance, so it has no ` +
        `paths. Fit one of these: ${simulating.join(", ")}.`,
    );
  }
  checkTrainedFor(model, horizon);
  const jumps = input.jumps ?? SIMULATION_DEFAULTS.jumps;
  // A blended tail is mostly its law while the history is short.
  const usesOwnLaw = fit.blendsTail ? fit.observations < LAW_DAYS : fit.law !== undefined && model.tail === null;
  const settings: ScenarioSettings = {
    horizon,
    paths,
    jumps,
    threshold: input.threshold ?? SIMULATION_DEFAULTS.threshold,
    innovations: input.innovations ?? defaultInnovations(jumps, usesOwnLaw),
    stress: { shock: input.stress?.shock ?? null, volatility: input.stress?.volatility ?? null },
    seed: input.seed ?? DEFAULT_SEED,
  };
  checkSettings(settings, fit);
  const startPrice = checkBetween("startPrice", input.startPrice ?? (await lastPrice(context, model)), 0, 1e100);
  return { fittedModelId: id, model, settings, startPrice };
}

export function extremeDaysOf(context: Context, { id, payload }: FittedModel, threshold: number): Promise<ExtremeDays> {
  const { residuals } = payload;
  checkThreshold(threshold);
  if (residuals.length === 0) {
    throw new DomainError(
      "MISSING_COLUMN",
      "Extreme days are found in returns, and this series has none. Import its prices.",
    );
  }
  return callOnce(context, "fitExtremeDays", [id, threshold], () => ({ residuals, threshold }));
}

const laneOf = ({ paths, horizon }: ScenarioSettings) => (paths * horizon <= LIGHT_PATH_DAYS ? "light" : "heavy");

async function scenarioOf(context: Context, { request, payload }: Simulated, horizon?: number): Promise<Scenario> {
  const { model, settings } = request;
  const history = await loadSample(context, model);
  return { ...settings, ...payload, horizon: horizon ?? settings.horizon, spec: payload.base ?? model.spec, history };
}

/** The sorted outcomes of the paths after `wanted` days, or after all of them. */
export function outcomesAt(
  context: Context,
  simulated: Simulated,
  wanted?: number | null,
  run?: Workers,
): Promise<Outcomes> {
  const { fittedModelId, settings } = simulated.request;
  const horizon = checkInteger("horizon", wanted ?? settings.horizon, 1, settings.horizon);
  return once(context, ["outcomes", fittedModelId, settings, horizon], async () => {
    const scenario = await scenarioOf(context, simulated, horizon);
    return measureOutcomes(run ?? new Workers(context, laneOf(scenario)), scenario);
  });
}

export const simulationJob = defineJobKind<SimulationRequest, SimulationPayload>({
  name: "simulation",
  lane: ({ settings }) => laneOf(settings),
  revisionIds: ({ model }) => revisionIdsOf(model.source),
  daysRead: ({ model }) => daysFitted(model),
  async run(request, run) {
    const { context } = run;
    const { jumps, threshold, horizon } = request.settings;
    const model = await requireFit(context, request.fittedModelId, { evenIfDeleted: true });
    const { state, residuals, law } = model.payload;
    const extremeDays = jumps === "NONE" ? null : await extremeDaysOf(context, model, threshold);
    const { notices = [], corrections } = await predictionOf(context, await planForecast(context, model, horizon));
    const modelNotices = [...withoutInferenceNotices(model.payload.notices), ...notices];
    if (jumps === "NONE" && threshold !== SIMULATION_DEFAULTS.threshold) {
      modelNotices.push({ code: "SETTING_IGNORED", message: "`threshold` has no effect without `jumps`." });
    }
    const base = definitionOf(model.request.spec).baseOf?.(model.request.spec, state);
    const fit = { state: base?.state ?? state, residuals, law };
    const payload = { fit, extremeDays, modelNotices, ...(base && { base: base.spec, corrections }) };
    // Shows that every path is finite, and leaves their outcomes in the cache.
    await outcomesAt(context, { request, payload }, null, run);
    return payload;
  },
});

export type Simulation = ResultOf<typeof simulationJob>;

/** The dates of the periods after the origin. */
export async function datesOf(context: Context, { request: { model, settings } }: Simulation): Promise<readonly Day[]> {
  const index = await indexAtRevision(context, model.source.revisionId);
  return periodsAfter(context, index, model.to, settings.horizon);
}

function toPrices({ request }: Simulation, sums: Float64Array): number[] {
  return Array.from(sums, (sum) => Math.min(request.startPrice * Math.exp(sum), Number.MAX_VALUE));
}

/** The bands that a request asks of one simulation share their passes over the paths. */
export async function bandOf(context: Context, simulation: Simulation, probability: number): Promise<number[]> {
  checkBetween("probability", probability, 0, 1);
  const band = await once(context, ["band", simulation.id, probability], () =>
    together(context, ["bands", simulation.id], probability, async (probabilities) => {
      const scenario = await scenarioOf(context, simulation);
      return measureBands(new Workers(context, laneOf(scenario)), scenario, probabilities);
    }),
  );
  return toPrices(simulation, band);
}

export async function pricePathsOf(context: Context, simulation: Simulation, first: number): Promise<number[][]> {
  const count = checkSize("first", first, 0, MAX_SAMPLE_PATHS);
  const scenario = await scenarioOf(context, simulation);
  const range = { first: 0, end: Math.min(count, scenario.paths) };
  const paths = await context.functions.call("simulatePaths", { scenario, range }, { signal: context.signal });
  return paths.map((sums) => toPrices(simulation, sums));
}

/** The prices on every path, a block of paths at a time. */
export async function* allPricePaths(context: Context, simulation: Simulation): AsyncGenerator<Iterable<number[]>> {
  const scenario = await scenarioOf(context, simulation);
  const workers = new Workers(context, "heavy");
  function* pricesOn(paths: readonly Float64Array[]) {
    for (const sums of paths) yield toPrices(simulation, sums);
  }
  for (const range of pathRanges(scenario.paths, BLOCK, BLOCK)) {
    yield pricesOn(await workers.call("simulatePaths", { scenario, range }));
  }
}
