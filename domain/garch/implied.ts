import { DomainError } from "../errors.ts";
import type { ParameterRange } from "../numerics/parameter.ts";
import { autocovariances } from "../numerics/regression.ts";
import { dot, mean } from "../numerics/statistics.ts";
import type { GarchSpec } from "./spec.ts";

/** Entry t is the implied variance known before day t, so there is one more than there are days. */
export interface LaggedImplied {
  readonly variances: Float64Array;
  readonly logs: Float64Array;
}

/** How implied variance is expected to move after the origin: a first-order autoregression. */
export interface ImpliedReversion {
  readonly mean: number;
  readonly decay: number;
}

/** The weight of the regressor, which is the last parameter of a process that has it. */
export function impliedWeight({ impliedVolatility }: GarchSpec, lower = 0): ParameterRange[] {
  // The upper end leaves room for returns in percent, or a quote as a fraction.
  return impliedVolatility ? [{ name: "implied", lower, upper: 1e5 }] : [];
}

/** From an index quoted as annualised percent to a daily variance of log returns, divided by `scale` squared. */
export function lagImplied(quotes: Float64Array | undefined, days: number, scale = 1): LaggedImplied {
  if (!quotes || quotes.length < days) {
    throw new DomainError(
      "MISSING_COLUMN",
      "This model needs an implied volatility for each day (impliedVolatility), and there is none here.",
    );
  }
  const variances = new Float64Array(days + 1);
  // The first day has no earlier quote, and takes its own.
  for (let t = 0; t <= days; t++) variances[t] = (quotes[Math.max(t - 1, 0)] / (100 * scale)) ** 2 / 252;
  return { variances, logs: variances.map(Math.log) };
}

export function impliedReversion({ variances }: LaggedImplied): ImpliedReversion {
  const sample = variances.subarray(1);
  const [variance, covariance] = autocovariances(sample, 1);
  return { mean: mean(sample), decay: Math.max(0, covariance / variance) || 0 };
}

/** Adds `weight` times the regressor to each day. */
export function addImplied(out: Float64Array, weight: number, regressor: Float64Array, first: number): void {
  for (let t = first; t < out.length; t++) out[t] += weight * regressor[t];
}

/** The derivative by the weight in `addImplied`. */
export function byImpliedWeight(by: Float64Array, regressor: Float64Array, first: number): number {
  return dot(by.subarray(first), regressor.subarray(first));
}
