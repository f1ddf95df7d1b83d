import type { Innovations } from "../distributions/distribution.ts";
import { type Atoms, standardDraws } from "../distributions/samplers.ts";
import { dot, sum } from "../numerics/statistics.ts";

/** In trading days; docs/studies/pooled.md says how it was chosen. */
const HALF_LIFE = 500;

export interface AgeWeighted extends Innovations {
  /** How many residuals of equal weight these are worth: about 1,440 at most. */
  readonly effectiveSize: number;
  /** The residuals in ascending order, with their weights. */
  atoms(): Atoms;
}

/**
 * Standardised residuals, oldest first, whose weight halves with every `halfLife` days of age. The shape of a
 * market's shocks drifts over the years, and a tail that follows it is breached closer to the promised rate.
 */
export function ageWeighted(residuals: Float64Array, halfLife = HALF_LIFE): AgeWeighted {
  // Older ones weigh less than a millionth in all.
  const recent = residuals.subarray(-20 * halfLife);
  const n = recent.length;
  const rate = Math.LN2 / halfLife;
  const raw = recent.map((_, t) => Math.exp(rate * (t + 1 - n)));
  const total = sum(raw);
  const weights = raw.map((weight) => weight / total);
  const typicalWeight = dot(weights, weights);
  const ascending = Int32Array.from(recent.keys()).sort((a, b) => recent[a] - recent[b]);
  let draw: Innovations["sample"] | undefined;

  return {
    effectiveSize: 1 / typicalWeight,
    atoms: () => ({
      values: Float64Array.from(ascending, (t) => recent[t]),
      shares: Float64Array.from(ascending, (t) => weights[t]),
    }),
    // Interpolated between the chances that a new draw falls below each residual, which with equal weights are
    // i / (n + 1). The usual (i - 1) / (n - 1) would make a 99% VaR from 1,000 days one of 98.9%.
    quantile(probability) {
      let [below, lastPosition, last] = [0, 0, recent[ascending[0]]];
      for (const t of ascending) {
        const position = (below + (weights[t] + typicalWeight) / 2) / (1 + typicalWeight);
        if (position >= probability) {
          return last + ((recent[t] - last) * (probability - lastPosition)) / (position - lastPosition);
        }
        [below, lastPosition, last] = [below + weights[t], position, recent[t]];
      }
      return last;
    },
    tailMean(probability) {
      let [left, weighted] = [probability, 0];
      for (let i = 0; i < n && left > 0; i++) {
        const weight = Math.min(weights[ascending[i]], left);
        weighted += weight * recent[ascending[i]];
        left -= weight;
      }
      // With a residual or two in the tail, the interpolated quantile can lie beyond their mean.
      return Math.min(weighted / probability, this.quantile(probability));
    },
    sample(random, out) {
      draw ??= standardDraws({ values: recent, shares: weights });
      draw(random, out);
    },
  };
}
