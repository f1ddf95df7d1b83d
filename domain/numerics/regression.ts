import { invertPositive, multiply, sandwich } from "./small-matrix.ts";
import { dot, mean } from "./statistics.ts";

export interface Regression {
  readonly coefficients: number[];
  readonly residuals: Float64Array;
  readonly residualSumOfSquares: number;
  /** The inverse of X'X. */
  readonly inverseGram: number[][];
}

function gram(columns: readonly Float64Array[]): number[][] {
  const lower = columns.map((a, i) => columns.slice(0, i + 1).map((b) => dot(a, b)));
  return lower.map((_, i) => lower.map((_, j) => (j <= i ? lower[i][j] : lower[j][i])));
}

/** Least squares of `y` on the columns; add a column of ones for a constant. Null where they are collinear. */
export function leastSquares(y: Float64Array, columns: readonly Float64Array[]): Regression | null {
  const inverseGram = invertPositive(gram(columns));
  if (!inverseGram) return null;
  const coefficients = columns.map(() => 0);
  const residuals = y.slice();
  // A second pass on the residuals wins back the digits that the normal equations lose.
  for (let pass = 0; pass < 2; pass++) {
    const change = multiply(
      inverseGram,
      columns.map((column) => dot(column, residuals)),
    );
    columns.forEach((column, i) => {
      const by = change[i];
      coefficients[i] += by;
      for (let t = 0; t < residuals.length; t++) residuals[t] -= by * column[t];
    });
  }
  return { coefficients, residuals, inverseGram, residualSumOfSquares: dot(residuals, residuals) };
}

/** The covariance of the coefficients under errors that are uncorrelated and of one variance. */
export function classicCovariance({ inverseGram, residuals, residualSumOfSquares }: Regression): number[][] {
  const variance = residualSumOfSquares / (residuals.length - inverseGram.length);
  return inverseGram.map((row) => row.map((value) => value * variance));
}

/** The sum over days of the scores' products at lags up to `lags`, with Bartlett weights (Newey and West 1987). */
export function neweyWestSum(scores: readonly Float64Array[], lags: number): number[][] {
  const total = gram(scores);
  const n = scores[0].length;
  for (let lag = 1; lag <= Math.min(lags, n - 1); lag++) {
    scores.forEach((a, i) => {
      scores.forEach((b, j) => {
        const product = (1 - lag / (lags + 1)) * dot(a.subarray(lag), b.subarray(0, n - lag));
        total[i][j] += product;
        total[j][i] += product;
      });
    });
  }
  return total;
}

/** The HAC covariance of the coefficients, without a small-sample factor. */
export function hacCovariance(
  { inverseGram, residuals }: Regression,
  columns: readonly Float64Array[],
  lags: number,
): number[][] {
  return sandwich(
    inverseGram,
    neweyWestSum(
      columns.map((column) => column.map((x, t) => x * residuals[t])),
      lags,
    ),
  );
}

/** At lags 0 to `lags`, about the mean and divided by n. */
export function autocovariances(values: Float64Array, lags: number): number[] {
  const centre = mean(values);
  const centred = values.map((value) => value - centre);
  return Array.from({ length: lags + 1 }, (_, lag) => dot(centred.subarray(lag), centred) / values.length);
}
