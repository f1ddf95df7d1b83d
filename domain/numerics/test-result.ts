import { chiSquareUpperTail, studentCdf } from "./special.ts";

/** Both are null, or not finite, where the test is undefined. */
export interface TestResult {
  readonly statistic: number | null;
  readonly pValue: number | null;
}

export const UNDEFINED_TEST: TestResult = { statistic: null, pValue: null };

/** Undefined unless the statistic is finite. */
export function testOf(statistic: number, pValueOf: (statistic: number) => number): TestResult {
  return Number.isFinite(statistic) ? { statistic, pValue: pValueOf(statistic) } : UNDEFINED_TEST;
}

export function chiSquareTest(statistic: number, degrees: number): TestResult {
  // Rounding can leave a likelihood ratio just below zero.
  return testOf(Math.max(0, statistic), (value) => chiSquareUpperTail(value, degrees));
}

/** Two-sided. */
export function studentTest(statistic: number, degrees: number): TestResult {
  return testOf(statistic, (t) => 2 * studentCdf(-Math.abs(t), degrees));
}

export interface CriticalValues {
  readonly tenPercent: number;
  readonly fivePercent: number;
  readonly onePercent: number;
}
