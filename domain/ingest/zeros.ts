import type { Notice } from "../errors.ts";
import { quantile } from "../numerics/statistics.ts";
import { noticeOfDays } from "../series/findings.ts";
import { pickRows } from "../series/rows.ts";
import type { Daily } from "./daily.ts";

/** A series that comes within this many of its typical moves of zero may truly reach it. */
const REACH = 4;
/** So many zeros, before a first return or alone in a column of prices, are filling. */
const FILLING = 10;

function without(daily: Daily, isFilled: (t: number) => boolean, notices: Notice[], say: (when: string) => string) {
  const filled = [...daily.days].filter((_, t) => isFilled(t));
  if (filled.length === 0) return daily;
  notices.push(...noticeOfDays("ZEROS_LEFT_OUT", filled, say));
  const rows = [...daily.days.keys()].filter((t) => !isFilled(t));
  return { ...pickRows(daily, rows), used: rows.map((t) => daily.used[t]) };
}

/** Whether the series jumps to each of its zeros, where a rate or a spread would drift there. */
function jumpsToZero(values: Float64Array): boolean {
  const others = values.filter((value) => value !== 0 && !Number.isNaN(value));
  if (others.length === 0) return values.length >= FILLING;
  const moves = others.slice(1).map((value, t) => Math.abs(value - others[t]));
  const reach =
    REACH *
    quantile(
      moves.filter((move) => move > 0),
      0.5,
    );
  return !values.some(
    (value, t) => value !== 0 && Math.abs(value) <= reach && (values[t - 1] === 0 || values[t + 1] === 0),
  );
}

/** Publishers write a price of 0 for a day of suspension, and for the days before a listing. */
export function withoutZeroPrices(symbol: string, daily: Daily, notices: Notice[]): Daily {
  const { close, volume } = daily.columns;
  if (!close?.includes(0)) return daily;
  const areAllFilled = jumpsToZero(close);
  const isTraded = volume?.some((shares) => shares > 0) ?? false;
  return without(
    daily,
    (t) => close[t] === 0 && (areAllFilled || (isTraded && !((volume?.[t] ?? 0) > 0))),
    notices,
    (when) =>
      `${symbol} has a price of 0 on ${when}, as in a suspension or before a listing. Those rows were left out. ` +
      "If zero is a true value, set `kind` (--kind) to LEVEL.",
  );
}

/** A panel of returns is often filled with zeros before each listing. */
export function withoutLeadingZeros(symbol: string, daily: Daily, notices: Notice[]): Daily {
  const first = daily.columns.logReturn?.findIndex((value) => value !== 0) ?? 0;
  if (first < FILLING) return daily;
  const say = (when: string) =>
    `The returns of ${symbol} start with zeros on ${when}, as before a listing. Those rows were left out.`;
  return without(daily, (t) => t < first, notices, say);
}
