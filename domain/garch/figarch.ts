import { convolve, fractionalWeights } from "../numerics/convolution.ts";
import type { Vector } from "../numerics/small-matrix.ts";
import { sum } from "../numerics/statistics.ts";
import { addImplied, byImpliedWeight, impliedWeight } from "./implied.ts";
import { back, recurBackward, recurForward } from "./lags.ts";
import { type Filtered, lagged, type VarianceProcess } from "./process.ts";
import { type GarchSpec, presetDays } from "./spec.ts";

/** Where `(1 - L)^d` is cut off, as in rugarch and arch. */
const TRUNCATION = 1000;

// Omega, alpha, beta and d.
const STARTS = [
  [0.03, 0.1, 0.45, 0.5],
  [0.1, 0.1, 0.2, 0.25],
  [0.01, 0.05, 0.8, 0.85],
  [1, 0, 0, 0],
];

/** Simulated days are pooled once they are this many times older than the pool is long. */
const POOLING_AGE = 12;

/**
 * The squared residuals of simulated days, on many paths. The weights of old days hardly differ, so those are
 * pooled in ever longer blocks, and a thousand lags take some seventy columns.
 */
class PooledSquares {
  /** Newest first. */
  readonly #blocks: { days: number; sums: Float64Array }[] = [];
  readonly #spare: Float64Array[] = [];

  push(residuals: Float64Array): void {
    const blocks = this.#blocks;
    const sums = this.#spare.pop() ?? new Float64Array(residuals.length);
    for (let i = 0; i < sums.length; i++) sums[i] = residuals[i] * residuals[i];
    blocks.unshift({ days: 1, sums });
    for (let b = 0, age = 0; b + 1 < blocks.length; age += blocks[b++].days) {
      const [block, older, oldest] = [blocks[b], blocks[b + 1], blocks[b + 2]];
      if (older.days !== block.days || oldest?.days === block.days || age < 2 * POOLING_AGE * block.days) continue;
      for (let i = 0; i < sums.length; i++) block.sums[i] += older.sums[i];
      block.days += older.days;
      this.#spare.push(older.sums);
      blocks.splice(b + 1, 1);
    }
  }

  /** Adds the squares to `out`, the newest with `weights[1]`. */
  addTo(out: Float64Array, weights: Float64Array): void {
    let lag = 1;
    for (const { days, sums } of this.#blocks) {
      const weight = sum(weights.subarray(lag, lag + days)) / days;
      for (let i = 0; i < out.length; i++) out[i] += weight * sums[i];
      lag += days;
    }
  }
}

/**
 * Baillie, Bollerslev and Mikkelsen (1996): `h[t] = omega + beta h[t-1] + (1 - beta L - (1 - alpha L)(1 - L)^d) e[t]^2`.
 * Alpha is their phi. The constraints keep every weight positive, and are those of arch.
 */
export function figarch(spec: GarchSpec): VarianceProcess {
  const { archOrder: p, garchOrder: q } = spec;
  const first = presetDays(spec);
  const split = (params: Vector) => ({
    omega: params[0],
    alpha: p > 0 ? params[1] : 0,
    beta: q > 0 ? params[1 + p] : 0,
    d: params[1 + p + q],
    theta: params[2 + p + q] ?? 0,
  });
  const ofDifference = (series: Float64Array, alpha: number) => {
    const weights = new Float64Array(TRUNCATION + 2);
    for (let k = 1; k < weights.length; k++) weights[k] = alpha * series[k - 1] - (k <= TRUNCATION ? series[k] : 0);
    return weights;
  };
  /** Entry k is the weight of the squared residual k days back. */
  const newsWeights = (params: Vector) => {
    const { alpha, beta, d } = split(params);
    const weights = ofDifference(fractionalWeights(d, TRUNCATION + 1).weights, alpha);
    weights[1] -= beta;
    return weights;
  };
  /** Squares less the level, so that the days before the sample are zeros. */
  const excessSquares = (residuals: Float64Array, level: number) => {
    const excess = new Float64Array(residuals.length);
    for (let t = 0; t < excess.length; t++) excess[t] = residuals[t] * residuals[t] - level;
    return excess;
  };
  /** What is known at the origin of the variance on day `k + 1` after it. */
  const knownPart = (params: Vector, weights: Float64Array, past: Filtered, k: number) => {
    const { omega, theta } = split(params);
    const { residuals, level } = past;
    let total = omega + theta * (past.impliedAhead?.(k) ?? 0);
    for (let lag = k + 1; lag < weights.length; lag++) {
      const t = residuals.length + k - lag;
      total += weights[lag] * (t >= 0 ? residuals[t] * residuals[t] : level);
    }
    return total;
  };

  return {
    parameters: [
      { name: "omega", lower: 1e-9, upper: 100 },
      ...lagged("alpha", p, 0, 0.5),
      ...lagged("beta", q, 0, 0.9999),
      { name: "d", lower: 0, upper: 1 },
      ...impliedWeight(spec),
    ],
    starts: STARTS.map(([omega, alpha, beta, d]) => [
      omega,
      ...(p > 0 ? [alpha] : []),
      ...(q > 0 ? [beta] : []),
      d,
      ...(spec.impliedVolatility ? [0] : []),
    ]),
    constraints: [
      ...(p > 0 ? [(params: Vector) => (1 - split(params).d) / 2 - split(params).alpha] : []),
      ...(q > 0 ? [(params: Vector) => split(params).d + split(params).alpha - split(params).beta] : []),
    ],
    longMemory: true,
    persistence: () => 1,
    rescale: (params, scale) => [params[0] * scale * scale, ...params.slice(1)],

    filter(params, { level, implied }, residuals, variances) {
      const { omega, beta, theta } = split(params);
      const weights = newsWeights(params);
      const news = convolve(excessSquares(residuals, level), weights, variances.length);
      const constant = omega + level * sum(weights);
      for (let t = 0; t < variances.length; t++) variances[t] = t < first ? level : constant + news[t];
      if (implied) addImplied(variances, theta, implied.variances, first);
      recurForward(variances, [beta], level, first);
    },

    backpropagate(params, { level, implied }, { residuals, variances, byResidual, byVariance: by }, byParams) {
      const { alpha, beta, d } = split(params);
      const n = residuals.length;
      const byBeta = [0];
      let byLevel = recurBackward(by, variances, [beta], level, first, byBeta, 0) + sum(by.subarray(0, first));
      const total = sum(by.fill(0, 0, first));
      const weights = newsWeights(params);
      const reversed = by.toReversed();
      const byExcess = convolve(reversed, weights, n);
      for (let t = 0; t < n; t++) byResidual[t] += 2 * residuals[t] * byExcess[n - 1 - t];
      byLevel += total * sum(weights) - sum(byExcess);

      const products = convolve(reversed, excessSquares(residuals, level), n);
      const byWeight = (k: number) => total * level + (k < n ? products[n - 1 - k] : 0);
      const difference = fractionalWeights(d, TRUNCATION + 1);
      const slopes = ofDifference(difference.slopes, alpha);
      let byAlpha = 0;
      let byD = 0;
      for (let k = 1; k < weights.length; k++) {
        byAlpha += byWeight(k) * difference.weights[k - 1];
        byD += byWeight(k) * slopes[k];
      }
      byParams[0] = total;
      if (p > 0) byParams[1] = byAlpha;
      if (q > 0) byParams[1 + p] = byBeta[0] - byWeight(1);
      byParams[1 + p + q] = byD;
      if (implied) byParams[2 + p + q] = byImpliedWeight(by, implied.variances, first);
      return { level: byLevel, moment: 0 };
    },

    forecast(params, _law, past, horizon) {
      const { beta } = split(params);
      const weights = newsWeights(params);
      const expected = new Float64Array(horizon).fill(back(past.variances, 0));
      for (let k = 1; k < horizon; k++) {
        let next = knownPart(params, weights, past, k) + beta * expected[k - 1];
        for (let lag = 1; lag <= k && lag < weights.length; lag++) next += weights[lag] * expected[k - lag];
        expected[k] = next;
      }
      return expected;
    },

    simulate(params, _law, past, paths) {
      const { beta } = split(params);
      const weights = newsWeights(params);
      const squares = new PooledSquares();
      const variances = new Float64Array(paths).fill(back(past.variances, 0));
      let day = 0;
      return {
        variances,
        advance(residuals) {
          const known = knownPart(params, weights, past, ++day);
          for (let i = 0; i < paths; i++) variances[i] = known + beta * variances[i];
          squares.push(residuals);
          squares.addTo(variances, weights);
        },
      };
    },
  };
}
