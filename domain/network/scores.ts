import { dieboldMariano } from "../backtest/equal-accuracy.ts";
import type { Rows } from "../backtest/schedule.ts";
import { countBefore, dayOf, yearOf } from "../calendar/day.ts";
import { DomainError } from "../errors.ts";
import { dayLoss } from "../forecasting/losses.ts";
import { mean, sortedQuantile } from "../numerics/statistics.ts";
import { tailDays } from "./links.ts";

/**
 * The probability at which a window's quantile is `value`, less one half; among ties, the one nearest the middle.
 * Keeping this one number lets any tail fraction be scored later, without the windows.
 */
export function tailPosition(sorted: Float64Array, value: number): number {
  const last = sorted.length - 1;
  if (value < sorted[0]) return -0.5;
  if (value > sorted[last]) return 0.5;
  const between = (row: number) => (row + (value - sorted[row]) / (sorted[row + 1] - sorted[row])) / last - 0.5;
  const middle = sortedQuantile(sorted, 0.5);
  if (value < middle) return between(sorted.findIndex((each) => each > value) - 1);
  return value > middle ? between(sorted.findLastIndex((each) => each < value)) : 0;
}

/** 1 above the quantile at `1 - tailFraction`, -1 below that at `tailFraction`, and 0 between. */
export function tailSide(position: number, tailFraction: number): number {
  return Math.abs(position) > 0.5 - tailFraction + 1e-12 ? Math.sign(position) : 0;
}

/** In-sample partial errors are kept for these tail fractions alone, since each belongs to a whole window. */
const IN_SAMPLE_FRACTIONS = [0.05, 0.1, 0.2, 0.4];
/** MSE, MAE, then the partial MSE at each fraction. */
export const IN_SAMPLE_WIDTH = 2 + IN_SAMPLE_FRACTIONS.length;

export function inSampleColumn(tailFraction: number): number {
  const at = IN_SAMPLE_FRACTIONS.indexOf(tailFraction);
  if (at >= 0) return 2 + at;
  throw new DomainError(
    "OUT_OF_RANGE",
    `In sample, tailFraction must be one of ${IN_SAMPLE_FRACTIONS.join(", ")}; got ${tailFraction}.`,
  );
}

/** Returns a function that scores a model's fitted returns over the window. A partial MSE without days is NaN. */
export function inSampleScorer(returns: Float64Array, sorted: Float64Array): (fitted: Float64Array) => number[] {
  const tails = IN_SAMPLE_FRACTIONS.map((fraction) => tailDays(returns, sorted, fraction));
  return (fitted) => {
    let squares = 0;
    let sizes = 0;
    for (let t = 0; t < returns.length; t++) {
      squares += (returns[t] - fitted[t]) ** 2;
      sizes += Math.abs(returns[t] - fitted[t]);
    }
    const partial = tails.map(
      (days) => days.reduce((total, t) => total + (returns[t] - fitted[t]) ** 2, 0) / days.length,
    );
    return [squares / returns.length, sizes / returns.length, ...partial];
  };
}

/** The mean of each in-sample score over some days, given `IN_SAMPLE_WIDTH` scores a day. NaN is passed over. */
export function meanInSample(scores: Float64Array, start: number, end: number): number[] {
  return Array.from({ length: IN_SAMPLE_WIDTH }, (_, column) => {
    const values = Array.from({ length: end - start }, (_, t) => scores[(start + t) * IN_SAMPLE_WIDTH + column]);
    return mean(values.filter((score) => !Number.isNaN(score)));
  });
}

/** Each calendar year's rows, from `start` up to, not including, `end`. */
export function yearsOf(days: Int32Array): (Rows & { readonly year: number })[] {
  const years = [];
  for (let start = 0; start < days.length; ) {
    const year = yearOf(days[start]);
    const end = countBefore(days, dayOf(year + 1, 1, 1) ?? Infinity);
    years.push({ year, start, end });
    start = end;
  }
  return years;
}

/** One model's forecasts of one market over some days. */
export interface ReturnForecasts {
  readonly actual: Float64Array;
  readonly forecast: Float64Array;
  /** The `tailPosition` of each actual return in the window before it. */
  readonly actualPositions: Float64Array;
}

/** These two losses look at neither the target nor its value on the origin. */
function errorsOf(kind: "MSE" | "MAE", { actual, forecast }: ReturnForecasts): Float64Array {
  return forecast.map((value, t) => dayLoss(kind, "SQUARED_RETURN", value, actual[t], NaN));
}

export const meanSquaredError = (forecasts: ReturnForecasts) => mean(errorsOf("MSE", forecasts));
export const meanAbsoluteError = (forecasts: ReturnForecasts) => mean(errorsOf("MAE", forecasts));

/** Over the days whose return was outside the past window's quantiles; NaN if there were none. */
export function partialMeanSquaredError(forecasts: ReturnForecasts, tailFraction: number): number {
  return mean(errorsOf("MSE", forecasts).filter((_, t) => tailSide(forecasts.actualPositions[t], tailFraction) !== 0));
}

/** Diebold and Mariano's test. The statistic is negative where the first has the smaller errors. */
export function compareSquaredErrors(first: ReturnForecasts, second: ReturnForecasts) {
  const rival = errorsOf("MSE", second);
  const differences = errorsOf("MSE", first).map((loss, t) => loss - rival[t]);
  return dieboldMariano(differences, 1);
}
