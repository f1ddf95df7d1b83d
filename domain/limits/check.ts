import { type Day, formatDay } from "../calendar/day.ts";
import type { Failure, Notice } from "../errors.ts";
import { formatMoney } from "../portfolio/money.ts";
import type { Currency } from "../series/currency.ts";
import { firstFew } from "../series/findings.ts";
import type { SeriesEnd } from "./freshness.ts";
import type { LimitMeasure } from "./rule.ts";

/** A figure at one close beside what is allowed. Both are losses: money, or for a series alone shares of its price. */
export interface LimitReading {
  readonly day: Day;
  readonly figure: number;
  readonly threshold: number;
}

/** What a look at a limit found. It is stored as JSON. */
export interface LimitCheck {
  /** Null for a series alone. */
  readonly currency: Currency | null;
  /** Oldest first, and none after a failure. A day's loss has one for each day since the check before. */
  readonly readings: readonly LimitReading[];
  readonly stale: readonly Pick<SeriesEnd, "symbol" | "lastDay">[];
  /** Why there is no figure, or why some days have none. */
  readonly failure: Failure | null;
  readonly notices: readonly Notice[];
}

export type CheckStatus = "BREACHED" | "UNCHECKED" | "STALE" | "WITHIN";

export const isBreach = ({ figure, threshold }: LimitReading): boolean => figure > Math.max(threshold, 0);

/** 1 is at the limit. Null where nothing is allowed, as by the VaR of a book without risk. */
export const utilisationOf = ({ figure, threshold }: LimitReading): number | null =>
  threshold > 0 ? Math.max(figure, 0) / threshold : null;

export function statusOf({ readings, stale, failure }: LimitCheck): CheckStatus {
  const latest = readings.at(-1);
  if (latest && isBreach(latest)) return "BREACHED";
  return failure || !latest ? "UNCHECKED" : stale.length > 0 ? "STALE" : "WITHIN";
}

export const formatFigure = (figure: number, currency: Currency | null): string =>
  currency ? formatMoney(figure, currency) : `${(100 * figure).toFixed(2)}%`;

export function readingText(measure: LimitMeasure, reading: LimitReading, currency: Currency | null): string {
  const { day, figure, threshold } = reading;
  const [size, allowed] = [Math.abs(figure), threshold].map((each) => formatFigure(each, currency));
  const side = isBreach(reading) ? "over" : "within";
  if (measure !== "LOSS_BEYOND_VAR") {
    return `${figure < 0 ? "A gain of " : ""}${size} on ${formatDay(day)} is ${side} the limit of ${allowed}.`;
  }
  const result = `${figure < 0 ? "gain" : "loss"} of ${size} on ${formatDay(day)}`;
  return `The ${result} is ${side} the VaR of the day before, ${allowed}.`;
}

export function staleText(stale: LimitCheck["stale"]): string {
  const [first, last] = [stale[0], stale[stale.length - 1]].map(({ lastDay }) => formatDay(lastDay));
  const subject = `${firstFew(stale, ({ symbol }) => symbol)} ${stale.length > 1 ? "end" : "ends"}`;
  const when = first === last ? `on ${first}` : `between ${first} and ${last}`;
  return `The data are stale, as ${subject} ${when}. Import or sync the later days.`;
}

export const failureText = ({ message }: Failure): string => `It could not be checked. ${message}`;

export function summaryOf(measure: LimitMeasure, { readings, currency, stale, failure }: LimitCheck): string {
  const sentences = [
    ...readings.slice(-1).map((reading) => readingText(measure, reading, currency)),
    ...(failure ? [failureText(failure)] : []),
    ...(stale.length > 0 ? [staleText(stale)] : []),
  ];
  return sentences.join(" ");
}
