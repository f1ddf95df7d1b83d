import type { Day } from "../calendar/day.ts";
import { estimate } from "../garch/estimate.ts";
import { GarchModel, type GarchState } from "../garch/model.ts";
import { type GarchSpec, garchSpec } from "../garch/spec.ts";

/** The fewest returns that a market's own model is fitted to. */
export const MIN_WINDOW = 100;

interface Orders {
  readonly arOrder: number;
  readonly maOrder: number;
  readonly garchOrder: number;
}

/** One market's ARMA-GARCH over a window. `params` are those of `FULL_MODEL`, zero where its orders lack the term. */
export interface Marginal extends Orders, GarchState {
  readonly firstDay: Day;
  readonly lastDay: Day;
  readonly logLikelihood: number;
  /** KEPT: the window could not be fitted, and these are the parameters of the one before. NONE: it is constant. */
  readonly status: "CONVERGED" | "NOT_CONVERGED" | "KEPT" | "NONE";
}

export function specOf({ arOrder, maOrder, garchOrder }: Orders): GarchSpec {
  return garchSpec({ arOrder, maOrder, garchOrder, distribution: "SKEW_T" });
}

const modelOf = (orders: Orders) => new GarchModel(specOf(orders));

/** mu, ar1, ma1, omega, alpha1, beta1, skew, shape. It nests every candidate. */
export const FULL_MODEL = modelOf({ arOrder: 1, maOrder: 1, garchOrder: 1 });
const FULL_NAMES = FULL_MODEL.parameters.map(({ name }) => name);

const CANDIDATES = [1, 0].flatMap((garchOrder) =>
  [
    { arOrder: 0, maOrder: 0, garchOrder },
    { arOrder: 1, maOrder: 0, garchOrder },
    { arOrder: 0, maOrder: 1, garchOrder },
    { arOrder: 1, maOrder: 1, garchOrder },
  ].map((orders) => {
    const model = modelOf(orders);
    return { orders, model, places: model.parameters.map(({ name }) => FULL_NAMES.indexOf(name)) };
  }),
);

/** The estimates that a fit's orders include, by name. */
export function namedParameters(fit: Marginal): [name: string, value: number][] {
  return modelOf(fit).parameters.map(({ name }) => [name, fit.params[FULL_NAMES.indexOf(name)]]);
}

/** Prices that grow at a fixed rate give returns that differ by rounding alone. */
export function isConstant(values: Float64Array): boolean {
  return !values.some((value) => Math.abs(value - values[0]) > 1e-9 * Math.abs(values[0]));
}

/**
 * ARMA(p,q)-GARCH(1,s) with skew-t errors, with p, q and s from {0, 1} by AIC (Huang, Chiang and Lin 2021).
 * Each ARMA mean starts from the fit with a constant one, so it fits at least as well. Nothing is carried over
 * from another window: a fit depends on its returns alone, however a study is split up.
 */
export function fitMarginal(returns: Float64Array, firstDay: Day, lastDay: Day): Marginal {
  const unfitted = { ...CANDIDATES[0].orders, params: FULL_NAMES.map(() => NaN), level: NaN, logLikelihood: NaN };
  let best: Marginal = { ...unfitted, firstDay, lastDay, status: "NONE" };
  if (isConstant(returns)) return best;
  let bestScore = Infinity;
  let nested: number[] = [];
  for (const { orders, model, places } of CANDIDATES) {
    const plain = orders.arOrder + orders.maOrder === 0;
    const warmStart = plain ? undefined : places.map((place) => nested[place]);
    const found = estimate(model, returns, { warmStart, restarts: false });
    const { logLikelihood, converged, state } = found;
    const params = FULL_NAMES.map((_, place) => state.params[places.indexOf(place)] ?? 0);
    if (plain) nested = params;
    // Any checked optimum goes before one that is not.
    const score = 2 * places.length - 2 * logLikelihood + (converged ? 0 : 1e9);
    if (!(score < bestScore)) continue;
    bestScore = score;
    const status = converged ? "CONVERGED" : "NOT_CONVERGED";
    best = { ...orders, params, level: state.level, logLikelihood, firstDay, lastDay, status };
  }
  return best;
}
