import type { Notice } from "../errors.ts";
import type { ConfidenceSet } from "./confidence-set.ts";
import type { RiskTest } from "./coverage/coverage.ts";
import { breachSentence, type CoverageSummary, failedTests, formatLevel } from "./coverage/summary.ts";
import { type Criterion, type Judged, lossDifference, lossRatio, type Scored } from "./criterion.ts";
import type { BacktestResult } from "./results.ts";
import { LEAST_BLOCKS, type SetOptions } from "./set-options.ts";

export interface FailedTest {
  readonly test: RiskTest;
  readonly confidence: number;
  readonly pValue: number;
}

/** One line of the leaderboard. */
export interface Standing<Result extends Judged = BacktestResult> {
  readonly result: Result;
  /** From 1; models with the same loss share a rank. */
  readonly rank: number;
  readonly loss: number | null;
  readonly ratioToBest: number | null;
  readonly differenceFromBest: number | null;
  readonly inConfidenceSet: boolean;
  readonly confidenceSetPValue: number | null;
  /** From 1, the first to be dropped from the confidence set. */
  readonly eliminationOrder: number | null;
  readonly failedTests: readonly FailedTest[];
  readonly summary: string;
}

export interface Verdict<Result extends Judged = BacktestResult> {
  readonly criterion: Criterion;
  readonly set: SetOptions;
  /** Best first. */
  readonly leaderboard: readonly Standing<Result>[];
  readonly recommended: Standing<Result> | null;
  readonly summary: string;
  readonly notices: readonly Notice[];
}

const TEST_NAMES: Record<RiskTest, string> = {
  kupiec: "Kupiec",
  independence: "independence",
  conditionalCoverage: "conditional coverage",
  dynamicQuantile: "dynamic quantile",
  duration: "duration",
  mcNeilFrey: "McNeil-Frey",
  acerbiSzekely: "Acerbi-Szekely",
};

export function summariesOf({ risks, settings, horizon, frequency }: Judged): CoverageSummary[] {
  return (risks ?? []).map(({ scores }, level) => ({
    scores,
    horizon,
    frequency,
    confidence: settings.confidences[level],
  }));
}

function riskSentence(coverage: CoverageSummary, significance: number): string {
  const failed = failedTests(coverage, significance);
  const { violations, observations } = coverage.scores;
  const tooFew = violations < observations * (1 - coverage.confidence);
  const frequency = failed.includes("kupiec") ? `, so it is too ${tooFew ? "high" : "low"}` : "";
  const names = failed.map((test) => TEST_NAMES[test]).join(", ");
  return `${breachSentence(coverage)}${frequency}${names && ` (fails: ${names})`}.`;
}

function accuracySentence(
  { rank, loss, inConfidenceSet, confidenceSetPValue }: Omit<Standing<Judged>, "summary">,
  by: string,
) {
  if (loss === null) return `It has no ${by}.`;
  if (rank === 1) return `None is better by ${by}.`;
  if (confidenceSetPValue === null) return `It ranks ${rank} by ${by}, on too few dates to tell it from the best.`;
  return `It ranks ${rank} by ${by}, ${inConfidenceSet ? "within chance of the best" : "worse than the best beyond chance"}.`;
}

function verdictSentence(
  recommended: Standing<Judged> | null,
  leaderboard: readonly Standing<Judged>[],
  by: string,
  size: number,
) {
  if (!recommended) return `No model has a ${by} on these days. Choose another loss.`;
  const { result, failedTests: failed } = recommended;
  const members = leaderboard.filter(({ inConfidenceSet }) => inConfidenceSet).length;
  const set = `the ${formatLevel(1 - size)} confidence set by ${by}`;
  const place =
    leaderboard.length === 1
      ? "is the only model"
      : members === 1
        ? `is alone in ${set}`
        : `is the pick of the ${members} models in ${set}`;
  const tests = summariesOf(result).length * Object.keys(TEST_NAMES).length;
  const risk =
    tests === 0
      ? "No risk figures were tested."
      : failed.length === 0
        ? "It fails no test of risk."
        : `It fails ${failed.length} of ${tests} tests of risk: read them before setting limits by it.`;
  return `${result.model.label} ${place}. ${risk}`;
}

/** The models that the confidence set can judge: those with a loss, if there are days enough. */
export function setCandidates<Each extends Scored<Judged>>(
  scored: readonly Each[],
  { blockLength }: SetOptions,
): Each[] {
  return scored.filter(({ loss, daily }) => loss !== null && daily.length >= LEAST_BLOCKS * blockLength);
}

export interface VerdictOptions {
  readonly criterion: Criterion;
  readonly set: SetOptions;
  readonly significance: number;
}

/**
 * Ranks the models. The recommended one is, of those in the confidence set, the one that fails the fewest tests
 * of risk, and of those the one with the least loss. `found` is the set of the `setCandidates`, if there are any.
 */
export function verdictOf<Result extends Judged>(
  scored: readonly Scored<Result>[],
  found: ConfidenceSet | null,
  options: VerdictOptions,
): Verdict<Result> {
  const { criterion, set, significance } = options;
  const by = criterion.confidence
    ? `${criterion.loss === "QUANTILE" ? "quantile" : "Fissler-Ziegel"} loss at ${formatLevel(criterion.confidence)}`
    : criterion.loss;
  const candidates = setCandidates(scored, set);
  const ranked = scored.toSorted((a, b) => (a.meanLoss === b.meanLoss ? 0 : a.meanLoss - b.meanLoss));
  const leaderboard = ranked.map((model): Standing<Result> => {
    const place = candidates.indexOf(model);
    const pValue = found?.pValues[place] ?? null;
    const coverages = summariesOf(model.result);
    const standing = {
      result: model.result,
      rank: 1 + ranked.findIndex(({ meanLoss }) => meanLoss === model.meanLoss),
      loss: model.loss,
      ratioToBest: lossRatio(criterion, model, ranked[0]),
      differenceFromBest: lossDifference(model, ranked[0]),
      inConfidenceSet: model.loss !== null && (pValue ?? 1) >= set.size,
      confidenceSetPValue: pValue,
      eliminationOrder: found && place >= 0 ? found.eliminated.indexOf(place) + 1 : null,
      failedTests: coverages.flatMap((coverage) =>
        failedTests(coverage, significance).map((test) => ({
          test,
          confidence: coverage.confidence,
          pValue: coverage.scores[test].pValue ?? 0,
        })),
      ),
    };
    const sentences = coverages.map((coverage) => riskSentence(coverage, significance));
    return { ...standing, summary: [accuracySentence(standing, by), ...sentences].join(" ") };
  });

  const recommended =
    leaderboard
      .filter(({ inConfidenceSet }) => inConfidenceSet)
      .sort((a, b) => a.failedTests.length - b.failedTests.length)[0] ?? null;
  const notices: Notice[] = [];
  if (scored.some(({ loss }) => loss === null)) {
    notices.push({
      code: "LOSS_UNDEFINED",
      message: `A model without a ${by} comes last, outside the confidence set.`,
    });
  }
  if (recommended && !found) {
    const message = `The confidence set needs ${LEAST_BLOCKS * set.blockLength} target dates, so no model is ruled out.`;
    notices.push({ code: "TEST_UNDEFINED", message });
  }
  // What a model's own notices say, such as that it may have seen the test days, bears on trusting it.
  for (const { code, message } of recommended?.result.walk.notices ?? []) {
    if (code !== "LOSS_UNDEFINED") notices.push({ code, message: `${recommended?.result.model.label}: ${message}` });
  }
  const summary = verdictSentence(recommended, leaderboard, by, set.size);
  return { criterion, set, leaderboard, recommended, summary, notices };
}
