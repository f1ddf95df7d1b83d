import { formatDay } from "../calendar/day.ts";
import { DomainError } from "../errors.ts";
import type { Series, SeriesKind } from "./series.ts";

// A kind of returns says how the file wrote them. All are stored as log returns in natural units.

export const isSimpleKind = (kind: SeriesKind) => kind === "SIMPLE_RETURN" || kind === "PERCENT_SIMPLE_RETURN";
export const isPercentKind = (kind: SeriesKind) => kind === "PERCENT_RETURN" || kind === "PERCENT_SIMPLE_RETURN";

export function returnKind({ simple, percent }: { simple: boolean; percent: boolean }): SeriesKind {
  if (simple) return percent ? "PERCENT_SIMPLE_RETURN" : "SIMPLE_RETURN";
  return percent ? "PERCENT_RETURN" : "RETURN";
}

/** A total loss has no log return, and becomes NaN. */
export function toLogReturns({ symbol, kind, days }: Omit<Series, "columns">, written: Float64Array): Float64Array {
  const natural = isPercentKind(kind) ? written.map((value) => value / 100) : written;
  if (!isSimpleKind(kind)) return natural;
  const impossible = natural.findIndex((value) => value < -1);
  if (impossible >= 0) {
    throw new DomainError(
      "WRONG_KIND",
      `As a ${kind}, the ${written[impossible]} of ${symbol} on ${formatDay(days[impossible])} is a loss of over 100%. ` +
        "Correct it, or set another `kind` (--kind).",
    );
  }
  return natural.map((value) => (value === -1 ? NaN : Math.log1p(value)));
}

/** The inverse of `toLogReturns`. */
export function asWritten(kind: SeriesKind, logReturns: Float64Array): Float64Array {
  const natural = isSimpleKind(kind) ? logReturns.map(Math.expm1) : logReturns;
  return isPercentKind(kind) ? natural.map((value) => 100 * value) : natural;
}
