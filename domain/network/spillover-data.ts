import { checkOneFrequency } from "../calendar/frequency.ts";
import { DomainError, type Notice } from "../errors.ts";
import { commonDays, droppedDaysNotices, valuesOn } from "../series/common-days.ts";
import { commonReturns } from "../series/common-returns.ts";
import { firstFew } from "../series/findings.ts";
import { column, type DayRange, historyOf, rowsIn } from "../series/history.ts";
import { rangeVariance } from "../series/range-variance.ts";
import type { Series } from "../series/series.ts";
import type { DieboldYilmazSpec } from "./spec.ts";

export type Measure = "RETURN" | "YIELD_CHANGE" | "LEVEL" | "REALIZED_VARIANCE" | "RANGE_VARIANCE" | "GARCH_VARIANCE";

/** One market's side of a VAR, on its own days. For GARCH_VARIANCE the values are the returns still to be fitted. */
export interface Variable {
  readonly symbol: string;
  readonly measure: Measure;
  readonly days: Int32Array;
  readonly values: Float64Array;
}

export interface SpilloverData {
  /** The days that all the variables have. */
  readonly days: Int32Array;
  readonly variables: readonly Variable[];
}

/** A variance measure is used if it is there on this share of a market's days. */
const COVERAGE = 0.9;

function finiteDays({ symbol, days }: Series, measure: Measure, values: Float64Array, range: DayRange): Variable {
  const [start, end] = rowsIn(days, range);
  const inRange = values.subarray(start, end);
  return {
    symbol,
    measure,
    days: days.subarray(start, end).filter((_, t) => Number.isFinite(inRange[t])),
    values: inRange.filter(Number.isFinite),
  };
}

function logVariance(series: Series, range: DayRange): Variable {
  const { realizedVariance, high, low } = series.columns;
  const [start, end] = rowsIn(series.days, range);
  const covers = ({ days }: Variable) => days.length >= COVERAGE * (end - start);
  const realized = realizedVariance && finiteDays(series, "REALIZED_VARIANCE", realizedVariance.map(Math.log), range);
  if (realized && (covers(realized) || series.kind === "LEVEL")) return realized;
  if (series.kind === "LEVEL") {
    throw new DomainError(
      "MISSING_COLUMN",
      `${series.symbol} is a LEVEL series without a realized variance. To connect its values as they are, set \`of: LEVELS\`.`,
    );
  }
  if (series.kind === "PRICE" && high && low) {
    const { variance } = rangeVariance(series, "PARKINSON");
    const logs = variance.map((value, t) => (low[t] > 0 && high[t] > low[t] ? Math.log(value) : NaN));
    const ranged = finiteDays(series, "RANGE_VARIANCE", logs, range);
    if (covers(ranged)) return ranged;
  }
  const history = historyOf(series, { ...range, needs: ["returns"] });
  return { symbol: series.symbol, measure: "GARCH_VARIANCE", days: history.days, values: column(history, "returns") };
}

function level(series: Series, range: DayRange): Variable {
  if (series.columns.close) return finiteDays(series, "LEVEL", series.columns.close, range);
  throw new DomainError("MISSING_COLUMN", `${series.symbol} has no levels or prices. Set \`of\` to another input.`);
}

export function spilloverData(series: readonly Series[], of: DieboldYilmazSpec["of"], range: DayRange): SpilloverData {
  if (of === "RETURNS") {
    const { days, returns } = commonReturns(series, range);
    return {
      days,
      variables: series.map(({ symbol }, i) => ({ symbol, measure: "RETURN", days, values: returns[i] })),
    };
  }
  const variables = series.map((each) => (of === "LEVELS" ? level(each, range) : logVariance(each, range)));
  if (of !== "LEVELS") {
    checkOneFrequency(variables, "Their variances are of different spans. Leave one out, or set `of: RETURNS`.");
  }
  const days = commonDays(variables.map((variable) => variable.days));
  return {
    days,
    variables: variables.map((variable) =>
      variable.measure === "GARCH_VARIANCE"
        ? variable
        : { ...variable, days, values: valuesOn(days, variable.days, variable.values) },
    ),
  };
}

/** Rows `start` up to, not including, `end` of the common days. */
export function sliceSpilloverData({ days, variables }: SpilloverData, start: number, end: number): SpilloverData {
  return {
    days: days.subarray(start, end),
    variables: variables.map((variable) => {
      const rows = rowsIn(variable.days, { from: days[start], to: days[end - 1] });
      return { ...variable, days: variable.days.subarray(...rows), values: variable.values.subarray(...rows) };
    }),
  };
}

export function spilloverNotices(series: readonly Series[], { days, variables }: SpilloverData): Notice[] {
  const notices = droppedDaysNotices(series, days, "the VAR");
  const fitted = variables.filter(({ measure }) => measure === "GARCH_VARIANCE");
  if (fitted.length > 0) {
    notices.push({
      code: "GARCH_VARIANCE",
      message:
        `There is no realized variance or daily range for ${firstFew(fitted, ({ symbol }) => symbol)}, so a ` +
        "GARCH(1,1) variance stands in. It is far smoother than either, which blurs spillovers.",
    });
  }
  if (variables.some(({ measure }) => measure !== variables[0].measure)) {
    notices.push({
      code: "MIXED_MEASURES",
      message:
        "The markets' variances are measured in different ways (see each `measure`), and a noisier measure " +
        "looks less connected.",
    });
  }
  return notices;
}
