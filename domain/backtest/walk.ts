import { type Day, formatDay } from "../calendar/day.ts";
import { definitionOf } from "../catalog/catalog.ts";
import { checkedFit } from "../catalog/tasks.ts";
import { DomainError, type Notice } from "../errors.ts";
import { withoutInferenceNotices } from "../forecasting/fit-notices.ts";
import type { Fit, FitOptions, Forecaster, Prediction } from "../forecasting/forecaster.ts";
import { dayLoss, LOSSES, type Loss } from "../forecasting/losses.ts";
import { predictAll } from "../forecasting/predict-all.ts";
import { simulatorOf } from "../forecasting/simulator.ts";
import { stepMonitor } from "../forecasting/step-monitor.ts";
import { targetForecaster, targetValues } from "../forecasting/targets.ts";
import type { TaskContext } from "../forecasting/task.ts";
import { type CountedNotice, tally } from "../notices.ts";
import { mean } from "../numerics/statistics.ts";
import { horizonVolatility } from "../risk/horizon.ts";
import { tailOf } from "../risk/tail.ts";
import type { TailLoss } from "../risk/tail-loss.ts";
import { type Outlook, RiskMeter } from "../risk/value-at-risk.ts";
import { type History, lastDay, sliceHistory } from "../series/history.ts";
import { allOrigins, type Rows } from "./schedule.ts";
import type { BacktestModel, WalkSettings } from "./settings.ts";

/** A piece of one model's walk. Every row is a row of `history`, or would be if that went on. */
export interface WalkRequest {
  readonly model: BacktestModel;
  readonly settings: WalkSettings;
  /** Ends at the last origin of this piece. */
  readonly history: History;
  /** Of the whole walk, as `fitEnds` is. */
  readonly targets: Rows;
  readonly fitEnds: readonly number[];
  /** Of this piece. */
  readonly origins: Rows;
  /** The target from the walk's first origin to its last date. It is for scoring: no model is given it. */
  readonly actual: Float64Array;
  /** About the request, to be passed on. */
  readonly notices: readonly Notice[];
}

export interface HorizonColumns {
  readonly forecast: Float64Array;
  /** Of the return that risk is measured on. This and the next two are NaN for a model without returns. */
  readonly volatility: Float64Array;
  /** For each confidence. */
  readonly valueAtRisk: readonly Float64Array[];
  readonly expectedShortfall: readonly Float64Array[];
}

export interface Walked {
  /** For each horizon, with an entry for each origin. */
  readonly columns: readonly HorizonColumns[];
  /** Entry k is the total loss of the forecasts k + 1 days ahead that fall on target dates. */
  readonly stepLosses: Readonly<Record<Loss, Float64Array>>;
  /** The last day of each fit, and of each that failed. */
  readonly fitDays: Day[];
  readonly failedFitDays: Day[];
  readonly notices: CountedNotice[];
}

/** A fit, with the rows that it saw. */
interface HeldFit extends Rows {
  readonly fit: Fit;
}

/** What a runner or a function keeps, so that another can take up the walk at fit `step`. */
interface Checkpoint {
  readonly step: number;
  /** The next to forecast from, once that fit is made and held. */
  readonly origin?: number;
  readonly held?: HeldFit;
  readonly walked: Walked;
}

/** A piece under way. */
interface Walk extends WalkRequest {
  readonly forecaster: Forecaster;
  /** The longest one. */
  readonly horizon: number;
  readonly walked: Walked;
}

/** For each fit: fit, then forecast from each origin up to the next fit, with the days up to that origin. */
export async function walkForward(request: WalkRequest, { registry, monitor, breaks }: TaskContext): Promise<Walked> {
  const { model, settings, targets, fitEnds, origins } = request;
  const resumed = (monitor ?? breaks)?.resumeFrom as Checkpoint | undefined;
  const walked = resumed?.walked ?? emptyWalk(request);
  const walk = { ...request, forecaster: registry(model.spec), horizon: Math.max(...settings.horizons), walked };
  const opensWalk = origins.start === allOrigins(settings.horizons, targets).start;
  const first = resumed?.step ?? (opensWalk ? 0 : fitEnds.findLastIndex((last) => last <= origins.start));

  let held = resumed?.held;
  for (let step = first; fitEnds[step] < origins.end; step++) {
    let start = step === first ? resumed?.origin : undefined;
    if (start === undefined || !held) {
      const checkpoint: Checkpoint = { step, held, walked };
      breaks?.offer(checkpoint);
      const attempt = await attemptFit(walk, step, {
        warmStart: settings.warmStart ? held?.fit.state : undefined,
        monitor: stepMonitor(monitor, checkpoint, fitEnds.length),
      });
      held = await fitToUse(walk, step, attempt, held);
      // A fit that began in an earlier piece is counted there.
      if (opensWalk || fitEnds[step] >= origins.start) recordFit(walk, step, attempt, held);
      start = Math.max(origins.start, fitEnds[step]);
    }
    const end = Math.min(origins.end, fitEnds[step + 1] ?? Infinity);
    const offer = breaks && ((origin: number) => breaks.offer({ step, origin, held, walked } satisfies Checkpoint));
    await forecastWith(walk, held, { start, end }, offer);
  }
  return walked;
}

// Fitting

/** A sound fit has no `fault`. One that did not converge has both. */
interface FitAttempt {
  readonly held?: HeldFit;
  readonly fault?: DomainError;
}

/** A fault of the data is returned; anything else, such as a cancellation, is thrown. */
async function attemptFit(walk: Walk, step: number, more: Partial<FitOptions> = {}): Promise<FitAttempt> {
  const { forecaster, model, settings, history, horizon } = walk;
  const { target, seed, window } = settings;
  const end = walk.fitEnds[step] + 1;
  const start = window ? Math.max(0, end - window) : 0;
  try {
    const options = { target, seed, horizon, inference: false, ...more };
    const fit = await checkedFit(forecaster, model.spec, sliceHistory(history, start, end), options);
    // Training that stops at its last epoch is not a failure: it has no optimum to check.
    const sound = fit.converged || definitionOf(model.spec).runsOn(model.spec) === "runner";
    const fault = sound ? undefined : new DomainError("FIT_FAILED", "No checked optimum was found.");
    return { held: { fit, start, end }, fault };
  } catch (error) {
    if (error instanceof DomainError && error.code === "BAD_INPUT") return { fault: error };
    throw error;
  }
}

/** How many windows back a converged fit is looked for, once there is an unconverged one to make do with. */
const PATIENCE = 10;

/** The new fit if it is sound, else the one before, which a piece that begins with the failure has to make again. */
async function fitToUse(walk: Walk, step: number, attempt: FitAttempt, before?: HeldFit): Promise<HeldFit> {
  if (attempt.held && !attempt.fault) return attempt.held;
  // An unconverged fit is no better to keep than a newer one.
  if (before) return before.fit.converged ? before : (attempt.held ?? before);
  let makeshift = attempt.held;
  for (let back = 1; back <= step && !(makeshift && back > PATIENCE); back++) {
    const { held, fault } = await attemptFit(walk, step - back);
    if (held && !fault) return held;
    makeshift ??= held;
  }
  if (makeshift) return makeshift;
  const { model, history, fitEnds } = walk;
  throw new DomainError(
    attempt.fault?.reason ?? "FIT_FAILED",
    `"${model.label}" cannot be fitted to ${history.symbol} up to ${formatDay(history.days[fitEnds[step]])}. ` +
      attempt.fault?.message,
  );
}

function recordFit({ history, fitEnds, walked }: Walk, step: number, { held, fault }: FitAttempt, used: HeldFit): void {
  const day = history.days[fitEnds[step]];
  walked.fitDays.push(day);
  if (fault) {
    walked.failedFitDays.push(day);
    const message = `The fit up to ${formatDay(day)} failed, so earlier parameters were kept where there were any.`;
    tally(walked.notices, [{ code: "REFIT_FAILED", message: `${message} ${fault.message}` }]);
  }
  if (used === held) tally(walked.notices, withoutInferenceNotices(held.fit.notices));
}

// Forecasting

/** Origins whose predictions are made together. */
const BATCH = 256;

async function forecastWith(
  walk: Walk,
  { fit, start, end }: HeldFit,
  origins: Rows,
  beforeOrigin?: (origin: number) => void,
): Promise<void> {
  const { forecaster, model, settings, history, horizon, walked } = walk;
  const toTarget = targetForecaster(settings.target, fit, sliceHistory(history, start, end), settings.rollingForecast);
  const hasReturns = fit.residuals.length > 0;
  const measure = hasReturns && settings.confidences.length > 0 ? riskMeasurer(walk, fit) : null;

  for (let first = origins.start; first < origins.end; first += BATCH) {
    const length = Math.min(BATCH, origins.end - first);
    const histories = Array.from({ length }, (_, i) => sliceHistory(history, start, first + i + 1));
    const predictions = await predictAll(forecaster, model.spec, fit.state, histories, horizon);
    for (const [i, known] of histories.entries()) {
      beforeOrigin?.(first + i);
      const given = predictions[i];
      const sound = !hasReturns || (isSound(given.variance) && given.mean.every(Number.isFinite));
      const prediction = sound ? given : recentPrediction(given, known);
      const own = toTarget(prediction, known);
      const path = isSound(own) ? own : recentMean(targetValues(settings.target, known), horizon);
      tally(walked.notices, given.notices);
      if (!sound || path !== own) tally(walked.notices, [REPLACED]);

      const simulate = sound ? simulatorOf(forecaster, model.spec, fit.state, known, prediction) : undefined;
      const risks = measure?.({ originDay: lastDay(known), prediction, simulate });
      recordForecast(walk, first + i, path, hasReturns ? prediction : null, risks);
    }
  }
}

/** Measures as served risk does, but where that would refuse, the walk goes on and says so. */
function riskMeasurer({ model, settings, walked }: Walk, fit: Fit): (outlook: Outlook) => TailLoss[][] {
  const orElse = <Value>(wanted: () => Value, other: (cause: string) => Value): Value => {
    try {
      return wanted();
    } catch (error) {
      if (error instanceof DomainError) return other(error.message);
      throw error;
    }
  };
  // Under stale prices a window may have too few distinct losses for its tail.
  const meterOf = (sample: Pick<Fit, "residuals" | "law">) =>
    orElse<{ meter: RiskMeter; replaced?: Notice[] }>(
      () => ({ meter: new RiskMeter(tailOf(sample, model.tail), settings) }),
      (cause) => ({
        meter: new RiskMeter(tailOf(sample, "FILTERED_HISTORICAL"), settings),
        replaced: [
          {
            code: "TAIL_REPLACED",
            message: `FILTERED_HISTORICAL took the place of the tail that was asked for. ${cause}`,
          },
        ],
      }),
    );
  let ofFit: ReturnType<typeof meterOf> | undefined;

  return (outlook) => {
    const { residuals } = outlook.prediction;
    const { meter, replaced } = residuals ? meterOf({ residuals, law: fit.law }) : (ofFit ?? meterOf(fit));
    if (!residuals) ofFit = { meter, replaced };
    tally(tally(walked.notices, replaced), meter.notices);
    return orElse(
      () => meter.measure(outlook),
      () => {
        tally(walked.notices, [OVERFLOWED]);
        return meter.measure({ ...outlook, simulate: undefined });
      },
    );
  };
}

const RECENT_DAYS = 22;

const REPLACED: Notice = {
  code: "FORECAST_REPLACED",
  message: `The model's forecast was negative or not finite, so the mean of the last ${RECENT_DAYS} days took its place.`,
};
const OVERFLOWED: Notice = {
  code: "FORECAST_REPLACED",
  message: "The model's paths overflowed, so independent shocks on its forecast variances took their place.",
};

const isSound = (values: Float64Array) => values.every((value) => value >= 0 && value < Infinity);

function recentMean(values: Float64Array, horizon: number): Float64Array {
  return new Float64Array(horizon).fill(mean(values.filter(Number.isFinite).slice(-RECENT_DAYS)));
}

function recentPrediction({ mean, target }: Prediction, known: History): Prediction {
  const variance = recentMean(targetValues("SQUARED_RETURN", known), mean.length);
  return { mean: new Float64Array(mean.length), variance, target };
}

// Keeping the figures

export function emptyStepLosses(horizon: number): Record<Loss, Float64Array> {
  return Object.fromEntries(LOSSES.map((kind) => [kind, new Float64Array(horizon)])) as Record<Loss, Float64Array>;
}

function emptyWalk({ settings: { horizons, confidences }, origins, notices }: WalkRequest): Walked {
  const blank = () => new Float64Array(origins.end - origins.start).fill(NaN);
  return {
    columns: horizons.map(() => ({
      forecast: blank(),
      volatility: blank(),
      valueAtRisk: confidences.map(blank),
      expectedShortfall: confidences.map(blank),
    })),
    stepLosses: emptyStepLosses(Math.max(...horizons)),
    fitDays: [],
    failedFitDays: [],
    notices: tally([], notices),
  };
}

/** `path` is the target on each day ahead. */
function recordForecast(
  { settings, targets, origins, actual, horizon: longest, walked }: Walk,
  origin: number,
  path: Float64Array,
  prediction: Prediction | null,
  risks?: TailLoss[][],
): void {
  const at = origin - origins.start;
  settings.horizons.forEach((horizon, i) => {
    const columns = walked.columns[i];
    columns.forecast[at] = path[horizon - 1];
    if (prediction) columns.volatility[at] = horizonVolatility(prediction, horizon, settings.riskBasis);
    risks?.[i].forEach(({ valueAtRisk, expectedShortfall }, level) => {
      columns.valueAtRisk[level][at] = valueAtRisk;
      columns.expectedShortfall[level][at] = expectedShortfall;
    });
  });
  const actualOn = (row: number) => actual[row - (targets.start - longest)];
  for (let row = Math.max(origin + 1, targets.start); row <= origin + longest && row < targets.end; row++) {
    const step = row - origin - 1;
    for (const kind of LOSSES) {
      walked.stepLosses[kind][step] += dayLoss(kind, settings.target, path[step], actualOn(row), actualOn(origin));
    }
  }
}
