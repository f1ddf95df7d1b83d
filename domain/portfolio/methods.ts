import { countBefore } from "../calendar/day.ts";
import type { ModelPlan } from "../catalog/plan.ts";
import { DomainError } from "../errors.ts";
import { ageWeightsOf, type BookModel, type BookOutlook, staleWidening } from "./book-model.ts";
import { correlationScales } from "./comovement.ts";
import type { JointDistribution } from "./dcc.ts";
import { movesOf } from "./factor-history.ts";
import { isSlow } from "./factors.ts";
import type { PortfolioMethod } from "./method-names.ts";
import type { Scenarios } from "./scenarios.ts";

/** How a book's scenarios are made. */
export interface MethodSettings {
  readonly method: PortfolioMethod;
  /** Each factor's own model. */
  readonly plan: ModelPlan;
  /** Null unless the method is DCC. */
  readonly distribution: JointDistribution | null;
  readonly horizon: number;
  /** Zero where nothing is simulated. */
  readonly paths: number;
  readonly seed: number;
}

export const isSimulated = ({ method, horizon }: Pick<MethodSettings, "method" | "horizon">): boolean =>
  horizon > 1 && method !== "HISTORICAL";

/** Days weigh as they do in the tail of each factor's model, so that a lone holding has that model's risk. */
export function weightsOf(model: BookModel, outlook: BookOutlook, { method, plan }: MethodSettings) {
  const isAged = plan.tail === "AGE_WEIGHTED" || plan.tail === "BLENDED";
  return method === "FILTERED_HISTORICAL" && isAged ? ageWeightsOf(model, outlook) : null;
}

/** Every past day once, at tomorrow's means and volatilities. */
export function filteredDays(model: BookModel, outlook: BookOutlook, settings: MethodSettings): Scenarios {
  const { rows, means, volatilities } = outlook;
  const widening = staleWidening(model, outlook, 1);
  const weights = weightsOf(model, outlook, settings);
  return {
    count: rows,
    factors: model.panel.shocks.map((shocks, f) => ({
      mean: means[f],
      size: volatilities[f] * widening[f],
      shocks: shocks.subarray(0, rows),
    })),
    weights,
    days: model.panel.days.subarray(0, rows),
    scales: settings.method === "FILTERED_HISTORICAL" ? correlationScales(model, outlook) : null,
    spreads: weights ? model.panel.agedSpreads : model.panel.spreads,
    law: settings.method === "FILTERED_HISTORICAL" ? model.law : null,
  };
}

const HISTORICAL_DAYS = 250;

/**
 * Writes a factor's moves as they were on the last past rows of the panel into `moves`, which holds zeros. Before its
 * history, stand-ins at today's volatility.
 */
function writePastMoves(moves: Float64Array, model: BookModel, outlook: BookOutlook, f: number): void {
  const { days, shocks } = model.panel;
  const factor = model.factors[f];
  const own = factor.history.days;
  const ownMoves = movesOf(factor);
  const { rows } = outlook;
  const start = rows - moves.length;
  const firstOwn = isSlow(factor) || own.length === 0 ? rows : Math.min(countBefore(days, own[0]), rows);
  let row = start;
  for (; row < firstOwn; row++) moves[row - start] = shocks[f][row] * outlook.volatilities[f];
  for (let t = countBefore(own, start > 0 ? days[start - 1] + 1 : days[0]); row < rows && t < own.length; ) {
    if (own[t] <= days[row]) moves[row - start] += ownMoves[t++];
    else row++;
  }
}

/** The moves over the last 250 spans of `horizon` days, which overlap, as they were. */
export function historicalDays(model: BookModel, outlook: BookOutlook, { horizon }: MethodSettings): Scenarios {
  const { rows } = outlook;
  const start = Math.max(rows - HISTORICAL_DAYS - horizon + 1, 0);
  const count = rows - start - horizon + 1;
  if (count < 2) {
    const message = `Historical simulation over ${horizon} days needs more than that many past days; there are ${rows}.`;
    throw new DomainError("SERIES_TOO_SHORT", `${message} Choose a shorter horizon, or another method.`);
  }
  const widening = staleWidening(model, outlook, horizon);
  // In one block, since making so short a column takes as long as filling it.
  const length = rows - start;
  const block = new Float64Array(model.factors.length * length);
  const factors = model.factors.map((_, f) => {
    const moves = block.subarray(f * length, (f + 1) * length);
    writePastMoves(moves, model, outlook, f);
    if (horizon > 1) for (let t = 0; t < count; t++) for (let day = 1; day < horizon; day++) moves[t] += moves[t + day];
    return { mean: 0, size: widening[f], shocks: moves.subarray(0, count) };
  });
  const days = model.panel.days.subarray(rows - count, rows);
  return { count, factors, weights: null, days, scales: null };
}

/** For a book whose positions are all zero, cancel, or cannot move. */
export function noScenarios({ factors }: BookModel): Scenarios {
  const still = factors.map(() => ({ mean: 0, size: 0, shocks: new Float64Array(2) }));
  return { count: 2, factors: still, weights: null, days: null, scales: null };
}

export const hasRisk = ({ shares }: BookModel): boolean => shares.some((share) => share > 0);
