import { mean } from "../numerics/statistics.ts";
import type { Target } from "./forecaster.ts";

export const LOSSES = ["MSE", "RMSE", "MAE", "MAPE", "SMAPE", "QLIKE", "MDA"] as const;
export type Loss = (typeof LOSSES)[number];

/** Parallel columns, one entry for each target date. */
export interface Forecasts {
  readonly target: Target;
  readonly forecast: Float64Array;
  readonly actual: Float64Array;
  /** The target's value on the origin of each forecast. */
  readonly atOrigin: Float64Array;
}

/** One day's loss, so that lower is better: for RMSE the squared error, and for MDA 1 on a wrong direction. */
export function dayLoss(kind: Loss, target: Target, forecast: number, actual: number, atOrigin: number): number {
  const error = Math.abs(actual - forecast);
  switch (kind) {
    case "MSE":
    case "RMSE":
      return error * error;
    case "MAE":
      return error;
    case "MAPE":
      return error / actual;
    case "SMAPE":
      return error === 0 ? 0 : (2 * error) / (Math.abs(actual) + Math.abs(forecast));
    case "QLIKE": {
      const ratio = actual / forecast;
      return target === "REALIZED_VARIANCE" ? ratio - Math.log(ratio) - 1 : Math.log(forecast) + ratio;
    }
    case "MDA":
      return Math.sign(forecast - atOrigin) === Math.sign(actual - atOrigin) ? 0 : 1;
  }
}

export function dailyLosses(kind: Loss, { target, forecast, actual, atOrigin }: Forecasts): Float64Array {
  return forecast.map((value, t) => dayLoss(kind, target, value, actual[t], atOrigin[t]));
}

/** The figure that users know, from the mean of the daily losses. Null where a day's loss is undefined. */
export function reportedLoss(kind: Loss, meanLoss: number): number | null {
  if (!Number.isFinite(meanLoss)) return null;
  return kind === "RMSE" ? Math.sqrt(meanLoss) : kind === "MDA" ? 1 - meanLoss : meanLoss;
}

export function lossOf(kind: Loss, forecasts: Forecasts): number | null {
  return reportedLoss(kind, mean(dailyLosses(kind, forecasts)));
}

/** The loss that models are ranked by where none is named. */
export function defaultLoss(target: Target): Loss {
  return target === "SQUARED_RETURN" || target === "REALIZED_VARIANCE" ? "QLIKE" : "MSE";
}
