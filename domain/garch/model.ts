import type { Distribution, Law } from "../distributions/distribution.ts";
import { distributions } from "../distributions/families.ts";
import { DomainError } from "../errors.ts";
import type { Selection } from "../forecasting/selection.ts";
import type { ScaledLikelihood } from "../numerics/likelihood.ts";
import type { Curvature } from "../numerics/minimize.ts";
import type { ParameterRange } from "../numerics/parameter.ts";
import type { Vector } from "../numerics/small-matrix.ts";
import { ArmaMean } from "./arma.ts";
import { filterFirstOrder, isFirstOrder } from "./first-order.ts";
import { type ImpliedReversion, type LaggedImplied, lagImplied } from "./implied.ts";
import type { Filtered, VarianceProcess } from "./process.ts";
import { processes } from "./processes.ts";
import type { GarchSpec } from "./spec.ts";

/** All that is needed to filter and forecast, in the units of the returns. */
export interface GarchState {
  /** The mean's, then the process's, then the distribution's. `GarchModel.reported` gives those that users see. */
  readonly params: readonly number[];
  /** The mean squared residual of the estimation sample, kept so that later days cannot change the start-up. */
  readonly level: number;
  readonly implied?: ImpliedReversion;
  /** Where the spec asked for one. The parameters are those of its first candidate. */
  readonly selection?: Selection;
  /** For the next refit to start from. Only a fit without standard errors has it, and no forecast reads it. */
  readonly curvature?: Curvature;
}

/** The spec that a state's parameters belong to. */
export function fittedSpec(spec: GarchSpec, { selection }: GarchState): GarchSpec {
  return selection ? (selection.candidates[0].spec as GarchSpec) : spec;
}

/** A mean, a variance process and an error distribution, over one vector of parameters. */
export class GarchModel {
  readonly spec: GarchSpec;
  readonly mean: ArmaMean;
  readonly process: VarianceProcess;
  readonly distribution: Distribution;
  readonly parameters: readonly ParameterRange[];
  /** Where the process's and the distribution's parameters begin. */
  readonly processOffset: number;
  readonly shapeOffset: number;

  constructor(spec: GarchSpec) {
    if (spec.select) {
      throw new DomainError("UNSUPPORTED_OPTION", "This GARCH model must be named in full here: leave out `select`.");
    }
    this.spec = spec;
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

  /** The parameters as the literature writes them, where the search runs over others. */
  get reported(): ScaledLikelihood["reported"] {
    const { reported, parameters } = this.process;
    if (!reported) return undefined;
    const place = <Item>(all: readonly Item[], own: readonly Item[]) =>
      all.toSpliced(this.processOffset, parameters.length, ...own);
    const names = this.parameters.map(({ name }) => name);
    return { names: place(names, reported.names), values: (at) => place(at, reported.values(this.processParams(at))) };
  }

  /** The regressor, if the model has one, for returns divided by `scale`. */
  lagImplied(quotes: Float64Array | undefined, days: number, scale = 1): LaggedImplied | undefined {
    return this.spec.impliedVolatility ? lagImplied(quotes, days, scale) : undefined;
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

  /** Residuals and variances of `returns`, which begin where the estimation sample began. `quotes` are of the implied volatility. */
  filter(state: GarchState, returns: Float64Array, quotes?: Float64Array): Filtered {
    return this.filterForOrigins(state, returns, quotes)(returns.length);
  }

  /** Filters once, and gives the sample as it stood after any number of its days. */
  filterForOrigins(state: GarchState, returns: Float64Array, quotes?: Float64Array): (days: number) => Filtered {
    const { params, level, implied: reversion } = state;
    const residuals = new Float64Array(returns.length);
    const variances = new Float64Array(returns.length + 1);
    const implied = this.lagImplied(quotes, returns.length);
    if (isFirstOrder(this.spec)) {
      filterFirstOrder(this.spec, params, returns, { residuals, variances, level });
    } else {
      const inputs = { level, moment: this.moment(params), implied };
      this.mean.filter(params, returns, residuals);
      this.process.filter(this.processParams(params), inputs, residuals, variances);
    }
    return (days) => {
      const past = { residuals: residuals.subarray(0, days), variances: variances.subarray(0, days + 1), level };
      if (!implied || !reversion) return past;
      const { mean, decay } = reversion;
      const gap = implied.variances[days] - mean;
      return { ...past, impliedAhead: (ahead) => mean + gap * decay ** ahead };
    };
  }
}

const models = new WeakMap<GarchSpec, GarchModel>();

/** The model of a spec, made once: that costs more than a warm refit's search. */
export function modelOf(spec: GarchSpec): GarchModel {
  const model = models.get(spec) ?? new GarchModel(spec);
  models.set(spec, model);
  return model;
}

export function standardise({ residuals, variances }: Pick<Filtered, "residuals" | "variances">): Float64Array {
  const z = new Float64Array(residuals.length);
  for (let t = 0; t < z.length; t++) z[t] = residuals[t] / Math.sqrt(variances[t]);
  return z;
}
