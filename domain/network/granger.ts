import { cholesky, inner, invertPositive, solveCholesky, submatrix, zeros } from "../numerics/small-matrix.ts";
import { fUpperTail } from "../numerics/special.ts";
import { type LaggedProducts, regressorProducts, type VectorAutoregression } from "./vector-autoregression.ts";

/** F tests that the lags of a cause do not help to forecast an effect, at `effect * size + cause`. NaN where undefined. */
export interface GrangerTests {
  readonly statistics: Float64Array;
  readonly pValues: Float64Array;
}

function testAll(size: number, lags: number, degrees: number, statistic: (effect: number, cause: number) => number) {
  const statistics = Float64Array.from({ length: size * size }, (_, at) => {
    const [effect, cause] = [Math.floor(at / size), at % size];
    return effect === cause ? NaN : statistic(effect, cause);
  });
  return { statistics, pValues: statistics.map((f) => (Number.isNaN(f) ? NaN : fUpperTail(f, lags, degrees))) };
}

/** Inside the full VAR, so given the past of all the other variables. The Wald statistic is `lags` times F. */
export function conditionalGranger(sums: LaggedProducts, fitted: VectorAutoregression): GrangerTests {
  const { size, lags, observations } = sums;
  const inverse = invertPositive(regressorProducts(sums));
  const factors = zeros(size).map(
    (_, cause) =>
      inverse &&
      cholesky(
        submatrix(
          inverse,
          zeros(lags).map((_, lag) => lag * size + cause),
        ),
      ),
  );
  return testAll(size, lags, size * (observations - size * lags - 1), (effect, cause) => {
    const slopes = fitted.coefficients.map((matrix) => matrix[effect][cause]);
    const factor = factors[cause];
    return factor ? inner(slopes, solveCholesky(factor, slopes)) / (lags * fitted.covariance[effect][effect]) : NaN;
  });
}

/** In a regression on the lags of the two variables alone. */
export function pairwiseGranger({ size, lags, observations, products }: LaggedProducts): GrangerTests {
  const lagsOf = (variable: number) => zeros(lags).map((_, lag) => (lag + 1) * size + variable);
  const unexplained = (effect: number, regressors: number[]) => {
    const factor = cholesky(submatrix(products, regressors));
    const cross = regressors.map((at) => products[effect][at]);
    return factor ? products[effect][effect] - inner(cross, solveCholesky(factor, cross)) : NaN;
  };
  const alone = zeros(size).map((_, effect) => unexplained(effect, lagsOf(effect)));
  const degrees = observations - 2 * lags - 1;
  return testAll(size, lags, degrees, (effect, cause) => {
    const together = unexplained(effect, [...lagsOf(effect), ...lagsOf(cause)]);
    return (alone[effect] - together) / lags / (together / degrees);
  });
}
