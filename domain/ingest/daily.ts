import { DAY_MS, type Day, formatDay, weekdayOf } from "../calendar/day.ts";
import { localTimeOf } from "../calendar/time-zones.ts";
import type { Notice } from "../errors.ts";
import { noticeOfDays } from "../series/findings.ts";
import { pickRows } from "../series/rows.ts";
import type { Series } from "../series/series.ts";
import { faultAt, type Row } from "./grid.ts";
import { MAIN_COLUMNS } from "./layout.ts";
import { inTimeOrder, type Observations } from "./observations.ts";
import { option } from "./options.ts";

/** The days made from a series' observations, and the rows that went into them. */
export interface Daily extends Pick<Series, "days" | "columns"> {
  readonly used: readonly Row[];
}

/** Midnight in British summer time, as UTC shows it. */
const HOUR_BEFORE_MIDNIGHT = 23 * 60;

/**
 * A date stands as written, whatever its offset, unless its time shows that it was moved from the market's zone to
 * another: Tokyo's midnight and Sydney's open fall on the date before in UTC.
 */
function marketDays({ days, minutes, offsets, rows }: Observations, timeZone: string | undefined): readonly Day[] {
  const times = new Set(minutes);
  if (times.has(0) && times.size === 1) return days;
  if (times.has(0) && times.has(HOUR_BEFORE_MIDNIGHT) && times.size === 2) {
    return days.map((day, i) => day + Math.sign(minutes[i]));
  }
  if (offsets.some(Number.isNaN)) return days;
  const onWeekday = (weekday: number) => days.filter((day) => weekdayOf(day) === weekday).length;
  const startsOnSundays = onWeekday(0) > Math.max(2 * onWeekday(6), onWeekday(1) / 10);
  if (timeZone) {
    const local = days.map((day, i) => localTimeOf(timeZone, day * DAY_MS + (minutes[i] - offsets[i]) * 60_000));
    const wasMoved =
      startsOnSundays || offsets.every((offset) => offset === 0) || local.every(({ minute }) => minute === 0);
    return wasMoved ? local.map(({ day }) => day) : days;
  }
  if (!startsOnSundays) return days;
  throw faultAt(
    rows[days.findIndex((day) => weekdayOf(day) === 0)],
    "AMBIGUOUS_TIME_ZONE",
    `this time is on a Sunday, so the market's own date may be the next. Set ${option("timeZone")} or ${option("exchange")}.`,
  );
}

export function toDaily(observations: Observations, timeZone: string | undefined, notices: Notice[]): Daily {
  const days = marketDays(observations, timeZone);
  // Downloads that overlap may differ in a day's open or volume, and still agree on its close.
  const order = inTimeOrder(observations, days, (i) => formatDay(days[i]), MAIN_COLUMNS);
  if (order.length < days.length) {
    const kept = new Set(order);
    const repeated = [...new Set(days.filter((_, i) => !kept.has(i)))].sort((a, b) => a - b);
    notices.push(
      ...noticeOfDays(
        "DUPLICATE_ROWS",
        repeated,
        (when) => `${observations.symbol} repeats its close on ${when}. The first row of each was kept.`,
      ),
    );
  }
  const rows = pickRows({ days: Int32Array.from(days), columns: observations.columns }, order);
  return { ...rows, used: order.map((i) => observations.rows[i]) };
}
