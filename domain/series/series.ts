export const SERIES_KINDS = ["PRICE", "RETURN", "PERCENT_RETURN", "LEVEL"] as const;
export type SeriesKind = (typeof SERIES_KINDS)[number];

export type ColumnName =
  | "open"
  | "high"
  | "low"
  /** The close of a PRICE series, the value of a LEVEL series. */
  | "close"
  | "adjustedClose"
  | "volume"
  /** Stored only for a series of returns, always in natural units. */
  | "logReturn"
  | "realizedVariance"
  | "bipowerVariation"
  | "realizedQuarticity"
  | "positiveSemivariance"
  | "negativeSemivariance";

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
