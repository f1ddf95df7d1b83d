import { sum } from "../numerics/statistics.ts";
import type { Law } from "./distribution.ts";

/** A distribution as points with probabilities. */
export interface QuadratureGrid {
  readonly points: Float64Array;
  readonly weights: Float64Array;
}

const STEP = 0.05;
const EVEN = Array.from({ length: 169 }, (_, i) => -4 + STEP * i);
const SIZES = EVEN.map((u) => Math.exp(Math.sinh(u)));
const POINTS = new Float64Array([...SIZES.map((size) => -size), ...SIZES]);
const WIDTHS = POINTS.map((z, i) => STEP * Math.abs(z) * Math.cosh(EVEN[i % EVEN.length]));

/** The trapezoid rule in u, with |z| = exp(sinh u), which copes with both a cusp at zero and a power tail. */
export function wholeGrid(law: Law): QuadratureGrid {
  const weights = new Float64Array(POINTS.length);
  for (let i = 0; i < weights.length; i++) weights[i] = WIDTHS[i] * Math.exp(law.logDensity(POINTS[i]));
  return { points: POINTS, weights };
}

/** E[|z|^power; z < 0] and E[z^power; z > 0]. */
export function powerMoments(law: Law, power: number): { below: number; above: number } {
  const { weights } = wholeGrid(law);
  let below = 0;
  let above = 0;
  for (let i = 0; i < SIZES.length; i++) {
    const value = SIZES[i] ** power;
    below += weights[i] * value;
    above += weights[SIZES.length + i] * value;
  }
  return { below, above };
}

/** Simpson's rule for a law whose values beyond `largest` in size are moved to it. */
export function clippedGrid(law: Law, largest: number): QuadratureGrid {
  const intervals = 240;
  // Points crowd towards zero as the square of an even grid, where the density is peaked and |z| has its kink.
  const even = Float64Array.from({ length: intervals + 1 }, (_, i) => (2 * i) / intervals - 1);
  const points = even.map((u) => largest * u * Math.abs(u));
  const weights = even.map((u, i) => {
    const simpson = i === 0 || i === intervals ? 1 : i % 2 === 1 ? 4 : 2;
    return (simpson * 4 * largest * Math.abs(u) * Math.exp(law.logDensity(points[i]))) / (3 * intervals);
  });
  weights[0] += law.cdf(-largest);
  weights[intervals] += 1 - law.cdf(largest);
  const total = sum(weights);
  return { points, weights: weights.map((weight) => weight / total) };
}
