import { formatDay } from "../calendar/day.ts";
import type { Notice } from "../errors.ts";
import type { History } from "../series/history.ts";
import { clamp } from "./means.ts";

/** For this many days after an outlier, forecasts say that they play it down. */
const OUTLIER_DAYS = 22;
/** Scenarios and portfolios resample the residuals at unit variance, where one bad tick would shrink all the others. */
const LARGEST_RESIDUAL = 20;

export function boundedResiduals(residuals: Float64Array): Float64Array {
  return residuals.map((z) => clamp(z, -LARGEST_RESIDUAL, LARGEST_RESIDUAL));
}

/** For a forecast that rests on `Signals`, whose `lastOutlier` is `outlier`. */
export function outlierNotices({ symbol, days }: History, origin: number, outlier: number): Notice[] {
  if (outlier > origin || origin - outlier >= OUTLIER_DAYS) return [];
  const message =
    `The return of ${symbol} on ${formatDay(days[outlier])} is far beyond those before it. Until more like it follow, ` +
    "such a return counts only as a very large ordinary one. That suits a bad tick or a split; if it is real, as when " +
    "a peg breaks, risk may be much higher.";
  return [{ code: "OUTLIER_PLAYED_DOWN", message }];
}
