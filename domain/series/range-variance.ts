import type { Day } from "../calendar/day.ts";
import { DomainError, type Notice } from "../errors.ts";
import { noticeOfDays } from "./findings.ts";
import { logReturns, type Series } from "./series.ts";

export const RANGE_ESTIMATORS = ["PARKINSON", "GARMAN_KLASS", "YANG_ZHANG"] as const;
export type RangeEstimator = (typeof RANGE_ESTIMATORS)[number];

export const RANGE_ESTIMATOR_NAMES: Record<RangeEstimator, string> = {
  PARKINSON: "Parkinson",
  GARMAN_KLASS: "Garman-Klass",
  YANG_ZHANG: "Yang-Zhang",
};

/** Yang and Zhang's weight 0.34 / (1.34 + (n + 1) / (n - 1)), for a long sample. */
const YANG_ZHANG_WEIGHT = 0.34 / 2.34;

export interface RangeVariance {
  /** One for each day of the series, in squared log-return units. NaN where the day gives none. */
  readonly variance: Float64Array;
  /** The days on which something else stood in for the estimator. Pass them on to the user. */
  readonly notices: readonly Notice[];
}

/** An open that only repeats the close before says nothing about the move overnight. */
export function isStaleOpen({ columns: { open, close } }: Series, t: number): boolean {
  return open !== undefined && open[t] === close?.[t - 1];
}

export function hasPricesFor(
  { kind, columns: { open, high, low, close } }: Series,
  estimator: RangeEstimator,
): boolean {
  return kind === "PRICE" && Boolean(high && low && close && (open || estimator === "PARKINSON"));
}

/**
 * Each day's variance from its open, high, low and close: Parkinson (1980) and Garman and Klass (1980) for the
 * session; Yang and Zhang (2000), taken one day at a time with zero drift, for the session and the night before.
 *
 * Parkinson's stands in where the open is stale, zero or missing, and the squared return where there is no range.
 */
export function rangeVariance(series: Series, estimator: RangeEstimator): RangeVariance {
  const { symbol, days } = series;
  const { open, high, low, close } = series.columns;
  const name = RANGE_ESTIMATOR_NAMES[estimator];
  if (!high || !low || !close || !hasPricesFor(series, estimator)) {
    const needed = estimator === "PARKINSON" ? "high, low and close" : "open, high, low and close";
    throw new DomainError("MISSING_COLUMN", `The ${name} variance needs ${needed} prices, which ${symbol} lacks.`);
  }
  const returns = logReturns(series) as Float64Array;
  const variance = new Float64Array(days.length);
  const withoutOpen: Day[] = [];
  const withoutRange: Day[] = [];
  for (let t = 0; t < days.length; t++) {
    if (!(low[t] > 0 && high[t] > low[t] && close[t] > 0)) {
      variance[t] = returns[t] ** 2;
      if (variance[t] >= 0) withoutRange.push(days[t]);
      continue;
    }
    const opening = open?.[t] ?? NaN;
    const usesOpen = estimator !== "PARKINSON" && opening > 0 && !isStaleOpen(series, t);
    if (!usesOpen) {
      variance[t] = Math.log(high[t] / low[t]) ** 2 / (4 * Math.LN2);
      if (estimator !== "PARKINSON") withoutOpen.push(days[t]);
      continue;
    }
    // A settlement price may lie outside the traded range. Taking it in keeps both formulas from turning negative.
    const up = Math.log(Math.max(high[t], opening, close[t]) / opening);
    const down = Math.log(Math.min(low[t], opening, close[t]) / opening);
    const session = Math.log(close[t] / opening);
    if (estimator === "GARMAN_KLASS") {
      variance[t] = 0.5 * (up - down) ** 2 - (2 * Math.LN2 - 1) * session ** 2;
    } else {
      // From the adjusted return, so that a split or a dividend is not taken for a move overnight.
      const overnight = returns[t] - session;
      const rogersSatchell = up * (up - session) + down * (down - session);
      variance[t] = overnight ** 2 + YANG_ZHANG_WEIGHT * session ** 2 + (1 - YANG_ZHANG_WEIGHT) * rogersSatchell;
    }
  }
  const notices = [
    ...noticeOfDays(
      "RANGE_WITHOUT_OPEN",
      withoutOpen,
      (when) => `${symbol} has a stale, zero or missing open on ${when}. Parkinson's variance stands in for ${name}.`,
    ),
    ...noticeOfDays(
      "NO_RANGE",
      withoutRange,
      (when) => `${symbol} has no high above its low on ${when}. The squared return stands in for ${name}.`,
    ),
  ];
  return { variance, notices };
}
