import { type Day, formatDay } from "../calendar/day.ts";
import { DomainError } from "../errors.ts";
import { withoutInferenceNotices } from "../forecasting/fit-notices.ts";
import type { Forecaster, TrainingMonitor } from "../forecasting/forecaster.ts";
import { dayLoss, LOSSES, type Loss } from "../forecasting/losses.ts";
import { predictAll } from "../forecasting/predict-all.ts";
import { stepMonitor } from "../forecasting/step-monitor.ts";
import type { TaskContext } from "../forecasting/task.ts";
import { type CountedNotice, tally } from "../notices.ts";
import { horizonVolatility } from "../risk/horizon-risk.ts";
import { type History, sliceHistory } from "../series/history.ts";
import { type OriginForecast, originForecaster } from "./forecast-origin.ts";
import { attemptFit, type HeldFit, standInFor } from "./refit.ts";
import { allOrigins, type Origins } from "./schedule.ts";
import type { BacktestModel, WalkSettings } from "./settings.ts";

/** A piece of one model's walk. Positions are those of schedule.ts. */
export interface WalkRequest {
  readonly model: BacktestModel;
  readonly settings: WalkSettings;
  /** Ends at the last origin of this piece. */
  readonly history: History;
  /** The row that the first target date has in the history, or would have. */
  readonly daysBefore: number;
  readonly fitEnds: readonly number[];
  readonly origins: Origins;
  /** The target from the walk's first origin to its last date. It is for scoring: no model is given it. */
  readonly actual: Float64Array;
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

/** What a runner keeps, so that another can take up the walk within the training of fit `step`. */
interface Checkpoint {
  readonly step: number;
  readonly held?: HeldFit;
  readonly walked: Walked;
}

const BATCH = 256;

export function emptyStepLosses(horizon: number): Record<Loss, Float64Array> {
  return Object.fromEntries(LOSSES.map((kind) => [kind, new Float64Array(horizon)])) as Record<Loss, Float64Array>;
}

function emptyWalk({ settings: { horizons, confidences }, origins }: WalkRequest): Walked {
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
    notices: [],
  };
}

function record({ settings, origins, actual }: WalkRequest, walked: Walked, origin: number, made: OriginForecast) {
  const { path, prediction, risks } = made;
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
  const longest = Math.max(...settings.horizons);
  const row = origin + longest;
  for (let step = Math.max(1, -origin); step <= longest && row + step < actual.length; step++) {
    for (const kind of LOSSES) {
      const loss = dayLoss(kind, settings.target, path[step - 1], actual[row + step], actual[row]);
      walked.stepLosses[kind][step - 1] += loss;
    }
  }
  tally(walked.notices, made.notices);
}

async function forecastFrom(forecaster: Forecaster, request: WalkRequest, held: HeldFit, span: Origins, into: Walked) {
  const { model, settings, history, daysBefore } = request;
  const horizon = Math.max(...settings.horizons);
  const complete = originForecaster(forecaster, model, settings, held, history);
  for (let first = span.start; first < span.end; first += BATCH) {
    const histories = Array.from({ length: Math.min(BATCH, span.end - first) }, (_, i) =>
      sliceHistory(history, held.start, daysBefore + first + i + 1),
    );
    const predictions = await predictAll(forecaster, model.spec, held.fit.state, histories, horizon);
    for (const [i, known] of histories.entries()) record(request, into, first + i, complete(predictions[i], known));
  }
}

/** Fits, and forecasts from each origin with the days up to it. A failed refit keeps the fit before it. */
export async function walkForward(request: WalkRequest, { registry, monitor }: TaskContext): Promise<Walked> {
  const { model, settings, history, daysBefore, fitEnds, origins } = request;
  const { target, seed, window, horizons } = settings;
  const forecaster = registry(model.spec);
  const attempt = (index: number, more: { warmStart?: unknown; monitor?: TrainingMonitor } = {}) => {
    const end = daysBefore + fitEnds[index] + 1;
    const options = { target, seed, horizon: Math.max(...horizons), inference: false, ...more };
    return attemptFit(forecaster, model.spec, history, [window ? Math.max(0, end - window) : 0, end], options);
  };

  const opensWalk = origins.start === allOrigins(horizons, 0).start;
  const resumed = monitor?.resumeFrom as Checkpoint | undefined;
  const first = resumed?.step ?? (opensWalk ? 0 : fitEnds.findLastIndex((last) => last <= origins.start));
  const walked = resumed?.walked ?? emptyWalk(request);
  let held = resumed?.held;
  for (let next = first; fitEnds[next] < origins.end; next++) {
    const place: Checkpoint = { step: next, held, walked };
    const tried = await attempt(next, {
      warmStart: settings.warmStart ? held?.fit.state : undefined,
      monitor: stepMonitor(monitor, place, fitEnds.length),
    });
    const day = history.days[daysBefore + fitEnds[next]];
    if (tried.fault && !tried.held && next === 0) {
      const { reason, message } = tried.fault;
      throw new DomainError(
        reason,
        `"${model.label}" cannot be fitted to ${history.symbol} up to ${formatDay(day)}. ${message}`,
      );
    }
    // An unconverged fit is no better to keep than a newer one.
    const kept = held && !held.fit.converged ? (tried.held ?? held) : held;
    held = (tried.fault ? kept : tried.held) ?? (await standInFor(tried, next, (back) => attempt(next - back)));

    // A fit that began in an earlier piece is counted there.
    if (opensWalk || fitEnds[next] >= origins.start) {
      walked.fitDays.push(day);
      if (tried.fault) {
        walked.failedFitDays.push(day);
        const message = `The fit up to ${formatDay(day)} failed, so earlier parameters were kept where there were any.`;
        tally(walked.notices, [{ code: "REFIT_FAILED", message: `${message} ${tried.fault.message}` }]);
      }
      const notices = held === tried.held ? held.fit.notices : [];
      tally(walked.notices, withoutInferenceNotices(notices));
    }
    const span = {
      start: Math.max(origins.start, fitEnds[next]),
      end: Math.min(origins.end, fitEnds[next + 1] ?? Infinity),
    };
    await forecastFrom(forecaster, request, held, span, walked);
  }
  return walked;
}
