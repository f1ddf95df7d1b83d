import { formatDay } from "../calendar/day.ts";
import { DomainError, type Notice } from "../errors.ts";
import { oneOf, type ValueOf } from "../forecasting/settings.ts";
import { chiSquareUpperTail } from "../numerics/special.ts";
import { isConstant, mean, sortedQuantile, variance } from "../numerics/statistics.ts";
import { studentTest, type TestResult, UNDEFINED_TEST } from "../numerics/test-result.ts";
import { column, type DayRange, historyOf, rowsIn } from "../series/history.ts";
import { returnPrices, type Series } from "../series/series.ts";

export const QUANTITY = oneOf("SeriesQuantity", "A daily quantity of a series.", {
  LOG_RETURN: "The natural log return; positive is a gain.",
  SQUARED_RETURN: "Its square.",
  ABSOLUTE_RETURN: "Its size.",
  CLOSE: "The close of a PRICE series, the value of a LEVEL series.",
  LOG_CLOSE: "The natural log of the close.",
  REALIZED_VARIANCE: "In squared log-return units.",
  LOG_REALIZED_VARIANCE: "The natural log of realized variance.",
});
export type Quantity = ValueOf<typeof QUANTITY>;

const same = (value: number) => value;

/** The column behind each quantity, and what is done to it. */
const QUANTITIES = {
  LOG_RETURN: ["returns", same],
  SQUARED_RETURN: ["returns", (value: number) => value * value],
  ABSOLUTE_RETURN: ["returns", Math.abs],
  CLOSE: ["close", same],
  LOG_CLOSE: ["close", Math.log],
  REALIZED_VARIANCE: ["realizedVariance", same],
  LOG_REALIZED_VARIANCE: ["realizedVariance", Math.log],
} as const;

export interface QuantitySample {
  readonly quantity: Quantity;
  readonly days: Int32Array;
  readonly values: Float64Array;
}

const LEAST_VALUES = 10;

function closes({ symbol, days, columns: { close } }: Series, range: DayRange) {
  if (!close)
    throw new DomainError("MISSING_COLUMN", `${symbol} has no close. Import its prices, or choose another \`of\`.`);
  const [from, to] = rowsIn(days, range);
  const start = Math.max(from, close.findIndex(Number.isFinite));
  const end = Math.min(to, close.findLastIndex(Number.isFinite) + 1);
  return { days: days.subarray(start, end), raw: close.subarray(start, end) };
}

function usualQuantity(series: Series): Quantity {
  if (returnPrices(series) ?? series.columns.logReturn) return "LOG_RETURN";
  return series.columns.close ? "CLOSE" : "REALIZED_VARIANCE";
}

/** A quantity of a series over a range, without holes. Left out, it is the return if there is one. */
export function sampleOf(series: Series, range: DayRange, wanted?: Quantity | null): QuantitySample {
  const quantity = wanted ?? usualQuantity(series);
  const [source, transform] = QUANTITIES[quantity];
  const ofHistory = (name: "returns" | "realizedVariance") => {
    const history = historyOf(series, { ...range, needs: [name] });
    return { days: history.days, raw: column(history, name) };
  };
  const { days, raw } = source === "close" ? closes(series, range) : ofHistory(source);
  const values = raw.map((value) => transform(value));
  const hole = values.findIndex((value) => !Number.isFinite(value));
  if (hole >= 0) {
    throw new DomainError(
      "MISSING_VALUE",
      `${series.symbol} has no ${quantity} on ${formatDay(days[hole])}: its ${source} is ` +
        `${Number.isNaN(raw[hole]) ? "missing" : raw[hole]}. Choose a range that leaves it out.`,
    );
  }
  if (values.length < LEAST_VALUES) {
    throw new DomainError(
      "SERIES_TOO_SHORT",
      `${series.symbol} has ${values.length} values in this range; statistics need ${LEAST_VALUES}. Choose a wider one.`,
    );
  }
  return { quantity, days, values };
}

export interface Moments {
  readonly mean: number;
  readonly standardDeviation: number;
  readonly skewness: number | null;
  readonly kurtosis: number | null;
  readonly minimum: number;
  readonly median: number;
  readonly maximum: number;
  readonly zeroMean: TestResult;
  readonly jarqueBera: TestResult;
  readonly notices: readonly Notice[];
}

export function momentsOf(values: Float64Array): Moments {
  const n = values.length;
  const sorted = values.toSorted();
  const basics = {
    mean: mean(values),
    standardDeviation: Math.sqrt(variance(values)),
    minimum: sorted[0],
    median: sortedQuantile(sorted, 0.5),
    maximum: sorted[n - 1],
  };
  if (isConstant(values)) {
    const notices: Notice[] = [
      { code: "CONSTANT_SERIES", message: "The values never change, so their shape and all tests are null." },
    ];
    return { ...basics, skewness: null, kurtosis: null, zeroMean: UNDEFINED_TEST, jarqueBera: UNDEFINED_TEST, notices };
  }
  const spread = Math.sqrt(variance(values, 0));
  const [skewness, kurtosis] = [3, 4].map((power) => mean(values.map((x) => ((x - basics.mean) / spread) ** power)));
  // Jarque and Bera (1980).
  const statistic = (n / 6) * (skewness ** 2 + (kurtosis - 3) ** 2 / 4);
  return {
    ...basics,
    skewness,
    kurtosis,
    zeroMean: studentTest((basics.mean * Math.sqrt(n)) / basics.standardDeviation, n - 1),
    jarqueBera: { statistic, pValue: chiSquareUpperTail(statistic, 2) },
    notices: [],
  };
}
