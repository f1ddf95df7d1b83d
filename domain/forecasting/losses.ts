import { mean } from "../numerics/statistics.ts";
import { isVariance, type Target } from "./forecaster.ts";
import { choicesOf, oneOf, type ValueOf } from "./settings.ts";

export const LOSS = oneOf(
  "Loss",
  "How a forecast f is scored against the actual value a. QLIKE is a/f - ln(a/f) - 1 for realized variance, " +
    "and ln f + a/f for squared returns, which can be zero.",
  {
    MSE: "The mean of (a - f)^2, in the target's units squared.",
    RMSE: "The root of MSE, in the target's units.",
    MAE: "The mean of |a - f|, in the target's units.",
    MAPE: "The mean of |a - f| / a: 0.3 is 30%. Null if any a is zero.",
    SMAPE: "The mean of 2 |a - f| / (a + f), from 0 to 2.",
    QLIKE:
      "The mean of a/f - ln(a/f) - 1, without unit. For every target but realized variance it is ln f + a/f: compare differences, not ratios.",
    MDA: "The share of days on which f and a lie on the same side of the origin's a. Higher is better.",
  },
);
export type Loss = ValueOf<typeof LOSS>;
export const LOSSES = choicesOf(LOSS);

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
  return isVariance(target) ? "QLIKE" : "MSE";
}
