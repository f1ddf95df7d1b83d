import { DomainError, type Notice } from "../errors.ts";
import { type Currency, majorOf, NO_CONVERSION, type Rate, type RateRoute, routeBetween } from "../series/currency.ts";
import { counted, firstFew } from "../series/findings.ts";
import type { SeriesKind } from "../series/series.ts";
import { checkPosition, type PositionInput, unsupportedInstrument } from "./check-position.ts";
import type { CashPosition, Holding, Position } from "./positions.ts";

/** What a position needs to know of a stored series. */
export interface Listing {
  readonly kind: SeriesKind;
  readonly currency: Currency | null;
}

/** By symbol. "DELETED" stands for a series that a saved position names, and that is gone. */
export type Listings = ReadonlyMap<string, Listing | "DELETED">;

export interface Universe {
  /** The book's. */
  readonly currency: Currency;
  readonly listings: Listings;
  readonly rates: readonly Rate[];
}

/** What messages call a row, by its index: "Position 3", "Line 7" or "Trade 1". */
export type RowNamer = (row: number) => string;

export const byPosition: RowNamer = (row) => `Position ${row + 1}`;

const FAULTS_SHOWN = 3;
/** AAPL  250117C00150000, AAPL 01/17/2025 150.00 C, AAPL Jan25 150 Call. */
const OPTION_SYMBOL = /\d{6}[CP]\d|\d.* [CP]$|\d.*\b(call|put)s?\b|\b(call|put)s?\b.*\d/i;
/** A coupon, then a maturity: T 4.25 05/15/35, DBR 2.5% 2046. */
const BOND_SYMBOL = /\d ?%.*\d\d|\s\d.* \d\d?\/\d\d?\/\d\d/;

/** Maps rows. Where some are refused, the error has the code of the first, and names the first few. */
function eachRow<Row extends PositionInput, Result>(
  rows: readonly Row[],
  nameRow: RowNamer,
  check: (row: Row) => Result,
): Result[] {
  const faults: DomainError[] = [];
  const results = rows.flatMap((row, i) => {
    try {
      return [check(row)];
    } catch (error) {
      if (!(error instanceof DomainError)) throw error;
      const symbol = row.symbol ? ` (${JSON.stringify(row.symbol.slice(0, 64)).slice(1, -1)})` : "";
      faults.push(DomainError.from({ ...error, message: `${nameRow(i)}${symbol}: ${error.message}` }));
      return [];
    }
  });
  if (faults.length === 0) return results;
  const shown = faults.slice(0, FAULTS_SHOWN).map(({ message }) => message);
  if (faults.length > FAULTS_SHOWN)
    shown.push(`The like holds for ${counted(faults.length - FAULTS_SHOWN, "more row")}.`);
  throw DomainError.from({ ...faults[0], message: shown.join("\n") });
}

function listingOf(symbol: string, listings: Listings): Listing {
  const listing = listings.get(symbol);
  if (listing === "DELETED") {
    const message = "Its series was deleted. Import it again, or save the portfolio without it.";
    throw new DomainError("HELD_SERIES_DELETED", message);
  }
  if (listing) return listing;
  if (OPTION_SYMBOL.test(symbol)) throw unsupportedInstrument("option");
  if (BOND_SYMBOL.test(symbol)) throw unsupportedInstrument("bond");
  throw new DomainError("UNKNOWN_SYMBOL", "There is no such series. Import it first.");
}

function checkSizeFits({ kind: size }: Exclude<Position, CashPosition>, { kind }: Listing): void {
  const refuse = (message: string) => new DomainError("WRONG_SIZE_FOR_SERIES", message);
  if (size === "DV01" && kind !== "LEVEL") {
    throw refuse(
      `A \`dv01\` is for a yield stored as a LEVEL, and this series is a ${kind}. ` +
        "Give a `quantity` or a `value`; if it is a yield, change its `kind`.",
    );
  }
  if (size !== "DV01" && kind === "LEVEL") {
    throw refuse(
      "This series is a LEVEL, such as a yield, and has no price to hold. Bonds are not priced in full: " +
        "give a `dv01`. If it is a price, change its `kind`.",
    );
  }
  if (size === "QUANTITY" && kind !== "PRICE") {
    throw refuse("This series holds returns, so a `quantity` of it has no price. Give a `value`.");
  }
}

/** Checks positions, each by itself and against its series. An error names the rows at fault. */
export function checkPositions(inputs: readonly PositionInput[], listings: Listings, nameRow = byPosition): Position[] {
  const stated = new Map<string, Currency>();
  return eachRow(inputs, nameRow, (input) => {
    const position = checkPosition(input);
    if (position.kind === "CASH") return position;
    const { symbol, currency } = position;
    const listing = listingOf(symbol, listings);
    checkSizeFits(position, listing);
    if (currency === null) return position;
    // Brokers write GBP beside a share that is quoted in pence, and the series knows better.
    if (listing.currency && majorOf(listing.currency) !== majorOf(currency)) {
      throw new DomainError(
        "CURRENCY_CONFLICT",
        `It says ${currency}, and the series is in ${listing.currency}. Leave its \`currency\` out, or correct the series'.`,
      );
    }
    if (!listing.currency && (stated.get(symbol) ?? currency) !== currency) {
      const message = `It says ${currency}, and an earlier row says ${stated.get(symbol)}. Set the series' \`currency\`.`;
      throw new DomainError("CURRENCY_CONFLICT", message);
    }
    stated.set(symbol, currency);
    return position;
  });
}

/** A DV01 is in the book's currency already, and nothing is nothing in any. */
function needsRate(position: Position): boolean {
  return position.kind !== "DV01" && (position.kind === "VALUE" ? position.value : position.quantity) !== 0;
}

/** Checks positions, and gives each its currency and the route from that into the book's. */
export function resolvePositions(
  inputs: readonly PositionInput[],
  universe: Universe,
  nameRow = byPosition,
): { holdings: Holding[]; notices: Notice[] } {
  const positions = checkPositions(inputs, universe.listings, nameRow);
  // What one row says of a series holds for all its rows, or a position and its opposite would not cancel.
  const stated = new Map(
    positions.flatMap((each) => (each.kind !== "CASH" && each.currency ? [[each.symbol, each.currency]] : [])),
  );
  const assumed = new Set<string>();
  const currencyOf = (position: Position): Currency => {
    if (position.kind === "CASH") return position.currency;
    const known = listingOf(position.symbol, universe.listings).currency ?? stated.get(position.symbol);
    if (!known && needsRate(position)) assumed.add(position.symbol);
    return known ?? universe.currency;
  };
  const routes = new Map<Currency, RateRoute>();
  const holdings = eachRow(positions, nameRow, (position): Holding => {
    const currency = currencyOf(position);
    if (!needsRate(position)) return { ...position, currency, route: NO_CONVERSION };
    const route = routes.get(currency) ?? routeBetween(currency, universe.currency, universe.rates);
    routes.set(currency, route);
    return { ...position, currency, route };
  });
  if (assumed.size === 0) return { holdings, notices: [] };
  const message =
    `No currency is set for ${firstFew([...assumed], String)}, so the prices are taken to be in ${universe.currency}. ` +
    "Set `currency` with `updateIndex`.";
  return { holdings, notices: [{ code: "CURRENCY_ASSUMED", message }] };
}
