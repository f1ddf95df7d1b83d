import { countBefore, type Day } from "../calendar/day.ts";
import type { Notice } from "../errors.ts";
import { quantile } from "../numerics/statistics.ts";
import { noticeOfDays } from "./findings.ts";
import { differ } from "./merge.ts";
import type { DailyRow } from "./rows.ts";
import { PRICE_COLUMNS, type Series } from "./series.ts";

// A provider's second answer about the same days is seldom its first: it has noise, and it has holes.

/** A step of this size between stored and fetched prices would pass for a return. */
export const FALSE_JUMP = 0.005;
/** So many shared days on a side tell its scale, so that one corrected close does not. */
const NEIGHBOURS = 3;
/** In logs. A stored close this far above both its neighbours, or below, was left behind by an earlier split. */
const STRANDED = 0.2;

const rowOf = ({ days }: Series, day: Day) => {
  const t = countBefore(days, day);
  return days[t] === day ? t : -1;
};

/** Each price that differs from the stored one by rounding alone becomes the stored one. */
export function withoutNoise(stored: Series, rows: readonly DailyRow[]): DailyRow[] {
  return rows.map((row) => {
    const t = rowOf(stored, row.day);
    const kept = { ...row };
    for (const name of PRICE_COLUMNS) {
      const [before = NaN, after = NaN] = [stored.columns[name]?.[t], row[name]];
      if (!Number.isNaN(before + after) && !differ(before, after)) kept[name] = before;
    }
    return kept;
  });
}

export interface Refetched {
  readonly rows: readonly DailyRow[];
  /** Stored days that cannot stay beside them. */
  readonly removed: readonly Day[];
  readonly notices: readonly Notice[];
}

const isSameScale = (a: number, b: number) => Math.abs(a / b - 1) < FALSE_JUMP;

/**
 * A merge keeps the stored prices that `rows` lack, and after a split those are on the old scale. So from `since` on,
 * each is rescaled as the days around it were. Where those disagree, its scale cannot be known, and its day is removed.
 */
export function withHolesRescaled(stored: Series, rows: readonly DailyRow[], since: Day): Refetched {
  const { symbol, days, columns } = stored;
  const { close: closes = new Float64Array(), volume } = columns;
  const shared = rows
    .map(({ day, close = NaN }) => ({ day, close, ratio: close / closes[rowOf(stored, day)] }))
    .filter(({ ratio }) => ratio > 0 && ratio < Infinity);
  const sharedDays = shared.map(({ day }) => day);
  const byDay = new Map(rows.map((row) => [row.day, row]));
  const [rescaled, removed]: Day[][] = [[], []];
  for (let t = countBefore(days, since); t < days.length && shared.length > 0; t++) {
    const day = days[t];
    const fetched = byDay.get(day);
    const lacking = (["open", "high", "low", "close"] as const).filter(
      (name) => Number.isFinite(columns[name]?.[t]) && !Number.isFinite(fetched?.[name]),
    );
    if (lacking.length === 0) continue;
    const at = countBefore(sharedDays, day);
    const sides = [shared.slice(Math.max(at - NEIGHBOURS, 0), at), shared.slice(at, at + NEIGHBOURS)];
    const [ratio, other = ratio] = sides
      .filter((side) => side.length > 0)
      .map((side) =>
        quantile(
          side.map((each) => each.ratio),
          0.5,
        ),
      );
    const [rise, fall] = [at - 1, at].map((k) => Math.log((ratio * closes[t]) / shared[k]?.close));
    const isStranded = Math.min(rise, fall) > STRANDED || Math.max(rise, fall) < -STRANDED;
    if (!fetched && (isStranded || !isSameScale(ratio, other))) {
      removed.push(day);
      continue;
    }
    const scale = isSameScale(ratio, other) ? ratio : (fetched?.close ?? NaN) / closes[t];
    if (!(scale > 0) || isSameScale(scale, 1)) continue;
    const prices = lacking.map((name) => [name, scale * (columns[name]?.[t] ?? NaN)]);
    byDay.set(day, { day, volume: (volume?.[t] ?? NaN) / scale, ...fetched, ...Object.fromEntries(prices) });
    rescaled.push(day);
  }
  const lacks = (when: string) => `The provider no longer has prices of ${symbol} on ${when}.`;
  return {
    rows: [...byDay.values()].sort((a, b) => a.day - b.day),
    removed,
    notices: [
      ...noticeOfDays(
        "DAYS_RESCALED",
        rescaled,
        (when) => `${lacks(when)} The stored ones were rescaled like their neighbours.`,
      ),
      ...noticeOfDays(
        "DAYS_REMOVED",
        removed,
        (when) =>
          `${lacks(when)} The stored ones do not fit their neighbours, and were removed. The revision before keeps them.`,
      ),
    ],
  };
}
