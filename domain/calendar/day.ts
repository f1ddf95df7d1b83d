import { DomainError } from "../errors.ts";

/** A calendar date in the market's own time zone, counted in days from 1970-01-01. */
export type Day = number;

export const DAY_MS = 86_400_000;

/** Null where there is no such date. Months and days count from 1. */
export function dayOf(year: number, month: number, dayOfMonth: number): Day | null {
  // Most dates exist in any month, and need no check.
  const isPlain = year >= 100 && year <= 9999 && month >= 1 && month <= 12 && dayOfMonth >= 1 && dayOfMonth <= 28;
  if (isPlain) return Date.UTC(year, month - 1, dayOfMonth) / DAY_MS;
  const date = new Date(Date.UTC(year, month - 1, dayOfMonth));
  const exists = date.getUTCFullYear() === year && date.getUTCMonth() === month - 1 && date.getUTCDate() === dayOfMonth;
  return exists ? date.getTime() / DAY_MS : null;
}

/** Reads YYYY-MM-DD. */
export function parseDay(text: string): Day {
  const parts = /^(\d{4})-(\d\d)-(\d\d)$/.exec(text);
  const day = parts && dayOf(Number(parts[1]), Number(parts[2]), Number(parts[3]));
  if (day === null) {
    throw new DomainError("BAD_DATE", `${JSON.stringify(text.slice(0, 40))} is not a date. Write it as YYYY-MM-DD.`);
  }
  return day;
}

/** "-03-01" to "-02-29", for a year that starts on 1 March so that the leap day comes last. */
const MONTH_AND_DAY = Array.from({ length: 366 }, (_, offset) =>
  new Date(Date.UTC(1999, 2, 1 + offset)).toISOString().slice(4, 10),
);
const MARCH_TO_JANUARY = 306;
const YEAR_0_TO_1970 = 719_468;

/** Writes YYYY-MM-DD. By arithmetic, since one reply may hold thousands of dates and `Date` is slow to print. */
export function formatDay(day: Day): string {
  const sinceYear0 = day + YEAR_0_TO_1970;
  const firstOfMarch = (year: number) => 365 * year + (year >> 2) - Math.floor(year / 100) + Math.floor(year / 400);
  let year = Math.floor(sinceYear0 / 365.2425) + 1;
  while (firstOfMarch(year) > sinceYear0) year--;
  const offset = sinceYear0 - firstOfMarch(year);
  if (offset >= MARCH_TO_JANUARY) year++;
  return (year < 1000 ? String(year).padStart(4, "0") : year) + MONTH_AND_DAY[offset];
}

export function yearOf(day: Day): number {
  return new Date(day * DAY_MS).getUTCFullYear();
}

export const WEEKDAYS = ["MONDAY", "TUESDAY", "WEDNESDAY", "THURSDAY", "FRIDAY", "SATURDAY", "SUNDAY"];

/** 0 is Sunday. */
export function weekdayOf(day: Day): number {
  return (((day + 4) % 7) + 7) % 7;
}

/** How many of the ascending `days` come before `day`: the index of `day` itself where it is there. */
export function countBefore(days: ArrayLike<Day>, day: Day): number {
  let low = 0;
  let high = days.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (days[middle] < day) low = middle + 1;
    else high = middle;
  }
  return low;
}
