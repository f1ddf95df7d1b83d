import type { Atoms } from "../distributions/distribution.ts";
import type { Notice } from "../errors.ts";
import { dot, sortedQuantile, sortedTailMean } from "../numerics/statistics.ts";

/** At one confidence. Losses are positive. */
export interface TailLoss {
  readonly valueAtRisk: number;
  readonly expectedShortfall: number;
}

/** The same losses as shares of a long position's value, which cannot reach 1. */
export interface LossShares {
  readonly valueAtRiskShare: number;
  readonly expectedShortfallShare: number;
}

/** The share of its value that a long position loses when its log return is `-loss`. */
export const shareOfValue = (loss: number): number => -Math.expm1(-loss);

/** ES is the mean of the shares over the log returns in the `tail`, which is less than the share of their mean. */
export function lossShares({ valueAtRisk }: TailLoss, tail: Atoms): LossShares {
  const valueAtRiskShare = shareOfValue(valueAtRisk);
  const inTail = -dot(tail.values.map(Math.expm1), tail.shares);
  return { valueAtRiskShare, expectedShortfallShare: Math.max(inTail, valueAtRiskShare) };
}

/** Of equally likely outcomes, of which at least the tail is first and ascending. */
export function sortedLoss(sorted: Float64Array, confidence: number): TailLoss {
  return {
    valueAtRisk: -sortedQuantile(sorted, 1 - confidence),
    expectedShortfall: -sortedTailMean(sorted, 1 - confidence),
  };
}

/** Of equally likely outcomes, at each confidence. It reorders them. */
export function tailLosses(outcomes: Float64Array, confidences: readonly number[]): TailLoss[] {
  sortLowest(outcomes, Math.ceil((1 - Math.min(...confidences)) * outcomes.length) + 2);
  return confidences.map((confidence) => sortedLoss(outcomes, confidence));
}

/** Puts the lowest `count` values first and in order, by Hoare's selection: a fifth of the time of a full sort. */
function sortLowest(values: Float64Array, count: number): void {
  const k = Math.min(count, values.length) - 1;
  for (let low = 0, high = values.length - 1; low < high; ) {
    const pivot = values[k];
    let [i, j] = [low, high];
    while (i <= j) {
      while (values[i] < pivot) i++;
      while (values[j] > pivot) j--;
      if (i > j) break;
      const swapped = values[i];
      values[i++] = values[j];
      values[j--] = swapped;
    }
    if (j < k) low = i;
    if (k < i) high = j;
  }
  values.subarray(0, k + 1).sort();
}

/** With fewer outcomes in a tail, its figures are rough and their errors cannot be told. */
const ENOUGH_IN_TAIL = 10;

export const hasEnoughInTail = (count: number, probability: number) =>
  Math.round(count * Math.min(probability, 1 - probability)) >= ENOUGH_IN_TAIL;

const REMEDIES = {
  residuals: "Use a longer history, a lower confidence, or at one day the EXTREME_VALUE tail.",
  scenarios: "Use a longer history or a lower confidence.",
  paths: "Simulate more paths, or use a lower confidence.",
};

export function thinTailNotices(count: number, confidence: number, what: keyof typeof REMEDIES): Notice[] {
  if (hasEnoughInTail(count, 1 - confidence)) return [];
  const message =
    `Fewer than ${ENOUGH_IN_TAIL} of the ${Math.round(count)} ${what} lie beyond a confidence of ${confidence}, so ` +
    `these figures are rough, and the loss may be understated. ${REMEDIES[what]}`;
  return [{ code: "THIN_TAIL", message }];
}
