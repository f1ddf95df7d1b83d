import type { Day } from "../calendar/day.ts";
import { estimate } from "../garch/estimate.ts";
import { GarchLikelihood } from "../garch/likelihood.ts";
import { GarchModel, type GarchState } from "../garch/model.ts";
import { type GarchSpec, garchSpec } from "../garch/spec.ts";
import { likelihoodProblem } from "../numerics/likelihood.ts";
import { approach } from "../numerics/minimize.ts";
import { flip } from "../numerics/parameter.ts";
import type { Matrix, Vector } from "../numerics/small-matrix.ts";
import { isConstant, mean, variance } from "../numerics/statistics.ts";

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

/** The gain in log-likelihood that a candidate's first search may leave, and the AIC within which it gets a second. */
const ROUGH = 1e-3;
const CLOSE_RACE = 0.05;
/** A variance this far below its average feeds on repeated prices, where the likelihood has no true maximum. */
const COLLAPSED = 1e-5;

type Candidate = (typeof CANDIDATES)[number];

/** Roughly fits every candidate to returns of unit variance. Each ARMA mean starts from the fit with a constant one. */
function rankCandidates(returns: Float64Array): { candidate: Candidate; params: Vector; aic: number }[] {
  const ranked = [];
  let plain: { places: number[]; x: Vector; inverse: Matrix } | undefined;
  for (const candidate of CANDIDATES) {
    const { model, places, orders } = candidate;
    const terms = orders.arOrder + orders.maOrder;
    const problem = likelihoodProblem(new GarchLikelihood(model, returns));
    const base = terms > 0 ? plain : undefined;
    const at = places.map((place) => base?.places.indexOf(place) ?? -1);
    const start = base
      ? at.map((i) => base.x[i] ?? 0)
      : flip(model.parameters, [
          ...model.mean.starts(mean(returns))[0],
          ...model.process.starts[0],
          ...model.distribution.start,
        ]);
    // A single new term has a curvature of about the number of days. Two form a ridge, which must be measured.
    const curvature =
      base && terms === 1
        ? at.map((i, row) => at.map((j, column) => base.inverse[i]?.[j] ?? Number(row === column) / returns.length))
        : undefined;
    const found = approach(problem, start, ROUGH, curvature);
    if (terms === 0) plain = found ? { ...found, places } : undefined;
    if (found)
      ranked.push({ candidate, params: flip(model.parameters, found.x), aic: 2 * (places.length + found.value) });
  }
  return ranked.sort((a, b) => a.aic - b.aic);
}

/**
 * ARMA(p,q)-GARCH(1,s) with skew-t errors, with p, q and s from {0, 1} by AIC (Huang, Chiang and Lin 2021).
 * Only the leaders are taken to a checked optimum. Nothing is carried over from another window, so a fit depends
 * on its returns alone, however a study is split up.
 */
export function fitMarginal(returns: Float64Array, firstDay: Day, lastDay: Day): Marginal {
  const unfitted = { ...CANDIDATES[0].orders, params: FULL_NAMES.map(() => NaN), level: NaN, logLikelihood: NaN };
  let best: Marginal = { ...unfitted, firstDay, lastDay, status: "NONE" };
  if (isConstant(returns)) return best;
  const scale = Math.sqrt(variance(returns, 0));
  let bestScore = Infinity;
  for (const { candidate, params: rough, aic } of rankCandidates(returns.map((value) => value / scale))) {
    if (aic > bestScore + CLOSE_RACE) break;
    const { orders, model, places } = candidate;
    const warmStart = model.rescale(rough, scale);
    const { logLikelihood, converged, state, optimum } = estimate(model, returns, { warmStart, restarts: false });
    const collapsed = model.filter(state, returns).variances.some((value) => value < COLLAPSED * state.level);
    const checked = converged && !collapsed;
    // Any checked optimum goes before one that is not.
    const score = 2 * (places.length + optimum.value) + (checked ? 0 : 1e9);
    if (!(score < bestScore)) continue;
    bestScore = score;
    const params = FULL_NAMES.map((_, place) => state.params[places.indexOf(place)] ?? 0);
    const status = checked ? "CONVERGED" : "NOT_CONVERGED";
    best = { ...orders, params, level: state.level, logLikelihood, firstDay, lastDay, status };
  }
  return best;
}
