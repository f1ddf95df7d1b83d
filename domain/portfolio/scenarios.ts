import type { FittedLaw } from "../distributions/families.ts";
import { addScaled } from "../numerics/columns.ts";
import { kernels, loaded, scratch } from "../numerics/kernels.ts";
import type { BookLayout, Driver, Exposures, Placed } from "./layout.ts";

/** A factor's move over the horizon in scenario t is `mean + size * shocks[t]`, with the shock times `scales[t]`. */
export interface FactorMoves {
  readonly mean: number;
  readonly size: number;
  readonly shocks: Float64Array;
}

/** Joint moves of a book's factors: past days, simulated paths, or any that a caller makes. */
export interface Scenarios {
  readonly count: number;
  /** In the layout's order. */
  readonly factors: readonly FactorMoves[];
  /** Their chances, which sum to 1; null where they are equal. */
  readonly weights: Float64Array | null;
  /** The last date of the days that each replays; null for simulated paths. */
  readonly days: Int32Array | null;
  /** What brings each scenario to the book's present correlations; null for none. */
  readonly scales: Float64Array | null;
  /**
   * The standard deviation of each factor's shocks, where they are residuals and it would be 1 but for chance and
   * outliers. The book's volatility is then its models' own, which one wild residual would otherwise multiply.
   */
  readonly spreads?: ArrayLike<number>;
  /** A law for the book's profit that VaR and ES are drawn towards, as they are in a lone series' BLENDED tail. */
  readonly law?: FittedLaw | null;
}

/** One scenario for each row of `moves`, which has a column for each factor. */
export function scenariosOf(moves: readonly Float64Array[], days: Int32Array | null = null): Scenarios {
  const factors = moves.map((shocks) => ({ mean: 0, size: 1, shocks }));
  const count = days?.length ?? moves.at(0)?.length ?? 1;
  return { count, factors, weights: null, days, scales: null };
}

/** The scenarios in which each factor is `slopes` times each of `shocks` from its mean. */
export function scenariosAlong(means: readonly number[], slopes: ArrayLike<number>, shocks: Float64Array): Scenarios {
  return { ...scenariosOf([shocks]), factors: means.map((mean, f) => ({ mean, size: slopes[f], shocks })) };
}

/** The legs' moves as those of one factor. */
function combined({ factors, count }: Scenarios, { legs }: Driver): FactorMoves {
  if (legs.length === 1) {
    const [{ factor, exponent }] = legs;
    const { mean, size, shocks } = factors[factor];
    return { mean: exponent * mean, size: exponent * size, shocks };
  }
  const total = new Float64Array(count);
  let mean = 0;
  for (const { factor, exponent } of legs) {
    mean += exponent * factors[factor].mean;
    addScaled(total, factors[factor].shocks, exponent * factors[factor].size);
  }
  return { mean, size: 1, shocks: total };
}

/** What an amount in each of some drivers earns in each scenario. This is the one place where positions are revalued. */
export function driverProfits(
  scenarios: Scenarios,
  drivers: readonly Driver[],
  amounts: ArrayLike<number>,
): Float64Array {
  const { count } = scenarios;
  const [profits, column, scales] = scratch(3, count);
  profits.fill(0);
  if (scenarios.scales) loaded(scales, scenarios.scales);
  else scales.fill(1);
  drivers.forEach((driver, d) => {
    if (amounts[d] === 0 || driver.legs.length === 0) return;
    const { mean, size, shocks } = combined(scenarios, driver);
    const add = driver.linear ? kernels.addMoves : kernels.addGrowth;
    add(profits.byteOffset, loaded(column, shocks), scales.byteOffset, count, amounts[d], mean, size);
  });
  return profits.slice();
}

/** The book's profit in each scenario. */
export function bookProfits(scenarios: Scenarios, { drivers }: BookLayout, { byDriver }: Exposures): Float64Array {
  return driverProfits(scenarios, drivers, byDriver);
}

/** The profit in each scenario of `amount` in one holding: its own, from a `Valuation`, or 1 for a unit of it. */
export function holdingProfits(scenarios: Scenarios, { drivers }: BookLayout, { terms }: Placed, amount: number) {
  return driverProfits(
    scenarios,
    terms.map(({ driver }) => drivers[driver]),
    terms.map(({ sign }) => sign * amount),
  );
}

/** Some of the scenarios, in the order given, without weights. */
export function scenariosAt(scenarios: Scenarios, places: Int32Array): Scenarios {
  const { factors, days, scales } = scenarios;
  const pick = (values: Float64Array) => {
    const picked = new Float64Array(places.length);
    for (let i = 0; i < places.length; i++) picked[i] = values[places[i]];
    return picked;
  };
  return {
    ...scenarios,
    count: places.length,
    factors: factors.map((moves) => ({ ...moves, shocks: pick(moves.shocks) })),
    weights: null,
    days: days && places.map((t) => days[t]),
    scales: scales && pick(scales),
  };
}
