import type { FittedLaw } from "../distributions/families.ts";
import { inner, type Matrix, multiply, type Vector } from "../numerics/small-matrix.ts";
import { studentQuantile } from "../numerics/special.ts";
import { type Distress, sideOf } from "./distress.ts";
import { lawPoints } from "./laws.ts";
import { type BookLayout, type Valuation, valueAlone } from "./layout.ts";
import type { Line } from "./measures.ts";
import { bookProfits, holdingProfits, scenariosAlong, scenariosOf } from "./scenarios.ts";

/** One day under a multivariate normal or t, which needs no simulation. */
export interface Elliptical {
  /** Of each factor's move. */
  readonly means: Vector;
  readonly volatilities: Vector;
  readonly correlation: Matrix;
  /** NORMAL or STUDENT_T. */
  readonly law: FittedLaw;
}

/** The line of exposures times moves: its volatility, and each move's expectation when it is one volatility up. */
export function ellipticalLine({ means, volatilities, correlation }: Elliptical, exposures: ArrayLike<number>) {
  const sizes = volatilities.map((volatility, f) => volatility * exposures[f]);
  const loadings = multiply(correlation, sizes);
  const volatility = Math.sqrt(Math.max(inner(sizes, loadings), 0));
  const slopes = loadings.map((each, f) => (volatility > 0 ? (volatilities[f] * each) / volatility : 0));
  return { means, volatility, slopes } satisfies Line;
}

/** Given one variable of a multivariate t, the others have a t with a degree more. */
export function ellipticalDistress(joint: Elliptical, layout: BookLayout, valuation: Valuation, confidence: number) {
  const { means } = joint;
  const shape = joint.law.shape.at(0) ?? null;
  const law = lawPoints(joint.law, confidence);
  const [quantile] = law.shocks;
  const unitQuantile = shape === null ? quantile : studentQuantile(1 - confidence, shape + 1);
  const quantileGiven = (z: number) =>
    unitQuantile * (shape === null ? 1 : Math.sqrt((shape - 2 + z * z) / (shape + 1)));
  const book = ellipticalLine(joint, valuation.byFactor);
  return layout.holdings.map((placed, i): Distress => {
    const amount = valuation.amounts[i];
    const own = ellipticalLine(joint, valueAlone(layout, placed, sideOf(amount)).byFactor);
    const explained = inner(own.slopes, Array.from(valuation.byFactor));
    const rest = Math.sqrt(Math.max(book.volatility ** 2 - explained ** 2, 0));
    const moves = means.map((mean, f) => {
      const slope =
        rest > 1e-6 * book.volatility ? (book.volatility * book.slopes[f] - explained * own.slopes[f]) / rest : 0;
      return Float64Array.of(own.volatility > 0 ? quantile : 0, 0).map(
        (z) => mean + own.slopes[f] * z + slope * (own.volatility > 0 ? quantileGiven(z) : quantile),
      );
    });
    const [inDistress, atMedian] = bookProfits(scenariosOf(moves), layout, valuation);
    const [alone] = holdingProfits(
      scenariosAlong(means, own.slopes, law.shocks.subarray(0, 1)),
      layout,
      placed,
      amount,
    );
    return { standaloneValueAtRisk: 0 - alone, coVaR: 0 - inDistress, deltaCoVaR: atMedian - inDistress };
  });
}
