import { clippedGrid } from "../distributions/quadrature.ts";
import type { Vector } from "../numerics/small-matrix.ts";
import { sum } from "../numerics/statistics.ts";
import { byImpliedWeight, impliedWeight } from "./implied.ts";
import { back, impulseResponse, LagWindow, stationarityMargin } from "./lags.ts";
import { type Filtered, lagged, splitByLag, spreadOverLags, type VarianceProcess } from "./process.ts";
import { type GarchSpec, presetDays } from "./spec.ts";

// Sign term, size term and memory.
const STARTS = [
  [-0.08, 0.15, 0.97],
  [-0.2, 0.15, 0.92],
  [0, 0.06, 0.99],
  [0, 0.3, 0.5],
  [0, 0, 0],
];

/**
 * Under Student-t errors E exp(c|z|) is infinite, and so is the expected variance beyond one day. In forecasts
 * and simulations alike, a future shock therefore moves the variance as if it were at most this many sigmas.
 */
export const LARGEST_FUTURE_SHOCK = 12;

/**
 * Nelson (1991): `ln h[t] = omega + sum (alpha_i z[t-i] + gamma_i (|z[t-i]| - E|z|)) + sum beta_j ln h[t-j]`.
 * Alpha is the sign term and gamma the size term, as in rugarch; arch names them the other way round.
 */
export function egarch(spec: GarchSpec): VarianceProcess {
  const { archOrder: p, garchOrder: q } = spec;
  const first = presetDays(spec);
  const thetaAt = 1 + 2 * p + q;
  const split = (params: Vector) => splitByLag(params, p, q, p);
  const persistence = (params: Vector) => sum(params.slice(1 + p, 1 + p + q));
  // Left by `filter` for `backpropagate`, which would otherwise need a logarithm and a root a day.
  let logs = new Float64Array(0);
  let inverseSigmas = new Float64Array(0);

  /** Paths of the log variance, moved by the sign and size of each day's shock. */
  function logPaths(params: Vector, meanAbs: number, past: Filtered, paths: number) {
    const { omega, alphas, betas, gammas, theta } = split(params);
    const pastZ = (lag: number) => back(past.residuals, lag) / Math.sqrt(back(past.variances, lag + 1));
    const signs = new LagWindow(p, paths, pastZ);
    const sizes = new LagWindow(p, paths, (lag) => Math.abs(pastZ(lag)) - meanAbs);
    const earlier = new LagWindow(q, paths, (lag) => Math.log(back(past.variances, lag + 1)));
    const current = new Float64Array(paths).fill(Math.log(back(past.variances, 0)));
    let day = 0;
    const advance = (sign: Float64Array, size: Float64Array) => {
      signs.push(sign);
      sizes.push(size);
      earlier.push(current);
      earlier.addTo(current.fill(omega + theta * Math.log(past.impliedAhead?.(++day) ?? 1)), betas);
      signs.addTo(current, alphas);
      sizes.addTo(current, gammas);
    };
    return { current, advance };
  }

  return {
    parameters: [
      { name: "omega", lower: -10, upper: 10 },
      ...lagged("alpha", p, -2, 2),
      // Near beta = -1 the filter is not invertible, and the likelihood is chaotic.
      ...lagged("beta", q, q === 1 ? 0 : -q, q),
      // With a negative first size term the filter does not forget its start, and the likelihood is
      // a comb of spurious peaks (Wintenberger 2013).
      ...lagged("gamma", p, -3, 3).map((range, i) => (i === 0 && p === 1 ? { ...range, lower: 0 } : range)),
      ...impliedWeight(spec, -5),
    ],
    starts: STARTS.map(([sign, size, memory]) => [
      0,
      ...spreadOverLags(sign, p),
      ...spreadOverLags(memory, q),
      ...spreadOverLags(size, p),
      ...(spec.impliedVolatility ? [0] : []),
    ]),
    constraints: [
      ...(q > 1 ? [(params: Vector) => stationarityMargin(split(params).betas)] : []),
      ...(p > 1 ? [(params: Vector) => sum(split(params).gammas)] : []),
    ],
    kinked: true,
    moment: (law) => law.meanAbs(),
    persistence,
    rescale: (params, scale) => [
      params[0] + (1 - persistence(params) - split(params).theta) * 2 * Math.log(scale),
      ...params.slice(1),
    ],

    filter(params, { level, moment, implied }, residuals, variances) {
      const { omega, alphas, betas, gammas, theta } = split(params);
      const logLevel = Math.log(level);
      if (logs.length < variances.length) {
        logs = new Float64Array(variances.length);
        inverseSigmas = new Float64Array(variances.length);
      }
      const [logH, inverse] = [logs, inverseSigmas];
      for (let t = 0; t < variances.length; t++) {
        let log = implied ? omega + theta * implied.logs[t] : omega;
        for (let j = 0; j < q; j++) log += betas[j] * (t > j ? logH[t - 1 - j] : logLevel);
        for (let i = 0; i < p && i < t; i++) {
          const z = residuals[t - 1 - i] * inverse[t - 1 - i];
          log += alphas[i] * z + gammas[i] * (Math.abs(z) - moment);
        }
        if (t < first) log = logLevel;
        const inverseSigma = Math.exp(-0.5 * log);
        logH[t] = log;
        inverse[t] = inverseSigma;
        variances[t] = 1 / (inverseSigma * inverseSigma);
      }
    },

    backpropagate(params, { level, moment, implied }, { residuals, variances, byResidual, byVariance: by }, byParams) {
      const { alphas, betas, gammas } = split(params);
      const [logH, inverse] = [logs, inverseSigmas];
      const logLevel = Math.log(level);
      const n = residuals.length;
      let byLogLevel = 0;
      let byMoment = 0;
      byParams.fill(0);
      // From here on `by[t]` is the total derivative by ln h[t], or zero on a preset day.
      for (let t = n - 1; t >= 0; t--) {
        const z = residuals[t] * inverse[t];
        const size = Math.abs(z);
        let total = by[t] * variances[t];
        let byZ = 0;
        for (let i = 0; i < p && t + 1 + i < n; i++) {
          const later = by[t + 1 + i];
          byZ += later * (alphas[i] + (gammas[i] * z) / (size + Number.MIN_VALUE));
          byParams[1 + i] += later * z;
          byParams[1 + p + q + i] += later * (size - moment);
          byMoment -= later * gammas[i];
        }
        for (let j = 0; j < q && t + 1 + j < n; j++) total += betas[j] * by[t + 1 + j];
        total -= 0.5 * z * byZ;
        byResidual[t] += byZ * inverse[t];
        by[t] = t < first ? 0 : total;
        if (t < first) byLogLevel += total;
        byParams[0] += by[t];
        for (let j = 0; j < q; j++) {
          byParams[1 + p + j] += by[t] * (t > j ? logH[t - 1 - j] : logLevel);
          if (t <= j) byLogLevel += betas[j] * by[t];
        }
      }
      if (implied) byParams[thetaAt] = byImpliedWeight(by, implied.logs, first);
      return { level: byLogLevel / level, moment: byMoment };
    },

    /** E h, not exp(E ln h): the path without news, times E exp(effect) for each independent future shock. */
    forecast(params, law, past, horizon) {
      const expected = new Float64Array(horizon).fill(back(past.variances, 0));
      if (horizon === 1) return expected;
      const { alphas, betas, gammas } = split(params);
      const meanAbs = law.meanAbs();
      const { points, weights } = clippedGrid(law, LARGEST_FUTURE_SHOCK);
      const signEffect = impulseResponse(alphas, betas, horizon);
      const sizeEffect = impulseResponse(gammas, betas, horizon);
      const calm = logPaths(params, meanAbs, past, 1);
      const noNews = new Float64Array(1);
      let logUplift = 0;
      for (let k = 1; k < horizon; k++) {
        let uplift = 0;
        for (let i = 0; i < points.length; i++) {
          const effect = signEffect[k - 1] * points[i] + sizeEffect[k - 1] * (Math.abs(points[i]) - meanAbs);
          uplift += weights[i] * Math.exp(effect);
        }
        logUplift += Math.log(uplift);
        calm.advance(noNews, noNews);
        expected[k] = Math.exp(calm.current[0] + logUplift);
      }
      return expected;
    },

    simulate(params, law, past, paths) {
      const meanAbs = law.meanAbs();
      const { current, advance } = logPaths(params, meanAbs, past, paths);
      const variances = new Float64Array(paths).fill(back(past.variances, 0));
      const signs = new Float64Array(paths);
      const sizes = new Float64Array(paths);
      return {
        variances,
        advance(residuals) {
          for (let i = 0; i < paths; i++) {
            const z = residuals[i] / Math.sqrt(variances[i]);
            signs[i] = Math.max(-LARGEST_FUTURE_SHOCK, Math.min(LARGEST_FUTURE_SHOCK, z));
            sizes[i] = Math.abs(signs[i]) - meanAbs;
          }
          advance(signs, sizes);
          for (let i = 0; i < paths; i++) variances[i] = Math.exp(current[i]);
        },
      };
    },
  };
}
