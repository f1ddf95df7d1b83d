import { addScaled } from "../numerics/columns.ts";
import { cholesky, inner, type Matrix, solveCholesky, zeros } from "../numerics/small-matrix.ts";
import { dot, mean, sum } from "../numerics/statistics.ts";

/** `y[t] = intercept + sum over lags of coefficients[lag - 1] y[t - lag] + e[t]`. */
export interface VectorAutoregression {
  /** The days that were regressed: all but the first `lags`. */
  readonly observations: number;
  readonly intercept: number[];
  /** [lag - 1][equation][variable]. */
  readonly coefficients: number[][][];
  /** Of the residuals, divided by their degrees of freedom. */
  readonly covariance: number[][];
  /** Absent for least squares. */
  readonly penalty?: Penalty;
}

export interface Penalty {
  /** The elastic net's lambda, on standardised variables. */
  readonly strength: number;
  /** The share by which the residuals' correlations were drawn towards zero. */
  readonly shrinkage: number;
  /** The mean squared error on the validation days over that of each variable's own lags alone. */
  readonly validationRatio: number;
}

/** All that a VAR's responses to shocks depend on. */
export interface VarDynamics {
  readonly coefficients: readonly Matrix[];
  readonly covariance: Matrix;
}

/** Sums of products of the variables about their means over the regressed days, at lags 0 to `lags`. */
export interface LaggedProducts {
  readonly size: number;
  readonly lags: number;
  readonly observations: number;
  /** Both indexed by `lag * size + variable`. */
  readonly means: number[];
  readonly products: Float64Array[];
}

/** Sets `out[j]` to `dot(a, columns[j])` for the first `count` columns. Four sums at a time run three times as fast. */
export function dotEach(a: Float64Array, columns: readonly Float64Array[], count: number, out: Float64Array): void {
  let j = 0;
  for (; j + 4 <= count; j += 4) {
    const b0 = columns[j];
    const b1 = columns[j + 1];
    const b2 = columns[j + 2];
    const b3 = columns[j + 3];
    let sum0 = 0;
    let sum1 = 0;
    let sum2 = 0;
    let sum3 = 0;
    for (let t = 0; t < a.length; t++) {
      const value = a[t];
      sum0 += value * b0[t];
      sum1 += value * b1[t];
      sum2 += value * b2[t];
      sum3 += value * b3[t];
    }
    out[j] = sum0;
    out[j + 1] = sum1;
    out[j + 2] = sum2;
    out[j + 3] = sum3;
  }
  for (; j < count; j++) out[j] = dot(a, columns[j]);
}

/** From the products with lag 0: one lag further back on both sides is the same sum but for a day at either end. */
function completeProducts(products: readonly Float64Array[], size: number, firsts: Float64Array, lasts: Float64Array) {
  for (let i = 0; i < size; i++) {
    const row = products[i];
    for (let j = i + 1; j < row.length; j++) row[j] = products[j][i];
  }
  for (let i = size; i < products.length; i++) {
    const row = products[i];
    const later = products[i - size];
    const gained = firsts[i];
    const lost = lasts[i - size];
    for (let j = size; j < row.length; j++) row[j] = later[j - size] + gained * firsts[j] - lost * lasts[j - size];
  }
}

function centredOn(values: Float64Array, centre: number): Float64Array {
  const centred = new Float64Array(values.length);
  for (let t = 0; t < values.length; t++) centred[t] = values[t] - centre;
  return centred;
}

export function laggedProducts(columns: readonly Float64Array[], lags: number): LaggedProducts {
  const size = columns.length;
  const length = columns[0].length;
  const observations = length - lags;
  // Centred first, so that large levels cost no digits.
  const centres = columns.map(mean);
  const centred = columns.map((values, i) => centredOn(values, centres[i]));
  const lagged = Array.from({ length: size * (lags + 1) }, (_, at) => {
    const lag = Math.floor(at / size);
    return centred[at % size].subarray(lags - lag, length - lag);
  });
  const width = lagged.length;
  const offsets = new Float64Array(lagged.map((values) => sum(values) / observations));
  const firsts = new Float64Array(lagged.map((values) => values[0]));
  const lasts = new Float64Array(lagged.map((values) => values[observations - 1]));
  const cells = new Float64Array(width * width);
  const products = lagged.map((_, i) => cells.subarray(i * width, (i + 1) * width));
  for (let i = 0; i < width; i++) dotEach(lagged[i], lagged, Math.min(i + 1, size), products[i]);
  completeProducts(products, size, firsts, lasts);
  for (let i = 0; i < width; i++) addScaled(products[i], offsets, -observations * offsets[i]);
  const means = Array.from(offsets, (offset, at) => offset + centres[at % size]);
  return { size, lags, observations, products, means };
}

/** The products of the lagged variables alone: X'X of every equation, with the constant taken out. */
export function regressorProducts({ size, products }: LaggedProducts): Matrix {
  return products.slice(size).map((row) => withLags(row, size));
}

function withLags(row: Float64Array, size: number): number[] {
  const values: number[] = [];
  for (let j = size; j < row.length; j++) values.push(row[j]);
  return values;
}

/** A variable that the others explain to within this share is taken to be a copy of them. */
export const COLLINEAR = 1e-10;

/** By least squares. Null where a variable is constant, or a linear function of the others. */
export function fitVectorAutoregression(sums: LaggedProducts): VectorAutoregression | null {
  const { size, lags, observations, means, products } = sums;
  const factor = cholesky(regressorProducts(sums), COLLINEAR);
  if (!factor) return null;
  const crosses = products.slice(0, size).map((row) => withLags(row, size));
  const slopes = crosses.map((cross) => solveCholesky(factor, cross));
  const degrees = observations - size * lags - 1;
  const covariance = slopes.map((slope, i) =>
    crosses.map((cross, j) => (products[i][j] - inner(slope, cross)) / degrees),
  );
  if (!covariance.every((row, i) => row[i] * degrees > COLLINEAR * products[i][i])) return null;
  const laggedMeans = means.slice(size);
  return {
    observations,
    intercept: slopes.map((slope, i) => means[i] - inner(slope, laggedMeans)),
    coefficients: zeros(lags).map((_, lag) => slopes.map((slope) => slope.slice(lag * size, (lag + 1) * size))),
    covariance,
  };
}
