import type { ParameterRange } from "../numerics/parameter.ts";
import { type Vector, zeros } from "../numerics/small-matrix.ts";
import { dot, sum } from "../numerics/statistics.ts";
import { back, impulseResponse, LagWindow, recurBackward, recurForward, stationarityMargin } from "./lags.ts";
import { lagged } from "./process.ts";

const LARGEST_ROOT = 0.9999;

/**
 * The mean `r[t] = mu + sum ar_i (r[t-i] - mu) + sum ma_j e[t-j] + e[t]`, so that `mu` is the unconditional
 * mean. Before the sample, returns are at `mu` and residuals at zero.
 */
export class ArmaMean {
  readonly parameters: readonly ParameterRange[];
  /** Stationarity and invertibility, where the ranges do not already settle them. */
  readonly constraints: readonly ((params: Vector) => number)[];
  readonly #p: number;
  readonly #q: number;

  constructor(arOrder: number, maOrder: number) {
    this.#p = arOrder;
    this.#q = maOrder;
    const range = (name: string, order: number) => {
      const bound = order === 1 ? LARGEST_ROOT : 2 ** order;
      return lagged(name, order, -bound, bound);
    };
    this.parameters = [
      { name: "mu", lower: -Infinity, upper: Infinity },
      ...range("ar", arOrder),
      ...range("ma", maOrder),
    ];
    const margin = (weights: Vector) => stationarityMargin(weights) - (1 - LARGEST_ROOT);
    this.constraints = [
      ...(arOrder > 1 ? [(params: Vector) => margin(this.#ar(params))] : []),
      ...(maOrder > 1 ? [(params: Vector) => margin(this.#ma(params, -1))] : []),
    ];
  }

  #ar(params: Vector): number[] {
    return params.slice(1, 1 + this.#p);
  }

  #ma(params: Vector, sign = 1): number[] {
    return params.slice(1 + this.#p, 1 + this.#p + this.#q).map((weight) => sign * weight);
  }

  /** Starting values. With both kinds of term the likelihood is flat along ar = -ma, with a peak towards either end. */
  starts(sampleMean: number): number[][] {
    const along = (ar: number, ma: number) =>
      zeros(this.parameters.length).map((_, i) => (i === 0 ? sampleMean : i === 1 + this.#p ? ma : i === 1 ? ar : 0));
    return this.#p > 0 && this.#q > 0 ? [along(0, 0), along(0.9, -0.92), along(-0.85, 0.87)] : [along(0, 0)];
  }

  /** Fills `residuals`, and returns their mean square. */
  filter(params: Vector, returns: Float64Array, residuals: Float64Array): number {
    const mu = params[0];
    const n = returns.length;
    let squares = 0;
    for (let t = 0; t < n; t++) {
      const deviation = returns[t] - mu;
      residuals[t] = deviation;
      squares += deviation * deviation;
    }
    if (this.#p + this.#q === 0) return squares / n;
    for (let lag = 1; lag <= this.#p; lag++) {
      const weight = params[lag];
      for (let t = lag; t < n; t++) residuals[t] -= weight * (returns[t - lag] - mu);
    }
    recurForward(residuals, this.#ma(params, -1), 0);
    return dot(residuals, residuals) / n;
  }

  /** Turns derivatives by the residuals (consumed) and by their mean square into those by the parameters. */
  backpropagate(
    params: Vector,
    returns: Float64Array,
    { residuals, byResidual }: { residuals: Float64Array; byResidual: Float64Array },
    byMeanSquare: number,
    byParams: number[],
  ): void {
    const n = returns.length;
    const weight = (2 * byMeanSquare) / n;
    let total = 0;
    for (let t = 0; t < n; t++) {
      const by = byResidual[t] + weight * residuals[t];
      byResidual[t] = by;
      total += by;
    }
    if (this.#q > 0) {
      recurBackward(byResidual, residuals, this.#ma(params, -1), 0, 0, byParams, 1 + this.#p);
      for (let j = 1; j <= this.#q; j++) byParams[this.#p + j] *= -1;
      total = sum(byResidual);
    }
    const mu = params[0];
    byParams[0] = -total;
    for (let lag = 1; lag <= this.#p; lag++) {
      let byWeight = 0;
      for (let t = lag; t < n; t++) byWeight -= byResidual[t] * (returns[t - lag] - mu);
      total -= byResidual[lag - 1];
      byParams[lag] = byWeight;
      byParams[0] += params[lag] * total;
    }
  }

  /** Returns a step that turns one day's residuals on each path into that day's returns. */
  simulate(params: Vector, returns: Float64Array, residuals: Float64Array, paths: number) {
    const mu = params[0];
    const [ar, ma] = [this.#ar(params), this.#ma(params)];
    const deviations = new LagWindow(ar.length, paths, (lag) => back(returns, lag) - mu);
    const shocks = new LagWindow(ma.length, paths, (lag) => back(residuals, lag));
    return (today: Float64Array, out: Float64Array): void => {
      out.set(today);
      deviations.addTo(out, ar);
      shocks.addTo(out, ma);
      if (ar.length > 0) deviations.push(out);
      if (ma.length > 0) shocks.push(today);
      for (let i = 0; i < paths; i++) out[i] += mu;
    };
  }

  /** The expected return on each of the next `horizon` days. */
  forecast(params: Vector, returns: Float64Array, residuals: Float64Array, horizon: number): Float64Array {
    const expected = new Float64Array(horizon).fill(params[0]);
    if (this.#p + this.#q === 0) return expected;
    const step = this.simulate(params, returns, residuals, 1);
    const noNews = new Float64Array(1);
    for (let k = 0; k < horizon; k++) step(noNews, expected.subarray(k, k + 1));
    return expected;
  }

  /** Entry k is the effect of a unit shock on the return k days later; undefined for a constant mean. */
  shockResponse(params: Vector, horizon: number): Float64Array | undefined {
    return this.#p + this.#q === 0 ? undefined : impulseResponse([1, ...this.#ma(params)], this.#ar(params), horizon);
  }
}
