import type { Law, Shocks } from "../distributions/distribution.ts";
import type { ScaledLikelihood } from "../numerics/likelihood.ts";
import type { ParameterRange } from "../numerics/parameter.ts";
import { type Constraint, shifted } from "../numerics/problem.ts";
import { type Vector, zeros } from "../numerics/small-matrix.ts";
import { FirstOrderSample, isFirstOrder, momentsOf, type SampleMoments } from "./first-order.ts";
import type { LaggedImplied } from "./implied.ts";
import type { GarchModel } from "./model.ts";
import type { Inputs } from "./process.ts";

function columns(count: number, length: number): Float64Array[] {
  const block = new Float64Array(count * length);
  return Array.from({ length: count }, (_, i) => block.subarray(i * length, (i + 1) * length));
}

function logDensities(law: Law, { residuals, variances }: Shocks): Float64Array {
  const values = new Float64Array(residuals.length);
  for (let t = 0; t < values.length; t++) values[t] = law.logDensity(residuals[t] / Math.sqrt(variances[t]));
  return values;
}

/** The log-likelihood of one sample. It owns its working arrays, so an evaluation allocates nothing per day. */
export class GarchLikelihood implements ScaledLikelihood {
  readonly model: GarchModel;
  /** What the returns are divided by. */
  readonly scale: number;
  readonly scalingGain: number;
  readonly ranges: readonly ParameterRange[];
  readonly constraints: readonly Constraint[];
  readonly constrained: number;
  readonly kinked: readonly number[];
  readonly reported: ScaledLikelihood["reported"];
  readonly #given: Float64Array;
  readonly #moments: SampleMoments;
  #scaled?: Float64Array;
  readonly #implied?: LaggedImplied;
  /** Stands in for the mean and the process, in the models that have kernels. */
  readonly #firstOrder?: FirstOrderSample;
  #arrays?: Shocks;
  readonly #byProcess: number[];
  readonly #byShape: number[];

  constructor(
    model: GarchModel,
    returns: Float64Array,
    implied?: LaggedImplied,
    scale = 1,
    moments = momentsOf(returns),
  ) {
    const { process, distribution } = model;
    this.model = model;
    this.#implied = implied;
    this.#given = returns;
    this.#moments = moments;
    this.scale = scale;
    this.scalingGain = returns.length * Math.log(scale);
    this.ranges = model.parameters;
    this.constraints = [
      ...model.mean.constraints,
      ...process.constraints.map(
        (margin) => (params: Vector) => margin(model.processParams(params), model.law(params)),
      ),
    ];
    this.constrained = model.shapeOffset;
    this.kinked = process.kinked || distribution.kinked ? [...model.mean.parameters.keys()] : [];
    this.reported = model.reported;
    if (isFirstOrder(model.spec)) this.#firstOrder = new FirstOrderSample(model.spec, returns, scale, moments);
    this.#byProcess = zeros(process.parameters.length);
    this.#byShape = zeros(distribution.parameters.length);
  }

  /** On returns scaled to unit variance, so that nothing depends on their unit. `quotes` are of the implied volatility. */
  static scaled(model: GarchModel, returns: Float64Array, quotes?: Float64Array): GarchLikelihood {
    const moments = momentsOf(returns);
    const scale = Math.sqrt(moments.variance);
    return new GarchLikelihood(model, returns, model.lagImplied(quotes, returns.length, scale), scale, moments);
  }

  /** Scaled. This and the working arrays are made when first needed, since to allocate one costs two evaluations. */
  get returns(): Float64Array {
    if (!this.#scaled) {
      this.#scaled = new Float64Array(this.#given.length);
      for (let t = 0; t < this.#scaled.length; t++) this.#scaled[t] = this.#given[t] / this.scale;
    }
    return this.#scaled;
  }

  /** Starting values of the mean's parameters, the plainest first. */
  get meanStarts(): Vector[] {
    return this.model.mean.starts(this.#moments.mean / this.scale);
  }

  get #shocks(): Shocks {
    if (!this.#arrays) {
      const [residuals, variances, byResidual, byVariance] = columns(4, this.#given.length);
      this.#arrays = { residuals, variances, byResidual, byVariance };
    }
    return this.#arrays;
  }

  get starts(): Vector[] {
    const { model } = this;
    const [plainMean] = this.meanStarts;
    return model.process.starts.map((start) => [...plainMean, ...start, ...model.distribution.start]);
  }

  natural(params: Vector): number[] {
    return this.model.rescale(params, this.scale);
  }

  cusped(params: Vector): boolean {
    return this.model.process.cusped?.(this.model.processParams(params)) ?? false;
  }

  #filter(params: Vector, residuals: Float64Array, variances: Float64Array): Inputs {
    const { model } = this;
    const inputs = { level: this.#level(params, residuals), moment: model.moment(params), implied: this.#implied };
    model.process.filter(model.processParams(params), inputs, residuals, variances);
    return inputs;
  }

  /** The variance that starts the recursion. */
  level(params: Vector): number {
    return this.#firstOrder?.level(params) ?? this.#level(params, this.#shocks.residuals);
  }

  /** The same, and fills `residuals`. */
  #level(params: Vector, residuals: Float64Array): number {
    const { model } = this;
    const meanSquare = model.mean.filter(params, this.returns, residuals);
    return model.process.level?.(model.processParams(params), residuals) ?? meanSquare;
  }

  /** The size of the largest standardised residual. */
  largestShock(params: Vector): number {
    if (this.#firstOrder) return this.#firstOrder.largestShock(params);
    const { residuals, variances } = this.#shocks;
    this.#filter(params, residuals, variances);
    let largest = 0;
    for (let t = 0; t < residuals.length; t++) {
      const square = residuals[t] * residuals[t];
      if (square > largest * variances[t]) largest = square / variances[t];
    }
    return Math.sqrt(largest);
  }

  evaluate(params: Vector, gradient?: number[]): number {
    if (!this.#firstOrder) return this.evaluateByParts(params, gradient);
    const { model } = this;
    const value = this.#firstOrder.evaluate(params, model.distribution, model.shape(params), this.#byShape, gradient);
    gradient?.splice(model.shapeOffset, this.#byShape.length, ...this.#byShape);
    return value;
  }

  /** Forwards through mean, variance and density; then, for the gradient, backwards through the same parts. */
  evaluateByParts(params: Vector, gradient?: number[]): number {
    const { model } = this;
    const shocks = this.#shocks;
    const inputs = this.#filter(params, shocks.residuals, shocks.variances);
    const value = model.distribution.logLikelihood(model.shape(params), shocks, this.#byShape);
    if (!gradient) return value;

    const by = model.process.backpropagate(model.processParams(params), inputs, shocks, this.#byProcess);
    model.mean.backpropagate(params, this.returns, shocks, by.level, gradient);
    for (let i = model.processOffset; i < model.shapeOffset; i++)
      gradient[i] = this.#byProcess[i - model.processOffset];
    for (let i = model.shapeOffset; i < params.length; i++) {
      gradient[i] = this.#byShape[i - model.shapeOffset];
      if (by.moment === 0) continue;
      const step = 1e-4 * params[i];
      const change = model.moment(shifted(params, i, step)) - model.moment(shifted(params, i, -step));
      gradient[i] += (by.moment * change) / (2 * step);
    }
    return value;
  }

  /** Each day's contribution to the gradient: one column per parameter. */
  scores(params: Vector): Float64Array[] {
    const { model } = this;
    const n = this.returns.length;
    this.evaluateByParts(params);
    const { residuals, variances, byResidual, byVariance } = this.#shocks;
    const [movedResiduals, movedVariances, ...scores] = columns(params.length + 2, n);
    const cusped = this.cusped(params);
    this.#firstOrder?.fillScores(params, this.#shocks, scores);
    let densities: Float64Array | undefined;
    scores.forEach((score, i) => {
      if (this.#firstOrder && i < model.shapeOffset) return;
      // At a cusp the slope is unbounded, so the mean moves by about half a standard error.
      const step = cusped && i < model.processOffset ? 0.5 / Math.sqrt(n) : 1e-7 * Math.max(Math.abs(params[i]), 0.01);
      const moved = shifted(params, i, step);
      if (i < model.shapeOffset || model.process.moment) {
        this.#filter(moved, movedResiduals, movedVariances);
        for (let t = 0; t < n; t++) {
          const change =
            byResidual[t] * (movedResiduals[t] - residuals[t]) + byVariance[t] * (movedVariances[t] - variances[t]);
          score[t] = change / step;
        }
      }
      if (i < model.shapeOffset) return;
      densities ??= logDensities(model.law(params), this.#shocks);
      const there = logDensities(model.law(moved), this.#shocks);
      for (let t = 0; t < n; t++) score[t] += (there[t] - densities[t]) / step;
    });
    return scores;
  }
}
