import type { Day } from "../../domain/calendar/day.ts";
import type { Notice } from "../../domain/errors.ts";
import type { VarianceSeries } from "../../domain/neural/checkpoint.ts";
import { column, type History, rowsIn, sliceHistory } from "../../domain/series/history.ts";
import { dailyVariances } from "./series.ts";

/** A series to pretrain on. */
export interface DatedVariances {
  readonly symbol: string;
  readonly simulated?: boolean;
  readonly days: Int32Array;
  readonly values: Float64Array;
  /** What the values are, where that is known. */
  readonly measure?: VarianceSeries;
  /** Whether the closes stand in for that measure on most days. */
  readonly fromCloses?: boolean;
}

const MOST_NAMED = 3;

/**
 * The variances of a history, which may have gaps, up to `cutOff`. Days without the input that `wanted` rests on are
 * left out. By default they are realized variances where those days have any, and otherwise smoothed squared returns.
 */
export function datedVariances(whole: History, cutOff: Day, wanted?: VarianceSeries): DatedVariances {
  const history = sliceHistory(whole, ...rowsIn(whole.days, { to: cutOff }));
  const { symbol, inputs } = history;
  const measure = wanted ?? (inputs.realizedVariance?.some(Number.isFinite) ? "REALIZED_VARIANCE" : "SQUARED_RETURN");
  const name = measure === "REALIZED_VARIANCE" ? "realizedVariance" : "returns";
  const needed = wanted ? column(history, name) : inputs[name];
  const isKept = (_: number, t: number) => Number.isFinite(needed?.[t]);
  const days = history.days.filter(isKept);
  const kept = { [name]: needed?.filter(isKept) ?? new Float64Array(0), range: inputs.range?.filter(isKept) };
  const { variances, isFromCloses } = dailyVariances({ symbol, days, inputs: kept }, measure);
  const fromCloses = days.filter((_, t) => isFromCloses(t)).length > days.length / 2;
  return { symbol, days, values: variances, measure, fromCloses };
}

/** The first few symbols, and how many more there are. */
export function namesOf(series: readonly DatedVariances[]): string {
  const named = series.slice(0, MOST_NAMED).map(({ symbol }) => symbol.slice(0, 40));
  return named.join(", ") + (series.length > MOST_NAMED ? ` and ${series.length - MOST_NAMED} more series` : "");
}

/** The measure of more than half the days, if there is one. */
export function mainMeasure(series: readonly DatedVariances[]): VarianceSeries | undefined {
  const lead = (of?: VarianceSeries) =>
    series.reduce((total, { measure, days }) => total + (measure === of ? days.length : -days.length), 0);
  return [...new Set(series.map(({ measure }) => measure))].find((measure) => lead(measure) > 0);
}

export function standInNotices(series: readonly DatedVariances[]): Notice[] {
  const lacking = series.filter(({ fromCloses }) => fromCloses);
  if (lacking.length === 0) return [];
  const message = `A variance made from the closes stands in for the daily range on most days of ${namesOf(lacking)}.`;
  return [{ code: "CLOSES_STAND_IN", message }];
}
