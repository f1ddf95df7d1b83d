import { type Day, formatDay } from "../calendar/day.ts";
import type { NoticeCode } from "../codes/notices.ts";
import type { Notice } from "../errors.ts";
import { quantile } from "../numerics/statistics.ts";
import { counted, firstFew, noticeOfDays } from "./findings.ts";
import { isStaleOpen } from "./range-variance.ts";
import { IF_LEVEL, logReturns, returnPrices, type Series } from "./series.ts";
import { spacingNotices } from "./spacing.ts";
import { nearestSplit, splitAdvice } from "./splits.ts";

const FLAT_RUN = 5;
/** From this share of zero returns on, prices count as stale. */
export const STALE_SHARE = 0.15;
/** In standard deviations. The worst day of the S&P 500 in 2020 is about 13. */
const OUTLIER_SIZE = 20;
/** Opens are stale, not equal by chance, where `least` of `window` days in a row repeat the close before. */
const REPEATS = { window: 20, least: 5 };
/** A move is out of the ordinary at this many times the median size of the `NEIGHBOURS` moves on either side. */
const OUTSIZED = 12;
const NEIGHBOURS = 20;

function daysWhere({ days }: Series, holds: (t: number) => boolean): Day[] {
  const found: Day[] = [];
  for (let t = 0; t < days.length; t++) if (holds(t)) found.push(days[t]);
  return found;
}

function opens(series: Series): Notice[] {
  const { symbol, days } = series;
  const { open } = series.columns;
  if (!open || series.kind !== "PRICE") return [];
  const repeats = [...days.keys()].filter((t) => isStaleOpen(series, t));
  const clustered = repeats.some((t, i) => repeats[i + REPEATS.least - 1] - t < REPEATS.window);
  const stale = clustered || repeats.length >= Math.max(2, days.length / 4) ? repeats.map((t) => days[t]) : [];
  return [
    ...noticeOfDays(
      "STALE_OPEN",
      stale,
      (when) => `The open of ${symbol} only repeats the close before on ${when}, so it hides the move overnight.`,
    ),
    ...noticeOfDays(
      "ZERO_OPEN",
      daysWhere(series, (t) => open[t] === 0),
      (when) => `${symbol} has an open of zero on ${when}. Such an open is not used.`,
    ),
  ];
}

function flatRuns({ symbol, days, columns: { close, logReturn } }: Series): Notice[] {
  const runs: [first: number, last: number][] = [];
  for (let t = 1, first = 0; t <= days.length; t++) {
    if (t < days.length && (close ? close[t] === close[t - 1] : logReturn?.[t] === 0)) continue;
    if (t - first >= FLAT_RUN) runs.push([first, t - 1]);
    first = t;
  }
  if (runs.length === 0) return [];
  const list = firstFew(runs, ([first, last]) => `${formatDay(days[first])} to ${formatDay(days[last])}`);
  const message =
    `${symbol} has ${counted(runs.length, "run")} of ${FLAT_RUN} or more equal closes (${list}). ` +
    "Filled-in days make volatility look lower than it is.";
  return [{ code: "EQUAL_CLOSES", message }];
}

function spikesAndSplits(series: Series, returns?: Float64Array): Notice[] {
  const { symbol, days, kind } = series;
  const moves = kind === "LEVEL" ? logReturns({ ...series, kind: "PRICE" }) : returns;
  if (!moves) return [];
  const isOutsized = (t: number) => {
    const sizes: number[] = [];
    for (let k = t - NEIGHBOURS; k < t + 2 + NEIGHBOURS; k++) {
      if (k !== t && k !== t + 1 && moves[k]) sizes.push(Math.abs(moves[k]));
    }
    const bar = Math.abs(moves[t]) / OUTSIZED;
    // Counting settles nearly every day of a volatile series without a sort.
    if (2 * sizes.filter((size) => size < bar).length < sizes.length) return false;
    return bar > (sizes.length > 0 ? quantile(sizes, 0.5) : 0.01);
  };
  const spikes: Day[] = [];
  const splits: Day[] = [];
  for (let t = 0; t < moves.length; t++) {
    const size = Math.abs(moves[t]);
    if (!(size > 0.05)) continue;
    if (Math.abs(moves[t] + moves[t + 1]) < 0.25 * size) {
      if (isOutsized(t)) spikes.push(days[t++]);
    } else if (kind === "PRICE" && nearestSplit(moves[t])) {
      if (isOutsized(t)) splits.push(days[t]);
    }
  }
  return [
    ...noticeOfDays(
      "SPIKE",
      spikes,
      (when) => `${symbol} makes an outsized move that the next day reverses on ${when}. It may be a bad print.`,
    ),
    ...noticeOfDays(
      "LIKELY_SPLIT",
      splits,
      (when) =>
        `${symbol} moves by about the ratio of a split on ${when}. ${splitAdvice(splits[0], moves[days.indexOf(splits[0])])}`,
    ),
  ];
}

function badValues(series: Series): Notice[] {
  const { symbol } = series;
  const { high, low, realizedVariance } = series.columns;
  const prices = returnPrices(series);
  const holes = (code: NoticeCode, what: string, values?: Float64Array) => {
    if (!values) return [];
    const first = values.findIndex(Number.isFinite);
    const last = values.findLastIndex(Number.isFinite);
    return noticeOfDays(
      code,
      daysWhere(series, (t) => t > first && t < last && Number.isNaN(values[t])),
      (when) => `${symbol} lacks its ${what} on ${when}. A model that needs it is refused across such a day.`,
    );
  };
  return [
    ...noticeOfDays(
      "NON_POSITIVE_PRICE",
      prices ? daysWhere(series, (t) => prices[t] <= 0) : [],
      (when) =>
        `${symbol} has a price of zero or less on ${when}. It is kept, but a fit across it is refused. ${IF_LEVEL}`,
    ),
    ...holes("MISSING_PRICE", "price", prices),
    ...holes("MISSING_REALIZED_VARIANCE", "realized variance", realizedVariance),
    ...noticeOfDays(
      "HIGH_BELOW_LOW",
      high && low ? daysWhere(series, (t) => high[t] < low[t]) : [],
      (when) => `The high of ${symbol} is below its low on ${when}. Such a range is not used.`,
    ),
  ];
}

/** `usual` is the standard deviation that the mean size of the returns implies for normal ones. */
export function sizesOf(returns: Float64Array = new Float64Array(0)) {
  let [count, zeros, total, largest, largestRow] = [0, 0, 0, 0, 0];
  for (let t = 0; t < returns.length; t++) {
    const size = Math.abs(returns[t]);
    if (Number.isNaN(size)) continue;
    count++;
    total += size;
    if (size === 0) zeros++;
    if (size > largest) [largest, largestRow] = [size, t];
  }
  return count === 0 ? null : { count, zeros, largest, largestRow, usual: (Math.sqrt(Math.PI / 2) * total) / count };
}

/** Stale prices, or else one day that outweighs the rest. */
function unevenReturns({ symbol, days }: Series, returns?: Float64Array): Notice[] {
  const sizes = sizesOf(returns);
  if (!sizes) return [];
  const { count, zeros, largest, largestRow, usual } = sizes;
  if (zeros >= STALE_SHARE * count) {
    const message =
      `${zeros} of the ${count} returns of ${symbol} are exactly zero, as with a pegged rate or stale prices. ` +
      "The figures may be far off. Choose a period in which the price moves freely.";
    return [{ code: "DEGENERATE_FIT", message }];
  }
  if (largest < OUTLIER_SIZE * usual) return [];
  const message =
    `The return of ${symbol} on ${formatDay(days[largestRow])} is ${Math.round(largest / usual)} times the usual ` +
    "volatility, so the figures may rest on that one day. Check the price; if it is right, compare a range without it.";
  return [{ code: "OUTLIER_IN_SAMPLE", message }];
}

/** What in a series could mislead a model. Nothing is changed or left out because of it. */
export function qualityNotices(series: Series): Notice[] {
  const returns = logReturns(series);
  return [badValues, spacingNotices, spikesAndSplits, flatRuns, opens].flatMap((check) => check(series, returns));
}

/** What could mislead a result that reads all of these rows. A bad value or open cannot: it is refused or not used. */
export function sampleNotices(sample: Series): Notice[] {
  const returns = logReturns(sample);
  return [spacingNotices, spikesAndSplits, flatRuns, unevenReturns].flatMap((check) => check(sample, returns));
}
