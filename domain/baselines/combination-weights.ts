import type { Target } from "../forecasting/forecaster.ts";
import { dayLoss, defaultLoss } from "../forecasting/losses.ts";
import { minimize } from "../numerics/minimize.ts";
import { inner, type Vector, zeros } from "../numerics/small-matrix.ts";
import { mean, sum } from "../numerics/statistics.ts";

function shares(values: Vector): number[] {
  const total = sum(values);
  return values.map((value) => value / total);
}

/** Each member's weight falls with its mean squared error. A member without error takes all. */
export function inverseMseWeights(forecasts: readonly Float64Array[], actual: Float64Array): number[] {
  const errors = forecasts.map((forecast) => mean(forecast.map((value, t) => (value - actual[t]) ** 2)));
  const least = Math.min(...errors);
  return shares(errors.map((error) => (error === least ? 1 : least / error)));
}

/**
 * The positive weights, summing to 1, under which the target's usual loss is least. The loss is read as minus a
 * log-likelihood, and a Dirichlet(2) prior pulls towards equal weights, since a year of errors says little about
 * members that are much alike.
 */
export function leastLossWeights(target: Target, forecasts: readonly Float64Array[], actual: Float64Array): number[] {
  const kind = defaultLoss(target);
  const count = forecasts.length;
  const weightsAt = (x: Vector) => shares([0, ...x].map(Math.exp));
  const evaluate = (x: Vector, gradient?: number[]) => {
    const weights = weightsAt(x);
    const byWeight = zeros(count);
    let total = 0;
    for (let t = 0; t < actual.length; t++) {
      let combined = 0;
      for (let i = 0; i < count; i++) combined += weights[i] * forecasts[i][t];
      // Realized variance of zero has no QLIKE.
      if (target === "REALIZED_VARIANCE" && actual[t] === 0) continue;
      total += dayLoss(kind, target, combined, actual[t], NaN);
      const slope = (combined - actual[t]) * (kind === "QLIKE" ? 1 / (combined * combined) : 2);
      for (let i = 0; i < count; i++) byWeight[i] += slope * forecasts[i][t];
    }
    // Half the QLIKE of squared returns is a normal log-likelihood; the other losses have their scale profiled out.
    const [value, scale] =
      target === "SQUARED_RETURN"
        ? [total / 2, 0.5]
        : [(actual.length / 2) * Math.log(total), actual.length / (2 * total)];
    const average = inner(weights, byWeight);
    for (let i = 1; gradient && i < count; i++) {
      gradient[i - 1] = weights[i] * (scale * (byWeight[i] - average) + count) - 1;
    }
    return value - sum(weights.map(Math.log));
  };
  const start = zeros(count - 1);
  return weightsAt(minimize({ evaluate, lower: start.map(() => -20), upper: start.map(() => 20) }, start).x);
}
