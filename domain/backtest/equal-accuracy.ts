import { type Breakable, StepJournal } from "../breaks.ts";
import { autocovariances, neweyWestSum } from "../numerics/regression.ts";
import { inner, invertPositive, multiply } from "../numerics/small-matrix.ts";
import { normalCdf } from "../numerics/special.ts";
import { mean, sum } from "../numerics/statistics.ts";
import { chiSquareTest, studentTest, type TestResult, testOf, UNDEFINED_TEST } from "../numerics/test-result.ts";

// Tests of two models' daily losses. `differences` is the first's less the second's, so a negative statistic
// favours the first. They are two-sided, and undefined for models that forecast alike.

/** The long-run variance from autocovariances at lags 0 and up, with flat or Bartlett weights. */
function longRunVariance(covariances: readonly number[], bartlett: boolean): number {
  const weight = (lag: number) => (lag === 0 ? 1 : 2 * (bartlett ? 1 - lag / covariances.length : 1));
  return covariances.reduce((total, value, lag) => total + weight(lag) * value, 0);
}

/**
 * Diebold and Mariano's test with the small-sample correction of Harvey, Leybourne and Newbold, against Student's t.
 * Bartlett weights take the place of flat ones where those give no positive variance.
 */
export function dieboldMariano(differences: Float64Array, horizon: number, bartlett = false): TestResult {
  const n = differences.length;
  if (n <= horizon) return UNDEFINED_TEST;
  const covariances = autocovariances(differences, horizon - 1);
  const flat = longRunVariance(covariances, false);
  const variance = (bartlett || flat <= 0 ? longRunVariance(covariances, true) : flat) / n;
  const correction = Math.sqrt((n + 1 - 2 * horizon + (horizon * (horizon - 1)) / n) / n);
  return studentTest((correction * mean(differences)) / Math.sqrt(variance), n - 1);
}

/** The same test with Newey and West's variance over `lags` lags, against the normal. */
export function dieboldMarianoNeweyWest(differences: Float64Array, lags: number): TestResult {
  if (differences.length <= lags) return UNDEFINED_TEST;
  const variance = longRunVariance(autocovariances(differences, lags), true) / differences.length;
  return testOf(mean(differences) / Math.sqrt(variance), (z) => 2 * normalCdf(-Math.abs(z)));
}

function waldTest(moments: readonly Float64Array[], horizon: number): TestResult {
  const precision = moments[0].length > horizon + moments.length && invertPositive(neweyWestSum(moments, horizon - 1));
  if (!precision) return UNDEFINED_TEST;
  const totals = moments.map(sum);
  return chiSquareTest(inner(totals, multiply(precision, totals)), moments.length);
}

/** Giacomini and White's conditional test: whether a constant and the last difference known foretell the next. */
export function giacominiWhite(differences: Float64Array, horizon: number): TestResult {
  const later = differences.subarray(horizon);
  return waldTest([later, later.map((value, t) => value * differences[t])], horizon);
}

export function giacominiWhiteUnconditional(differences: Float64Array, horizon: number): TestResult {
  return waldTest([differences], horizon);
}

export interface PairTests {
  readonly dieboldMariano: TestResult;
  readonly giacominiWhite: TestResult;
  readonly giacominiWhiteUnconditional: TestResult;
}

export interface PairTestsRequest {
  /** Each model's daily losses. */
  readonly losses: readonly Float64Array[];
  readonly horizon: number;
  /** Given, Diebold-Mariano uses Newey and West's variance. */
  readonly lags: number | null;
}

/** Row i, column j tests model i against model j. */
export function testPairs({ losses, horizon, lags }: PairTestsRequest, { breaks }: Breakable = {}): PairTests[][] {
  const steps = new StepJournal(breaks);
  const testPair = (differences: Float64Array): PairTests => ({
    dieboldMariano: lags === null ? dieboldMariano(differences, horizon) : dieboldMarianoNeweyWest(differences, lags),
    giacominiWhite: giacominiWhite(differences, horizon),
    giacominiWhiteUnconditional: giacominiWhiteUnconditional(differences, horizon),
  });
  const lower = losses.map((first, i) =>
    losses.slice(0, i + 1).map((second) => steps.take(() => testPair(first.map((loss, t) => loss - second[t])))),
  );
  const reversed = ({ dieboldMariano: { statistic, pValue }, ...rest }: PairTests): PairTests => ({
    ...rest,
    dieboldMariano: { statistic: statistic && -statistic, pValue },
  });
  return losses.map((_, i) => losses.map((_, j) => (j <= i ? lower[i][j] : reversed(lower[j][i]))));
}
