import { formatDay } from "../../domain/calendar/day.ts";
import type { Notice } from "../../domain/errors.ts";
import type { VarianceSeries } from "../../domain/neural/checkpoint.ts";
import { mean } from "../../domain/numerics/statistics.ts";
import { outlierNotices } from "../../domain/pooled/outliers.ts";
import { Signals } from "../../domain/pooled/signals.ts";
import { column, type History } from "../../domain/series/history.ts";

/** The daily measure of variance that the network continues. From the first origin on, no row depends on a later one. */
export interface DailyVariances {
  readonly variances: Float64Array;
  /** Whether the closes stand in for the measure at a row. */
  isFromCloses(row: number): boolean;
  /** What to know about a forecast from a row. */
  noticesAt(origin: number): Notice[];
}

const RISKMETRICS_DECAY = 0.94;
const START_DAYS = 22;
/** The range counts as missing below this trust, which it reaches after three days without a sound one. */
const LEAST_TRUST = 0.55;
/** The least share of the recent variance that a day counts for, so that a halt does not fall without end in logs. */
const LEAST_SHARE = 0.01;

/**
 * The exponentially weighted mean of squared returns, up to and including each day. The network is given this and not
 * the squares themselves, whose median follows their noise. It starts from the first month, which precedes every origin.
 */
export function smoothedSquares(returns: Float64Array): Float64Array {
  const smoothed = new Float64Array(returns.length);
  let level = mean(returns.subarray(0, START_DAYS).map((r) => r * r));
  for (let t = 0; t < returns.length; t++) {
    level += (1 - RISKMETRICS_DECAY) * (returns[t] ** 2 - level);
    smoothed[t] = level;
  }
  return smoothed;
}

export function closesStandIn({ symbol, days }: History, row: number, measure: string): Notice {
  const message =
    `Around ${formatDay(days[row])}, ${symbol} lacks ${measure}, so TimesFM reads a variance made from its closes. ` +
    "That says less, and the pooled model makes better use of closes.";
  return { code: "CLOSES_STAND_IN", message };
}

/**
 * The pooled model's reading of each day's range, squared: no less than the day's return, so that it has the gap
 * overnight, and on the scale of the returns' size. A day without a sound range gets a mix of its return and the days before.
 */
function rangeVariances(history: History): DailyVariances {
  const returns = column(history, "returns");
  const { range = new Float64Array(returns.length).fill(NaN) } = history.inputs;
  const signals = new Signals({ ...history, inputs: { returns, range } });
  const [variances, trust] = [new Float64Array(returns.length), new Float64Array(returns.length)];
  const lastOutlier = new Float64Array(returns.length).fill(-Infinity);
  // Before their first origin the signals rest on later days.
  variances.set(smoothedSquares(returns.subarray(0, signals.firstOrigin)));
  for (let t = signals.firstOrigin; signals.range && t < returns.length; t++) {
    signals.advanceTo(t);
    // A Brownian motion's mean range is twice its mean move, so this is Parkinson's (1980) range^2 / (4 ln 2).
    variances[t] = Math.max(signals.range.latest ** 2 / Math.LN2, LEAST_SHARE * signals.variance);
    trust[t] = signals.range.trust;
    lastOutlier[t] = signals.lastOutlier;
  }
  const isFromCloses = (row: number) => trust[row] < LEAST_TRUST;
  return {
    variances,
    isFromCloses,
    noticesAt: (origin) => [
      ...(isFromCloses(origin) ? [closesStandIn(history, origin, "a sound daily range")] : []),
      ...outlierNotices(history, origin, lastOutlier[origin]),
    ],
  };
}

/** A day without one gets the smoothed squared return, times the ratio of the two on the days before. */
function realizedVariances(history: History): DailyVariances {
  const realized = column(history, "realizedVariance");
  const isFromCloses = (row: number) => Number.isNaN(realized[row]);
  const noticesAt = (row: number) => (isFromCloses(row) ? [closesStandIn(history, row, "realized variance")] : []);
  if (!realized.some(Number.isNaN)) return { variances: realized, isFromCloses, noticesAt };
  let [measured, squared] = [0, 0];
  const variances = smoothedSquares(column(history, "returns")).map((smoothed, t) => {
    if (isFromCloses(t)) return smoothed * (squared > 0 ? measured / squared : 1);
    measured += realized[t];
    squared += smoothed;
    return realized[t];
  });
  return { variances, isFromCloses, noticesAt };
}

export function dailyVariances(history: History, series: VarianceSeries): DailyVariances {
  if (series === "REALIZED_VARIANCE") return realizedVariances(history);
  if (series === "DAILY_RANGE") return rangeVariances(history);
  return { variances: smoothedSquares(column(history, "returns")), isFromCloses: () => false, noticesAt: () => [] };
}
