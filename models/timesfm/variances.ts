import type { TimesFmSpec, VarianceSeries } from "../../domain/neural/timesfm.ts";
import { mean } from "../../domain/numerics/statistics.ts";
import { leastPositive } from "../../domain/realized/measure.ts";
import { column, type History } from "../../domain/series/history.ts";

const RISKMETRICS_DECAY = 0.94;
const START_DAYS = 22;

/**
 * The exponentially weighted mean of squared returns, up to and including each day. The network is given this and not
 * the squares themselves, whose median follows their noise. It starts from the first month, which precedes every origin.
 */
export function smoothedSquares(returns: Float64Array): Float64Array {
  const smoothed = new Float64Array(returns.length);
  let level = mean(returns.subarray(0, START_DAYS).map((r) => r * r));
  for (let t = 0; t < returns.length; t++) {
    level += (1 - RISKMETRICS_DECAY) * (returns[t] ** 2 - level);
    smoothed[t] = level;
  }
  return smoothed;
}

/** The daily measure of variance that the network continues. */
export function variancesOf(history: History, series: VarianceSeries): Float64Array {
  return series === "REALIZED_VARIANCE"
    ? column(history, "realizedVariance")
    : smoothedSquares(column(history, "returns"));
}

/** What the forecast for each day is the expected value of. */
export function outcomesOf(history: History, series: VarianceSeries): Float64Array {
  return series === "REALIZED_VARIANCE" ? variancesOf(history, series) : column(history, "returns").map((r) => r * r);
}

/** Some days as the network reads them, with the way between variances and the network's units. */
export interface Window {
  readonly values: Float64Array;
  /** The change in the variance, or in its log, that one of the network's units stands for. */
  readonly unit: number;
  fromVariance(variance: number): number;
  toVariance(value: number): number;
}

/**
 * Rows `start` up to `end`, over their own mean. The network's floor on a deviation is absolute, so this is what makes
 * forecasts independent of the unit of the returns.
 */
export function windowOf(variances: Float64Array, start: number, end: number, log: boolean): Window {
  const days = variances.subarray(start, end);
  const [level, floor] = [mean(days), leastPositive(days)];
  const fromVariance = (variance: number) =>
    level === 0 ? 0 : log ? Math.log((variance > 0 ? variance : floor) / level) : variance / level;
  const values = new Float64Array(days.length);
  for (let t = 0; t < days.length; t++) values[t] = fromVariance(days[t]);
  return {
    values,
    unit: log ? 1 : level,
    fromVariance,
    toVariance: (value) => level * (log ? Math.exp(value) : value),
  };
}

/** The context of a forecast, in whole patches: a padded one would set the scale by as few as three days. */
export function contextAt(
  variances: Float64Array,
  origin: number,
  { context, log }: Pick<TimesFmSpec, "context" | "log">,
  patchLength: number,
): Window {
  const known = origin + 1;
  return windowOf(variances, known - Math.min(context, known - (known % patchLength) || known), known, log);
}
