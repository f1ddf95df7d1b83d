import type { TimesFmSpec, VarianceSeries } from "../../domain/neural/timesfm.ts";
import { mean } from "../../domain/numerics/statistics.ts";
import { type PlausibleRange, plausibleRange } from "../../domain/realized/bounds.ts";
import { leastPositive } from "../../domain/realized/measure.ts";
import { column, type History } from "../../domain/series/history.ts";

/** A daily measure of variance, for the network to continue. */
export interface Variances {
  readonly series: VarianceSeries;
  readonly values: Float64Array;
}

export function variancesOf(history: History, series: VarianceSeries): Variances {
  const values =
    series === "REALIZED_VARIANCE" ? column(history, "realizedVariance") : column(history, "returns").map((r) => r * r);
  return { series, values };
}

/** Some days as the network reads them, with the way between variances and the network's units. */
export interface Window {
  readonly values: Float64Array;
  /** The change in the variance, or in its log, that one of the network's units stands for. */
  readonly unit: number;
  fromVariance(variance: number): number;
  toVariance(value: number): number;
}

/** Added to squared returns, as a share of their mean, so that a flat day has a logarithm. */
const SQUARED_RETURN_OFFSET = 0.02;

/**
 * Rows `start` up to `end`, over their own mean. The network's floor on a deviation is absolute, so this is what makes
 * forecasts independent of the unit of the returns.
 */
export function windowOf({ series, values }: Variances, start: number, end: number, log: boolean): Window {
  const days = values.subarray(start, end);
  const level = mean(days);
  const isRealized = series === "REALIZED_VARIANCE";
  const [floor, offset] = isRealized ? [leastPositive(days), 0] : [0, SQUARED_RETURN_OFFSET];
  const fromVariance = (variance: number) =>
    level === 0 ? 0 : log ? Math.log((variance > 0 ? variance : floor) / level + offset) : variance / level;
  const scaled = new Float64Array(days.length);
  for (let t = 0; t < days.length; t++) scaled[t] = fromVariance(days[t]);
  return {
    values: scaled,
    unit: log ? 1 : level,
    fromVariance,
    toVariance: (value) => level * (log ? Math.exp(value) : value),
  };
}

/** The context of a forecast, in whole patches: a padded one would set the scale by as few as three days. */
export function contextAt(
  variances: Variances,
  origin: number,
  { context, log }: Pick<TimesFmSpec, "context" | "log">,
  patchLength: number,
): Window {
  const known = origin + 1;
  return windowOf(variances, known - Math.min(context, known - (known % patchLength) || known), known, log);
}

const MONTH = 22;

/** The mean of the month that ends on each day; 0 until there is a whole one. */
export function monthlyMeans(values: Float64Array): Float64Array {
  return values.map((_, t) => (t + 1 < MONTH ? 0 : mean(values.subarray(t + 1 - MONTH, t + 1))));
}

/** A single squared return can be next to nothing, so their lower bound is a quarter of the calmest month's mean. */
export function rangeOf({ series, values }: Variances): PlausibleRange {
  const range = plausibleRange(values);
  if (series === "REALIZED_VARIANCE") return range;
  return { ...plausibleRange(monthlyMeans(values).map((value) => value / 4)), most: range.most };
}
