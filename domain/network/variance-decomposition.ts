import { cholesky, type Matrix } from "../numerics/small-matrix.ts";
import { sum } from "../numerics/statistics.ts";
import { propagate, type VectorAutoregression } from "./vector-autoregression.ts";

export type Decomposition = "GENERALIZED" | "CHOLESKY";

/** Row j is what a shock of one standard deviation to variable j does to every variable on the same day. */
export function impacts(covariance: Matrix, decomposition: Decomposition): number[][] | null {
  if (decomposition === "GENERALIZED") return covariance.map((row, j) => row.map((value) => value / Math.sqrt(row[j])));
  const lower = cholesky(covariance);
  return lower?.map((_, j) => lower.map((row) => row[j] ?? 0)) ?? null;
}

/**
 * At `i * size + j`, the share of variable i's forecast-error variance over `horizon` days that is due to shocks
 * to j. Generalised shares overlap, so each row is scaled to 1 (Diebold and Yilmaz 2012). Null where not finite.
 */
export function varianceShares(
  { coefficients, covariance }: VectorAutoregression,
  horizon: number,
  decomposition: Decomposition,
): Float64Array | null {
  const size = covariance.length;
  const shares = new Float64Array(size * size);
  impacts(covariance, decomposition)?.forEach((impact, j) => {
    for (const day of propagate(coefficients, impact, horizon)) {
      for (let i = 0; i < size; i++) shares[i * size + j] += day[i] * day[i];
    }
  });
  for (let i = 0; i < size; i++) {
    const row = shares.subarray(i * size, (i + 1) * size);
    const total = sum(row);
    if (!(total > 0 && total < Infinity)) return null;
    for (let j = 0; j < size; j++) row[j] /= total;
  }
  return shares;
}
