import { DomainError } from "../errors.ts";

/** A calendar date in the market's own time zone, counted in days from 1970-01-01. */
export type Day = number;

const MILLISECONDS = 86_400_000;

/** Null where there is no such date. Months and days count from 1. */
export function dayOf(year: number, month: number, dayOfMonth: number): Day | null {
  const date = new Date(Date.UTC(year, month - 1, dayOfMonth));
  const exists = date.getUTCFullYear() === year && date.getUTCMonth() === month - 1 && date.getUTCDate() === dayOfMonth;
  return exists ? date.getTime() / MILLISECONDS : null;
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

export function formatDay(day: Day): string {
  return new Date(day * MILLISECONDS).toISOString().slice(0, 10);
}

export function yearOf(day: Day): number {
  return new Date(day * MILLISECONDS).getUTCFullYear();
}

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
