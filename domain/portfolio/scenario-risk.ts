import type { Vector } from "../numerics/small-matrix.ts";
import { mean, sortedQuantile, sortedTailMean, sum, variance } from "../numerics/statistics.ts";
import { type PortfolioMeasures, sideOf } from "./measures.ts";
import { quantileLine } from "./quantile-line.ts";

export interface ScenarioRiskRequest {
  /** For each market, its return over the horizon in every scenario. */
  readonly scenarios: readonly Float64Array[];
  readonly weights: Vector;
  readonly confidence: number;
}

/** The risk of equally likely joint scenarios. */
export function scenarioRisk({ scenarios, weights, confidence }: ScenarioRiskRequest): PortfolioMeasures {
  const n = scenarios[0].length;
  const probability = 1 - confidence;
  const totals = new Float64Array(n);
  scenarios.forEach((returns, i) => {
    for (let t = 0; t < n; t++) totals[t] += weights[i] * returns[t];
  });
  const worstFirst = Int32Array.from(totals.keys()).sort((a, b) => totals[a] - totals[b]);
  const inOrder = (values: Float64Array) => Float64Array.from(worstFirst, (t) => values[t]);
  const sorted = inOrder(totals);
  const centre = mean(totals);
  const volatility = Math.sqrt(variance(totals));
  const quantile = sortedQuantile(sorted, probability);

  // One scenario says little about who caused the VaR, so those around it are averaged, with triangular weights.
  const rank = (n - 1) * probability;
  const reach = Math.max(rank / 2, 2);
  const kernel = sorted.map((_, t) => Math.max(0, 1 - Math.abs(t - rank) / reach));
  const nearQuantile = (values: Float64Array) => sum(values.map((value, t) => value * kernel[t])) / sum(kernel);
  // What that average misses is shared out by each holding's beta, which keeps the sum exact.
  const gap = quantile - nearQuantile(sorted);

  const holdings = scenarios.map((returns, i) => {
    const weight = weights[i];
    const ordered = inOrder(returns);
    const share = (weight * sum(ordered.map((value, t) => value * (sorted[t] - centre)))) / (n - 1) / volatility;
    const position = returns.map((value) => sideOf(weight) * value);
    const own = position.slice().sort();
    const distress = sortedQuantile(own, probability);
    const { intercept, slope } = quantileLine(position, totals, probability);
    return {
      standaloneValueAtRisk: -Math.abs(weight) * distress,
      volatilityContribution: share,
      valueAtRiskContribution: -(weight * nearQuantile(ordered) + (gap * share) / volatility),
      expectedShortfallContribution: -weight * sortedTailMean(ordered, probability),
      coVaR: -(intercept + slope * distress),
      deltaCoVaR: slope * (sortedQuantile(own, 0.5) - distress),
    };
  });
  return { volatility, valueAtRisk: -quantile, expectedShortfall: -sortedTailMean(sorted, probability), holdings };
}
