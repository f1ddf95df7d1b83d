import type { Law } from "../distributions/distribution.ts";
import { type Vector, zeros } from "../numerics/small-matrix.ts";
import { sum } from "../numerics/statistics.ts";
import { addImplied, byImpliedWeight, impliedWeight } from "./implied.ts";
import { back, LagWindow, recurBackward, recurForward } from "./lags.ts";
import { lagged, splitByLag, spreadOverLags, type VarianceProcess } from "./process.ts";
import { type GarchSpec, presetDays } from "./spec.ts";

// Total weight on yesterday's news and on yesterday's variance.
const STARTS = [
  [0.09, 0.89],
  [0.17, 0.78],
  [0.03, 0.965],
  [0.25, 0.4],
  [0, 0],
];

/** Adds `(alpha + gamma [e < 0]) e^2` to the variance `lag` days later, without a branch on the sign. */
function addNews(h: Float64Array, e: Float64Array, alpha: number, gamma: number, lag: number, first: number): void {
  const even = alpha + gamma / 2;
  const odd = gamma / 2;
  for (let t = Math.max(lag, first); t < h.length; t++) {
    const shock = e[t - lag];
    h[t] += shock * (even * shock - odd * Math.abs(shock));
  }
}

/**
 * `h[t] = omega + sum (alpha_i + gamma_i [e[t-i] < 0]) e[t-i]^2 + sum beta_j h[t-j]`: the GARCH of
 * Bollerslev (1986), or with gammas the GJR of Glosten, Jagannathan and Runkle (1993).
 */
function quadraticProcess(spec: GarchSpec, asymmetric: boolean): VarianceProcess {
  const { archOrder: p, garchOrder: q } = spec;
  const gammaCount = asymmetric ? p : 0;
  const first = presetDays(spec);
  const thetaAt = 1 + p + q + gammaCount;
  const split = (params: Vector) => splitByLag(params, p, q, gammaCount);
  const downShare = (law: Law) => (asymmetric ? law.negativeSecondMoment() : 0);
  const persistence = (params: Vector, law: Law) => {
    const { alphas, betas, gammas } = split(params);
    return sum(alphas) + sum(betas) + sum(gammas) * downShare(law);
  };

  return {
    parameters: [
      { name: "omega", lower: 1e-9, upper: 100 },
      ...lagged("alpha", p, 0, 2),
      ...lagged("beta", q, 0, 1),
      ...lagged("gamma", gammaCount, -2, 4),
      ...impliedWeight(spec),
    ],
    starts: STARTS.map(([news, memory]) => [
      1 - news - (q > 0 ? memory : 0),
      ...spreadOverLags(asymmetric ? 0.4 * news : news, p),
      ...spreadOverLags(memory, q),
      ...spreadOverLags(1.1 * news, gammaCount),
      ...(spec.impliedVolatility ? [0] : []),
    ]),
    constraints: [
      (params, law) => 1 - persistence(params, law),
      ...zeros(gammaCount).map((_, i) => (params: Vector) => params[1 + i] + params[1 + p + q + i]),
    ],
    persistence,
    longRunVariance: (params, law, meanImplied) =>
      (params[0] + split(params).theta * meanImplied) / (1 - persistence(params, law)),
    rescale: (params, scale) => [params[0] * scale * scale, ...params.slice(1)],

    filter(params, { level, implied }, residuals, variances) {
      const { omega, alphas, betas, gammas, theta } = split(params);
      variances.fill(omega).fill(level, 0, first);
      for (let i = 0; i < p; i++) {
        for (let t = first; t <= i; t++) variances[t] += (alphas[i] + gammas[i] / 2) * level;
        addNews(variances, residuals, alphas[i], gammas[i], i + 1, first);
      }
      if (implied) addImplied(variances, theta, implied.variances, first);
      recurForward(variances, betas, level, first);
    },

    backpropagate(params, { level, implied }, { residuals, variances, byResidual, byVariance }, byParams) {
      const { alphas, betas, gammas } = split(params);
      let byLevel = recurBackward(byVariance, variances, betas, level, first, byParams, 1 + p);
      for (let t = 0; t < first; t++) byLevel += byVariance[t];
      for (let i = 0; i < p; i++) {
        const even = 2 * alphas[i] + gammas[i];
        const odd = gammas[i];
        let early = 0;
        for (let t = first; t <= i; t++) early += byVariance[t];
        let total = early;
        let bySquare = early * level;
        let bySignedSquare = 0;
        for (let t = Math.max(i + 1, first); t < residuals.length; t++) {
          const weight = byVariance[t];
          const shock = residuals[t - i - 1];
          const size = Math.abs(shock);
          total += weight;
          bySquare += weight * shock * shock;
          bySignedSquare += weight * shock * size;
          byResidual[t - i - 1] += weight * (even * shock - odd * size);
        }
        byLevel += (early * even) / 2;
        byParams[0] = total;
        byParams[1 + i] = bySquare;
        if (asymmetric) byParams[1 + p + q + i] = (bySquare - bySignedSquare) / 2;
      }
      if (implied) byParams[thetaAt] = byImpliedWeight(byVariance, implied.variances, first);
      return { level: byLevel, moment: 0 };
    },

    forecast(params, law, { residuals, variances, impliedAhead }, horizon) {
      const { omega, alphas, betas, gammas, theta } = split(params);
      const expected = new Float64Array(horizon).fill(back(variances, 0));
      // A future fall counts with E[z^2; z < 0], which under skew is neither one half nor P(z < 0).
      const share = horizon > 1 ? downShare(law) : 0;
      for (let k = 1; k < horizon; k++) {
        let next = omega + theta * (impliedAhead?.(k) ?? 0);
        for (let i = 0; i < p; i++) {
          if (k > i) {
            next += (alphas[i] + gammas[i] * share) * expected[k - 1 - i];
          } else {
            const shock = back(residuals, i - k);
            next += (alphas[i] + (shock < 0 ? gammas[i] : 0)) * shock * shock;
          }
        }
        for (let j = 0; j < q; j++) next += betas[j] * (k > j ? expected[k - 1 - j] : back(variances, j + 1 - k));
        expected[k] = next;
      }
      return expected;
    },

    simulate(params, _law, past, paths) {
      const { omega, alphas, betas, gammas, theta } = split(params);
      const shocks = new LagWindow(p, paths, (lag) => back(past.residuals, lag));
      const earlier = new LagWindow(q, paths, (lag) => back(past.variances, lag + 1));
      const variances = new Float64Array(paths).fill(back(past.variances, 0));
      let day = 0;
      return {
        variances,
        advance(residuals) {
          shocks.push(residuals);
          earlier.push(variances);
          earlier.addTo(variances.fill(omega + theta * (past.impliedAhead?.(++day) ?? 0)), betas);
          for (let i = 0; i < p; i++) addNews(variances, shocks.lags[i], alphas[i], gammas[i], 0, 0);
        },
      };
    },
  };
}

export const garch = (spec: GarchSpec): VarianceProcess => quadraticProcess(spec, false);
export const gjr = (spec: GarchSpec): VarianceProcess => quadraticProcess(spec, true);
