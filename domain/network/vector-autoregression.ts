import { cholesky, inner, type Matrix, solveCholesky, zeros } from "../numerics/small-matrix.ts";
import { dot, mean, sum } from "../numerics/statistics.ts";

/** `y[t] = intercept + sum over lags of coefficients[lag - 1] y[t - lag] + e[t]`, fitted by least squares. */
export interface VectorAutoregression {
  /** The days that were regressed: all but the first `lags`. */
  readonly observations: number;
  readonly intercept: number[];
  /** [lag - 1][equation][variable]. */
  readonly coefficients: number[][][];
  /** Of the residuals, divided by their degrees of freedom. */
  readonly covariance: number[][];
}

/** Sums of products of the variables about their means over the regressed days, at lags 0 to `lags`. */
export interface LaggedProducts {
  readonly size: number;
  readonly lags: number;
  readonly observations: number;
  /** Both indexed by `lag * size + variable`. */
  readonly means: number[];
  readonly products: number[][];
}

export function laggedProducts(columns: readonly Float64Array[], lags: number): LaggedProducts {
  const size = columns.length;
  const length = columns[0].length;
  const observations = length - lags;
  // Centred first, so that large levels cost no digits.
  const centres = columns.map(mean);
  const centred = columns.map((values, i) => values.map((value) => value - centres[i]));
  const lagged = Array.from({ length: size * (lags + 1) }, (_, at) => {
    const lag = Math.floor(at / size);
    return centred[at % size].subarray(lags - lag, length - lag);
  });
  const products = lagged.map(() => zeros(lagged.length));
  const last = observations - 1;
  lagged.forEach((a, i) => {
    for (let j = 0; j <= i; j++) {
      // One lag further back on both sides is the same sum but for a day at either end.
      products[i][j] =
        j < size
          ? dot(a, lagged[j])
          : products[i - size][j - size] + a[0] * lagged[j][0] - lagged[i - size][last] * lagged[j - size][last];
    }
  });
  const offsets = lagged.map((values) => sum(values) / observations);
  for (let i = 0; i < lagged.length; i++) {
    for (let j = 0; j <= i; j++) {
      products[i][j] -= observations * offsets[i] * offsets[j];
      products[j][i] = products[i][j];
    }
  }
  return { size, lags, observations, products, means: offsets.map((offset, at) => offset + centres[at % size]) };
}

/** The products of the lagged variables alone: X'X of every equation, with the constant taken out. */
export function regressorProducts({ size, products }: LaggedProducts): Matrix {
  return products.slice(size).map((row) => row.slice(size));
}

/** A variable that the others explain to within this share is taken to be a copy of them. */
const COLLINEAR = 1e-10;

/** Null where a variable is constant, or a linear function of the others. */
export function fitVectorAutoregression(sums: LaggedProducts): VectorAutoregression | null {
  const { size, lags, observations, means, products } = sums;
  const factor = cholesky(regressorProducts(sums), COLLINEAR);
  if (!factor) return null;
  const crosses = products.slice(0, size).map((row) => row.slice(size));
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

/** What `impulse` on day 0 does to every variable on each of `days` days, day 0 included: [day][variable]. */
export function propagate(coefficients: readonly Matrix[], impulse: readonly number[], days: number): number[][] {
  const path = [impulse.slice()];
  for (let day = 1; day < days; day++) {
    const next = zeros(impulse.length);
    for (let lag = 1; lag <= Math.min(day, coefficients.length); lag++) {
      for (let i = 0; i < next.length; i++) next[i] += inner(coefficients[lag - 1][i], path[day - lag]);
    }
    path.push(next);
  }
  return path;
}

/** About the modulus of the largest root: the share of a shock that is left after each further day, in the long run. */
export function longRunDecay({ coefficients, covariance }: VectorAutoregression): number {
  const impulse = covariance.map((row, i) => Math.sqrt(row[i]) * Math.cos(i + 1));
  const path = propagate(coefficients, impulse, 400);
  const energy = (from: number) => sum(path.slice(from, from + 100).map((day) => inner(day, day)));
  const early = energy(200);
  return early === 0 ? 0 : Number.isFinite(early) ? (energy(300) / early) ** (1 / 200) : Infinity;
}
