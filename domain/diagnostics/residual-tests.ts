// The tests of rugarch's report, on standardised residuals z.

import type { Law } from "../distributions/distribution.ts";
import { classicCovariance, leastSquares, neweyWestSum } from "../numerics/regression.ts";
import { inner, invertPositive, multiply, submatrix, zeros } from "../numerics/small-matrix.ts";
import { chiSquareUpperTail, gammaUpperTail } from "../numerics/special.ts";
import { sum } from "../numerics/statistics.ts";
import { type CriticalValues, studentTest, type TestResult, UNDEFINED_TEST } from "../numerics/test-result.ts";
import { autocorrelations, type LagTest } from "./autocorrelation.ts";

/** Fisher and Gallagher (2012), at rugarch's lags for a model with `terms` terms, of which `fitted` cost a degree each. */
export function weightedLjungBox(values: Float64Array, terms: number, fitted: number): LagTest[] {
  const n = values.length;
  const lags = [1, Math.max(2, 3 * terms - 1), Math.max(5, 5 * terms - 1)];
  const rho = autocorrelations(values, lags[2]);
  return lags.map((m) => {
    const statistic = n * (n + 2) * sum(rho.slice(0, m).map((r, i) => (((m - i) / m) * r * r) / (n - i - 1)));
    const c = 2 * m * m + 3 * m + 1 - 6 * m * (m === 1 ? 0 : fitted);
    const pValue = gammaUpperTail(statistic, (3 * m * (m + 1) ** 2) / (4 * c), (2 * c) / (3 * m * (m + 1)));
    return { lag: m, statistic, pValue };
  });
}

/** The weighted Li-Mak test of Fisher and Gallagher (2012), for a variance with `b` alphas and betas. */
export function weightedArchLm(squares: Float64Array, b: number): LagTest[] {
  const rho = autocorrelations(squares, b + 5);
  return [b + 1, b + 3, b + 5].map((m) => {
    const statistic = squares.length * sum(rho.slice(b, m).map((r, i) => ((m - i) / m) * r * r));
    const c = 2 * m * m + 3 * m + 2 * m * b + 2 * b * b + 3 * b + 1;
    const shape = (3 * (m + b + 1) ** 2 * (m - b)) / (4 * c);
    return { lag: m, statistic, pValue: gammaUpperTail(statistic, shape, (2 * c) / (3 * m * (m + b + 1))) };
  });
}

export interface SignBias {
  readonly sign: TestResult;
  readonly negativeSize: TestResult;
  readonly positiveSize: TestResult;
  readonly joint: TestResult;
}

/** Engle and Ng (1993): does yesterday's residual, by its sign or size, still explain today's squared z? */
export function signBias(squares: Float64Array, residuals: Float64Array): SignBias {
  const before = residuals.subarray(0, -1);
  const regression = leastSquares(squares.subarray(1), [
    before.map(() => 1),
    before.map((e) => (e < 0 ? 1 : 0)),
    before.map((e) => Math.min(e, 0)),
    before.map((e) => Math.max(e, 0)),
  ]);
  const covariance = regression && submatrix(classicCovariance(regression), [1, 2, 3]);
  const precision = covariance && invertPositive(covariance);
  if (!precision) {
    return { sign: UNDEFINED_TEST, negativeSize: UNDEFINED_TEST, positiveSize: UNDEFINED_TEST, joint: UNDEFINED_TEST };
  }
  const slopes = regression.coefficients.slice(1);
  const [sign, negativeSize, positiveSize] = slopes.map((slope, i) =>
    studentTest(Math.abs(slope) / Math.sqrt(covariance[i][i]), before.length - 4),
  );
  const wald = inner(slopes, multiply(precision, slopes));
  return { sign, negativeSize, positiveSize, joint: { statistic: wald, pValue: chiSquareUpperTail(wald, 3) } };
}

export interface PearsonTest extends TestResult {
  readonly groups: number;
}

/** Are the residuals spread evenly over groups of equal probability under the law? */
export function adjustedPearson(z: Float64Array, law: Law): PearsonTest[] {
  const probabilities = z.map((value) => law.cdf(value));
  return [20, 30, 40, 50].map((groups) => {
    const counts = zeros(groups);
    for (const probability of probabilities) counts[Math.min(Math.floor(probability * groups), groups - 1)]++;
    const expected = z.length / groups;
    const statistic = sum(counts.map((count) => (count - expected) ** 2 / expected));
    return { groups, statistic, pValue: chiSquareUpperTail(statistic, groups - 1) };
  });
}

export interface Nyblom {
  readonly joint: number | null;
  readonly jointCritical: CriticalValues | null;
  readonly individual: readonly { readonly name: string; readonly statistic: number }[];
  readonly individualCritical: CriticalValues;
}

// For 1 to 20 parameters, as rugarch tabulates them.
const NYBLOM_CRITICAL = {
  tenPercent: [
    0.353, 0.61, 0.846, 1.07, 1.28, 1.49, 1.69, 1.89, 2.1, 2.29, 2.49, 2.69, 2.89, 3.08, 3.26, 3.46, 3.64, 3.83, 4.03,
    4.22,
  ],
  fivePercent: [
    0.47, 0.749, 1.01, 1.24, 1.47, 1.68, 1.9, 2.11, 2.32, 2.54, 2.75, 2.96, 3.15, 3.34, 3.54, 3.75, 3.95, 4.14, 4.33,
    4.52,
  ],
  onePercent: [
    0.748, 1.07, 1.35, 1.6, 1.88, 2.12, 2.35, 2.59, 2.82, 3.05, 3.27, 3.51, 3.69, 3.9, 4.07, 4.3, 4.51, 4.73, 4.92,
    5.13,
  ],
};

export function nyblomCritical(parameters: number): CriticalValues {
  const { tenPercent, fivePercent, onePercent } = NYBLOM_CRITICAL;
  const i = parameters - 1;
  return { tenPercent: tenPercent[i], fivePercent: fivePercent[i], onePercent: onePercent[i] };
}

/** Nyblom (1989): constant parameters leave the running sums of their scores close to zero. */
export function nyblom(scores: readonly { name: string; values: Float64Array }[]): Nyblom {
  const columns = scores.map(({ values }) => values);
  const n = columns[0].length;
  const running = columns.map((values) => {
    const sums = values.slice();
    for (let t = 1; t < n; t++) sums[t] += sums[t - 1];
    return sums;
  });
  const [outer, ofRunning] = [neweyWestSum(columns, 0), neweyWestSum(running, 0)];
  const inverse = invertPositive(outer);
  return {
    joint: inverse && sum(inverse.map((row, i) => inner(row, ofRunning[i]))) / n,
    jointCritical: scores.length <= NYBLOM_CRITICAL.onePercent.length ? nyblomCritical(scores.length) : null,
    individual: scores.map(({ name }, i) => ({ name, statistic: ofRunning[i][i] / (n * outer[i][i]) })),
    individualCritical: nyblomCritical(1),
  };
}

export interface QqPlot {
  readonly theoretical: number[];
  readonly sample: number[];
}

/** At most `count` order statistics against the law's quantiles. The middle is thinned, and the tails are kept. */
export function qqPlot(z: Float64Array, law: Law, count: number): QqPlot {
  const sorted = z.toSorted();
  const kept = Math.min(count, z.length);
  const ranks = zeros(kept).map((_, i) => {
    const u = i / Math.max(kept - 1, 1);
    return i + Math.round(((z.length - kept) * u ** 3) / (u ** 3 + (1 - u) ** 3));
  });
  return {
    theoretical: ranks.map((rank) => law.quantile((rank + 0.5) / z.length)),
    sample: ranks.map((rank) => sorted[rank]),
  };
}
