import { countBefore, type Day } from "../calendar/day.ts";
import { frequencyOf } from "../calendar/frequency.ts";
import { definitionOf } from "../catalog/catalog.ts";
import { DEFAULT_SEED } from "../catalog/defaults.ts";
import type { ModelPlan } from "../catalog/plan.ts";
import { checkedFit } from "../catalog/tasks.ts";
import type { FittedLaw } from "../distributions/families.ts";
import { DomainError, type Notice } from "../errors.ts";
import { withoutInferenceNotices } from "../forecasting/fit-notices.ts";
import type { ModelSpec, Prediction } from "../forecasting/forecaster.ts";
import { predictAll } from "../forecasting/predict-all.ts";
import type { TaskContext } from "../forecasting/task.ts";
import { BASE_SPEC, MOST_CORRECTED_DAYS } from "../neural/corrector.ts";
import { isPretrained } from "../neural/pretrained.ts";
import { dot, quantile, sum } from "../numerics/statistics.ts";
import { capped } from "../risk/blended.ts";
import { counted } from "../series/findings.ts";
import { sliceHistory } from "../series/history.ts";
import { type FactorHistory, movesOf, rowsKnownOn } from "./factor-history.ts";
import { NEW_LISTING_VOLATILITY } from "./origin.ts";

// Each factor's own model. It knows nothing of the positions, so one fit serves every book on the same calendar.

export interface FactorFit {
  /** PLAIN is the mean square of its moves, for a history that the model cannot take. CONSTANT has no risk. */
  readonly model: "OWN" | "PLAIN" | "CONSTANT";
  /** Of `movingSpec`. */
  readonly state: unknown;
  /** What its model's tail blends the shocks with, if it does. */
  readonly law: FittedLaw | null;
  /** Each row's move less its mean, over the volatility forecast for it. NaN where there was no forecast. */
  readonly shocks: Float64Array;
  /** Entry i of the next two is the forecast of the next move when `firstKnown + i` rows were known. */
  readonly firstKnown: number;
  readonly means: Float64Array;
  readonly volatilities: Float64Array;
  /** Under a checkpoint, for the same entries: its factors on the pooled model's variance, for each day ahead. */
  readonly corrections?: readonly Float64Array[];
  readonly notices: readonly Notice[];
}

export interface Factor extends FactorHistory, FactorFit {
  /** Its rows for each book day: 1 for a daily series, whatever its holidays, and 0.2 for a weekly one. */
  readonly pace: number;
  /** The first and the last date of each run of book days on which it has a shock, one pair after another. */
  readonly runs: Int32Array;
}

export interface FitFactorsRequest {
  readonly plan: Pick<ModelPlan, "spec" | "target">;
  readonly factors: readonly Pick<FactorHistory, "kind" | "history" | "flatDays">[];
  /** The last book day that is fitted. Later rows, as a backtest has, are forecast with those parameters. */
  readonly fitDay: Day;
}

/** Forecasts are kept from this many rows before the end of the fit, to tell how volatility has risen since. */
export const RECENT_ROWS = 20;
/** What a new listing's volatility is taken to be counts for this many of its own moves. */
const PRIOR_DAYS = 5;

/** These describe a model and cast no doubt on it. A large book would have dozens. */
const UNTOLD = ["UNIT_PERSISTENCE", "LONG_MEMORY"];

/** The model whose paths a factor follows. A checkpoint only scales the pooled model's, so they need no network. */
export const movingSpec = (spec: ModelSpec): ModelSpec => (isPretrained(spec) ? BASE_SPEC : spec);

type Fitting = FitFactorsRequest["factors"][number];

async function fitOwn(factor: Fitting, fitted: number, { plan }: FitFactorsRequest, { registry }: TaskContext) {
  const { spec, target } = plan;
  const { history } = factor;
  const moves = movesOf(factor);
  const forecaster = registry(spec);
  const options = { target, horizon: 1, seed: DEFAULT_SEED, inference: false };
  const fit = await checkedFit(forecaster, spec, sliceHistory(history, 0, fitted), options);
  const firstKnown = fitted - RECENT_ROWS;
  const known = Array.from({ length: moves.length - firstKnown + 1 }, (_, i) =>
    sliceHistory(history, 0, firstKnown + i),
  );
  const predictions = await predictAll(
    forecaster,
    spec,
    fit.state,
    known,
    isPretrained(spec) ? MOST_CORRECTED_DAYS : 1,
  );
  const means = Float64Array.from(predictions, ({ mean }) => mean[0]);
  const volatilities = Float64Array.from(predictions, ({ variance }) => Math.sqrt(variance[0]));
  if (!volatilities.every((value) => value > 0 && value < Infinity)) {
    throw new DomainError("FIT_FAILED", `The model's variance for ${history.symbol} is zero or not finite.`);
  }
  const shocks = new Float64Array(moves.length).fill(NaN);
  const { residuals = fit.residuals, notices = [] } = predictions[RECENT_ROWS];
  shocks.set(residuals, fitted - residuals.length);
  for (let t = fitted; t < moves.length; t++) {
    shocks[t] = (moves[t] - means[t - firstKnown]) / volatilities[t - firstKnown];
  }
  const told = withoutInferenceNotices([...fit.notices, ...notices]).filter(({ code }) => !UNTOLD.includes(code));
  const law = (fit.blendsTail && fit.law) || null;
  const corrections = predictions.flatMap((prediction) => prediction.corrections ?? []);
  return {
    state: definitionOf(spec).baseOf?.(spec, fit.state)?.state ?? fit.state,
    ...(corrections.length > 0 && { corrections }),
    law,
    shocks: law ? shocks.map(capped) : shocks,
    firstKnown,
    means,
    volatilities,
    notices: told,
  };
}

function fitPlain(factor: Fitting, fitted: number, priorDays: number, notices: Notice[]): FactorFit {
  const moves = movesOf(factor);
  const prior = priorDays * NEW_LISTING_VOLATILITY[factor.kind] ** 2;
  let squares = dot(moves.subarray(0, fitted), moves.subarray(0, fitted));
  const usual = Math.sqrt(squares / fitted);
  const volatilities = new Float64Array(moves.length - fitted + 1);
  for (let known = fitted; known <= moves.length; squares += moves[known++] ** 2) {
    volatilities[known - fitted] = Math.sqrt((prior + squares) / (priorDays + known || 1));
  }
  const shocks = moves.map((move, t) => move / ((t < fitted ? usual : volatilities[t - fitted]) || NaN));
  const means = new Float64Array(volatilities.length);
  const model = volatilities[0] > 0 ? "PLAIN" : "CONSTANT";
  return { model, state: null, law: null, shocks, firstKnown: fitted, means, volatilities, notices };
}

/** A checkpoint has learned from daily prices alone. */
async function fitUncorrected(factor: Fitting, request: FitFactorsRequest, context: TaskContext): Promise<FactorFit> {
  const fit = await fitFactor(factor, { ...request, plan: { ...request.plan, spec: BASE_SPEC } }, context);
  const message = "It is not a daily price, as the checkpoint's series were, so it has the pooled model alone.";
  return fit.model === "OWN" ? { ...fit, notices: [{ code: "NOT_CORRECTED", message }, ...fit.notices] } : fit;
}

async function fitFactor(factor: Fitting, request: FitFactorsRequest, context: TaskContext): Promise<FactorFit> {
  const { spec } = request.plan;
  const fitted = rowsKnownOn(factor, request.fitDay);
  const isDailyPrice = () =>
    factor.kind === "PRICE" && frequencyOf(factor.history.days.subarray(0, fitted)) === "DAILY";
  if (isPretrained(spec) && !isDailyPrice()) return fitUncorrected(factor, request, context);
  const least = definitionOf(spec).minimumDays(spec);
  const plainly = "Its volatility is the root mean square of its moves";
  if (fitted < least) {
    // A price that has long stood still is no new listing.
    const priorDays = factor.flatDays[0] <= request.fitDay ? 0 : PRIOR_DAYS;
    const message =
      `It has ${counted(fitted, "move")}, and the model needs ${least}. ` +
      (fitted === 0
        ? "Its volatility is that of a typical new listing."
        : `${plainly}${priorDays > 0 ? ", drawn towards that of a typical new listing" : ""}.`);
    const fit = fitPlain(factor, fitted, priorDays, [{ code: "MODEL_REPLACED", message }]);
    return fit.model === "CONSTANT" ? { ...fit, notices: [] } : fit;
  }
  try {
    return { model: "OWN", ...(await fitOwn(factor, fitted, request, context)) };
  } catch (error) {
    // Only a fault of the series itself: a checkpoint or an engine that is not to be had must not pass for one.
    if (!(error instanceof DomainError) || error.code !== "BAD_INPUT") throw error;
    return fitPlain(factor, fitted, 0, [{ code: "MODEL_REPLACED", message: `${error.message} ${plainly}.` }]);
  }
}

/** One series that the model cannot take does not cost a book its figure: it gets a plain volatility, and a notice. */
export async function fitFactors(request: FitFactorsRequest, context: TaskContext): Promise<FactorFit[]> {
  const fits: FactorFit[] = [];
  for (const factor of request.factors) fits.push(await fitFactor(factor, request, context));
  return fits;
}

const PACE_ROWS = 250;
/** No market's holidays take more of the weekdays than this leaves. */
const DAILY_PACE = 0.9;

function paceOf({ history: { days } }: FactorHistory, known: number, calendar: Int32Array): number {
  const places = days.subarray(Math.max(known - PACE_ROWS, 0), known).map((day) => countBefore(calendar, day));
  const steps = places.subarray(1).map((place, t) => place - places[t]);
  if (steps.length < 5) return 1;
  const usual = quantile(steps, 0.5);
  // A suspension does not change how often a series is quoted.
  const pace = steps.length / sum(Float64Array.from(steps, (step) => (step > 4 * usual ? usual : step)));
  return pace >= DAILY_PACE ? 1 : pace;
}

export function runsOf(days: Int32Array, shocks: Float64Array, calendar: Int32Array): Int32Array {
  const runs: Day[] = [];
  for (let t = 0, at = 0; t < days.length; t++) {
    if (Number.isNaN(shocks[t])) continue;
    while (calendar[at] < days[t]) at++;
    if (runs.length > 0 && runs[runs.length - 1] === calendar[at - 1]) runs[runs.length - 1] = days[t];
    else runs.push(days[t], days[t]);
  }
  return Int32Array.from(runs);
}

export function factorOf(past: FactorHistory, fit: FactorFit, calendar: Int32Array, fitDay: Day): Factor {
  const pace = paceOf(past, rowsKnownOn(past, fitDay), calendar);
  return { ...past, ...fit, pace, runs: runsOf(past.history.days, fit.shocks, calendar) };
}

/** Quoted so seldom that each of its moves spans several days of the other holdings. */
export const isSlow = ({ pace }: Pick<Factor, "pace">): boolean => pace < 0.5;

const entryOn = (factor: Factor, day: Day): number => Math.max(rowsKnownOn(factor, day) - factor.firstKnown, 0);

/** What a checkpoint scales its paths from the close of `day` by, and about which mean. */
export function correctionOn(factor: Factor, day: Day): Pick<Prediction, "mean" | "corrections"> | undefined {
  const at = entryOn(factor, day);
  const corrections = factor.corrections?.[at];
  return corrections && { corrections, mean: new Float64Array(corrections.length).fill(factor.means[at]) };
}

/** The forecast of its move over one book day, as of the close of `day`. */
export function forecastOn(factor: Factor, day: Day): { mean: number; volatility: number } {
  const at = entryOn(factor, day);
  const share = isSlow(factor) ? factor.pace : 1;
  return { mean: share * factor.means[at], volatility: Math.sqrt(share) * factor.volatilities[at] };
}
