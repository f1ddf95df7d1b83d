import { autocovariances } from "../../numerics/regression.ts";
import { normalQuantile } from "../../numerics/special.ts";
import type { RiskBasis } from "../../risk/horizon.ts";

/**
 * Forecasts h days ahead, made every day, are breached in runs even when they are right: one bad day is in h
 * sums. Only violations at least h days apart are independent.
 */
export interface Overlap {
  readonly horizon: number;
  /** Of the violations of a right VaR, at lags 0 to `horizon - 1`. */
  readonly correlations: readonly number[];
  /** The variance of their count, over that of as many independent days. It is 1 at one day. */
  readonly inflation: number;
}

/** The correlation of the events that two normals, themselves correlated `r`, fall in a tail (Sheppard's integral). */
function tailCorrelation(r: number, tailProbability: number): number {
  const square = normalQuantile(tailProbability) ** 2;
  const steps = 64;
  const width = Math.asin(r) / steps;
  let total = 0;
  for (let i = 0; i < steps; i++) total += Math.exp(-square / (1 + Math.sin((i + 0.5) * width)));
  return (total * width) / (2 * Math.PI * tailProbability * (1 - tailProbability));
}

/**
 * The correlations are those of overlapping sums of normal returns. Heavy tails make runs longer, so they are
 * moved towards the longest that overlap can explain, 1 - lag / horizon, as far as the violations show it.
 */
export function overlapOf(hits: Float64Array, tailProbability: number, horizon: number, basis: RiskBasis): Overlap {
  const n = hits.length;
  const lags = Math.min(horizon, n);
  const inflationOf = (correlations: readonly number[]) =>
    correlations.reduce((total, value, lag) => total + (lag === 0 ? 1 : 2 * (1 - lag / n) * value), 0);
  const most = Array.from({ length: lags }, (_, lag) => 1 - lag / horizon);
  const least = most.map((r, lag) => (lag === 0 ? 1 : basis === "SUMMED" ? tailCorrelation(r, tailProbability) : 0));
  const [variance, ...covariances] = autocovariances(hits, lags - 1);
  const seen = 1 + (2 * covariances.reduce((a, b) => a + b, 0)) / variance;
  const share = (seen - inflationOf(least)) / (inflationOf(most) - inflationOf(least));
  const weight = share > 0 ? Math.min(share, 1) : 0;
  const correlations = least.map((value, lag) => value + weight * (most[lag] - value));
  return { horizon, correlations, inflation: inflationOf(correlations) };
}
