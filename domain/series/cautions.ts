import { countBefore, type Day, formatDay } from "../calendar/day.ts";
import { nextTradingDays } from "../calendar/trading-days.ts";
import type { Notice } from "../errors.ts";
import { firstFew } from "./findings.ts";
import { type DayRange, rowsIn } from "./history.ts";
import { sampleNotices } from "./quality.ts";
import { returnPrices, type Series } from "./series.ts";

// Cautions are the notices about data that every result gets, for the days that it read.

export interface Caution extends Notice {
  readonly symbol: string;
}

/** The days of one series that a result read. */
export interface DaysRead extends DayRange {
  /** The date asked for, which the series should reach. Without one, it should reach the result's other series. */
  readonly asOf?: Day | null;
}

/** All that one series says by itself. It is small, and worth caching. */
export interface Examined {
  readonly symbol: string;
  readonly notices: readonly Notice[];
  readonly asOf?: Day | null;
  /** Of its closes up to `asOf`. */
  readonly lastDay: Day;
}

/** One weekday without a close may be a holiday, or a market further west. */
const STALE_WEEKDAYS = 2;
/** For each code, so many series get a notice of their own, and so many more are named in one for the rest. */
const TOLD_IN_FULL = 3;
const NAMED = 20;

/** The date asked for, if data that end on `last` fall short of it. */
export function dateMissed(last: Day, asked?: Day | null): Day | undefined {
  return asked != null && nextTradingDays(last, STALE_WEEKDAYS)[STALE_WEEKDAYS - 1] <= asked ? asked : undefined;
}

/** The first of the `window` days that end on `last`. */
export function windowStart(days: Int32Array, last: Day, window: number): Day {
  return days[Math.max(countBefore(days, last + 1) - window, 0)];
}

export function examine(series: Series, read: DaysRead): Examined {
  const { symbol, days, columns } = series;
  const [first, end] = rowsIn(days, read);
  // The first return uses the close before it.
  const start = returnPrices(series) ? Math.max(first - 1, 0) : first;
  const inRange = Object.entries(columns).map(([name, values]) => [name, values?.subarray(start, end)]);
  const notices = sampleNotices({ ...series, days: days.subarray(start, end), columns: Object.fromEntries(inRange) });
  const closes = returnPrices(series) ?? columns.logReturn ?? columns.close ?? days;
  const lastRow = closes.subarray(...rowsIn(days, { to: read.asOf })).findLastIndex(Number.isFinite);
  return { symbol, notices, asOf: read.asOf, lastDay: days[lastRow] };
}

const simulatedData = (symbols: readonly string[]): Notice => ({
  code: "SIMULATED_DATA",
  message: `These data are simulated, not a real market's: ${firstFew(symbols, String)}.`,
});

const undatedData = (symbols: readonly string[]): Notice => ({
  code: "UNDATED_DATA",
  message:
    `These data came without dates, so their rows stand for the weekdays from 1800 on: ${firstFew(symbols, String)}. ` +
    "Every date in the result is made up, and so is any effect of the calendar.",
});

function staleEnd({ symbol, lastDay, asOf }: Examined, latest: Examined): Notice[] {
  const missed = dateMissed(lastDay, asOf ?? latest.lastDay);
  if (missed === undefined) return [];
  const message =
    `${symbol} has no close after ${formatDay(lastDay)}, but ` +
    `${asOf == null ? `${latest.symbol} goes on` : "the result is for the days up"} to ${formatDay(missed)}. ` +
    "Its moves since are not in the figures. Unless its market was shut, import its later days.";
  return [{ code: "STALE_END", message }];
}

/** The cautions of each series of one result. */
export function cautionsBySeries(all: readonly (Examined & { simulated?: boolean; dated?: boolean })[]): Caution[][] {
  const [latest] = all.toSorted((a, b) => b.lastDay - a.lastDay);
  return all.map((each) => {
    const { symbol, simulated, dated = true, notices } = each;
    const origin = [...(simulated ? [simulatedData([symbol])] : []), ...(dated ? [] : [undatedData([symbol])])];
    const found = [...origin, ...staleEnd(each, latest), ...notices];
    return found.map((notice) => ({ ...notice, symbol }));
  });
}

/** At most four notices for each code, however many series there are. */
export function groupCautions(cautions: readonly Caution[]): Notice[] {
  return [...new Set(cautions.map(({ code }) => code))].flatMap((code) => {
    const alike = cautions.filter((caution) => caution.code === code);
    const symbols = alike.map(({ symbol }) => symbol);
    if (code === "SIMULATED_DATA") return [simulatedData(symbols)];
    if (code === "UNDATED_DATA") return [undatedData(symbols)];
    const told = alike.slice(0, TOLD_IN_FULL).map(({ message }) => ({ code, message }));
    const rest = symbols.slice(TOLD_IN_FULL);
    const message = `The caution ${code} holds for ${rest.length} more series: ${firstFew(rest, String, NAMED)}.`;
    return rest.length > 0 ? [...told, { code, message }] : told;
  });
}
