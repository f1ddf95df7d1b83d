import type { Parameter } from "../forecasting/forecaster.ts";
import { ArmaMean } from "../garch/arma.ts";
import { freeCoordinates, type Minimum, minimize } from "../numerics/minimize.ts";
import { type Problem, shifted } from "../numerics/problem.ts";
import { classicCovariance, hacCovariance, leastSquares } from "../numerics/regression.ts";
import type { Vector } from "../numerics/small-matrix.ts";
import { mean } from "../numerics/statistics.ts";

/** An ARMA model of values scaled to be of order one. */
export interface ArmaFit extends Minimum {
  readonly model: ArmaMean;
  readonly problem: Problem;
  readonly values: Float64Array;
  readonly aic: number;
}

/** Conditional least squares: the Gaussian likelihood with the variance profiled out, and no shocks before day one. */
export function fitArma(values: Float64Array, arOrder: number, maOrder: number, hasMean: boolean): ArmaFit {
  const model = new ArmaMean(arOrder, maOrder);
  const n = values.length;
  const [residuals, byResidual] = [new Float64Array(n), new Float64Array(n)];
  const bound = (side: "lower" | "upper") => model.parameters.map((range, i) => (i > 0 || hasMean ? range[side] : 0));
  const problem: Problem = {
    lower: bound("lower"),
    upper: bound("upper"),
    constraints: model.constraints,
    evaluate(x, gradient) {
      const meanSquare = model.filter(x, values, residuals);
      if (gradient) {
        model.backpropagate(x, values, { residuals, byResidual: byResidual.fill(0) }, n / (2 * meanSquare), gradient);
      }
      return meanSquare > 0 ? (n / 2) * Math.log(meanSquare) : Infinity;
    },
  };
  const starts = model.starts(hasMean ? mean(values) : 0);
  // Volatility is persistent, so its peak lies where the two kinds of term nearly cancel, with AR the greater.
  if (arOrder > 0 && maOrder > 0) starts[1] = shifted(starts[1], 1 + arOrder, 0.12);
  const best = starts
    .map((start) => minimize(problem, start))
    .reduce((a, b) => ((a.converged === b.converged ? b.value < a.value : b.converged) ? b : a));
  return { ...best, model, problem, values, aic: 2 * best.value + 2 * (arOrder + maOrder + Number(hasMean)) };
}

/** The estimates, with the standard errors of the Gauss-Newton regression. `unit` scales the mean back. */
export function armaParameters({ model, problem, values, x }: ArmaFit, unit: number, inference: boolean): Parameter[] {
  const residualsAt = (params: Vector) => {
    const residuals = new Float64Array(values.length);
    model.filter(params, values, residuals);
    return residuals;
  };
  const free = inference ? freeCoordinates(problem, x) : [];
  const slopes = free.map((i) => {
    const below = residualsAt(shifted(x, i, -1e-6));
    return residualsAt(shifted(x, i, 1e-6)).map((above, t) => (above - below[t]) / 2e-6);
  });
  const regression = free.length > 0 ? leastSquares(residualsAt(x), slopes) : null;
  const classic = regression && classicCovariance(regression);
  const robust = regression && hacCovariance(regression, slopes, 0);
  return model.parameters.flatMap(({ name }, i) => {
    if (problem.lower[i] === problem.upper[i]) return [];
    const [at, scale] = [free.indexOf(i), i === 0 ? unit : 1];
    const error = (covariance: number[][] | null) =>
      covariance && at >= 0 ? scale * Math.sqrt(covariance[at][at]) : null;
    return [{ name, estimate: scale * x[i], standardError: error(classic), robustStandardError: error(robust) }];
  });
}
