import type { Notice } from "../../errors.ts";
import { mean, sum } from "../../numerics/statistics.ts";
import { chiSquareTest, type TestResult, UNDEFINED_TEST } from "../../numerics/test-result.ts";
import type { RiskBasis } from "../../risk/horizon.ts";
import { type DurationTest, durationTest } from "./duration.ts";
import { dynamicQuantileTest } from "./dynamic-quantile.ts";
import { independenceStatistic, kupiecStatistic } from "./likelihood-ratios.ts";
import { overlapOf } from "./overlap.ts";
import { fisslerZiegelLosses, quantileLosses } from "./risk-losses.ts";
import { acerbiSzekelyTest, mcNeilFreyTest, shortfallBias } from "./shortfall.ts";

/** Risk figures for consecutive days, with the returns that followed. VaR and ES are positive losses. */
export interface RiskRecord {
  readonly returns: Float64Array;
  readonly valueAtRisk: Float64Array;
  readonly expectedShortfall: Float64Array | null;
  readonly confidence: number;
  readonly horizon: number;
  readonly riskBasis: RiskBasis;
}

export const RISK_TESTS = [
  "kupiec",
  "independence",
  "conditionalCoverage",
  "dynamicQuantile",
  "duration",
  "mcNeilFrey",
  "acerbiSzekely",
] as const;
export type RiskTest = (typeof RISK_TESTS)[number];

export interface CoverageScores extends Readonly<Record<RiskTest, TestResult>> {
  readonly observations: number;
  readonly violations: number;
  /** How many overlapping days are worth one independent day. */
  readonly inflation: number;
  readonly duration: DurationTest;
  readonly shortfallBias: number | null;
  readonly quantileLoss: number | null;
  readonly fisslerZiegelLoss: number | null;
  readonly notices: readonly Notice[];
}

export interface Coverage extends RiskRecord {
  readonly scores: CoverageScores;
}

/** Below this many expected violations, the tests' large-sample p-values are rough. */
const FEW_VIOLATIONS = 5;

/** 1 on each day whose loss exceeds its VaR. */
export function hitsOf({ returns, valueAtRisk }: Pick<RiskRecord, "returns" | "valueAtRisk">): Float64Array {
  return returns.map((r, t) => (r < -valueAtRisk[t] ? 1 : 0));
}

function noticesOf(record: RiskRecord, scores: Omit<CoverageScores, "notices">): Notice[] {
  const notices: Notice[] = [];
  const explain = (test: RiskTest, needs: string) => {
    if (scores[test].pValue !== null) return;
    notices.push({ code: "TEST_UNDEFINED", message: `There is no ${test} test: it needs ${needs}.` });
  };
  explain("independence", `more than ${record.horizon} days, as conditionalCoverage does`);
  explain("dynamicQuantile", `at least ${record.horizon + 10} days`);
  explain("duration", "at least three separate breaches");
  if (record.expectedShortfall) {
    explain("mcNeilFrey", "at least two breaches that differ in size, and shortfallBias needs one");
    explain("acerbiSzekely", "an expected shortfall above zero on every day, as fisslerZiegelLoss does");
  } else {
    notices.push({ code: "NO_SHORTFALL", message: "No expected shortfall was given, so it has no tests or loss." });
  }
  const expected = (scores.observations * (1 - record.confidence)) / scores.inflation;
  if (expected < FEW_VIOLATIONS) {
    const message =
      `Only ${expected.toFixed(1)} independent breaches are expected, so the tests have little power and ` +
      "their p-values are rough. Test on more days, or at a lower confidence.";
    notices.push({ code: "FEW_VIOLATIONS_EXPECTED", message });
  }
  return notices;
}

/** Every test and loss of a record of risk figures. */
export function scoreCoverage(record: RiskRecord): CoverageScores {
  const { returns, valueAtRisk, expectedShortfall, horizon } = record;
  const tailProbability = 1 - record.confidence;
  const hits = hitsOf(record);
  const violations = sum(hits);
  const overlap = overlapOf(hits, tailProbability, horizon, record.riskBasis);
  const kupiec = kupiecStatistic(violations, hits.length, tailProbability) / overlap.inflation;
  const independence = independenceStatistic(hits, overlap);
  const shortfall = expectedShortfall && { returns, valueAtRisk, expectedShortfall, hits, tailProbability };
  const defined = (value: number | null) => (Number.isFinite(value) ? value : null);
  const scores = {
    observations: hits.length,
    violations,
    inflation: overlap.inflation,
    kupiec: chiSquareTest(kupiec, 1),
    independence: chiSquareTest(independence, 1),
    conditionalCoverage: chiSquareTest(kupiec + independence, 2),
    dynamicQuantile: dynamicQuantileTest(hits, valueAtRisk, tailProbability, overlap),
    duration: durationTest(hits, horizon),
    mcNeilFrey: shortfall ? mcNeilFreyTest(shortfall, overlap) : UNDEFINED_TEST,
    acerbiSzekely: shortfall ? acerbiSzekelyTest(shortfall, overlap) : UNDEFINED_TEST,
    shortfallBias: defined(shortfall && shortfallBias(shortfall)),
    quantileLoss: defined(mean(quantileLosses(returns, valueAtRisk, tailProbability))),
    fisslerZiegelLoss: defined(
      expectedShortfall && mean(fisslerZiegelLosses(returns, valueAtRisk, expectedShortfall, tailProbability)),
    ),
  };
  return { ...scores, notices: noticesOf(record, scores) };
}
