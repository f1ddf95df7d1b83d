import { DAY_MS, type Day, weekdayOf } from "./day.ts";
import type { Exchange } from "./exchanges.ts";
import { frequencyOf, recentDays, usualStep } from "./frequency.ts";
import { isTradingDay, nextTradingDays } from "./trading-days.ts";

/** How a series dates its periods. */
interface Dating {
  /** The usual date of the kth period after the latest. */
  dateOf(k: number): Day;
  /** Which way that date moves when the market is shut. */
  readonly shift: 1 | -1;
}

const MONTHS_APART = { MONTHLY: 1, QUARTERLY: 3, YEARLY: 12 };
const [MONDAY, FRIDAY] = [1, 5];
/** Holidays move the first trading day of a month no later than the one, and its last no earlier than the other. */
const [MONTH_START, MONTH_END] = [4, 26];

const modulo = (value: number, size: number) => ((value % size) + size) % size;

function commonest(values: readonly number[]): number {
  const countOf = (value: number) => values.filter((each) => each === value).length;
  return values.reduce((best, value) => (countOf(value) >= countOf(best) ? value : best));
}

function byWeek(days: readonly Day[]): Dating {
  const weekday = commonest(days.map(weekdayOf));
  const last = days[days.length - 1];
  const ahead = modulo(weekday - weekdayOf(last), 7);
  // The latest row may have been moved by a holiday, or be that of a week which is not over.
  const latest = last + (weekday === FRIDAY || ahead <= 3 ? ahead : ahead - 7);
  return { dateOf: (k) => latest + 7 * k, shift: weekday === MONDAY ? 1 : -1 };
}

function byMonth(days: readonly Day[], apart: number): Dating {
  const dates = days.map((day) => new Date(day * DAY_MS));
  const months = dates.map((date) => 12 * date.getUTCFullYear() + date.getUTCMonth());
  const usual = commonest(dates.map((date) => date.getUTCDate()));
  const dayOfMonth = usual <= MONTH_START ? 1 : usual >= MONTH_END ? 31 : usual;
  const last = months[months.length - 1];
  const ahead = modulo(commonest(months.map((month) => month % apart)) - last, apart);
  const latest = last + (dayOfMonth === 1 && ahead > 0 ? ahead - apart : ahead);
  const firstOf = (month: number): Day => Date.UTC(Math.floor(month / 12), month % 12, 1) / DAY_MS;
  return {
    dateOf: (k) => Math.min(firstOf(latest + apart * k) + dayOfMonth, firstOf(latest + apart * k + 1)) - 1,
    shift: dayOfMonth === 1 ? 1 : -1,
  };
}

/** The dates of the `count` periods after the last of `days`, as the series has been dating them. */
export function nextPeriods(days: Int32Array, count: number, exchange: Exchange | null = null): Day[] {
  const frequency = frequencyOf(days);
  const origin = days[days.length - 1];
  if (frequency === "DAILY") return nextTradingDays(origin, count, exchange);
  const recent = Array.from(recentDays(days));
  const step = usualStep(days);
  const { dateOf, shift }: Dating =
    frequency === "IRREGULAR"
      ? { dateOf: (k) => origin + k * step, shift: 1 }
      : frequency === "WEEKLY"
        ? byWeek(recent)
        : byMonth(recent, MONTHS_APART[frequency]);
  // Some providers date a period by its last session, and others by the calendar.
  const keepsToSessions = recent.every((day) => isTradingDay(exchange, day));
  const dates: Day[] = [];
  for (let k = 1; dates.length < count; k++) {
    let date = dateOf(k);
    while (keepsToSessions && !isTradingDay(exchange, date)) date += shift;
    // A week without a session has no row.
    if (date > (dates.at(-1) ?? origin)) dates.push(date);
  }
  return dates;
}
