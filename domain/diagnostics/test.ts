import { studentCdf } from "../numerics/special.ts";

/** Both are null, or not finite, where the test is undefined. */
export interface Test {
  readonly statistic: number | null;
  readonly pValue: number | null;
}

export const UNDEFINED_TEST: Test = { statistic: null, pValue: null };

export interface CriticalValues {
  readonly tenPercent: number;
  readonly fivePercent: number;
  readonly onePercent: number;
}

/** Two-sided. */
export function studentTest(statistic: number, degrees: number): Test {
  return Number.isFinite(statistic)
    ? { statistic, pValue: 2 * studentCdf(-Math.abs(statistic), degrees) }
    : UNDEFINED_TEST;
}
