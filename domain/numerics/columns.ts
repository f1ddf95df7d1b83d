import { type Address, kernels, loaded, scratch, totals } from "./kernels.ts";

// The loops that portfolio risk and large VARs spend their time in. Each is a function of its own, which the compiler keeps in registers.

export function addScaled(sums: Float64Array, values: Float64Array, scale: number): void {
  for (let t = 0; t < sums.length; t++) sums[t] += scale * values[t];
}

/** `sum` for a long column, by four running sums as in `sumOfProducts`. */
export function sumOfColumn(values: Float64Array): number {
  let first = 0;
  let second = 0;
  let third = 0;
  let fourth = 0;
  let t = 0;
  for (; t + 3 < values.length; t += 4) {
    first += values[t];
    second += values[t + 1];
    third += values[t + 2];
    fourth += values[t + 3];
  }
  for (; t < values.length; t++) first += values[t];
  return first + second + third + fourth;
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

/** The mean and standard deviation of the first values, under chances that sum to 1. It voids scratch columns. */
export function momentsOf(values: Float64Array, chances: Float64Array): { centre: number; spread: number } {
  const [column, weights] = scratch(2, chances.length);
  return momentsAt(loaded(column, values), loaded(weights, chances), chances.length);
}

/** The same for columns that are in the kernels' memory. */
export function momentsAt(values: Address, chances: Address, count: number): { centre: number; spread: number } {
  kernels.weightedPowers(values, chances, count);
  const [centre, squares] = totals();
  return { centre, spread: Math.sqrt(Math.max(squares - centre * centre, 0)) };
}

/** Weights, scaled to sum to 1. It voids scratch columns. */
export function asChances(weights: Float64Array): Float64Array {
  const [chances, column] = scratch(2, weights.length);
  kernels.addScaled(chances.fill(0).byteOffset, loaded(column, weights), weights.length, 1 / sumOfColumn(weights));
  return chances.slice();
}
