import type { Notice } from "../errors.ts";
import { firstFew } from "../series/findings.ts";
import { formatSize } from "./money.ts";
import type { Holding } from "./positions.ts";

/** Prices move between a file's date and the last close, but seldom by this factor. Pence for pounds are 100. */
const FAR_OFF = 3;

/**
 * Holds the market values that a file gave beside its quantities against those at the stored prices. A wide gap shows a
 * missing multiplier, a price in a minor unit, or another security under the same symbol.
 */
export function statedValueNotices(
  holdings: readonly Holding[],
  stated: readonly (number | null)[],
  lastClose: (symbol: string) => number,
): Notice[] {
  const gaps = holdings.flatMap((holding, row) => {
    const given = Math.abs(stated[row] ?? 0);
    // Brokers give a future's market value as nothing, or as its open profit.
    if (holding.kind !== "QUANTITY" || holding.multiplier !== 1 || given === 0) return [];
    const { factor, legs } = holding.route;
    const local = Math.abs(holding.quantity) * lastClose(holding.symbol) * factor;
    const converted = legs.reduce((value, { symbol, exponent }) => value * lastClose(symbol) ** exponent, local);
    // A file does not always say which of the two currencies its values are in.
    const isFarOff = [local, converted].every((value) => Math.max(value / given, given / value) > FAR_OFF);
    return isFarOff
      ? [`${holding.symbol} (${formatSize(Math.round(converted))} against ${formatSize(Math.round(given))})`]
      : [];
  });
  if (gaps.length === 0) return [];
  const message =
    `At the last stored close, some quantities are worth far more or less than the file says: ${firstFew(gaps, String)}. ` +
    "Check each series' currency (GBX for pence), its last date, and any multiplier.";
  return [{ code: "VALUE_MISMATCH", message }];
}
