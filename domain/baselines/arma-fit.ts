import { ArmaMean } from "../garch/arma.ts";
import { type Maximum, maximise } from "../numerics/likelihood.ts";
import { shifted } from "../numerics/problem.ts";
import { neweyWestSum } from "../numerics/regression.ts";
import type { Vector } from "../numerics/small-matrix.ts";
import { slopesOf } from "../numerics/standard-errors.ts";
import { dot, mean } from "../numerics/statistics.ts";

export interface ArmaForm {
  readonly arOrder: number;
  readonly maOrder: number;
  /** Without one, the first parameter is held at 0 and not reported. */
  readonly hasMean: boolean;
  /** What the values were divided by, to be of order one. */
  readonly unit: number;
}

/** Conditional least squares: the Gaussian likelihood with the variance profiled out, and no shocks before day one. */
export function fitArma(values: Float64Array, { arOrder, maOrder, hasMean, unit }: ArmaForm): Maximum {
  const model = new ArmaMean(arOrder, maOrder);
  const n = values.length;
  const names = model.parameters.map(({ name }) => name).slice(hasMean ? 0 : 1);
  const [residuals, byResidual] = [new Float64Array(n), new Float64Array(n)];
  const starts = model.starts(hasMean ? mean(values) : 0);
  // Volatility is persistent, so its peak lies where the two kinds of term nearly cancel, with AR the greater.
  if (arOrder > 0 && maOrder > 0) starts[1] = shifted(starts[1], 1 + arOrder, 0.12);

  /** The Gauss-Newton regression, from which least squares takes its errors. */
  const linearised = (params: Vector) => {
    const residualsAt = (at: Vector) => {
      model.filter(at, values, residuals);
      return residuals.slice();
    };
    const errors = residualsAt(params);
    return { errors, slopes: slopesOf(residualsAt, params), variance: dot(errors, errors) / (n - names.length) };
  };
  const maximum = maximise({
    ranges: hasMean ? model.parameters : model.parameters.with(0, { name: "mu", lower: 0, upper: 0 }),
    constraints: model.constraints,
    starts,
    natural: (params) => params.with(0, unit * params[0]),
    reported: { names, values: (params) => params.slice(hasMean ? 0 : 1) },
    evaluate(params, gradient) {
      const meanSquare = model.filter(params, values, residuals);
      const shocks = { residuals, byResidual: byResidual.fill(0) };
      if (gradient) model.backpropagate(params, values, shocks, -n / (2 * meanSquare), gradient);
      return -(n / 2) * Math.log(meanSquare);
    },
    scores(params) {
      const { errors, slopes, variance } = linearised(params);
      return slopes.map((column) => column.map((slope, t) => (-slope * errors[t]) / variance));
    },
    information(params) {
      const { slopes, variance } = linearised(params);
      return neweyWestSum(slopes, 0).map((row) => row.map((value) => value / variance));
    },
  });
  return { ...maximum, parameterCount: names.length };
}
