/**
 * For each p-value, the least false-discovery rate at which Benjamini and Hochberg's step-up rule keeps it. NaN is no
 * test. `tests` may count further hypotheses, whose p-values are too large to matter.
 */
export function adjustedPValues(pValues: Float64Array, tests?: number): Float64Array {
  const ascending = [...pValues.keys()].filter((at) => !Number.isNaN(pValues[at]));
  ascending.sort((a, b) => pValues[a] - pValues[b]);
  const adjusted = pValues.slice();
  for (let rank = ascending.length, least = 1; rank > 0; rank--) {
    const at = ascending[rank - 1];
    least = Math.min(least, (pValues[at] * (tests ?? ascending.length)) / rank);
    adjusted[at] = least;
  }
  return adjusted;
}
