import type { Day } from "../../calendar/day.ts";
import type { Notice } from "../../errors.ts";
import { sum } from "../../numerics/statistics.ts";
import { BASIS_POINTS, type BookLayout, factorsOf, overValue, type Valuation } from "../layout.ts";
import type { Holding } from "../positions.ts";
import { holdingProfits, type Scenarios } from "../scenarios.ts";

// Money is in the book's currency, and a loss is a negative profit.

export interface StressedHolding {
  /** Its place among the book's holdings. */
  readonly row: number;
  readonly holding: Holding;
  /** The money that moves with its series; for a DV01, the DV01. */
  readonly exposure: number;
  readonly profit: number;
  /** The simple return of its price in its own currency, or for cash that of its currency. Null for a yield. */
  readonly change: number | null;
  /** The rise of its yield. Null for all else. */
  readonly basisPoints: number | null;
  /** Its move, or that of its currency, is a stand-in. */
  readonly estimated: boolean;
}

export interface PathPoint {
  readonly day: Day;
  /** Since the start of the span. */
  readonly profit: number;
}

export interface BookStress {
  /** What the book was worth before. */
  readonly value: number;
  readonly profit: number;
  /** Of the value, where that is positive. */
  readonly profitShare: number | null;
  /** All of them, cash too. */
  readonly holdings: readonly StressedHolding[];
  /** Of a replay, from its start to its end. Empty for a shock. */
  readonly path: readonly PathPoint[];
  /** The share of the positions' risk that a replay's data explain: 1 without stand-ins. Null for a shock. */
  readonly explainedShare: number | null;
  /** The series that it rests on, the largest first, and the days of them that were read. */
  readonly read: { readonly symbols: readonly string[]; readonly from: Day; readonly to: Day } | null;
  readonly notices: readonly Notice[];
}

/** Calendar days that are examined around those used, since a bad print shows only beside its neighbours. */
export const [READ_BEFORE, READ_AFTER] = [60, 5];

/** Each holding in a set of one scenario. */
export function stressHoldings(
  { layout, valuation }: { readonly layout: BookLayout; readonly valuation: Valuation },
  scenario: Scenarios,
  isEstimated: (factor: number) => boolean,
): Pick<BookStress, "value" | "profit" | "profitShare" | "holdings"> {
  const moves = scenario.factors.map(({ mean, size, shocks }) => mean + size * shocks[0] * (scenario.scales?.[0] ?? 1));
  const holdings = layout.holdings.map((placed, row): StressedHolding => {
    const { holding, factor, rates } = placed;
    const amount = valuation.amounts[row];
    const isYield = holding.kind === "DV01";
    const move = factor === null ? sum(rates.map((leg) => leg.exponent * moves[leg.factor])) : moves[factor];
    return {
      row,
      holding,
      exposure: isYield ? holding.dv01 : amount,
      profit: holdingProfits(scenario, layout, placed, amount)[0],
      change: isYield ? null : Math.expm1(move),
      basisPoints: isYield ? move * BASIS_POINTS : null,
      estimated: factorsOf(placed).some(isEstimated),
    };
  });
  const profit = sum(holdings.map((each) => each.profit));
  return { value: valuation.value, profit, profitShare: overValue(profit, valuation), holdings };
}

/** The first of the lowest points of a path: its start, if it never loses. */
export function worstPoint({ path }: Pick<BookStress, "path">): PathPoint | null {
  return path.length > 0 ? path.reduce((worst, point) => (point.profit < worst.profit ? point : worst)) : null;
}
