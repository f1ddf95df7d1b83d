import type { Day } from "../calendar/day.ts";
import type { Exchange } from "../calendar/exchanges.ts";
import { isTradingDay } from "../calendar/trading-days.ts";
import type { Notice } from "../errors.ts";
import type { Currency, RateRoute } from "../series/currency.ts";

export interface Tag {
  readonly key: string;
  readonly value: string;
}

interface Tagged {
  /** No key occurs twice. */
  readonly tags: readonly Tag[];
}

interface InSeries extends Tagged {
  readonly symbol: string;
  /** What the position says that the series is quoted in. It serves where the series does not say. */
  readonly currency: Currency | null;
}

/** Units of a PRICE series. Its exposure is quantity × multiplier × price, in the series' currency. */
export interface QuantityPosition extends InSeries {
  readonly kind: "QUANTITY";
  readonly quantity: number;
  /** Money for one point of price: 1 for a share, and the contract's size for a future. Positive. */
  readonly multiplier: number;
}

/** A market value in the book's currency, the same at the start of every horizon, in a series of prices or returns. */
export interface ValuePosition extends InSeries {
  readonly kind: "VALUE";
  readonly value: number;
}

/** The profit, in the book's currency, when a yield stored as a LEVEL in percent falls by one basis point. */
export interface Dv01Position extends InSeries {
  readonly kind: "DV01";
  readonly dv01: number;
}

/** A quantity of a currency. */
export interface CashPosition extends Tagged {
  readonly kind: "CASH";
  readonly currency: Currency;
  readonly quantity: number;
}

/** Sizes are finite; a negative one is short, and zero is allowed. A symbol may occur in several positions. */
export type Position = QuantityPosition | ValuePosition | Dv01Position | CashPosition;

/** A position matched with the stored series and exchange rates. */
export type Holding = Position & {
  /** What its price, or the cash, is in: the series' currency, else the position's, else the book's. */
  readonly currency: Currency;
  /** From `currency` into the book's. A DV01, which is in the book's already, and a size of zero have no legs. */
  readonly route: RateRoute;
};

/** The days on which a book is valued, and in which its horizons are counted. */
export type BookCalendar = "WEEKDAYS" | "EVERY_DAY" | Exchange;

export function isBookDay(calendar: BookCalendar, day: Day): boolean {
  return calendar === "EVERY_DAY" || isTradingDay(calendar === "WEEKDAYS" ? null : calendar, day);
}

/** A year of trading days is 250, as in the Basel rules. */
export const daysPerYear = (calendar: BookCalendar): number => (calendar === "EVERY_DAY" ? 365 : 250);

/** All that the arithmetic needs besides the series themselves. Plain data. */
export interface Book {
  readonly currency: Currency;
  readonly calendar: BookCalendar;
  /** In the order of the positions, with any trades after them. */
  readonly holdings: readonly Holding[];
  /** About how the positions were matched, such as a series taken to be in the book's currency. */
  readonly notices: readonly Notice[];
}

/** What people call a position: its symbol, or "EUR cash". */
export const labelOf = (position: Position): string =>
  position.kind === "CASH" ? `${position.currency} cash` : position.symbol;

/** The symbols that positions name, each once. */
export function heldSymbols(positions: readonly (CashPosition | { readonly symbol?: string | null })[]): string[] {
  return [...new Set(positions.flatMap((position) => ("symbol" in position && position.symbol) || []))];
}

/** The series that holdings read, exchange rates included, each once. */
export function symbolsOf(holdings: readonly Holding[]): string[] {
  const rates = holdings.flatMap(({ route }) => route.legs.map(({ symbol }) => symbol));
  return [...new Set([...heldSymbols(holdings), ...rates])];
}
