import { DomainError, type Notice } from "../errors.ts";
import type { Fit, Forecaster, Prediction } from "../forecasting/forecaster.ts";
import { targetForecaster, targetValues } from "../forecasting/targets.ts";
import { mean } from "../numerics/statistics.ts";
import { HorizonRisk, type TailLosses } from "../risk/horizon-risk.ts";
import { type TailMethod, tailOf } from "../risk/tail.ts";
import { thinTailNotices } from "../risk/value-at-risk.ts";
import { type History, lastDay, sliceHistory } from "../series/history.ts";
import type { HeldFit } from "./refit.ts";
import type { BacktestModel, WalkSettings } from "./settings.ts";

/** All that a model says from one origin. */
export interface OriginForecast {
  /** The target on each day ahead. */
  readonly path: Float64Array;
  /** Null where the model has no variance of returns. */
  readonly prediction: Prediction | null;
  /** For each horizon; null where no risk is measured. */
  readonly risks: readonly TailLosses[] | null;
  readonly notices: readonly Notice[];
}

const RECENT_DAYS = 22;

const REPLACED: Notice = {
  code: "FORECAST_REPLACED",
  message: `The model's forecast was negative or not finite, so the mean of the last ${RECENT_DAYS} days took its place.`,
};

const isSound = (values: Float64Array) => values.every((value) => value >= 0 && value < Infinity);

function recentMean(values: Float64Array, horizon: number): Float64Array {
  return new Float64Array(horizon).fill(mean(values.filter(Number.isFinite).slice(-RECENT_DAYS)));
}

/** One window with too few distinct losses for its tail, as under stale prices, must not end the walk. */
function tailOrEmpirical(fit: Pick<Fit, "residuals" | "law">, wanted: TailMethod | null) {
  try {
    return { ...tailOf(fit, wanted), replaced: [] };
  } catch (error) {
    if (!(error instanceof DomainError)) throw error;
    const message = `FILTERED_HISTORICAL took the place of the tail that was asked for. ${error.message}`;
    return { ...tailOf(fit, "FILTERED_HISTORICAL"), replaced: [{ code: "TAIL_REPLACED", message }] };
  }
}

/** Turns the predictions of one fit into forecasts of the target, and into risk. */
export function originForecaster(
  forecaster: Forecaster,
  { spec, tail }: BacktestModel,
  settings: WalkSettings,
  { fit, start, end }: HeldFit,
  whole: History,
): (prediction: Prediction, history: History) => OriginForecast {
  const { target, confidences, horizons, paths } = settings;
  const horizon = Math.max(...horizons);
  const toTarget = targetForecaster(target, fit, sliceHistory(whole, start, end), settings.rollingForecast);
  const hasReturns = fit.residuals.length > 0;
  const riskUnder = (residuals: Float64Array, day: number) => {
    const { innovations, sampleSize, replaced } = tailOrEmpirical({ residuals, law: fit.law }, tail);
    const highest = Math.max(...confidences);
    const notices = [
      ...thinTailNotices(sampleSize, highest, "residuals"),
      ...thinTailNotices(horizon > 1 ? paths : undefined, highest, "simulated paths"),
    ];
    return { risk: new HorizonRisk(innovations, settings, day), notices: [...replaced, ...notices.slice(0, 1)] };
  };
  let ofFit: ReturnType<typeof riskUnder> | undefined;

  return (given, history) => {
    const soundVariance = !hasReturns || (isSound(given.variance) && given.mean.every(Number.isFinite));
    const prediction: Prediction = soundVariance
      ? given
      : {
          mean: new Float64Array(horizon),
          variance: recentMean(targetValues("SQUARED_RETURN", history), horizon),
          target: given.target,
        };
    const own = toTarget(prediction, history);
    const path = isSound(own) ? own : recentMean(targetValues(target, history), horizon);
    const notices = [...(given.notices ?? []), ...(soundVariance && path === own ? [] : [REPLACED])];
    if (!hasReturns) return { path, prediction: null, risks: null, notices };
    if (confidences.length === 0) return { path, prediction, risks: null, notices };

    const day = lastDay(history);
    if (!prediction.residuals) ofFit ??= riskUnder(fit.residuals, whole.days[end - 1]);
    const measuring = prediction.residuals || !ofFit ? riskUnder(prediction.residuals ?? fit.residuals, day) : ofFit;
    const simulate = soundVariance ? forecaster.simulate?.bind(forecaster, spec, fit.state, history) : undefined;
    const risks = measuring.risk.measure(day, prediction, simulate);
    return { path, prediction, risks, notices: [...notices, ...measuring.notices] };
  };
}
