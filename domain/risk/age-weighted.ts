import type { Atoms, Innovations } from "../distributions/distribution.ts";
import { lowestAtoms, standardDraws } from "../distributions/samplers.ts";
import { sum } from "../numerics/statistics.ts";
import { weightedTail } from "./weighted-tail.ts";

/** In trading days; docs/studies/pooled.md says how it was chosen. */
export const HALF_LIFE = 500;
/** Older residuals weigh less than a millionth in all. */
export const HALF_LIVES_KEPT = 20;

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
  const recent = residuals.subarray(-HALF_LIVES_KEPT * halfLife);
  const n = recent.length;
  const rate = Math.LN2 / halfLife;
  const raw = recent.map((_, t) => Math.exp(rate * (t + 1 - n)));
  const total = sum(raw);
  const weights = raw.map((weight) => weight / total);
  const { effectiveSize, worstFirst, quantile, tailMean } = weightedTail(recent, weights);
  const atoms = (): Atoms => ({
    values: Float64Array.from(worstFirst, (t) => recent[t]),
    shares: Float64Array.from(worstFirst, (t) => weights[t]),
  });
  let draw: Innovations["sample"] | undefined;

  return {
    effectiveSize,
    atoms,
    quantile,
    tailMean,
    tailAtoms: (probability) => lowestAtoms(atoms(), probability),
    sample(random, out) {
      draw ??= standardDraws({ values: recent, shares: weights });
      draw(random, out);
    },
  };
}
