import { sumOfProducts } from "../numerics/columns.ts";

/** The lower tail of values with unequal chances. */
export interface WeightedTail {
  /** How many values of equal weight they are worth. */
  readonly effectiveSize: number;
  /** The places of the lowest values, ascending. */
  readonly worstFirst: Int32Array;
  quantile(probability: number): number;
  /** The mean of `figure` over the places in the tail; the one at its edge counts in part. */
  meanOver(probability: number, figure: (place: number) => number): number;
  tailMean(probability: number): number;
}

const PROBES = 128;

/** The places of the lowest values, with at least `share` of the weight and one more. Sorting all costs ten times this. */
function lowestPlaces(values: Float64Array, weights: Float64Array, share: number): Int32Array {
  const n = values.length;
  const probes = new Float64Array(PROBES);
  for (let i = 0; i < PROBES; i++) probes[i] = values[Math.floor((i * n) / PROBES)];
  probes.sort();
  for (let rank = Math.ceil(1.2 * share * PROBES) + 1; ; rank *= 2) {
    const ceiling = probes[rank] ?? Infinity;
    const places: number[] = [];
    let found = 0;
    let heaviest = 0;
    for (let t = 0; t < n; t++) {
      if (values[t] > ceiling) continue;
      places.push(t);
      found += weights[t];
      if (weights[t] > heaviest) heaviest = weights[t];
    }
    if (found - heaviest >= share || rank >= PROBES) {
      return new Int32Array(places.sort((a, b) => values[a] - values[b]));
    }
  }
}

/** `weights` sum to 1, and no probability beyond `reach` will be asked for. */
export function weightedTail(values: Float64Array, weights: Float64Array, reach = 1): WeightedTail {
  const typicalWeight = sumOfProducts(weights, weights);
  const worstFirst = lowestPlaces(values, weights, reach * (1 + typicalWeight));

  // Interpolated between the chances that a new draw falls below each value, which with equal weights are
  // i / (n + 1). The usual (i - 1) / (n - 1) would make a 99% VaR from 1,000 days one of 98.9%.
  function quantile(probability: number): number {
    let [below, lastPosition, last] = [0, 0, values[worstFirst[0]]];
    for (const t of worstFirst) {
      const position = (below + (weights[t] + typicalWeight) / 2) / (1 + typicalWeight);
      if (position >= probability) {
        return last + ((values[t] - last) * (probability - lastPosition)) / (position - lastPosition);
      }
      below += weights[t];
      lastPosition = position;
      last = values[t];
    }
    return last;
  }

  function meanOver(probability: number, figure: (place: number) => number): number {
    let [left, weighted] = [probability, 0];
    for (let i = 0; i < worstFirst.length && left > 0; i++) {
      const weight = Math.min(weights[worstFirst[i]], left);
      weighted += weight * figure(worstFirst[i]);
      left -= weight;
    }
    return weighted / probability;
  }

  // With a value or two in the tail, the interpolated quantile can lie beyond their mean.
  const tailMean = (probability: number) =>
    Math.min(
      meanOver(probability, (t) => values[t]),
      quantile(probability),
    );
  return { effectiveSize: 1 / typicalWeight, worstFirst, quantile, meanOver, tailMean };
}
