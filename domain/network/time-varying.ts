import type { Breakable } from "../breaks.ts";
import { cholesky, inner, invertPositive, type Matrix, type Vector, zeros } from "../numerics/small-matrix.ts";
import { mean, variance } from "../numerics/statistics.ts";
import { type Band, type BandedTable, decompose } from "./frequency.ts";
import type { TimeVaryingSpec } from "./spec.ts";
import { isExplosive } from "./var-paths.ts";
import {
  fitVectorAutoregression,
  laggedProducts,
  regressorProducts,
  type VarDynamics,
} from "./vector-autoregression.ts";

// The TVP-VAR of Antonakakis, Chatziantoniou and Gabauer (2020): a Kalman filter with forgetting. The recursion is
// theirs; how it starts is not. Theirs centres on the means of all the days, filters the training days again, and has
// a prior that depends on units. Ours takes all from the training days, and lets a constant drift with the slopes.

/** Changed in place from day to day. Coefficients are [equation][regressor]: each lag's variables, then any constant. */
export interface Filter {
  readonly lags: number;
  /** What the next update starts from. */
  mean: Matrix;
  /** The latest update, and the latest one that was not explosive. */
  candidate: Matrix;
  accepted: Matrix;
  /** The covariance of all the coefficients, flat, in the order of `mean.flat()`. */
  readonly spread: Float64Array;
  /** Of the errors. */
  readonly covariance: number[][];
}

/** Where an update is explosive, the one before is drawn towards zero by this factor. */
const RETREAT = 0.99;

function byLag(equations: Matrix, lags: number): number[][][] {
  const size = equations.length;
  return zeros(lags).map((_, lag) => equations.map((row) => row.slice(lag * size, (lag + 1) * size)));
}

export const dynamicsOf = ({ accepted, lags, covariance }: Filter): VarDynamics => ({
  coefficients: byLag(accepted, lags),
  covariance,
});

export function errorsOf(equations: Matrix, regressors: Vector, observed: Vector): number[] {
  return equations.map((row, i) => observed[i] - inner(row, regressors));
}

export function updateCovariance({ covariance }: Filter, errors: Vector, forgetting: number): void {
  covariance.forEach((row, i) => {
    for (let j = 0; j < row.length; j++) row[j] = forgetting * row[j] + (1 - forgetting) * errors[i] * errors[j];
  });
}

// The loops over all the coefficients are functions of typed arrays alone, which the engine compiles once.

/** Solves `lower * x = values` in place, for each run of `size` values. */
function solveLower(lower: Float64Array, size: number, values: Float64Array): void {
  for (let start = 0; start < values.length; start += size) {
    for (let i = 0; i < size; i++) {
      let rest = values[start + i];
      for (let j = 0; j < i; j++) rest -= lower[i * size + j] * values[start + j];
      values[start + i] = rest / lower[i * size + i];
    }
  }
}

/** The product of `vector` with each run of as many `values`. */
function multiplyRuns(values: Float64Array, vector: Float64Array): Float64Array {
  const products = new Float64Array(values.length / vector.length);
  for (let run = 0, at = 0; run < products.length; run++) {
    let total = 0;
    for (let i = 0; i < vector.length; i++, at++) total += values[at] * vector[i];
    products[run] = total;
  }
  return products;
}

/** Sets `spread` to `growth * spread - w w'`. Most of the time goes here, so two rows meet two columns at once. */
function narrow(spread: Float64Array, growth: number, w: Float64Array, size: number): void {
  const states = (w.length / size) | 0;
  for (let a = 0; a < states; a += 2) {
    const a2 = Math.min(a + 1, states - 1);
    for (let b = 0; b <= a; b += 2) {
      const b2 = Math.min(b + 1, states - 1);
      let first = growth * spread[a * states + b];
      let right = growth * spread[a * states + b2];
      let below = growth * spread[a2 * states + b];
      let last = growth * spread[a2 * states + b2];
      for (let i = 0; i < size; i++) {
        const upper = w[a * size + i];
        const lower = w[a2 * size + i];
        const near = w[b * size + i];
        const far = w[b2 * size + i];
        first -= upper * near;
        right -= upper * far;
        below -= lower * near;
        last -= lower * far;
      }
      spread[a * states + b] = spread[b * states + a] = first;
      spread[a * states + b2] = spread[b2 * states + a] = right;
      spread[a2 * states + b] = spread[b * states + a2] = below;
      spread[a2 * states + b2] = spread[b2 * states + a2] = last;
    }
  }
}

/**
 * One Kalman update, with R = spread / forgetting and Z the regressors once for each equation. With L L' = S + Z R Z'
 * and W = R Z' / L', the gain is W / L and the new spread R - W W', which stays symmetric. False if it was rejected.
 */
export function updateCoefficients(filter: Filter, regressors: Vector, observed: Vector, forgetting: number): boolean {
  const { spread, covariance } = filter;
  const size = observed.length;
  const width = regressors.length;
  const w = multiplyRuns(spread, new Float64Array(regressors.map((value) => value / forgetting))); // [state][equation]
  const forecastCovariance = covariance.map((row, i) =>
    row.map((value, j) => {
      let total = value;
      for (let r = 0; r < width; r++) total += regressors[r] * w[(i * width + r) * size + j];
      return total;
    }),
  );
  const lower = cholesky(forecastCovariance);
  if (!lower) return false;
  const factor = new Float64Array(size * size);
  for (let i = 0; i < size; i++) factor.set(lower[i], i * size);
  const surprise = new Float64Array(errorsOf(filter.mean, regressors, observed));
  solveLower(factor, size, w);
  solveLower(factor, size, surprise);
  const changes = multiplyRuns(w, surprise);
  filter.candidate = filter.mean.map((row, equation) => row.map((value, r) => value + changes[equation * width + r]));
  narrow(spread, 1 / forgetting, w, size);
  if (isExplosive(byLag(filter.candidate, filter.lags))) {
    filter.mean = filter.mean.map((row) => row.map((value) => RETREAT * value));
    return false;
  }
  filter.mean = filter.candidate;
  filter.accepted = filter.candidate;
  return true;
}

/** The covariance of coefficients whose equations' errors have `between`, and whose regressors have `within`. */
export function kronecker(between: Matrix, within: Matrix): Float64Array {
  return Float64Array.from(
    between.flatMap((outer) => within.flatMap((row) => outer.flatMap((factor) => row.map((value) => factor * value)))),
  );
}

/** A filter on variables that are standardised by their means and deviations over the training days. */
export interface TrainedFilter extends Filter {
  readonly centres: Vector;
  readonly scales: Vector;
}

/** The prior is least squares on the training days, with its own sampling covariance. Null where that has no fit. */
export function trainFilter({
  columns,
  lags,
}: {
  columns: readonly Float64Array[];
  lags: number;
}): TrainedFilter | null {
  const centres = columns.map(mean);
  const scales = columns.map((values) => Math.sqrt(variance(values)));
  const standardised = columns.map((values, i) => values.map((value) => (value - centres[i]) / scales[i]));
  const sums = laggedProducts(standardised, lags);
  const fitted = fitVectorAutoregression(sums);
  const { observations } = sums;
  // X'X with the constant last, from the products about the means.
  const means = [...sums.means.slice(columns.length), 1];
  const centred = regressorProducts(sums);
  const inverse = invertPositive(
    means.map((a, i) => means.map((b, j) => (centred[i]?.[j] ?? 0) + observations * a * b)),
  );
  if (!fitted || !inverse) return null;
  const { covariance, coefficients, intercept } = fitted;
  const start = intercept.map((constant, i) => [...coefficients.flatMap((matrix) => matrix[i]), constant]);
  const spread = kronecker(covariance, inverse);
  return { lags, mean: start, candidate: start, accepted: start, spread, covariance, centres, scales };
}

/** Takes in the day at `row`, which needs `lags` rows before it. False if its update was rejected. */
export function filterDay(filter: TrainedFilter, columns: readonly Float64Array[], row: number, spec: TimeVaryingSpec) {
  const { centres, scales } = filter;
  const valuesAt = (t: number) => columns.map((values, i) => (values[t] - centres[i]) / scales[i]);
  const regressors: number[] = [];
  for (let lag = 1; lag <= spec.lags; lag++) regressors.push(...valuesAt(row - lag));
  regressors.push(1);
  const observed = valuesAt(row);
  updateCovariance(filter, errorsOf(filter.candidate, regressors, observed), spec.covarianceForgetting);
  return updateCoefficients(filter, regressors, observed, spec.coefficientForgetting);
}

/** Filters all but the first `lags` rows, and gives the table before each row of `ends`, and the rejected rows. */
export function runFilter(
  input: {
    filter: TrainedFilter;
    columns: readonly Float64Array[];
    spec: TimeVaryingSpec;
    ends: readonly number[];
    bands?: readonly Band[];
  },
  { breaks }: Breakable = {},
) {
  const { columns, spec, ends, bands } = input;
  const start = {
    row: spec.lags,
    filter: input.filter,
    tables: [] as (BandedTable | null)[],
    rejected: [] as number[],
  };
  const {
    filter,
    tables,
    rejected,
    row: first,
  } = (breaks?.resumeFrom as typeof start | undefined) ?? structuredClone(start);
  for (let row = first; row < columns[0].length; row++) {
    breaks?.offer({ row, filter, tables, rejected });
    if (!filterDay(filter, columns, row, spec)) rejected.push(row);
    if (ends[tables.length] === row + 1) tables.push(decompose(dynamicsOf(filter), spec, bands));
  }
  return { filter, tables, rejected };
}
