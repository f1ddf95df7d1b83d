import { mean } from "../numerics/statistics.ts";
import type { TestResult } from "../numerics/test-result.ts";
import type { Comparison } from "./comparisons.ts";
import { RISK_TESTS, type RiskTest } from "./coverage/coverage.ts";
import { failedTests } from "./coverage/summary.ts";
import type { Settings } from "./settings.ts";
import { summariesOf, type Verdict } from "./verdict.ts";

export interface PassRate {
  readonly confidence: number;
  readonly test: RiskTest;
  /** The series on which the test is defined, and those of them on which it does not reject. */
  readonly tested: number;
  readonly passed: number;
}

/** One model over all the series of a study. */
export interface StudyStanding {
  readonly label: string;
  readonly meanLoss: number | null;
  readonly meanRank: number;
  readonly wins: number;
  readonly inclusionRate: number;
  readonly passRates: readonly PassRate[];
  readonly failedRefits: number;
}

/** One model against another, over all the series of a study. */
export interface StudyComparison {
  readonly label: string;
  readonly against: string;
  readonly meanRatio: number | null;
  readonly meanDifference: number | null;
  /** On how many series Diebold-Mariano finds it better, and worse. */
  readonly better: number;
  readonly worse: number;
  readonly giacominiWhiteRejections: number;
}

/** Null unless every series has a value: means over different series would not compare. */
function meanOfAll(values: readonly (number | null)[]): number | null {
  const known = values.filter((value) => value !== null);
  return known.length === values.length ? mean(known) : null;
}

/** From each series' verdict; the best mean rank first. */
export function studyLeaderboard(settings: Settings, verdicts: readonly Verdict[], significance: number) {
  const standings = settings.models.map(({ label }): StudyStanding => {
    const own = verdicts.flatMap(({ leaderboard }) => leaderboard.filter(({ result }) => result.model.label === label));
    const coverages = own.flatMap(({ result }) => summariesOf(result));
    return {
      label,
      meanLoss: meanOfAll(own.map(({ loss }) => loss)),
      meanRank: mean(own.map(({ rank }) => rank)),
      wins: own.filter(({ rank, loss }) => rank === 1 && loss !== null).length,
      inclusionRate: mean(own.map(({ inConfidenceSet }) => Number(inConfidenceSet))),
      passRates: settings.confidences.flatMap((confidence) =>
        RISK_TESTS.map((test) => {
          const tested = coverages.filter(
            (each) => each.confidence === confidence && each.scores[test].pValue !== null,
          );
          const passed = tested.filter((each) => !failedTests(each, significance).includes(test));
          return { confidence, test, tested: tested.length, passed: passed.length };
        }),
      ),
      failedRefits: own.reduce((total, { result }) => total + result.walk.failedFitDays.length, 0),
    };
  });
  return standings.sort((a, b) => a.meanRank - b.meanRank);
}

/** From each series' comparisons, which are in the same order. */
export function studyComparisons(bySeries: readonly Comparison[][], significance: number): StudyComparison[] {
  const rejects = ({ pValue }: TestResult) => (pValue ?? 1) < significance;
  return bySeries[0].map(({ label, against }, pair) => {
    const all = bySeries.map((comparisons) => comparisons[pair]);
    const decided = all.map(({ dieboldMariano }) => dieboldMariano).filter(rejects);
    const better = decided.filter(({ statistic }) => (statistic ?? 0) < 0).length;
    return {
      label,
      against,
      meanRatio: meanOfAll(all.map(({ ratio }) => ratio)),
      meanDifference: meanOfAll(all.map(({ difference }) => difference)),
      better,
      worse: decided.length - better,
      giacominiWhiteRejections: all.filter(({ giacominiWhite }) => rejects(giacominiWhite)).length,
    };
  });
}
