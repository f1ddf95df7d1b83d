import { countBefore } from "../calendar/day.ts";
import { checkBetween } from "../checks.ts";
import { DomainError } from "../errors.ts";
import { residualCovariance } from "../network/penalised.ts";
import type { SpilloverData } from "../network/spillover-data.ts";
import { lagTermsOf, propagate, residualsOf } from "../network/var-paths.ts";
import { impacts } from "../network/variance-decomposition.ts";
import type { VarDynamics, VectorAutoregression } from "../network/vector-autoregression.ts";
import { inner, multiply, type Vector, zeros } from "../numerics/small-matrix.ts";
import { isConstant, sum } from "../numerics/statistics.ts";
import type { Assessment } from "./assess.ts";
import { rowsKnownOn } from "./factor-history.ts";
import { BASIS_POINTS, type BookLayout, type FactorId, type Valuation } from "./layout.ts";
import { bookProfits, holdingProfits, scenariosOf } from "./scenarios.ts";

// A VAR of a book's factors, and what it says in money. Its days are those of the book's scenarios, each factor's
// shocks at tomorrow's volatility, so that holidays, late listings and the size of a move are as in the book's risk.

/** A market with less of its own than this share of the days would show the links of its stand-ins. */
const LEAST_OWN = 0.5;

/** Refuses a market that is asked about by name, but has few moves of its own from the panel's row `start` on. */
export function checkOwnDays({ model, outlook }: Assessment, factor: number, start: number): void {
  const { symbol, model: kind } = model.factors[factor];
  if (kind === "CONSTANT") throw new DomainError("CONSTANT_SERIES", `${symbol} never moves. Choose another market.`);
  const days = outlook.rows - start;
  const own =
    rowsKnownOn(model.factors[factor], outlook.bookDay) -
    countBefore(model.factors[factor].history.days, model.panel.days[start]);
  if (own >= LEAST_OWN * days) return;
  throw new DomainError(
    "SERIES_TOO_SHORT",
    `${symbol} has moves on only ${own} of the book's last ${days} days. Import its daily history, or choose another date.`,
  );
}

/** The book's last `window` days, and the places among its factors of those that move. */
export function bookSample({ model, outlook }: Assessment, window: number): { data: SpilloverData; factors: number[] } {
  const start = Math.max(outlook.rows - window, 0);
  const days = model.panel.days.subarray(start, outlook.rows);
  const all = model.factors.map(({ symbol, kind }, f) => ({
    symbol,
    measure: kind === "YIELD" ? ("YIELD_CHANGE" as const) : ("RETURN" as const),
    days,
    values: model.panel.shocks[f].subarray(start, outlook.rows).map((shock) => shock * outlook.volatilities[f]),
  }));
  const factors = [...all.keys()].filter((f) => !isConstant(all[f].values));
  return { factors, data: { days, variables: factors.map((f) => all[f]) } };
}

export interface Senders {
  /** Of the VAR's residuals, never shrunk: that would understate a book of correlated holdings. */
  readonly covariance: number[][];
  /** Of the book's profit over the horizon, to first order, in money squared. */
  readonly variance: number;
  /** By market: the part of that which knowing its surprises would remove. The parts overlap. */
  readonly explained: number[];
}

/**
 * The generalised decomposition (Pesaran and Shin 1998) of the variance of a sum. A surprise e with m days to go adds
 * g[m]' e to the profit, where g[m] is the exposures times the responses summed over those days. So the variance is
 * the sum of g' S g, of which market j explains (S g)[j]^2 / S[j][j].
 */
export function varianceSenders(input: {
  autoregression: VectorAutoregression;
  columns: readonly Float64Array[];
  exposures: Vector;
  horizon: number;
}): Senders {
  const { autoregression, columns, exposures, horizon } = input;
  const size = columns.length;
  const covariance = autoregression.penalty
    ? residualCovariance(residualsOf(autoregression, columns), zeros(size).fill(autoregression.observations - 1))
    : autoregression.covariance;
  // The responses' transposes follow the transposed VAR.
  const transposed = autoregression.coefficients.map((matrix) => matrix.map((_, j) => matrix.map((row) => row[j])));
  const path = propagate(lagTermsOf(transposed), exposures, horizon);
  const [summed, explained] = [zeros(size), zeros(size)];
  let variance = 0;
  for (let day = 0; day < horizon; day++) {
    for (let j = 0; j < size; j++) summed[j] += path[day * size + j];
    const withBook = multiply(covariance, summed);
    variance += inner(summed, withBook);
    for (let j = 0; j < size; j++) explained[j] += withBook[j] ** 2 / covariance[j][j];
  }
  return { covariance, variance, explained };
}

/** At most one. */
export interface ShockSize {
  readonly change?: number | null;
  readonly basisPoints?: number | null;
  readonly size?: number | null;
}

const USUAL_SIZE = -3;
const MAX_SIZE = 1_000;

/** The move of a factor whose one-day surprise has the standard deviation `deviation`. */
export function moveOf(
  { symbol, kind }: FactorId,
  deviation: number,
  { change, basisPoints, size }: ShockSize,
): number {
  if ([change, basisPoints, size].filter((each) => each != null).length > 1) {
    throw new DomainError("CONFLICTING_OPTIONS", "Give one of `change`, `basisPoints` and `size`.");
  }
  if ((kind === "YIELD" ? change : basisPoints) != null) {
    const message = kind === "YIELD" ? "is a LEVEL, so give `basisPoints`" : "has returns, so give `change`";
    throw new DomainError("UNSUPPORTED_OPTION", `${symbol} ${message} or \`size\`.`);
  }
  if (change != null) return Math.log1p(checkBetween("change (-0.05 is a fall of 5%)", change, -1, 10));
  if (basisPoints != null) return checkBetween("basisPoints", basisPoints, -1e6, 1e6) / BASIS_POINTS;
  return deviation * checkBetween("size", size ?? USUAL_SIZE, -MAX_SIZE, MAX_SIZE);
}

export interface ShockCost {
  /** The book's, from the origin to each day's close. */
  readonly profits: Float64Array;
  /** Each holding's, to the last of them. */
  readonly byHolding: number[];
}

/** The book, revalued at the moves that are expected on and after a day on which `market` makes `move`. */
export function shockCost(input: {
  dynamics: VarDynamics;
  /** Each market's place among the layout's factors. */
  factors: readonly number[];
  layout: BookLayout;
  valuation: Valuation;
  market: number;
  move: number;
  days: number;
}): ShockCost {
  const { dynamics, factors, layout, valuation, market, move, days } = input;
  const impact = (impacts(dynamics.covariance, "GENERALIZED") as number[][])[market];
  const path = propagate(
    lagTermsOf(dynamics.coefficients),
    impact.map((value) => (value * move) / impact[market]),
    days,
  );
  const moves = layout.factors.map(() => new Float64Array(days));
  factors.forEach((f, i) => {
    for (let day = 0, total = 0; day < days; day++) moves[f][day] = total += path[day * factors.length + i];
  });
  const scenarios = scenariosOf(moves);
  const profits = bookProfits(scenarios, layout, valuation);
  if (!Number.isFinite(sum(profits))) {
    throw new DomainError("FORECAST_NOT_FINITE", `The shock overflows within ${days} days. Trace fewer days.`);
  }
  const byHolding = layout.holdings.map(
    (placed, row) => holdingProfits(scenarios, layout, placed, valuation.amounts[row])[days - 1],
  );
  return { profits, byHolding };
}
