import type { Notice } from "../errors.ts";

const MONTH = 22;

/** The least positive and the largest realized variance up to each day. */
export interface PlausibleRange {
  readonly realized: Float64Array;
  readonly least: Float64Array;
  readonly most: Float64Array;
}

export function plausibleRange(realized: Float64Array): PlausibleRange {
  const least = new Float64Array(realized.length);
  const most = new Float64Array(realized.length);
  for (let t = 0, low = Infinity, high = 0; t < realized.length; t++) {
    if (realized[t] > 0 && realized[t] < low) low = realized[t];
    if (realized[t] > high) high = realized[t];
    least[t] = low;
    most[t] = high;
  }
  return { realized, least, most };
}

/**
 * Keeps a forecast made at `origin` within the values known by row `known`. One that is too low says only that
 * the model has failed, not that a record calm is coming, so it gets the least value of the last month.
 */
export function bound(forecast: number, range: PlausibleRange, origin: number, known = origin): number {
  const { realized, least, most } = range;
  if (forecast >= least[known]) return Math.min(forecast, most[known]);
  const lastMonth = realized.subarray(Math.max(0, origin + 1 - MONTH), origin + 1);
  return Math.max(least[known], Math.min(...lastMonth));
}

export function boundedNotice(raw: Float64Array, bounded: Float64Array): Notice[] {
  const first = raw.findIndex((value, k) => value !== bounded[k]);
  if (first < 0) return [];
  const message =
    `The model's forecast for day ${first + 1}, ${raw[first].toPrecision(3)}, lies outside the range of all ` +
    `realized variances up to the origin, and was replaced by ${bounded[first].toPrecision(3)}.`;
  return [{ code: "FORECAST_BOUNDED", message }];
}
