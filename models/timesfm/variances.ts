import type { TimesFmSpec } from "../../domain/neural/timesfm.ts";
import { mean } from "../../domain/numerics/statistics.ts";
import { leastPositive } from "../../domain/realized/measure.ts";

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
