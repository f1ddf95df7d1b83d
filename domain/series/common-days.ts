import { countBefore, type Day } from "../calendar/day.ts";
import type { Notice } from "../errors.ts";
import { noticeOfDays } from "./findings.ts";

/** The days that every one of the ascending calendars has. */
export function commonDays(calendars: readonly Int32Array[]): Int32Array {
  return calendars.reduce((kept, days) => {
    let at = 0;
    return kept.filter((day) => {
      while (at < days.length && days[at] < day) at++;
      return days[at] === day;
    });
  });
}

/** The days that any of the calendars has, ascending. */
export function unionOfDays(calendars: readonly Int32Array[]): Int32Array {
  const all = new Set<Day>();
  for (const days of calendars) for (const day of days) all.add(day);
  return Int32Array.from(all).sort();
}

/** The values on `wanted`, which must all be among `days`. */
export function valuesOn(wanted: Int32Array, days: Int32Array, values: Float64Array): Float64Array {
  let at = countBefore(days, wanted[0]);
  return Float64Array.from(wanted, (day) => {
    while (days[at] < day) at++;
    return values[at];
  });
}

/** The log return from each of `wanted` to the next, and from `base` to the first: no move between them is lost. */
export function returnsOn(wanted: Int32Array, days: Int32Array, returns: Float64Array, base: Day): Float64Array {
  let at = countBefore(days, base + 1);
  return Float64Array.from(wanted, (day) => {
    let total = 0;
    while (at < days.length && days[at] <= day) total += returns[at++];
    return total;
  });
}

/** Tells of the days within the span of `kept` that some of the series have, but that were left out. */
export function droppedDaysNotices(series: readonly { days: Int32Array }[], kept: Int32Array, use: string): Notice[] {
  const inSpan = series.map(({ days }) =>
    days.subarray(countBefore(days, kept[0]), countBefore(days, kept[kept.length - 1])),
  );
  const dropped = unionOfDays(inSpan).filter((day) => kept[countBefore(kept, day)] !== day);
  return noticeOfDays(
    "DAYS_NOT_COMMON",
    Array.from(dropped),
    (when) => `Only dates that every series has are used for ${use}, which leaves out ${when}.`,
  );
}
