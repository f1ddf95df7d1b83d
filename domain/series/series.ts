import { DomainError } from "../errors.ts";

export const SERIES_KINDS = [
  "PRICE",
  "RETURN",
  "PERCENT_RETURN",
  "LEVEL",
  "SIMPLE_RETURN",
  "PERCENT_SIMPLE_RETURN",
] as const;
export type SeriesKind = (typeof SERIES_KINDS)[number];

export const PRICE_COLUMNS = ["open", "high", "low", "close", "adjustedClose"] as const;
export const REALIZED_COLUMNS = [
  "realizedVariance",
  "bipowerVariation",
  "realizedQuarticity",
  "positiveSemivariance",
  "negativeSemivariance",
] as const;

/**
 * `close` is the close of a PRICE series and the value of a LEVEL series. `logReturn` is stored only for a series
 * of returns, always as log returns in natural units, whatever its kind says that the file held.
 */
export const COLUMN_NAMES = [...PRICE_COLUMNS, "volume", "logReturn", ...REALIZED_COLUMNS] as const;
export type ColumnName = (typeof COLUMN_NAMES)[number];

/** Daily data as parallel columns. NaN marks a missing value. */
export interface Series {
  readonly symbol: string;
  readonly kind: SeriesKind;
  /** Strictly ascending. */
  readonly days: Int32Array;
  readonly columns: Partial<Record<ColumnName, Float64Array>>;
}

/** The prices that returns are taken from. */
export function returnPrices({ kind, columns }: Series): Float64Array | undefined {
  return kind === "PRICE" ? (columns.adjustedClose ?? columns.close) : undefined;
}

/** Each day's log return: NaN on a first price, and next to one that is missing or not positive. */
export function logReturns(series: Series): Float64Array | undefined {
  const prices = returnPrices(series);
  if (!prices) return series.columns.logReturn;
  const returns = new Float64Array(prices.length).fill(NaN);
  for (let t = 1; t < prices.length; t++) {
    if (prices[t] > 0 && prices[t - 1] > 0) returns[t] = Math.log(prices[t] / prices[t - 1]);
  }
  return returns;
}

export const isReturnKind = (kind: SeriesKind) => kind !== "PRICE" && kind !== "LEVEL";

/** The advice for prices that reach zero. */
export const IF_LEVEL = "If it is a yield, a rate or a spread, set its `kind` to LEVEL (volgraph edit --kind level).";

/** The log of each day's high over its low: NaN where the high is not above a positive low. */
export function logRanges({ kind, columns: { high, low } }: Series): Float64Array | undefined {
  if (kind !== "PRICE" || !high || !low) return undefined;
  const ranges = new Float64Array(high.length);
  for (let t = 0; t < high.length; t++) ranges[t] = low[t] > 0 && high[t] > low[t] ? Math.log(high[t] / low[t]) : NaN;
  return ranges;
}

export const MAX_SYMBOL_LENGTH = 64;

/** Any short, visible text will do, since providers use ^GSPC, ZC=F, BRK.B and "SPX Index". */
export function checkSymbol(symbol: string): string {
  const fault =
    symbol === "" || symbol.length > MAX_SYMBOL_LENGTH
      ? `it must have 1 to ${MAX_SYMBOL_LENGTH} characters`
      : /[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}\ufffd]/u.test(symbol)
        ? "it holds a control character, or one that could not be decoded"
        : symbol !== symbol.trim() && "it starts or ends with a space";
  if (!fault) return symbol;
  throw new DomainError("BAD_SYMBOL", `${JSON.stringify(symbol.slice(0, 80))} cannot be a symbol: ${fault}.`);
}
