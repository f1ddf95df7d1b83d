import { mean, variance } from "../numerics/statistics.ts";

const BISECTIONS = 40;
/** The slope is sought within this many times the ratio of the two standard deviations. */
const REACH = 8;

/** The value of a rank, from 0, by Hoare's selection: a tenth of the time of a sort. It reorders `values`. */
function select(values: Float64Array, rank: number): number {
  for (let low = 0, high = values.length - 1; low < high; ) {
    const pivot = values[rank];
    let [i, j] = [low, high];
    while (i <= j) {
      while (values[i] < pivot) i++;
      while (values[j] > pivot) j--;
      if (i > j) break;
      const held = values[i];
      values[i++] = values[j];
      values[j--] = held;
    }
    if (j < rank) low = i;
    if (rank < i) high = j;
  }
  return values[rank];
}

/**
 * The linear quantile regression of `y` on `x`. For a given slope the best intercept is a quantile of the
 * residuals, and the loss that remains is convex in the slope: so bisect on the sign of its derivative.
 */
export function quantileLine(x: Float64Array, y: Float64Array, probability: number) {
  const n = x.length;
  const centre = mean(x);
  const count = n * probability;
  const residuals = new Float64Array(n);
  const interceptAt = (slope: number) => {
    for (let t = 0; t < n; t++) residuals[t] = y[t] - slope * x[t];
    return select(residuals, Math.min(Math.floor(count), n - 1));
  };
  let high = REACH * Math.sqrt(variance(y) / variance(x));
  let low = -high;
  for (let step = 0; step < BISECTIONS; step++) {
    const slope = (low + high) / 2;
    const edge = interceptAt(slope);
    let [below, belowSum, tied, tiedSum] = [0, 0, 0, 0];
    for (let t = 0; t < n; t++) {
      const residual = y[t] - slope * x[t];
      if (residual < edge) {
        below++;
        belowSum += x[t] - centre;
      } else if (residual === edge) {
        tied++;
        tiedSum += x[t] - centre;
      }
    }
    if (belowSum + ((count - below) * tiedSum) / tied > 0) high = slope;
    else low = slope;
  }
  const slope = (low + high) / 2;
  return { slope, intercept: interceptAt(slope) };
}
