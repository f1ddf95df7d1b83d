import { countBefore, type Day, formatDay } from "../calendar/day.ts";
import { type Frequency, frequencyOf } from "../calendar/frequency.ts";
import { DomainError, type Notice } from "../errors.ts";
import { sum } from "../numerics/statistics.ts";
import { firstFew } from "../series/findings.ts";
import { IF_LEVEL, type Series } from "../series/series.ts";
import { levelsOf } from "./factor-history.ts";
import { type BookLayout, type FactorId, factorsOf, sizeOf, type Valuation, valueBook } from "./layout.ts";

// The date that a book's risk is measured from. Here and in the scenario days each factor has a say in proportion to
// the money that it moves, so a position of zero has none and a tiny one next to none.

/** A factor's latest close. It takes no model, and is small enough to cache. */
export interface Quote {
  readonly firstDay: Day;
  /** How many there are up to the date asked for. */
  readonly rows: number;
  readonly frequency: Frequency;
  /** Null where it has no close by the date asked for. */
  readonly lastDay: Day | null;
  readonly close: number;
  /** The mean size of its recent moves. */
  readonly usualMove: number;
  /** A price of zero or less that came after `lastDay`. */
  readonly unpricedDay: Day | null;
}

const RECENT_MOVES = 250;
/** Stands in for the usual move of a series that has had none yet. */
export const NEW_LISTING_VOLATILITY = { PRICE: 0.03, YIELD: 0.0007 };

export function quoteOf(series: Series, kind: FactorId["kind"], asOf: Day | null): Quote {
  const { days } = series;
  const levels = levelsOf(series, kind);
  const rows: number[] = [];
  let unpricedDay: Day | null = null;
  const end = asOf === null ? days.length : countBefore(days, asOf + 1);
  for (let row = end - 1; row >= 0 && rows.length <= RECENT_MOVES; row--) {
    if (levels.isUsable(row)) rows.push(row);
    else if (rows.length === 0 && levels.values[row] <= 0) unpricedDay ??= days[row];
  }
  const sizes = rows.slice(1).map((before, i) => Math.abs(levels.move(before, rows[i])));
  return {
    firstDay: days[0],
    rows: end,
    frequency: frequencyOf(days, asOf),
    lastDay: days[rows[0]] ?? null,
    close: levels.closes?.[rows[0]] ?? NaN,
    usualMove: sizes.length > 0 ? sum(sizes) / sizes.length : NEW_LISTING_VOLATILITY[kind],
    unpricedDay,
  };
}

/** The book at its latest closes. Only a quantity needs one, and not a quantity of zero. */
export function valueAt(layout: BookLayout, quotes: readonly Quote[], asOf: Day | null): Valuation {
  const held = layout.holdings.filter(({ holding }) => sizeOf(holding) !== 0);
  const priced = new Set(held.filter(({ holding }) => "quantity" in holding).flatMap(factorsOf));
  for (const factor of held.flatMap(factorsOf)) {
    const { symbol } = layout.factors[factor];
    const { firstDay, lastDay, unpricedDay } = quotes[factor];
    if (unpricedDay !== null) {
      throw new DomainError(
        "NON_POSITIVE_PRICE",
        `${symbol} has a price of zero or less on ${formatDay(unpricedDay)}, so a position in it has no return. ` +
          `${IF_LEVEL} It is then held as a \`dv01\`. If it is a price, choose another date.`,
      );
    }
    if (lastDay !== null || !priced.has(factor)) continue;
    throw new DomainError(
      "SERIES_TOO_SHORT",
      `${symbol} has no close${asOf === null ? "" : ` up to ${formatDay(asOf)}`}: its rows begin on ` +
        `${formatDay(firstDay)}. Choose a later date, or import more history.`,
    );
  }
  return valueBook(
    layout,
    quotes.map(({ close }) => close),
  );
}

/** A day on which less than this share of the book has a close is not one of its days. */
export const LEAST_OPEN = 0.02;

/** Each factor's share in the money that the book moves; all zero for a book without risk. */
export function sharesOf({ byFactor }: Valuation, usualMoves: ArrayLike<number>): Float64Array {
  const sizes = byFactor.map((exposure, f) => Math.abs(exposure) * usualMoves[f]);
  const total = sum(sizes);
  return total > 0 ? sizes.map((size) => size / total) : sizes;
}

/** 1 for each factor of some size beside the largest, falling smoothly to 0 for a tiny one. */
export function materiality(shares: Float64Array): Float64Array {
  const [none, full] = [0.005, 0.02];
  const largest = shares.reduce((a, b) => Math.max(a, b), 0) || 1;
  return shares.map((share) => Math.min(Math.max((share / largest - none) / (full - none), 0), 1));
}

/** Calendar days. A series that ends earlier than this before the rest has stopped, and is not just on holiday. */
export const LONGEST_HOLIDAY = 11;
/** Where this share of a book has stopped, widening its risk would be guesswork. */
const MOST_STOPPED = 0.25;

export interface BookOrigin {
  /** Null for a book that reads no series. */
  readonly day: Day | null;
  readonly notices: readonly Notice[];
}

/** The latest close of more than a sliver of the book, unless much of it stopped long before. */
export function originOf(layout: BookLayout, quotes: readonly Quote[], shares: Float64Array): BookOrigin {
  const ends = quotes
    .flatMap(({ lastDay }, f) => (lastDay === null ? [] : [{ ...layout.factors[f], lastDay, share: shares[f] }]))
    .sort((a, b) => b.lastDay - a.lastDay);
  const reachedBy = (wanted: number) => {
    let found = 0;
    for (const { share, lastDay } of ends) {
      found += share;
      if (found > wanted) return lastDay;
    }
    return ends.at(0)?.lastDay ?? null;
  };
  const [latest, ofMost] = [reachedBy(LEAST_OPEN), reachedBy(1 - MOST_STOPPED)];
  if (latest === null || ofMost === null || latest - ofMost <= LONGEST_HOLIDAY) return { day: latest, notices: [] };
  const stopped = ends.filter(({ lastDay, share }) => lastDay === ofMost && share > 0);
  const message =
    `${firstFew(stopped, ({ symbol }) => symbol)} ${stopped.length > 1 ? "end" : "ends"} on ${formatDay(ofMost)}, so ` +
    `the risk is as of that date, though other holdings go on to ${formatDay(latest)}. ` +
    "Import the later days for a current figure.";
  return { day: ofMost, notices: [{ code: "SERIES_ENDS_EARLY", message }] };
}
