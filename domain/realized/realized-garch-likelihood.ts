import { type DistributionName, distributions } from "../distributions/families.ts";
import { recurBackward, recurForward, stationarityMargin } from "../garch/lags.ts";
import { lagged, spreadOverLags } from "../garch/process.ts";
import type { ScaledLikelihood } from "../numerics/likelihood.ts";
import { type Vector, zeros } from "../numerics/small-matrix.ts";
import { dot, mean, sum, variance } from "../numerics/statistics.ts";

export interface RealizedGarchForm {
  readonly archOrder: number;
  readonly garchOrder: number;
  readonly distribution: DistributionName;
}

/**
 * Hansen, Huang and Shek (2012), with x the realized variance and u normal with deviation lambda:
 *   ln h[t] = omega + sum alpha_i ln x[t-i] + sum beta_j ln h[t-j]
 *   ln x[t] = xi + delta ln h[t] + eta11 z[t] + eta21 (z[t]^2 - 1) + u[t]
 */
export function split({ archOrder: p, garchOrder: q }: RealizedGarchForm, params: Vector) {
  const [mu, omega] = params;
  const [alphas, betas] = [params.slice(2, 2 + p), params.slice(2 + p, 2 + p + q)];
  const [xi, delta, eta1, eta2, lambda, ...shape] = params.slice(2 + p + q);
  /** The weights of ln h on its own past, once x is substituted out. */
  const memory = zeros(Math.max(p, q)).map((_, i) => (betas[i] ?? 0) + delta * (alphas[i] ?? 0));
  return { mu, omega, alphas, betas, xi, delta, eta1, eta2, lambda, shape, memory };
}

/** Fills `logVariances`, which may be a day longer than the data. As in rugarch, the first are preset to `level`. */
export function filterLogs(
  form: RealizedGarchForm,
  { params, level }: { params: Vector; level: number },
  logRealized: Float64Array,
  logVariances: Float64Array,
): void {
  const { omega, alphas, betas, memory } = split(form, params);
  const first = memory.length;
  logVariances.fill(omega).fill(Math.log(level), 0, first);
  alphas.forEach((alpha, i) => {
    for (let t = first; t < logVariances.length; t++) logVariances[t] += alpha * logRealized[t - 1 - i];
  });
  recurForward(logVariances, betas, 0, first);
}

/** The parameters of the same model for returns multiplied by `scale`. */
export function rescale(form: RealizedGarchForm, params: Vector, scale: number): number[] {
  const { mu, omega, alphas, betas, xi, delta } = split(form, params);
  const shift = 2 * Math.log(scale);
  const rest = params.slice(3 + alphas.length + betas.length);
  return [
    mu * scale,
    omega + shift * (1 - sum(alphas) - sum(betas)),
    ...alphas,
    ...betas,
    xi + shift * (1 - delta),
    ...rest,
  ];
}

/** The joint likelihood of the returns and the log realized variances, on returns divided by `scale`. */
export function jointLikelihood(
  form: RealizedGarchForm,
  givenReturns: Float64Array,
  givenLogs: Float64Array,
): ScaledLikelihood & { readonly scale: number } {
  const { archOrder: p, garchOrder: q } = form;
  const distribution = distributions[form.distribution];
  const n = givenReturns.length;
  const scale = Math.sqrt(variance(givenReturns, 0));
  const returns = givenReturns.map((value) => value / scale);
  const logRealized = givenLogs.map((value) => value - 2 * Math.log(scale));
  const [residuals, variances, byResidual, byVariance, logs, sigmas, noise] = zeros(7).map(() => new Float64Array(n));
  const byShape = zeros(distribution.parameters.length);
  const [first, xiAt] = [Math.max(p, q), 2 + p + q];

  function filter(params: Vector): number {
    const { mu, xi, delta, eta1, eta2 } = split(form, params);
    for (let t = 0; t < n; t++) residuals[t] = returns[t] - mu;
    const level = dot(residuals, residuals) / n;
    filterLogs(form, { params, level }, logRealized, logs);
    for (let t = 0; t < n; t++) {
      sigmas[t] = Math.exp(logs[t] / 2);
      variances[t] = sigmas[t] * sigmas[t];
      const z = residuals[t] / sigmas[t];
      noise[t] = logRealized[t] - xi - delta * logs[t] - eta1 * z - eta2 * (z * z - 1);
    }
    return level;
  }

  function backpropagate(params: Vector, level: number, gradient: number[]): void {
    const { betas, delta, eta1, eta2, lambda } = split(form, params);
    gradient.fill(0);
    // From here on `byVariance` is the derivative by ln h.
    for (let t = 0; t < n; t++) {
      const z = residuals[t] / sigmas[t];
      const pull = noise[t] / (lambda * lambda);
      const byZ = pull * (eta1 + 2 * eta2 * z);
      byVariance[t] = byVariance[t] * variances[t] + pull * delta - 0.5 * z * byZ;
      gradient[0] -= byResidual[t] + byZ / sigmas[t];
      gradient[xiAt] += pull;
      gradient[xiAt + 1] += pull * logs[t];
      gradient[xiAt + 2] += pull * z;
      gradient[xiAt + 3] += pull * (z * z - 1);
      gradient[xiAt + 4] += (pull * noise[t] - 1) / lambda;
    }
    recurBackward(byVariance, logs, betas, 0, first, gradient, 2 + p);
    const computed = byVariance.subarray(first);
    gradient[0] -= (2 * sum(byVariance.subarray(0, first)) * mean(residuals)) / level;
    gradient[1] = sum(computed);
    for (let i = 0; i < p; i++) gradient[2 + i] = dot(computed, logRealized.subarray(first - 1 - i));
    gradient.splice(xiAt + 5, byShape.length, ...byShape);
  }

  // ln h averages a little below 0 at unit variance.
  const [usualLog, usualRealized] = [-0.3, mean(logRealized)];
  const startAt = (news: number, memory: number) => [
    mean(returns),
    usualLog * (1 - memory) - news * usualRealized,
    ...spreadOverLags(news, p),
    ...spreadOverLags(memory, q),
    ...[usualRealized - usualLog, 1, -0.05, 0.05, 0.55],
    ...distribution.start,
  ];
  return {
    scale,
    scalingGain: n * Math.log(scale),
    ranges: [
      { name: "mu", lower: -Infinity, upper: Infinity },
      { name: "omega", lower: -50, upper: 50 },
      ...lagged("alpha", p, p === 1 ? 0 : -5, 5),
      ...lagged("beta", q, q === 1 ? 0 : -q, q),
      { name: "xi", lower: -50, upper: 50 },
      { name: "delta", lower: 0.05, upper: 10 },
      { name: "eta11", lower: -5, upper: 5 },
      { name: "eta21", lower: -5, upper: 5 },
      { name: "lambda", lower: 1e-3, upper: 20 },
      ...distribution.parameters,
    ],
    constraints: [
      (params) => stationarityMargin(split(form, params).memory),
      (params) => stationarityMargin(split(form, params).betas),
    ],
    kinked: distribution.kinked ? [0] : [],
    starts: [startAt(0.38, q > 0 ? 0.57 : 0), ...(n < 1000 || first > 1 ? [startAt(0.12, q > 0 ? 0.85 : 0)] : [])],
    natural: (params) => rescale(form, params, scale),
    evaluate(params, gradient) {
      const { lambda, shape } = split(form, params);
      const level = filter(params);
      const ofReturns = distribution.logLikelihood(shape, { residuals, variances, byResidual, byVariance }, byShape);
      if (gradient) backpropagate(params, level, gradient);
      return ofReturns - 0.5 * (n * Math.log(2 * Math.PI * lambda ** 2) + dot(noise, noise) / lambda ** 2);
    },
    daily(params) {
      const { lambda, shape } = split(form, params);
      const law = distribution.law(shape);
      const constant = Math.log(2 * Math.PI * lambda ** 2);
      filter(params);
      return noise.map(
        (u, t) => law.logDensity(residuals[t] / sigmas[t]) - 0.5 * (logs[t] + constant + (u / lambda) ** 2),
      );
    },
  };
}
