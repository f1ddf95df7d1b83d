export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

export function mean(values: ArrayLike<number>): number {
  return sum(values) / values.length;
}

export function dot(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

/** With the divisor `n - lostDegrees`. */
export function variance(values: ArrayLike<number>, lostDegrees = 1): number {
  const centre = mean(values);
  let total = 0;
  for (let i = 0; i < values.length; i++) total += (values[i] - centre) ** 2;
  return total / (values.length - lostDegrees);
}

/** The quantile of ascending values, interpolated linearly (type 7 of Hyndman and Fan, 1996). */
export function sortedQuantile(sorted: ArrayLike<number>, probability: number): number {
  const position = (sorted.length - 1) * probability;
  const below = Math.floor(position);
  const above = Math.min(below + 1, sorted.length - 1);
  return sorted[below] + (position - below) * (sorted[above] - sorted[below]);
}

export function quantile(values: ArrayLike<number>, probability: number): number {
  return sortedQuantile(Float64Array.from(values).sort(), probability);
}

/** The mean of the lowest `probability` share of ascending values; the value at the edge counts in part. */
export function sortedTailMean(sorted: Float64Array, probability: number): number {
  const count = sorted.length * probability;
  const whole = Math.min(Math.floor(count), sorted.length - 1);
  return (sum(sorted.subarray(0, whole)) + (count - whole) * sorted[whole]) / count;
}

/** Prices that grow at a fixed rate give returns that differ by rounding alone. */
export function isConstant(values: Float64Array): boolean {
  return !values.some((value) => Math.abs(value - values[0]) > 1e-9 * Math.abs(values[0]));
}
