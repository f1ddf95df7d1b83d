import { frequencyOf, PERIODS } from "../calendar/frequency.ts";
import type { Notice } from "../errors.ts";
import type { History } from "../series/history.ts";
import { sizesOf } from "../series/quality.ts";
import type { Prediction } from "./forecaster.ts";

/** A day's volatility is implausible this far above the largest return, or below this share of the usual one. */
const HIGHEST_RATIO = 2;
const LOWEST_RATIO = 0.02;

/** A next day whose volatility is far outside all that the history has seen. */
export function implausibleNotices(history: History, { variance }: Prediction): Notice[] {
  const sizes = sizesOf(history.inputs.returns);
  const volatility = Math.sqrt(variance[0]);
  if (!sizes || (volatility <= HIGHEST_RATIO * sizes.largest && volatility >= LOWEST_RATIO * sizes.usual)) return [];
  const message =
    `The next ${PERIODS[frequencyOf(history.days)].noun}'s volatility is ${volatility.toPrecision(2)}, but that of ${history.symbol} is usually ` +
    `${sizes.usual.toPrecision(2)}, and its largest return is ${sizes.largest.toPrecision(2)}. ` +
    "Look for stale prices or a bad print in the last days, and compare another model.";
  return [{ code: "IMPLAUSIBLE_FORECAST", message }];
}
