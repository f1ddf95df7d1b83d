import { sum } from "./statistics.ts";

// The loops that portfolio risk and large VARs spend their time in. Each is a function of its own, which the compiler keeps in registers.

export function addScaled(totals: Float64Array, values: Float64Array, scale: number): void {
  for (let t = 0; t < totals.length; t++) totals[t] += scale * values[t];
}

function addFour(totals: Float64Array, columns: readonly Float64Array[], weights: readonly number[]): void {
  const [a, b, c, d] = columns;
  const [p, q, r, s] = weights;
  for (let t = 0; t < totals.length; t++) totals[t] += p * a[t] + q * b[t] + r * c[t] + s * d[t];
}

/** `addScaled` for each column. Four to a pass take half the time. */
export function addWeighted(totals: Float64Array, columns: readonly Float64Array[], weights: readonly number[]): void {
  let i = 0;
  for (; i + 4 <= columns.length; i += 4) addFour(totals, columns.slice(i, i + 4), weights.slice(i, i + 4));
  for (; i < columns.length; i++) addScaled(totals, columns[i], weights[i]);
}

/** Over the length of `a`. Four running sums take half the time of one, since none waits for another. */
export function sumOfProducts(a: Float64Array, b: Float64Array): number {
  let first = 0;
  let second = 0;
  let third = 0;
  let fourth = 0;
  let t = 0;
  for (; t + 3 < a.length; t += 4) {
    first += a[t] * b[t];
    second += a[t + 1] * b[t + 1];
    third += a[t + 2] * b[t + 2];
    fourth += a[t + 3] * b[t + 3];
  }
  for (; t < a.length; t++) first += a[t] * b[t];
  return first + second + third + fourth;
}

/** The mean and standard deviation of the first values, under chances that sum to 1. */
export function momentsOf(values: Float64Array, chances: Float64Array): { centre: number; spread: number } {
  let centre = 0;
  let squares = 0;
  for (let t = 0; t < chances.length; t++) {
    const weighted = chances[t] * values[t];
    centre += weighted;
    squares += weighted * values[t];
  }
  return { centre, spread: Math.sqrt(Math.max(squares - centre * centre, 0)) };
}

/** Weights, scaled to sum to 1. */
export function asChances(weights: Float64Array): Float64Array {
  const chances = new Float64Array(weights.length);
  addScaled(chances, weights, 1 / sum(weights));
  return chances;
}
