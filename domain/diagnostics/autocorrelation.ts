import { autocovariances, leastSquares } from "../numerics/regression.ts";
import { chiSquareUpperTail } from "../numerics/special.ts";
import { isConstant, mean, sum, variance } from "../numerics/statistics.ts";
import { type TestResult, UNDEFINED_TEST } from "../numerics/test-result.ts";

export interface LagTest extends TestResult {
  readonly lag: number;
}

/** At lags 1 to `lags`; NaN for a constant series. */
export function autocorrelations(values: Float64Array, lags: number): number[] {
  const [spread, ...covariances] = autocovariances(values, lags);
  const divisor = isConstant(values) ? NaN : spread;
  return covariances.map((covariance) => covariance / divisor);
}

/** The weights of the autoregression of each order from 1, from the autocorrelations at lags 1 and up (Durbin-Levinson). */
export function yuleWalker(rho: readonly number[]): number[][] {
  let weights: number[] = [];
  let unexplained = 1;
  return rho.map((correlation, k) => {
    const earlier = weights;
    const partial = (correlation - sum(earlier.map((weight, j) => weight * rho[k - 1 - j]))) / unexplained;
    weights = [...earlier.map((weight, j) => weight - partial * earlier[k - 1 - j]), partial];
    unexplained *= 1 - partial * partial;
    return weights;
  });
}

export const partialAutocorrelations = (rho: readonly number[]) => yuleWalker(rho).map((weights, k) => weights[k]);

/** Ljung and Box (1978). */
export function ljungBox(values: Float64Array, lag: number): LagTest {
  const n = values.length;
  const statistic = n * (n + 2) * sum(autocorrelations(values, lag).map((rho, i) => (rho * rho) / (n - i - 1)));
  return { lag, statistic, pValue: chiSquareUpperTail(statistic, lag) };
}

/** Engle (1982): the R-squared of squared deviations on their own lags, times the days in that regression. */
export function archLm(values: Float64Array, lag: number): LagTest {
  const centre = mean(values);
  const squares = values.map((value) => (value - centre) ** 2);
  const explained = squares.subarray(lag);
  const lagged = Array.from({ length: lag }, (_, i) => squares.subarray(lag - 1 - i, -1 - i));
  const regression = !isConstant(values) && leastSquares(explained, [explained.map(() => 1), ...lagged]);
  if (!regression) return { lag, ...UNDEFINED_TEST };
  const statistic = explained.length - regression.residualSumOfSquares / variance(explained, 0);
  return { lag, statistic, pValue: chiSquareUpperTail(statistic, lag) };
}
