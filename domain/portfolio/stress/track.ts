import { countBefore, type Day } from "../../calendar/day.ts";
import type { Series } from "../../series/series.ts";
import { levelsOf } from "../factor-history.ts";
import type { FactorId } from "../layout.ts";
import { LONGEST_HOLIDAY, NEW_LISTING_VOLATILITY } from "../origin.ts";
import { HOLIDAY_ROWS } from "../panel.ts";

/** A factor on the dates that any of a book's series has. Its move between two rows is the difference of their levels. */
export interface Track extends FactorId {
  /** The sum of its moves up to its latest close. */
  readonly levels: Float64Array;
  /** 1 where that close says nothing of the day: before the first, after the series has stopped, and in a long gap. */
  readonly unknown: Uint8Array;
  /** The rows on which it has a close. */
  readonly closes: Int32Array;
  /** Its usual move over one row. */
  readonly volatility: number;
  /** The dates of prices of zero or less, which are passed over. */
  readonly unpricedDays: readonly Day[];
}

/** Every date up to `last` that one of the series has, in order. */
export function allDays(series: readonly Series[], last: Day): Int32Array {
  const first = series.reduce((earliest, { days }) => Math.min(earliest, days[0]), last);
  const end = series.reduce((latest, { days }) => Math.max(latest, days[days.length - 1]), -Infinity);
  const isSeen = new Uint8Array(Math.max(Math.min(end, last) - first + 1, 0));
  for (const { days } of series) for (let t = 0; days[t] <= last; t++) isSeen[days[t] - first] = 1;
  const seen: Day[] = [];
  for (let at = 0; at < isSeen.length; at++) if (isSeen[at]) seen.push(first + at);
  return Int32Array.from(seen);
}

/** A new listing's typical move counts for this many of a series' own. */
const PRIOR_MOVES = 5;

/** The root mean square of `count` moves, drawn towards that of a new listing. */
export function usualMove(squares: number, count: number, kind: FactorId["kind"]): number {
  return Math.sqrt((PRIOR_MOVES * NEW_LISTING_VOLATILITY[kind] ** 2 + squares) / (PRIOR_MOVES + count));
}

/** A date of the series that is not among `days` is passed over. */
export function trackOf({ symbol, kind }: FactorId, series: Series, days: Int32Array): Track {
  const own = levelsOf(series, kind);
  const levels = new Float64Array(days.length);
  const unknown = new Uint8Array(days.length);
  const closes: number[] = [];
  const unpricedDays: Day[] = [];
  let [before, level, squares] = [-1, 0, 0];
  for (let row = 0, t = 0; row < days.length; row++) {
    while (series.days[t] < days[row]) t++;
    if (series.days[t] === days[row]) {
      if (own.isUsable(t)) {
        const move = before >= 0 ? own.move(before, t) : 0;
        level += move;
        squares += move * move;
        if (before >= 0 && days[row] - series.days[before] > LONGEST_HOLIDAY) {
          unknown.fill(1, closes[closes.length - 1] + 1, row);
        }
        closes.push(row);
        before = t;
      } else if (own.values[t] <= 0) unpricedDays.push(days[row]);
    }
    levels[row] = level;
  }
  unknown.fill(1, 0, closes[0] ?? days.length);
  const afterLast = (closes.at(-1) ?? -1) + 1;
  if (days.length - afterLast > HOLIDAY_ROWS) unknown.fill(1, afterLast);
  const volatility = usualMove(squares, afterLast - (closes[0] ?? 0), kind);
  return { symbol, kind, levels, unknown, closes: Int32Array.from(closes), volatility, unpricedDays };
}

/** Whether its move into a row is its own. */
export const hasOwnMove = ({ unknown }: Track, row: number): boolean => unknown[row - 1] === 0 && unknown[row] === 0;

/** The row of the latest date up to `day`; -1 if there is none. */
export const rowOn = (days: Int32Array, day: Day): number => countBefore(days, day + 1) - 1;

/** Moves are compared over this many closes, since a day misses much of what markets that close hours apart share. */
export const WEEK = 5;
