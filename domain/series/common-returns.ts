import { countBefore } from "../calendar/day.ts";
import { commonDays, returnsOn } from "./common-days.ts";
import { column, type DayRange, historyOf, rowsIn } from "./history.ts";
import type { Series } from "./series.ts";

export interface CommonReturns {
  readonly days: Int32Array;
  /** One column for each series. */
  readonly returns: Float64Array[];
}

/** Log returns between the dates in a range on which all the series have a close. */
export function commonReturns(series: readonly Series[], range: DayRange): CommonReturns {
  const closes = commonDays(series.map(({ days }) => days));
  const [start] = rowsIn(closes, range);
  const from = start > 0 ? closes[start - 1] + 1 : closes[0];
  const histories = series.map((each) =>
    historyOf(each, { from: Math.min(from ?? 0, range.to ?? Infinity), to: range.to, needs: ["returns"] }),
  );
  const shared = commonDays([closes.subarray(start), ...histories.map(({ days }) => days)]);
  const base = closes[countBefore(closes, shared[0]) - 1] ?? shared[0] - 1;
  return {
    days: shared,
    returns: histories.map((history) => returnsOn(shared, history.days, column(history, "returns"), base)),
  };
}
