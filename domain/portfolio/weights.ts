import { type Currency, NO_CONVERSION } from "../series/currency.ts";
import type { Book, Holding } from "./positions.ts";

/** ISO 4217's code for no currency: that of weights, which may be shares of 1. */
export const NO_CURRENCY: Currency = "XXX";

export interface Weight {
  readonly symbol: string;
  readonly weight: number;
  /** What the weight is: a value if left out. */
  readonly unit?: "VALUE" | "DV01" | null;
}

/** Weights as a book of values on weekdays, in which no price is converted. */
export function weightedBook(weights: readonly Weight[]): Book {
  const holdings = weights.map(({ symbol, weight, unit }): Holding => {
    const shared = { symbol, currency: NO_CURRENCY, route: NO_CONVERSION, tags: [] };
    return unit === "DV01" ? { ...shared, kind: "DV01", dv01: weight } : { ...shared, kind: "VALUE", value: weight };
  });
  return { currency: NO_CURRENCY, calendar: "WEEKDAYS", holdings, notices: [] };
}
