import { standardNormal } from "../distributions/normal.ts";
import { StudentLaw } from "../distributions/student.ts";
import { inner, type Matrix, multiply, type Vector } from "../numerics/small-matrix.ts";
import { studentQuantile } from "../numerics/special.ts";
import { type PortfolioMeasures, sideOf } from "./measures.ts";

export interface Elliptical {
  readonly means: Vector;
  readonly volatilities: Vector;
  readonly correlation: Matrix;
  /** The degrees of freedom of a multivariate t; null for the normal. */
  readonly shape: number | null;
}

/** In closed form: a weighted sum has the same law, and so has one variable given another, with a degree more. */
export function ellipticalRisk(joint: Elliptical, weights: Vector, confidence: number): PortfolioMeasures {
  const { means, volatilities, correlation, shape } = joint;
  const probability = 1 - confidence;
  const law = shape === null ? standardNormal : new StudentLaw(shape);
  const [quantile, tailMean] = [law.quantile(probability), law.tailMean(probability)];
  const conditionalQuantile = (given: number) =>
    shape === null
      ? quantile
      : studentQuantile(probability, shape + 1) * Math.sqrt((shape - 2 + given ** 2) / (shape + 1));

  const exposures = weights.map((weight, i) => weight * volatilities[i]);
  // The portfolio's covariance with each market's standardised return.
  const loadings = multiply(correlation, exposures);
  const volatility = Math.sqrt(inner(exposures, loadings));
  const mean = inner(weights, means);
  return {
    volatility,
    valueAtRisk: -(mean + volatility * quantile),
    expectedShortfall: -(mean + volatility * tailMean),
    holdings: weights.map((weight, i) => {
      const share = (exposures[i] * loadings[i]) / volatility;
      const rest = Math.sqrt(Math.max(volatility ** 2 - loadings[i] ** 2, 0));
      const lossGiven = (z: number) => -(mean + loadings[i] * z + rest * conditionalQuantile(z));
      const coVaR = lossGiven(sideOf(weight) * quantile);
      return {
        standaloneValueAtRisk: -(weight * means[i] + Math.abs(exposures[i]) * quantile),
        volatilityContribution: share,
        valueAtRiskContribution: -(weight * means[i] + share * quantile),
        expectedShortfallContribution: -(weight * means[i] + share * tailMean),
        coVaR,
        deltaCoVaR: coVaR - lossGiven(0),
      };
    }),
  };
}
