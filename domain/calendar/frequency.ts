import { DomainError } from "../errors.ts";
import { countBefore, type Day } from "./day.ts";

// A model takes each row for one period. The dates alone say how long that is, so no file has to.

export const FREQUENCIES = ["DAILY", "WEEKLY", "MONTHLY", "QUARTERLY", "YEARLY", "IRREGULAR"] as const;
export type Frequency = (typeof FREQUENCIES)[number];

interface Period {
  readonly noun: string;
  readonly adjective: string;
  readonly perYear: number | null;
  /** The least and the most calendar days that usually lie between two rows. */
  readonly apart?: readonly [least: number, most: number];
}

export const PERIODS: Readonly<Record<Frequency, Period>> = {
  DAILY: { noun: "day", adjective: "daily", perYear: 252 },
  WEEKLY: { noun: "week", adjective: "weekly", perYear: 52, apart: [6, 8] },
  MONTHLY: { noun: "month", adjective: "monthly", perYear: 12, apart: [27, 34] },
  QUARTERLY: { noun: "quarter", adjective: "quarterly", perYear: 4, apart: [87, 95] },
  YEARLY: { noun: "year", adjective: "yearly", perYear: 1, apart: [361, 370] },
  IRREGULAR: { noun: "period", adjective: "irregular", perYear: null },
};

/** "1 week", "10 weeks". */
export function periods(count: number, frequency: Frequency): string {
  return `${count} ${PERIODS[frequency].noun}${count === 1 ? "" : "s"}`;
}

/** Many long histories begin monthly and go on daily, so the latest rows decide. */
const RECENT_STEPS = 50;
/** Fewer steps than this may be weekends and holidays, however long they are. */
const LEAST_STEPS = { regular: 2, irregular: 10 };

/** The rows that show how a series is dated at `to`, or at its end. */
export function recentDays(days: Int32Array, to?: Day | null): Int32Array {
  const end = to == null ? days.length : countBefore(days, to + 1);
  return days.subarray(Math.max(end - 1 - RECENT_STEPS, 0), end);
}

/** The median of the calendar days from one of the latest rows to the next; of two in the middle, the smaller. */
export function usualStep(days: Int32Array): number {
  const recent = recentDays(days);
  const steps = recent.subarray(1).map((day, t) => day - recent[t]);
  return steps.sort()[(steps.length - 1) >> 1] ?? 1;
}

/** That of the latest rows, up to `to` if it is given. */
export function frequencyOf(days: Int32Array, to?: Day | null): Frequency {
  const recent = recentDays(days, to);
  const [step, steps] = [usualStep(recent), recent.length - 1];
  if (step === 1 || steps < LEAST_STEPS.regular) return "DAILY";
  const fits = ({ apart }: Period) => apart && step >= apart[0] && step <= apart[1];
  return FREQUENCIES.find((each) => fits(PERIODS[each])) ?? (steps < LEAST_STEPS.irregular ? "DAILY" : "IRREGULAR");
}

interface Dated {
  readonly symbol: string;
  readonly days: Int32Array;
}

/** `why` is a sentence or two: what needs daily rows, and what to use instead. */
export function checkDaily({ symbol, days }: Dated, why: string): void {
  const frequency = frequencyOf(days);
  if (frequency === "DAILY") return;
  throw new DomainError("NOT_DAILY", `The rows of ${symbol} are ${PERIODS[frequency].adjective}. ${why}`);
}

/** `why` is a sentence or two: what cannot mix them, and what to do instead. */
export function checkOneFrequency(all: readonly Dated[], why: string): void {
  const frequencies = all.map(({ days }) => frequencyOf(days));
  const other = frequencies.findIndex((frequency) => frequency !== frequencies[0]);
  if (other < 0) return;
  const [first, second] = [0, other].map((i) => `${all[i].symbol} is ${PERIODS[frequencies[i]].adjective}`);
  throw new DomainError("FREQUENCIES_DIFFER", `${first}, and ${second}. ${why}`);
}
