import type { FittedLaw } from "../distributions/families.ts";
import { isConstant } from "../numerics/statistics.ts";
import { averageLaw } from "./laws.ts";
import { type BookLayout, valueAlone } from "./layout.ts";
import { bookLosses, lossesOf } from "./measures.ts";
import { quantileLine } from "./quantile-line.ts";
import { bookProfits, type Scenarios } from "./scenarios.ts";

/** A holding in distress. It takes a regression for each holding, so it is worked out only where it is asked for. */
export interface Distress {
  /** The VaR of the holding on its own. */
  readonly standaloneValueAtRisk: number;
  /** The book's VaR given that this holding loses exactly its own. */
  readonly coVaR: number;
  /** The same, less that given the holding's median profit. */
  readonly deltaCoVaR: number;
}

/** A short position is in distress when its market rises. A position of zero counts as long. */
export const sideOf = (amount: number): number => (amount < 0 ? -1 : 1);

/** Some of a book's holdings, with the moves and laws of their factors alone. */
export interface DistressRequest {
  readonly layout: BookLayout;
  readonly amounts: readonly number[];
  readonly scenarios: Scenarios;
  readonly factors: readonly { readonly law: FittedLaw | null }[];
  /** The whole book's. */
  readonly profits: Float64Array;
  readonly valueAtRisk: number;
  readonly confidence: number;
}

export function holdingsInDistress(request: DistressRequest): Distress[] {
  const { layout, amounts, scenarios, factors, profits, valueAtRisk, confidence } = request;
  const worst = Math.max(valueAtRisk, -profits.reduce((a, b) => Math.min(a, b)));
  return layout.holdings.map((placed, i) => {
    const unit = valueAlone(layout, placed, sideOf(amounts[i]));
    const sizes = unit.byFactor.map((exposure, f) => Math.abs(exposure) * scenarios.factors[f].size);
    // The book's correlations and law are not this holding's.
    const alone = { ...scenarios, scales: null, law: scenarios.law && averageLaw(factors, sizes, unit.byFactor) };
    const [{ valueAtRisk: own }] = bookLosses(alone, layout, unit, [confidence]);
    const standaloneValueAtRisk = Math.abs(amounts[i]) * own + 0;
    const within = bookProfits(scenarios, layout, unit);
    if (isConstant(within)) return { standaloneValueAtRisk, coVaR: valueAtRisk, deltaCoVaR: 0 };
    const { intercept, slope } = quantileLine(within, profits, 1 - confidence);
    // A line knows no floor, such as the value of a long book.
    const given = (loss: number) => Math.min(slope * loss - intercept, worst) + 0;
    const [median] = lossesOf(within, scenarios.weights, [0.5]);
    return { standaloneValueAtRisk, coVaR: given(own), deltaCoVaR: given(own) - given(median.valueAtRisk) };
  });
}
