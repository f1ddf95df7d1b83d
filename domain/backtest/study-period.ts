import type { Day } from "../calendar/day.ts";
import { frequencyOf, periods } from "../calendar/frequency.ts";
import { checkBetween, checkInteger } from "../checks.ts";
import { DomainError } from "../errors.ts";
import { commonDays, type Histories, type Period, periodOf } from "./design.ts";
import { checkList } from "./settings.ts";

/** Series differ in their spans, so a study may set its dates by each one's own days. */
export interface PeriodInput {
  readonly testFrom?: Day | null;
  readonly testDays?: number | null;
  readonly testFraction?: number | null;
  readonly refitDates?: readonly Day[] | null;
  readonly refitFractions?: readonly number[] | null;
}

const MAX_FRACTIONS = 100;

export function checkPeriodInput({ testFrom, testDays, testFraction, refitDates, refitFractions }: PeriodInput): void {
  if ([testFrom, testDays, testFraction].filter((option) => option != null).length !== 1) {
    throw new DomainError("CONFLICTING_OPTIONS", "Give exactly one of `testFrom`, `testDays` and `testFraction`.");
  }
  if (refitDates && refitFractions) {
    throw new DomainError("CONFLICTING_OPTIONS", "Give `refitDates` or `refitFractions`, not both.");
  }
  if (testDays != null) checkInteger("testDays", testDays, 1);
  if (testFraction != null) checkBetween("testFraction", testFraction, 0, 1);
  for (const share of refitFractions ? checkList("refitFractions", refitFractions, MAX_FRACTIONS) : []) {
    checkBetween("Each of refitFractions", share, 0, 1);
  }
}

export function studyPeriod(histories: Histories, input: PeriodInput): Period {
  const days = commonDays(histories);
  const { testFrom, testDays, testFraction, refitFractions } = input;
  if (testFrom == null && days.length <= (testDays ?? 1)) {
    throw new DomainError(
      "SERIES_TOO_SHORT",
      `${histories.observed.symbol} has ${periods(days.length, frequencyOf(days))} in the range, which leaves none to fit on before the ` +
        "test. Test on fewer days, or leave it out.",
    );
  }
  // The nudge keeps 1 - 0.3 and 0.7 on the same day.
  const dayAfter = (share: number) => days[Math.min(Math.floor(share * days.length + 1e-9), days.length - 1)];
  const first = testFrom ?? (testDays ? days[days.length - testDays] : dayAfter(1 - (testFraction ?? 0)));
  return periodOf(histories, first, refitFractions?.map(dayAfter) ?? input.refitDates);
}
