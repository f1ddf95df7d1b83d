import { formatDay } from "../calendar/day.ts";
import type { Notice } from "../errors.ts";
import type { History } from "../series/history.ts";
import type { Prediction } from "./forecaster.ts";

// Reasons for care that hold whatever the model is.

/** From this share of zero returns on, prices count as stale. */
export const STALE_SHARE = 0.15;
/** In standard deviations. The worst day of the S&P 500 in 2020 is about 13. */
const OUTLIER_SIZE = 20;
/** A day's volatility is implausible this far above the largest return, or below this share of the usual one. */
const HIGHEST_RATIO = 2;
const LOWEST_RATIO = 0.02;

/** Of the returns that a history has. `usual` is the standard deviation that their mean size implies for normal returns. */
function sizesOf({ inputs }: History) {
  const { returns = new Float64Array(0) } = inputs;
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

/** Stale prices, or one day that outweighs the rest, unless the model has called its fit degenerate already. */
export function sampleNotices(history: History, given: readonly Notice[]): Notice[] {
  const sizes = sizesOf(history);
  if (!sizes || given.some(({ code }) => code === "DEGENERATE_FIT")) return [];
  const { count, zeros, largest, largestRow, usual } = sizes;
  if (zeros >= STALE_SHARE * count) {
    const message =
      `${zeros} of the ${count} returns are exactly zero, as with a pegged rate or stale prices. ` +
      "The risk figures may be far off. Fit a period in which the price moves freely.";
    return [{ code: "DEGENERATE_FIT", message }];
  }
  if (largest < OUTLIER_SIZE * usual) return [];
  const message =
    `The return of ${history.symbol} on ${formatDay(history.days[largestRow])} is ${Math.round(largest / usual)} ` +
    "times the usual volatility, so the fit may rest on that one day. Check the price; if it is right, compare a fit " +
    "that leaves it out.";
  return [{ code: "OUTLIER_IN_SAMPLE", message }];
}

/** A next day whose volatility is far outside all that the history has seen. */
export function implausibleNotices(history: History, { variance }: Prediction): Notice[] {
  const sizes = sizesOf(history);
  const volatility = Math.sqrt(variance[0]);
  if (!sizes || (volatility <= HIGHEST_RATIO * sizes.largest && volatility >= LOWEST_RATIO * sizes.usual)) return [];
  const message =
    `The next day's volatility is ${volatility.toPrecision(2)}, but that of ${history.symbol} is usually ` +
    `${sizes.usual.toPrecision(2)}, and its largest return is ${sizes.largest.toPrecision(2)}. ` +
    "Look for stale prices or a bad print in the last days, and compare another model.";
  return [{ code: "IMPLAUSIBLE_FORECAST", message }];
}
