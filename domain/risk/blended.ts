import type { Atoms, Innovations, Law } from "../distributions/distribution.ts";
import { atomsOf, standardDraws } from "../distributions/samplers.ts";
import { ageWeighted } from "./age-weighted.ts";
import { tailAtoms } from "./tail-atoms.ts";

/** The law weighs as much as this many residuals; docs/studies/pooled.md says how that was chosen. */
export const LAW_DAYS = 1_000;
/** A residual counts as this at most. One bad tick of 400 volatilities would otherwise be most of the tail for years. */
const LARGEST_RESIDUAL = 10;

export const capped = (z: number): number => Math.max(-LARGEST_RESIDUAL, Math.min(z, LARGEST_RESIDUAL));
/** The weight of residuals that are worth so many of equal weight, against the law. */
export const shareOfResiduals = (effectiveSize: number): number => effectiveSize / (effectiveSize + LAW_DAYS);

/** The distribution whose quantiles are `share` of the first's and the rest of the second's. Both are ascending. */
function averageAtoms(first: Atoms, second: Atoms, share: number): Atoms {
  const [values, shares]: number[][] = [[], []];
  let [i, j, leftOfFirst, leftOfSecond] = [0, 0, first.shares[0], second.shares[0]];
  while (i < first.values.length && j < second.values.length) {
    const taken = Math.min(leftOfFirst, leftOfSecond);
    values.push(share * first.values[i] + (1 - share) * second.values[j]);
    shares.push(taken);
    leftOfFirst = leftOfFirst > taken ? leftOfFirst - taken : first.shares[++i];
    leftOfSecond = leftOfSecond > taken ? leftOfSecond - taken : second.shares[++j];
  }
  return { values: Float64Array.from(values), shares: Float64Array.from(shares) };
}

/**
 * Each quantile is a weighted mean of the age-weighted residuals' and a law's. The residuals follow the market's own
 * shape as it drifts; the law steadies them, reaches beyond the worst, and is nearly all of a short history's tail.
 */
export function blended(residuals: Float64Array, law: Law): Innovations & { readonly effectiveSize: number } {
  const own = ageWeighted(residuals.map(capped));
  const share = shareOfResiduals(own.effectiveSize);
  let draw: Innovations["sample"] | undefined;
  return {
    effectiveSize: own.effectiveSize,
    quantile: (probability) => share * own.quantile(probability) + (1 - share) * law.quantile(probability),
    tailMean: (probability) => share * own.tailMean(probability) + (1 - share) * law.tailMean(probability),
    tailAtoms: (probability) => averageAtoms(tailAtoms(own, probability), tailAtoms(law, probability), share),
    sample(random, out) {
      draw ??= standardDraws(averageAtoms(own.atoms(), atomsOf(law), share));
      draw(random, out);
    },
  };
}
