import { sortedQuantile, sortedTailMean } from "../numerics/statistics.ts";
import type { Innovations } from "./distribution.ts";
import { lowestOfSorted } from "./samplers.ts";

/** The distribution of a sample as it is: filtered historical simulation, when that is standardised residuals. */
export function empirical(values: Float64Array): Innovations {
  const sorted = values.slice().sort();
  return {
    quantile: (probability) => sortedQuantile(sorted, probability),
    tailMean: (probability) => sortedTailMean(sorted, probability),
    tailAtoms: (probability) => lowestOfSorted(sorted, probability),
    sample(random, out) {
      for (let i = 0; i < out.length; i++) out[i] = sorted[random.integer(sorted.length)];
    },
  };
}
