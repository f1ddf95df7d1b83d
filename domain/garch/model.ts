import type { Distribution, Law } from "../distributions/distribution.ts";
import { distributions } from "../distributions/families.ts";
import type { ParameterRange } from "../numerics/parameter.ts";
import type { Vector } from "../numerics/small-matrix.ts";
import { ArmaMean } from "./arma.ts";
import type { Filtered, VarianceProcess } from "./process.ts";
import { processes } from "./processes.ts";
import type { GarchSpec } from "./spec.ts";

/** All that is needed to filter and forecast, in the units of the returns. */
export interface GarchState {
  /** The mean's, then the process's, then the distribution's. */
  readonly params: readonly number[];
  /** The mean squared residual of the estimation sample, kept so that later days cannot change the start-up. */
  readonly level: number;
}

/** A mean, a variance process and an error distribution, over one vector of parameters. */
export class GarchModel {
  readonly mean: ArmaMean;
  readonly process: VarianceProcess;
  readonly distribution: Distribution;
  readonly parameters: readonly ParameterRange[];
  /** Where the process's and the distribution's parameters begin. */
  readonly processOffset: number;
  readonly shapeOffset: number;

  constructor(spec: GarchSpec) {
    this.mean = new ArmaMean(spec.arOrder, spec.maOrder);
    this.process = processes[spec.process](spec);
    this.distribution = distributions[spec.distribution];
    this.parameters = [...this.mean.parameters, ...this.process.parameters, ...this.distribution.parameters];
    this.processOffset = this.mean.parameters.length;
    this.shapeOffset = this.processOffset + this.process.parameters.length;
  }

  processParams(params: Vector): number[] {
    return params.slice(this.processOffset, this.shapeOffset);
  }

  shape(params: Vector): number[] {
    return params.slice(this.shapeOffset);
  }

  law(params: Vector): Law {
    return this.distribution.law(this.shape(params));
  }

  /** The moment of the error distribution that the process uses. */
  moment(params: Vector): number {
    return this.process.moment?.(this.law(params)) ?? 0;
  }

  persistence(params: Vector): number {
    return this.process.persistence(this.processParams(params), this.law(params));
  }

  /** The parameters of the same model for returns multiplied by `scale`. */
  rescale(params: Vector, scale: number): number[] {
    return [
      params[0] * scale,
      ...params.slice(1, this.processOffset),
      ...this.process.rescale(this.processParams(params), scale),
      ...this.shape(params),
    ];
  }

  /** Residuals and variances of `returns`, which begin where the estimation sample began. */
  filter({ params, level }: GarchState, returns: Float64Array): Filtered {
    const residuals = new Float64Array(returns.length);
    const variances = new Float64Array(returns.length + 1);
    this.mean.filter(params, returns, residuals);
    this.process.filter(this.processParams(params), { level, moment: this.moment(params) }, residuals, variances);
    return { residuals, variances };
  }
}

export function standardise({ residuals, variances }: Filtered): Float64Array {
  const z = new Float64Array(residuals.length);
  for (let t = 0; t < z.length; t++) z[t] = residuals[t] / Math.sqrt(variances[t]);
  return z;
}
