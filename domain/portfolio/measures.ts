/** One holding's part in a portfolio's risk. All are in the portfolio's log-return units, and losses are positive. */
export interface HoldingRisk {
  /** The VaR of the weighted holding on its own. */
  readonly standaloneValueAtRisk: number;
  /** Euler's shares: over the holdings, each kind sums to the portfolio's figure. */
  readonly volatilityContribution: number;
  readonly valueAtRiskContribution: number;
  readonly expectedShortfallContribution: number;
  /** The portfolio's VaR given that this holding loses exactly its own. */
  readonly coVaR: number;
  /** The same, less that given the holding's median return. */
  readonly deltaCoVaR: number;
}

export interface PortfolioMeasures {
  readonly volatility: number;
  readonly valueAtRisk: number;
  readonly expectedShortfall: number;
  readonly holdings: readonly HoldingRisk[];
}

/** A short position is in distress when its market rises. A weight of zero counts as long. */
export const sideOf = (weight: number) => (weight < 0 ? -1 : 1);
