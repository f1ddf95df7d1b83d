import { cholesky, type Matrix } from "../numerics/small-matrix.ts";
import { lagTermsOf, propagate } from "./var-paths.ts";
import type { VarDynamics } from "./vector-autoregression.ts";

export type Decomposition = "GENERALIZED" | "CHOLESKY";

/** Row j is what a shock of one standard deviation to variable j does to every variable on the same day. */
export function impacts(covariance: Matrix, decomposition: Decomposition): number[][] | null {
  if (decomposition === "GENERALIZED") return covariance.map((row, j) => row.map((value) => value / Math.sqrt(row[j])));
  const lower = cholesky(covariance);
  return lower?.map((_, j) => lower.map((row) => row[j] ?? 0)) ?? null;
}

export interface DecompositionSettings {
  readonly horizon: number;
  readonly decomposition: Decomposition;
}

/**
 * At `(i * size + j) * horizon + day`, the response of variable i to a shock to j, scaled so that the squares of all
 * of i's responses sum to 1: generalised shares overlap (Diebold and Yilmaz 2012). Null where they are not finite.
 */
export function scaledResponses(
  { coefficients, covariance }: VarDynamics,
  { horizon, decomposition }: DecompositionSettings,
): Float64Array | null {
  const size = covariance.length;
  const terms = lagTermsOf(coefficients);
  const responses = new Float64Array(size * size * horizon);
  impacts(covariance, decomposition)?.forEach((impact, j) => {
    const path = propagate(terms, impact, horizon);
    for (let i = 0; i < size; i++) {
      for (let day = 0; day < horizon; day++) responses[(i * size + j) * horizon + day] = path[day * size + i];
    }
  });
  for (let start = 0; start < responses.length; start += size * horizon) {
    const end = start + size * horizon;
    let total = 0;
    for (let at = start; at < end; at++) total += responses[at] * responses[at];
    if (!(total > 0 && total < Infinity)) return null;
    const scale = 1 / Math.sqrt(total);
    for (let at = start; at < end; at++) responses[at] *= scale;
  }
  return responses;
}

/** At `i * size + j`, the share of variable i's forecast-error variance over `horizon` days that is due to shocks to j. */
export function sharesOf(responses: Float64Array, horizon: number): Float64Array {
  const shares = new Float64Array(responses.length / horizon);
  for (let cell = 0, at = 0; cell < shares.length; cell++) {
    for (let day = 0; day < horizon; day++, at++) shares[cell] += responses[at] * responses[at];
  }
  return shares;
}
