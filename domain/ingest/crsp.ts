import type { Notice } from "../errors.ts";
import { quantile } from "../numerics/statistics.ts";
import { noticeOfDays } from "../series/findings.ts";
import type { Daily } from "./daily.ts";
import { type Cell, cellAt } from "./grid.ts";
import { readNumber } from "./numbers.ts";
import type { Part } from "./symbols.ts";

// The conventions of the Center for Research in Security Prices, in its older layout and in that of 2022.

const PRICE = /^(prc|dlyprc|mthprc|altprc)$/i;
const RETURNS = [/^(ret|dlyret|mthret)$/i, /^(retx|dlyretx|mthretx)$/i];
const PRICE_FACTOR = /^(cfacpr|dlycumfacpr)$/i;
const MISSING_RETURNS = [-44, -55, -66, -77, -88, -99];

export const isCrspReturn = (title: string) => RETURNS.some((pattern) => pattern.test(title));

/** A letter or one of a few numbers says why there is no return. */
export const isMissingReturn = (cell: Cell) =>
  /^\.?[A-Z]$/.test(String(cell)) || MISSING_RETURNS.includes(Number(cell));

const hasCrspPrices = ({ table, group }: Part) => PRICE.test(table.titles?.[group.columns.close ?? -1] ?? "");

/** A price is negative where it is the midpoint of bid and ask, on a day without a trade. */
export function withoutSigns(symbol: string, daily: Daily, part: Part, notices: Notice[]): Daily {
  if (!hasCrspPrices(part)) return daily;
  const columns = { ...daily.columns };
  const midpoints = [...daily.days].filter((_, t) => (columns.close?.[t] ?? 0) < 0);
  for (const name of ["open", "high", "low", "close"] as const) columns[name] &&= columns[name].map(Math.abs);
  const message = (when: string) =>
    `The price of ${symbol} is the midpoint of bid and ask on ${when}. Its minus sign was dropped.`;
  notices.push(...noticeOfDays("MIDPOINT_PRICES", midpoints, message));
  return { ...daily, columns };
}

/**
 * CRSP's prices are as quoted, so a split is a jump in them. The adjusted close is chained back from the last price by
 * the file's returns, which include dividends. Where one is missing, or rows are, the prices and their factor stand in.
 */
function adjustedCloses(days: Int32Array, close: Float64Array, returns: number[], factors: number[]): Float64Array {
  const quotedGrowth = close.map((price, t) => (price / close[t - 1]) * (factors[t - 1] / factors[t] || 1));
  const agreeing = returns.filter((value, t) => Math.abs(1 + value - quotedGrowth[t]) < 0.002);
  const areOfThesePrices = 2 * agreeing.length >= returns.slice(1).filter(Number.isFinite).length;
  const steps = days.slice(1).map((day, t) => day - days[t]);
  const longestStep = quantile(steps, 0.5) + 10;
  const adjusted = close.slice();
  for (let t = close.length - 1; t > 0; t--) {
    const hasReturn = areOfThesePrices && returns[t] > -1 && steps[t - 1] <= longestStep;
    adjusted[t - 1] = adjusted[t] / (hasReturn ? 1 + returns[t] : quotedGrowth[t]);
  }
  return adjusted;
}

/** The days as they are, unless their close is CRSP's. */
export function withAdjustedClose(daily: Daily, part: Part, notices: Notice[]): Daily {
  if (!hasCrspPrices(part)) return daily;
  const { table } = part;
  const titles = table.titles ?? [];
  const { close, adjustedClose } = daily.columns;
  const columnOf = (pattern: RegExp) => titles.findIndex((title) => pattern.test(title));
  const [returns = -1] = RETURNS.map(columnOf).filter((column) => column >= 0);
  const factor = columnOf(PRICE_FACTOR);
  if (!close?.every((price) => price > 0) || close.length < 2 || adjustedClose || Math.max(returns, factor) < 0)
    return daily;
  const read = (column: number) =>
    daily.used.map((row) => readNumber(cellAt(row, column), table.markOf(column)) ?? NaN);
  const factors = read(factor).map((value) => (value > 0 ? value : NaN));
  const adjusted = adjustedCloses(daily.days, close, read(returns), factors);
  const message = `Returns are taken from an adjusted close made from ${titles[returns] ?? titles[factor]}. The close is as quoted.`;
  notices.push({ code: "ADJUSTED_CLOSE", message });
  return { ...daily, columns: { ...daily.columns, adjustedClose: adjusted } };
}
