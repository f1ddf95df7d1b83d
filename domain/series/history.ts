import { countBefore, type Day, formatDay } from "../calendar/day.ts";
import { DomainError } from "../errors.ts";
import { IF_LEVEL, logRanges, logReturns, returnPrices, type Series } from "./series.ts";

const INPUT_NAMES = {
  returns: "returns",
  /** The log of the high over the low. */
  range: "daily range",
  realizedVariance: "realized variance",
  bipowerVariation: "bipower variation",
  realizedQuarticity: "realized quarticity",
  /** As quoted: annualised, in percent. */
  impliedVolatility: "implied volatility",
};

export type InputName = keyof typeof INPUT_NAMES;

/** When another market's close came, for a row: `later` is after the row's own close, but before the next open. */
export const TIMING = { none: 0, earlier: 1, later: 2, awaited: 3, unknown: 4 } as const;

/** The news from another market, on the rows of a history. Both numbers are 0 where there is none. */
export interface OtherMarket {
  readonly symbol: string;
  /** Its return over its forecast volatility. */
  readonly shocks: Float64Array;
  /** The log of the factor by which that moved its variance. */
  readonly rises: Float64Array;
  readonly timing: Uint8Array;
}

/**
 * What a model sees: its inputs, day by day, ending at the forecast origin. The inputs that it `needs` are
 * complete; any other may be absent or hold NaN.
 */
export interface History {
  readonly symbol: string;
  readonly days: Int32Array;
  readonly inputs: Partial<Record<InputName, Float64Array>>;
  readonly markets?: readonly OtherMarket[];
}

/** Both ends are included. */
export interface DayRange {
  readonly from?: Day | null;
  readonly to?: Day | null;
}

export interface HistoryOptions extends DayRange {
  readonly needs: readonly InputName[];
  readonly impliedVolatility?: Series | null;
}

export function column({ symbol, inputs }: History, name: InputName): Float64Array {
  const values = inputs[name];
  if (values) return values;
  const remedy =
    name === "impliedVolatility"
      ? "Import its implied-volatility series, and name that in `impliedVolatility`."
      : name === "returns"
        ? inputs.realizedVariance
          ? "Import prices or returns for it, or forecast the target REALIZED_VARIANCE with a model that needs none, such as har."
          : "Import prices or returns for it. The values of a LEVEL series are not taken as prices: " +
            "`Index.risk` gives the risk of its changes, and a portfolio that holds it as a `dv01` can be backtested."
        : name === "realizedVariance"
          ? "Import intraday bars or a file with that column, or have it estimated from the daily highs and lows: " +
            "set `rangeEstimator` in `importSeries` or `updateIndex` (--range-estimator)."
          : `Import a file with a ${name} column, or intraday bars.`;
  const what = name === "returns" ? name : `${INPUT_NAMES[name]} (${name})`;
  throw new DomainError("MISSING_COLUMN", `${symbol} has no ${what}. ${remedy}`);
}

/** Rows `start` up to, not including, `end`. Shares memory with `history`. */
export function sliceHistory(history: History, start: number, end: number): History {
  const inputs: History["inputs"] = {};
  for (const name in history.inputs)
    inputs[name as InputName] = history.inputs[name as InputName]?.subarray(start, end);
  const sliced = { symbol: history.symbol, days: history.days.subarray(start, end), inputs };
  const markets = history.markets?.map(({ symbol, shocks, rises, timing }) => ({
    symbol,
    shocks: shocks.subarray(start, end),
    rises: rises.subarray(start, end),
    timing: timing.subarray(start, end),
  }));
  return markets ? { ...sliced, markets } : sliced;
}

/** The rows of `days` in a range, as `[start, end)`. */
export function rowsIn(days: Int32Array, { from, to }: DayRange): [start: number, end: number] {
  if (from != null && to != null && from > to) {
    throw new DomainError("EMPTY_RANGE", `The range starts on ${formatDay(from)}, after its end on ${formatDay(to)}.`);
  }
  return [from == null ? 0 : countBefore(days, from), to == null ? days.length : countBefore(days, to + 1)];
}

/** The latest close of `series` on or before each day: carried forward, never back. */
function carryForward(series: Series, days: Int32Array): Float64Array {
  const values = new Float64Array(days.length);
  let latest = NaN;
  for (let t = 0, next = 0; t < days.length; t++) {
    for (; next < series.days.length && series.days[next] <= days[t]; next++) {
      const value = series.columns.close?.[next] ?? NaN;
      if (value > 0) latest = value;
    }
    values[t] = latest;
  }
  return values;
}

function gapError(series: Series, name: InputName, row: number): DomainError {
  const prices = name === "returns" ? returnPrices(series) : undefined;
  const at = prices && !(prices[row - 1] > 0) ? row - 1 : row;
  const date = formatDay(series.days[at]);
  return prices && prices[at] <= 0
    ? new DomainError(
        "NON_POSITIVE_PRICE",
        `${series.symbol} has a price of ${prices[at]} on ${date}, so there is no log return. ${IF_LEVEL} ` +
          "If it is a price, choose a range that leaves that day out.",
      )
    : new DomainError(
        "MISSING_VALUE",
        `${series.symbol} lacks its ${prices ? "price" : INPUT_NAMES[name]} on ${date}. Choose a range that leaves it out, or import a corrected value.`,
      );
}

/**
 * The model inputs of a series over a range. Days before a needed input begins, or after it ends, are left out;
 * a hole in between is refused with its date.
 */
export function historyOf(series: Series, options: HistoryOptions): History {
  const { realizedVariance, bipowerVariation, realizedQuarticity } = series.columns;
  const whole: History = {
    symbol: series.symbol,
    days: series.days,
    inputs: {
      returns: logReturns(series),
      range: logRanges(series),
      realizedVariance,
      bipowerVariation,
      realizedQuarticity,
      impliedVolatility: options.impliedVolatility ? carryForward(options.impliedVolatility, series.days) : undefined,
    },
  };
  let [start, end] = rowsIn(series.days, options);
  for (const name of options.needs) {
    // A price that is there but not positive is a hole even at either end.
    const prices = name === "returns" ? returnPrices(series) : undefined;
    const present = prices ?? column(whole, name);
    const first = present.findIndex((value) => !Number.isNaN(value));
    start = Math.max(start, prices ? first + 1 : first);
    end = Math.min(end, present.findLastIndex((value) => !Number.isNaN(value)) + 1);
  }
  for (const name of options.needs) {
    const values = column(whole, name);
    for (let row = start; row < end; row++) if (Number.isNaN(values[row])) throw gapError(series, name, row);
  }
  return sliceHistory(whole, start, Math.max(start, end));
}

/** For the risk of a LEVEL: its changes, in its own units, in place of returns. A change spans any missing value. */
export function changesOf({ symbol, days, columns: { close } }: Series, range: DayRange): History {
  if (!close) throw new DomainError("MISSING_COLUMN", `${symbol} has no values to take changes of. Import them.`);
  const values = close.filter(Number.isFinite);
  const dated = days.filter((_, t) => Number.isFinite(close[t])).subarray(1);
  const returns = values.subarray(1).map((value, t) => value - values[t]);
  return sliceHistory({ symbol, days: dated, inputs: { returns } }, ...rowsIn(dated, range));
}

export function lastDay({ days }: { days: Int32Array }): Day {
  return days[days.length - 1];
}
