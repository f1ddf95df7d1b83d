import { DAY_MS, type Day, formatDay, weekdayOf } from "../calendar/day.ts";
import { localTimeOf } from "../calendar/time-zones.ts";
import type { Notice } from "../errors.ts";
import { noticeOfDays } from "../series/findings.ts";
import { pickRows } from "../series/rows.ts";
import type { Series } from "../series/series.ts";
import { faultAt, type Row } from "./grid.ts";
import { inTimeOrder, type Observations } from "./observations.ts";
import { option } from "./options.ts";

/** The days made from a series' observations, and the rows that went into them. */
export interface Daily extends Pick<Series, "days" | "columns"> {
  readonly used: readonly Row[];
}

/**
 * A date stands as written, whatever its offset. Only a time of day in UTC, as in Unix time, is moved to the
 * market's zone, since Tokyo's midnight and Sydney's open fall on the date before in UTC.
 */
function marketDays({ days, minutes, offsets, rows }: Observations, timeZone: string | undefined): readonly Day[] {
  if (offsets.some((offset) => offset !== 0) || minutes.every((minute) => minute === 0)) return days;
  if (timeZone) return days.map((day, i) => localTimeOf(timeZone, day * DAY_MS + minutes[i] * 60_000).day);
  const onWeekday = (weekday: number) => days.filter((day) => weekdayOf(day) === weekday).length;
  if (onWeekday(0) <= Math.max(onWeekday(6), onWeekday(1) / 10)) return days;
  throw faultAt(
    rows[days.findIndex((day) => weekdayOf(day) === 0)],
    "AMBIGUOUS_TIME_ZONE",
    `this time in UTC is on a Sunday, so the market's own date may be the next. Set ${option("timeZone")} or ${option("exchange")}.`,
  );
}

export function toDaily(observations: Observations, timeZone: string | undefined, notices: Notice[]): Daily {
  const days = marketDays(observations, timeZone);
  const order = inTimeOrder(observations, days, (i) => formatDay(days[i]));
  if (order.length < days.length) {
    const kept = new Set(order);
    const repeated = [...new Set(days.filter((_, i) => !kept.has(i)))].sort((a, b) => a - b);
    notices.push(
      ...noticeOfDays(
        "DUPLICATE_ROWS",
        repeated,
        (when) => `${observations.symbol} repeats its row on ${when}. One was kept.`,
      ),
    );
  }
  const rows = pickRows({ days: Int32Array.from(days), columns: observations.columns }, order);
  return { ...rows, used: order.map((i) => observations.rows[i]) };
}
