import type { Holding } from "./positions.ts";

// What a book's profit is made of. A factor is a series that moves; a driver is a product of factors, such as a share's
// price times an exchange rate; a holding is an amount of money in one or two drivers.

/** A PRICE, exchange rates included, moves by log returns. A YIELD moves by differences: 0.0001 is a basis point. */
export interface FactorId {
  readonly symbol: string;
  readonly kind: "PRICE" | "YIELD";
}

export const keyOf = ({ kind, symbol }: FactorId): string => `${kind} ${symbol}`;

export interface FactorLeg {
  /** Its place among the factors. */
  readonly factor: number;
  readonly exponent: number;
}

/** A unit of money in it earns exp(m) - 1, or m itself if `linear`, where m sums the legs' moves times their exponents. */
export interface Driver {
  readonly legs: readonly FactorLeg[];
  readonly linear: boolean;
}

export interface Placed {
  readonly holding: Holding;
  /** The place of its own series among the factors; null for cash. */
  readonly factor: number | null;
  /** Its route into the book's currency. */
  readonly rates: readonly FactorLeg[];
  /** Its profit is its amount times the signed sum of these drivers' earnings. */
  readonly terms: readonly { readonly driver: number; readonly sign: 1 | -1 }[];
}

/** Factors are in the order of their keys, so that the order of the holdings cannot matter. */
export interface BookLayout {
  readonly factors: readonly FactorId[];
  readonly drivers: readonly Driver[];
  readonly holdings: readonly Placed[];
}

export const BASIS_POINTS = 10_000;

/** A future is settled daily: it has exposure but no value, and only its profit is in the foreign currency. */
export const isFuture = (holding: Holding): boolean => holding.kind === "QUANTITY" && holding.multiplier !== 1;

/** As it was given: a quantity, a value or a DV01. */
export function sizeOf(holding: Holding): number {
  return holding.kind === "VALUE" ? holding.value : holding.kind === "DV01" ? holding.dv01 : holding.quantity;
}

const rateOf = (symbol: string): FactorId => ({ symbol, kind: "PRICE" });

function ownFactor(holding: Holding): FactorId | null {
  return holding.kind === "CASH" ? null : { symbol: holding.symbol, kind: holding.kind === "DV01" ? "YIELD" : "PRICE" };
}

/** Each factor once, in order, without those that cancel, as a pair does that is held and is its own rate. */
function merged(legs: readonly FactorLeg[]): FactorLeg[] {
  const exponents = new Map<number, number>();
  for (const { factor, exponent } of legs) exponents.set(factor, (exponents.get(factor) ?? 0) + exponent);
  return [...exponents]
    .map(([factor, exponent]) => ({ factor, exponent }))
    .filter(({ exponent }) => exponent !== 0)
    .sort((a, b) => a.factor - b.factor);
}

export function layoutOf(holdings: readonly Holding[]): BookLayout {
  const named = holdings.flatMap((holding) => [
    ownFactor(holding) ?? [],
    holding.route.legs.map(({ symbol }) => rateOf(symbol)),
  ]);
  const byKey = [...new Map(named.flat().map((id) => [keyOf(id), id]))].sort(([a], [b]) => (a < b ? -1 : 1));
  const places = new Map(byKey.map(([key], place) => [key, place]));
  const placeOf = (id: FactorId) => places.get(keyOf(id)) as number;

  const drivers: Driver[] = [];
  const known = new Map<string, number>();
  const driverOf = (legs: readonly FactorLeg[], linear = false): number => {
    const driver = { legs: merged(legs), linear };
    const key = JSON.stringify(driver);
    if (!known.has(key)) known.set(key, drivers.push(driver) - 1);
    return known.get(key) as number;
  };

  const placed = holdings.map((holding): Placed => {
    const own = ownFactor(holding);
    const factor = own && placeOf(own);
    const rates = holding.route.legs.map(({ symbol, exponent }) => ({ factor: placeOf(rateOf(symbol)), exponent }));
    const legs = factor === null ? rates : [{ factor, exponent: 1 }, ...rates];
    const terms: Placed["terms"] =
      holding.kind === "DV01"
        ? [{ driver: driverOf(legs, true), sign: -1 }]
        : isFuture(holding) && rates.length > 0
          ? [
              { driver: driverOf(legs), sign: 1 },
              { driver: driverOf(rates), sign: -1 },
            ]
          : [{ driver: driverOf(legs), sign: 1 }];
    return { holding, factor, rates, terms };
  });
  return { factors: byKey.map(([, id]) => id), drivers, holdings: placed };
}

/** Money in the book's currency, net over its holdings. A short position is negative. */
export interface Exposures {
  readonly byDriver: Float64Array;
  /** The profit for a unit of each factor's move, where moves are small. */
  readonly byFactor: Float64Array;
}

/** A book at some prices. */
export interface Valuation extends Exposures {
  readonly value: number;
  /** For each holding: what it is worth. */
  readonly values: Float64Array;
  /** For each holding: what moves. For a future the notional, and for a DV01 the profit if yields fell by 100 points. */
  readonly amounts: Float64Array;
}

function exposuresOf({ factors, drivers }: BookLayout, byDriver: Float64Array): Exposures {
  const byFactor = new Float64Array(factors.length);
  drivers.forEach(({ legs }, d) => {
    for (const { factor, exponent } of legs) byFactor[factor] += exponent * byDriver[d];
  });
  return { byDriver, byFactor };
}

function amountOf({ holding, factor, rates }: Placed, closes: ArrayLike<number>): number {
  if (holding.kind === "VALUE") return holding.value;
  if (holding.kind === "DV01") return holding.dv01 * BASIS_POINTS;
  if (holding.quantity === 0) return 0;
  let amount = holding.quantity * holding.route.factor;
  if (holding.kind === "QUANTITY") amount *= holding.multiplier * closes[factor as number];
  for (const rate of rates) amount = rate.exponent > 0 ? amount * closes[rate.factor] : amount / closes[rate.factor];
  return amount;
}

/** What is left of positions that cancel, at most. It must not pass for a position. */
const ROUNDING = 1e-13;

/** `closes` has one for each factor. Holdings that are not `held` count for nothing. */
export function valueBook(layout: BookLayout, closes: ArrayLike<number>, held?: readonly boolean[]): Valuation {
  const { drivers, holdings } = layout;
  const [amounts, values] = [new Float64Array(holdings.length), new Float64Array(holdings.length)];
  const [net, gross] = [new Float64Array(drivers.length), new Float64Array(drivers.length)];
  let value = 0;
  holdings.forEach((placed, i) => {
    if (held && !held[i]) return;
    amounts[i] = amountOf(placed, closes);
    values[i] = placed.holding.kind === "DV01" || isFuture(placed.holding) ? 0 : amounts[i];
    value += values[i];
    for (const { driver, sign } of placed.terms) {
      net[driver] += sign * amounts[i];
      gross[driver] += Math.abs(amounts[i]);
    }
  });
  const byDriver = net.map((amount, d) => (Math.abs(amount) < ROUNDING * gross[d] ? 0 : amount));
  return { value, values, amounts, ...exposuresOf(layout, byDriver) };
}

/** A book that is worth less than this share of its gross exposure is hedged, and its value is no yardstick. */
const LEAST_VALUE = 1e-9;

/** Money as a share of a book's value. Null unless that is positive. */
export function overValue(
  money: number,
  { value, values }: { value: number; values: Iterable<number> },
): number | null {
  const gross = [...values].reduce((total, each) => total + Math.abs(each), 0);
  return value > LEAST_VALUE * gross ? money / value : null;
}

/** The exposures of `amount` in one holding, and nothing else. */
export function valueAlone(layout: BookLayout, { terms }: Placed, amount: number): Exposures {
  const byDriver = new Float64Array(layout.drivers.length);
  for (const { driver, sign } of terms) byDriver[driver] += sign * amount;
  return exposuresOf(layout, byDriver);
}

/** The places of the factors that a holding reads. */
export function factorsOf({ factor, rates }: Placed): number[] {
  return [...(factor === null ? [] : [factor]), ...rates.map((rate) => rate.factor)];
}
