import { countBefore } from "../calendar/day.ts";
import { DomainError, type Notice } from "../errors.ts";
import { asChances } from "../numerics/columns.ts";
import { dot, sum } from "../numerics/statistics.ts";
import { thinTailNotices } from "../risk/tail-loss.ts";
import { weightedTail } from "../risk/weighted-tail.ts";
import type { Factor } from "./factors.ts";
import type { BookLayout, Valuation } from "./layout.ts";
import { chancesOf } from "./measures.ts";
import { holdingProfits, type Scenarios, scenariosOf } from "./scenarios.ts";

export interface ShortfallQuestion {
  /** The market's place among the factors. */
  readonly market: number;
  readonly confidence: number;
  /** Whether its upper tail is meant, as for a yield. */
  readonly rise: boolean;
  /** The days over which losses are counted, from that of the market's move on. */
  readonly days: number;
}

export interface MarginalShortfall {
  /** The market's move at the edge of its tail, and its mean move within it. */
  readonly threshold: number;
  readonly meanMove: number;
  /** The mean loss of each holding of the layout. They sum to the book's. */
  readonly losses: number[];
  /** How many past days are in the tail. */
  readonly tailDays: number;
  readonly notices: Notice[];
}

const MIN_DAYS = 100;

/** The scenarios that replay a day on which the market had a move of its own, and not a holiday or a stand-in. */
export function ownScenarios({ days }: Scenarios, { history }: Pick<Factor, "history">): number[] {
  return days ? [...days.keys()].filter((t) => history.days[countBefore(history.days, days[t])] === days[t]) : [];
}

/**
 * Acharya, Pedersen, Philippon and Richardson's (2017) marginal expected shortfall: the mean loss over the scenarios in
 * the market's tail. `scenarios` are consecutive past days, so those after a fall hold what it did to markets that
 * had closed before it. Their `scales` fit the book's own correlations, and would make the market's tail depend on it.
 */
export function marginalShortfall(
  { scenarios, layout, valuation }: { scenarios: Scenarios; layout: BookLayout; valuation: Valuation },
  usable: readonly number[],
  { market, confidence, rise, days }: ShortfallQuestion,
): MarginalShortfall {
  const starts = usable.filter((t) => t + days <= scenarios.count);
  if (starts.length < MIN_DAYS) {
    throw new DomainError(
      "SERIES_TOO_SHORT",
      `${layout.factors[market].symbol} has moves on ${starts.length} of the book's days, and its tail needs ${MIN_DAYS}. ` +
        "Import more history, or choose another market.",
    );
  }
  const all = chancesOf(scenarios);
  const chances = asChances(Float64Array.from(starts, (t) => all[t]));
  const { mean, size, shocks } = scenarios.factors[market];
  const side = rise ? -1 : 1;
  const moves = Float64Array.from(starts, (t) => side * (mean + size * shocks[t]));
  const probability = 1 - confidence;
  const tail = weightedTail(moves, chances, probability);

  const worst = tail.worstFirst;
  const factors = scenarios.factors.map((each) => ({
    ...each,
    mean: days * each.mean,
    shocks: Float64Array.from(worst, (place) => sum(each.shocks.subarray(starts[place], starts[place] + days))),
  }));
  const inTail: Scenarios = { ...scenariosOf([]), count: worst.length, factors };
  let left = probability;
  const weights = Float64Array.from(worst, (place) => {
    const weight = Math.min(chances[place], left);
    left -= weight;
    return weight / probability;
  });
  return {
    threshold: side * tail.quantile(probability),
    meanMove: side * tail.tailMean(probability),
    // Adding zero turns -0 into 0.
    losses: layout.holdings.map(
      (placed, row) => -dot(weights, holdingProfits(inTail, layout, placed, valuation.amounts[row])) + 0,
    ),
    tailDays: weights.filter((weight) => weight > 1e-12).length,
    notices: thinTailNotices(tail.effectiveSize, confidence, "scenarios"),
  };
}
