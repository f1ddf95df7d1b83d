import { type Distribution, type Shocks, scratchShocks, termsAt } from "../distributions/distribution.ts";
import type { ReturnPaths } from "../forecasting/forecaster.ts";
import { kernels, onCopies, totals } from "../numerics/kernels.ts";
import type { Vector } from "../numerics/small-matrix.ts";
import type { Filtered } from "./process.ts";
import type { GarchSpec } from "./spec.ts";

// GARCH(1,1) and GJR(1,1) about a constant mean are most of all work, so they have kernels of their own. These give what
// quadratic.ts and arma.ts would. Parameters are mu, omega, alpha, beta, any gamma, and the distribution's.

export function isFirstOrder(spec: GarchSpec): boolean {
  const { process, archOrder, garchOrder, arOrder, maOrder, impliedVolatility } = spec;
  const isQuadratic = process === "GARCH" || process === "GJR";
  return isQuadratic && archOrder === 1 && garchOrder === 1 && arOrder + maOrder === 0 && !impliedVolatility;
}

/** News is `e (even e - odd |e|)`. */
function recursionOf({ process }: GarchSpec, params: Vector) {
  const odd = process === "GJR" ? params[4] / 2 : 0;
  return { mu: params[0], omega: params[1], even: params[2] + odd, odd, beta: params[3] };
}

export interface SampleMoments {
  readonly mean: number;
  /** With the divisor n. */
  readonly variance: number;
}

export function momentsOf(returns: Float64Array): SampleMoments {
  onCopies([returns], [], (values) => kernels.moments(values, returns.length));
  return { mean: totals()[0], variance: totals()[1] };
}

/**
 * Fills the residuals, and the variances to the day after them. Stored fits and simulations rest on the order of these
 * operations, which is that of quadratic.ts; the likelihood's kernel rounds otherwise.
 */
export function filterFirstOrder(spec: GarchSpec, params: Vector, returns: Float64Array, past: Filtered): void {
  const { mu, omega, even, odd, beta } = recursionOf(spec, params);
  const { residuals, variances, level } = past;
  let variance = spec.startUp === "PRESAMPLE" ? omega + even * level + beta * level : level;
  variances[0] = variance;
  for (let t = 0; t < returns.length; t++) {
    const e = returns[t] - mu;
    variance = omega + e * (even * e - odd * Math.abs(e)) + beta * variance;
    residuals[t] = e;
    variances[t + 1] = variance;
  }
}

/** The recursion over returns divided by `scale`, with its derivatives. */
export class FirstOrderSample {
  readonly #spec: GarchSpec;
  readonly #returns: Float64Array;
  readonly #unit: number;
  readonly #mean: number;
  readonly #variance: number;

  constructor(spec: GarchSpec, returns: Float64Array, scale: number, { mean, variance }: SampleMoments) {
    this.#spec = spec;
    this.#returns = returns;
    this.#unit = 1 / scale;
    this.#mean = mean / scale;
    this.#variance = variance / (scale * scale);
  }

  /** The mean squared residual. */
  level(params: Vector): number {
    return this.#variance + (params[0] - this.#mean) ** 2;
  }

  /** In the kernels' scratch columns. */
  #filter(params: Vector): Shocks {
    const { mu, omega, even, odd, beta } = recursionOf(this.#spec, params);
    const days = this.#returns.length;
    const shocks = scratchShocks(days);
    const [e, h] = termsAt(shocks);
    const level = this.level(params);
    const start = this.#spec.startUp === "PRESAMPLE" ? omega + (even + beta) * level : level;
    shocks.residuals.set(this.#returns);
    kernels.firstOrderForward(e, h, days, this.#unit, mu, omega, even, odd, beta, start);
    return shocks;
  }

  /** The derivatives of the first day's variance by mu, omega, even and beta. */
  #startSlopes(params: Vector): Vector {
    const { mu, even, beta } = recursionOf(this.#spec, params);
    const level = this.level(params);
    const byMu = 2 * (mu - this.#mean);
    return this.#spec.startUp === "PRESAMPLE" ? [(even + beta) * byMu, 1, level, level] : [byMu, 0, 0, 0];
  }

  largestShock(params: Vector): number {
    const { residuals, variances } = this.#filter(params);
    return Math.sqrt(kernels.largestSquare(residuals.byteOffset, variances.byteOffset, residuals.length));
  }

  /** The log-likelihood. Fills `byShape`, and the entries of `gradient` before the distribution's. */
  evaluate(params: Vector, density: Distribution, shape: Vector, byShape: number[], gradient?: number[]): number {
    const shocks = this.#filter(params);
    const value = density.logLikelihood(shape, shocks, byShape);
    if (!gradient) return value;

    const { even, odd, beta } = recursionOf(this.#spec, params);
    kernels.firstOrderBackward(...termsAt(shocks), even, odd, beta);
    const by = totals();
    const start = this.#startSlopes(params);
    gradient[0] = by[0] + by[5] * start[0];
    gradient[1] = by[1] + by[5] * start[1];
    gradient[2] = by[2] + by[5] * start[2];
    gradient[3] = by[4] + by[5] * start[3];
    if (this.#spec.process === "GJR") gradient[4] = (gradient[2] + by[3]) / 2;
    return value;
  }

  /** Fills each day's score for the parameters before the distribution's, by carrying the variance's slopes forwards. */
  fillScores(params: Vector, { residuals, variances, byResidual, byVariance }: Shocks, scores: Float64Array[]): void {
    const { even, odd, beta } = recursionOf(this.#spec, params);
    const [ofMu, ofOmega, ofAlpha, ofBeta] = scores;
    const ofGamma = this.#spec.process === "GJR" ? scores[4] : null;
    let [byMu, byOmega, byAlpha, byBeta] = this.#startSlopes(params);
    let byGamma = byAlpha / 2;
    for (let t = 0; t < residuals.length; t++) {
      const weight = byVariance[t];
      ofMu[t] = weight * byMu - byResidual[t];
      ofOmega[t] = weight * byOmega;
      ofAlpha[t] = weight * byAlpha;
      ofBeta[t] = weight * byBeta;
      if (ofGamma) ofGamma[t] = weight * byGamma;
      const e = residuals[t];
      const size = Math.abs(e);
      byMu = beta * byMu - 2 * (even * e - odd * size);
      byOmega = beta * byOmega + 1;
      byAlpha = beta * byAlpha + e * e;
      byBeta = beta * byBeta + variances[t];
      byGamma = beta * byGamma + (e * (e - size)) / 2;
    }
  }
}

export function firstOrderPaths(spec: GarchSpec, params: Vector, firstVariance: number, paths: number): ReturnPaths {
  const { mu, omega, even, odd, beta } = recursionOf(spec, params);
  const variances = new Float64Array(paths).fill(firstVariance);
  return {
    step: (shocks, out) =>
      onCopies([shocks, variances], [out, variances], (z, h) =>
        kernels.firstOrderStep(z, h, paths, mu, omega, even, odd, beta),
      ),
  };
}
