import { DomainError, type Notice } from "../../errors.ts";
import { baseOf, type Leg, parsePair, quoteOf, type Rate, routeBetween } from "../../series/currency.ts";
import { BASIS_POINTS, type BookLayout, type FactorId } from "../layout.ts";
import type { Universe } from "../resolve.ts";

/** A shock as a user gives it. Null counts as left out. */
export interface MoveInput {
  readonly symbol: string;
  /** A simple return. */
  readonly change?: number | null;
  readonly basisPoints?: number | null;
}

/** The factors' moves times their exponents must sum to `size`. Only a cross rate has several legs. */
export interface Move {
  readonly symbol: string;
  /** The one that gives way comes first. */
  readonly legs: readonly (FactorId & { readonly exponent: number })[];
  /** A log return, or for a yield a difference with 0.0001 as one basis point. */
  readonly size: number;
}

export interface Shock {
  readonly moves: readonly Move[];
  /** Between the book's exchange rates where some are the cross or the twin of others. They hold unless `moves` forbid. */
  readonly parities: readonly Move[];
  readonly notices: readonly Notice[];
}

const MOST_CHANGE = 1_000;
const MOST_BASIS_POINTS = 100_000;
/** The log return of a price that falls to nothing: its exponential is lost in rounding. */
export const TOTAL_LOSS = -40;

const asLegs = (legs: readonly Leg[]): Move["legs"] => legs.map((leg) => ({ ...leg, kind: "PRICE" }));

function legsAmong(pair: string, rates: readonly Rate[]): readonly Leg[] | null {
  try {
    return routeBetween(baseOf(pair), quoteOf(pair), rates).legs;
  } catch (error) {
    if (error instanceof DomainError) return null;
    throw error;
  }
}

function sizeOf({ symbol, change, basisPoints }: MoveInput, kind: "PRICE" | "YIELD" | "PAIR"): number {
  const refuse = (message: string) => new DomainError("BAD_MOVE", `The move of ${symbol}: ${message}`);
  if (kind === "YIELD") {
    if (change != null || basisPoints == null)
      throw refuse("it is a LEVEL, such as a yield, so give `basisPoints` alone.");
    if (Math.abs(basisPoints) <= MOST_BASIS_POINTS) return basisPoints / BASIS_POINTS;
    throw refuse(`\`basisPoints\` may be ${MOST_BASIS_POINTS} at most, either way; got ${basisPoints}.`);
  }
  if (basisPoints != null || change == null)
    throw refuse("it is no yield, so give `change` alone: -0.2 is a fall of a fifth.");
  if (change === -1 && kind === "PRICE") return TOTAL_LOSS;
  if (change > -1 && change <= MOST_CHANGE) return Math.log1p(change);
  throw refuse(`\`change\` must be above -1 and at most ${MOST_CHANGE}; got ${change}. A fall of 20% is -0.2.`);
}

/** By the rates that the book reads if they reach it, since only those move the book. */
function pairLegs(symbol: string, pair: string, ofBook: readonly Rate[], { rates, currency }: Universe): Move["legs"] {
  const itself: Leg[] = [{ symbol, exponent: 1 }];
  if (ofBook.some((rate) => rate.symbol === symbol)) return asLegs(itself);
  const all = [...ofBook, ...rates.filter((rate) => rate.symbol === symbol), ...rates];
  const legs = legsAmong(pair, ofBook) ?? routeBetween(baseOf(pair), quoteOf(pair), all).legs;
  // It is the foreign currency that moves, against all others.
  return asLegs(baseOf(pair) === currency ? legs.toReversed() : legs);
}

function paritiesOf(rates: readonly Rate[]): Move[] {
  return rates.flatMap(({ symbol, pair }, i) => {
    const legs = legsAmong(pair, rates.slice(0, i));
    return legs ? [{ symbol, legs: asLegs([{ symbol, exponent: -1 }, ...legs]), size: 0 }] : [];
  });
}

/** Checks the moves, and says what each asks of the factors. `universe` lists the symbols that they name. */
export function resolveMoves(inputs: readonly MoveInput[], layout: BookLayout, universe: Universe): Shock {
  if (inputs.length === 0) throw new DomainError("EMPTY_LIST", "`moves` needs at least one move.");
  const read = new Set(layout.factors.flatMap(({ symbol, kind }) => (kind === "PRICE" ? symbol : [])));
  const ofBook = universe.rates.filter(({ symbol }) => read.has(symbol));
  const notices: Notice[] = [];
  const moves = inputs.map((input): Move => {
    const { symbol } = input;
    const listing = universe.listings.get(symbol);
    const pair = listing ? universe.rates.find((rate) => rate.symbol === symbol)?.pair : parsePair(symbol);
    if (pair) {
      const legs = pairLegs(symbol, pair, ofBook, universe);
      if (legs.length > 1 || legs[0].symbol !== symbol) {
        const product = legs.map((leg) => `${leg.exponent > 0 ? "*" : "/"} ${leg.symbol}`).join(" ");
        const message = `${symbol} is ${quoteOf(pair)} for one ${baseOf(pair)}, and is moved as ${`1 ${product}`.replace("1 * ", "")}.`;
        notices.push({ code: "MOVE_READ_AS", message });
      }
      return { symbol, legs, size: sizeOf(input, "PAIR") };
    }
    if (!listing || listing === "DELETED") {
      const message = `There is no series ${JSON.stringify(symbol.slice(0, 64))} to move, and it is no currency pair. Import it first.`;
      throw new DomainError("UNKNOWN_SYMBOL", message);
    }
    const kind = listing.kind === "LEVEL" ? "YIELD" : "PRICE";
    return { symbol, legs: [{ symbol, kind, exponent: 1 }], size: sizeOf(input, kind) };
  });
  return { moves, parities: paritiesOf(ofBook), notices };
}
