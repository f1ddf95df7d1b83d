import { cholesky, inner, solveCholesky } from "../../numerics/small-matrix.ts";
import { dot } from "../../numerics/statistics.ts";
import { chiSquareTest, type TestResult, UNDEFINED_TEST } from "../../numerics/test-result.ts";
import type { Overlap } from "./overlap.ts";

const LAGS = 4;

/** An orthonormal basis by Gram-Schmidt, without the columns that add nothing, as lagged hits do when there are none. */
function basisOf(columns: readonly Float64Array[]): Float64Array[] {
  const basis: Float64Array[] = [];
  for (const column of columns) {
    const rest = column.slice();
    for (const unit of basis) {
      const along = dot(unit, rest);
      for (let t = 0; t < rest.length; t++) rest[t] -= along * unit[t];
    }
    const length = Math.sqrt(dot(rest, rest));
    if (length > 1e-9 * Math.sqrt(dot(column, column))) basis.push(rest.map((value) => value / length));
  }
  return basis;
}

/** The column times the correlation matrix of the hits. */
function correlated(column: Float64Array, correlations: readonly number[]): Float64Array {
  const out = column.slice();
  for (let lag = 1; lag < correlations.length; lag++) {
    const weight = correlations[lag];
    for (let t = lag; t < column.length; t++) {
      out[t] += weight * column[t - lag];
      out[t - lag] += weight * column[t];
    }
  }
  return out;
}

/**
 * Engle and Manganelli (2004): whether violations can be foretold from a constant, the day's VaR and the last four
 * outcomes known at the origin. The degrees of freedom are the regressors that differ: six, as a rule.
 */
export function dynamicQuantileTest(
  hits: Float64Array,
  valueAtRisk: Float64Array,
  tailProbability: number,
  { horizon, correlations }: Overlap,
): TestResult {
  const first = horizon + LAGS - 1;
  const days = hits.length - first;
  if (days <= LAGS + 2) return UNDEFINED_TEST;
  const centred = hits.map((hit) => hit - tailProbability);
  const basis = basisOf([
    new Float64Array(days).fill(1),
    valueAtRisk.subarray(first),
    ...Array.from({ length: LAGS }, (_, lag) => centred.subarray(lag, lag + days)),
  ]);
  const scores = basis.map((unit) => dot(unit, centred.subarray(first)));
  const spread = basis.map((unit) => correlated(unit, correlations));
  const factor = cholesky(basis.map((unit) => spread.map((other) => dot(unit, other))));
  if (!factor) return UNDEFINED_TEST;
  const statistic = inner(scores, solveCholesky(factor, scores)) / (tailProbability * (1 - tailProbability));
  return chiSquareTest(statistic, basis.length);
}
