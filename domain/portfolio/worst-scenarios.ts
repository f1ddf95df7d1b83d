import type { Day } from "../calendar/day.ts";
import type { Assessment } from "./assess.ts";
import { isElliptical } from "./futures.ts";
import { chancesOf } from "./measures.ts";
import { hasRisk } from "./methods.ts";
import { bookProfits, scenariosAt } from "./scenarios.ts";
import { type StressedHolding, stressHoldings } from "./stress/result.ts";

export interface WorstScenario {
  readonly profit: number;
  /** Made when asked for, since a large book has thousands in each. */
  holdings(): readonly StressedHolding[];
  /** The past day that it is made from, or the last of several. Null for a simulated path. */
  readonly day: Day | null;
  readonly chance: number;
}

/** The worst first. Null for one day of a DCC, which has no scenarios. */
export function worstScenarios({ futures, model, outlook }: Assessment, count: number): WorstScenario[] | null {
  if (isElliptical(futures)) return null;
  if (!hasRisk(model)) return [];
  const book = { layout: model.layout, valuation: outlook.valuation };
  const profits = bookProfits(futures, book.layout, book.valuation);
  const chances = chancesOf(futures);
  const worst = [...profits.keys()].sort((a, b) => profits[a] - profits[b]).slice(0, count);
  return worst.map((t) => {
    const day = futures.days?.[t] ?? null;
    const isFilled = (f: number) => day !== null && day < (model.factors[f].history.days[0] ?? Infinity);
    const holdings = () => stressHoldings(book, scenariosAt(futures, Int32Array.of(t)), isFilled).holdings;
    return { profit: profits[t], holdings, day, chance: chances[t] };
  });
}
