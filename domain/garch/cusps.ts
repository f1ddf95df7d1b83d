import { minimize } from "../numerics/minimize.ts";
import { feasibleAt, type Problem } from "../numerics/problem.ts";
import type { Vector } from "../numerics/small-matrix.ts";

const GRID_POINTS = 200;
const PEAKS_KEPT = 4;

/**
 * Where the variance has a cusp at a zero residual, the likelihood has a small peak along the mean (the first
 * coordinate) at almost every return. Scans `width` to either side of `x`, with the other parameters following
 * the ridge, and returns the highest peaks as starting values.
 */
export function peaksAlongMean(problem: Problem, x: Vector, width: number): number[][] {
  const [below, above] = [x[0] - width, x[0] + width].map((mean) => {
    const held = { ...problem, lower: problem.lower.with(0, mean), upper: problem.upper.with(0, mean) };
    return minimize(held, x.with(0, mean)).x;
  });
  const scan = Array.from({ length: GRID_POINTS + 1 }, (_, step) => {
    const share = step / GRID_POINTS - 0.5;
    const point = x.map((value, i) => value + share * (above[i] - below[i]));
    return feasibleAt(problem, point);
  });
  return scan
    .filter(({ value }, i) => !(value > scan[i - 1]?.value) && !(value > scan[i + 1]?.value))
    .sort((a, b) => a.value - b.value)
    .slice(0, PEAKS_KEPT)
    .map((peak) => peak.x);
}
