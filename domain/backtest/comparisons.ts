import type { Notice } from "../errors.ts";
import { type Criterion, lossDifference, lossRatio, type Scored } from "./criterion.ts";
import type { PairTests } from "./equal-accuracy.ts";

/** One model against another. */
export interface Comparison extends PairTests {
  readonly label: string;
  readonly against: string;
  readonly ratio: number | null;
  readonly difference: number | null;
  readonly notices: readonly Notice[];
}

function noticesOf({ ratio, difference, dieboldMariano, giacominiWhite }: Omit<Comparison, "notices">): Notice[] {
  if (difference === null) return [{ code: "LOSS_UNDEFINED", message: "One of the two models has no such loss." }];
  const notices: Notice[] = [];
  if (ratio === null) {
    const message = "This loss shifts with the unit or is zero, so a ratio means nothing. Use the difference.";
    notices.push({ code: "NO_RATIO", message });
  }
  if (dieboldMariano.pValue === null || giacominiWhite.pValue === null) {
    notices.push({ code: "TEST_UNDEFINED", message: "The two models' losses differ on too few days for a test." });
  }
  return notices;
}

/** Every ordered pair. */
export function comparisonsOf(criterion: Criterion, scored: readonly Scored[], tests: PairTests[][]): Comparison[] {
  return scored.flatMap((first, i) =>
    scored.flatMap((second, j) => {
      if (i === j) return [];
      const comparison = {
        label: first.result.model.label,
        against: second.result.model.label,
        ratio: lossRatio(criterion, first, second),
        difference: lossDifference(first, second),
        ...tests[i][j],
      };
      return [{ ...comparison, notices: noticesOf(comparison) }];
    }),
  );
}
