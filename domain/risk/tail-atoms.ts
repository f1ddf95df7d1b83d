import type { Atoms, Innovations } from "../distributions/distribution.ts";
import { dot } from "../numerics/statistics.ts";

const POINTS = 48;

/**
 * The tail as a few ascending shocks with their shares, for the mean of a loss that is not linear in the shock. A law's
 * are quantiles that crowd towards the far end, moved together so that their mean is its exact one.
 */
export function tailAtoms(innovations: Innovations, probability: number): Atoms {
  if (innovations.tailAtoms) return innovations.tailAtoms(probability);
  const edge = (i: number) => (i / POINTS) ** 3;
  const shares = new Float64Array(POINTS).map((_, i) => edge(i + 1) - edge(i));
  const quantiles = shares.map((share, i) => innovations.quantile(probability * (edge(i) + share / 2)));
  const shift = innovations.tailMean(probability) - dot(shares, quantiles);
  return { values: quantiles.map((z) => z + shift), shares };
}
