// MF2-GARCH, Conrad and Engle (2025). With r = y - mu and V = r^2 / h, the variance of day t is h[t] tau[t]:
//   h[t]   = 1 - phi + (alpha + gamma [r[t-1] < 0]) r[t-1]^2 / tau[t-1] + beta h[t-1],  phi = alpha + gamma / 2 + beta
//   tau[t] = lambda0 + lambda1 mean(V[t-m .. t-1]) + lambda2 tau[t-1]
import { forecastsFrom } from "../forecasting/batch.ts";
import type { ModelDefinition, SpecOf } from "../forecasting/definition.ts";
import {
  explosionNotices,
  fittedParameters,
  persistenceNotices,
  UNIT_PERSISTENCE,
} from "../forecasting/fit-notices.ts";
import { type Forecaster, type ReturnPaths, TARGETS } from "../forecasting/forecaster.ts";
import type { Inspector } from "../forecasting/inspection.ts";
import { fill, INT, setting } from "../forecasting/settings.ts";
import { maximise, type ScaledLikelihood } from "../numerics/likelihood.ts";
import type { Vector } from "../numerics/small-matrix.ts";
import { freeScores, withoutErrors } from "../numerics/standard-errors.ts";
import { dot, mean, sum } from "../numerics/statistics.ts";
import { column } from "../series/history.ts";

const settings = {
  window: setting(INT, "Trading days of forecast errors that move the level, from 5 to 252.", {
    default: 63,
    range: [5, 252],
  }),
};
type Mf2Spec = SpecOf<"mf2", typeof settings>;

interface Mf2State {
  /** In the order of `RANGES`. */
  readonly params: Vector;
  /** The mean squared return of the estimation sample, at which tau starts. */
  readonly level: number;
  /** The fourth moment of the standardised residuals. */
  readonly kappa: number;
}

/** The days that only start the recursion, as in the authors' code: the level is slow to forget its start. */
const BURN_IN = 504;

/** Short of 1, so that h stays above zero. */
const MOST_PERSISTENT = 1 - 1e-7;

/** For returns with a mean square of 1. */
const RANGES = [
  { name: "mu", lower: -10, upper: 10 },
  { name: "alpha", lower: 0, upper: 1 },
  { name: "gamma", lower: -1, upper: 2 },
  { name: "beta", lower: 0, upper: 1 },
  { name: "lambda0", lower: 1e-8, upper: 100 },
  { name: "lambda1", lower: 0, upper: 1 },
  { name: "lambda2", lower: 0, upper: 1 },
];

const shortPersistence = ([, alpha, gamma, beta]: Vector) => alpha + gamma / 2 + beta;
const longPersistence = ([, , , , , lambda1, lambda2]: Vector) => lambda1 + lambda2;

/** The parameters for returns that are `factor` times as large. */
function rescale([mu, alpha, gamma, beta, lambda0, lambda1, lambda2]: Vector, factor: number): Vector {
  return [mu * factor, alpha, gamma, beta, lambda0 * factor * factor, lambda1, lambda2];
}

/** h and tau run to the day after the last. For the first m days tau stays at `level`, and V at 0. */
function filter(m: number, { params, level }: Omit<Mf2State, "kappa">, returns: Float64Array) {
  const [mu, alpha, gamma, beta, lambda0, lambda1, lambda2] = params;
  const intercept = 1 - shortPersistence(params);
  const h = new Float64Array(returns.length + 1).fill(1);
  const tau = new Float64Array(returns.length + 1).fill(level);
  const V = new Float64Array(returns.length);
  let total = 0;
  for (let t = 0; t < returns.length; t++) {
    const r = returns[t] - mu;
    if (t >= m) {
      V[t] = (r * r) / h[t];
      total += V[t] - V[t - m];
    }
    h[t + 1] = intercept + ((r < 0 ? alpha + gamma : alpha) * r * r) / tau[t] + beta * h[t];
    if (t + 1 >= m) tau[t + 1] = lambda0 + (lambda1 * total) / m + lambda2 * tau[t];
  }
  return { h, tau, V };
}

/** What is known at a close: the next day's h and tau, and the last m values of V, oldest first. */
interface Origin {
  readonly h: number;
  readonly tau: number;
  readonly recent: Float64Array;
}

function originsOf(m: number, state: Mf2State, returns: Float64Array): (row: number) => Origin {
  const { h, tau, V } = filter(m, state, returns);
  return (row) => ({ h: h[row + 1], tau: tau[row + 1], recent: V.subarray(row + 1 - m, row + 1) });
}

/** Each day's residual and variance; NaN during the burn-in. */
function fittedDays(m: number, state: Omit<Mf2State, "kappa">, returns: Float64Array) {
  const { h, tau } = filter(m, state, returns);
  const residuals = returns.map((y) => y - state.params[0]).fill(NaN, 0, BURN_IN);
  return { residuals, variances: returns.map((_, t) => h[t] * tau[t]).fill(NaN, 0, BURN_IN) };
}

/**
 * The gradient of the log-likelihood, in one pass from the last day back. On reaching day t, `byH` and `byTau` are its
 * derivatives by the next day's h and tau, through all later days; the chain rule hands them on to the day before.
 */
function gradientOf(
  m: number,
  params: Vector,
  returns: Float64Array,
  { h, tau, V }: ReturnType<typeof filter>,
): Vector {
  const [mu, alpha, gamma, beta, , lambda1, lambda2] = params;
  const by = { mu: 0, alpha: 0, gamma: 0, beta: 0, lambda0: 0, lambda1: 0, lambda2: 0 };
  // V[t] enters the next m values of tau: `byWindow` sums the derivatives by those.
  const byNextTau = new Float64Array(returns.length + m);
  let [byH, byTau, byWindow] = [0, 0, 0];
  for (let t = returns.length - 1; t >= 0; t--) {
    if (t + 1 < m) byTau = 0;
    byNextTau[t] = byTau;
    byWindow += byTau - byNextTau[t + m];
    const r = returns[t] - mu;
    const weight = r < 0 ? alpha + gamma : alpha;
    const shock = (r * r) / tau[t];
    const byV = t < m ? 0 : (lambda1 * byWindow) / m;
    const byLogVariance = t < BURN_IN ? 0 : (shock / h[t] - 1) / 2;
    by.mu += (t < BURN_IN ? 0 : r / (h[t] * tau[t])) - 2 * r * ((byH * weight) / tau[t] + byV / h[t]);
    by.alpha += byH * (shock - 1);
    by.gamma += byH * ((r < 0 ? shock : 0) - 0.5);
    by.beta += byH * (h[t] - 1);
    by.lambda0 += byTau;
    by.lambda1 += (byWindow * V[t]) / m;
    by.lambda2 += byTau * tau[t];
    byTau = lambda2 * byTau + (byLogVariance - byH * weight * shock) / tau[t];
    byH = beta * byH + (byLogVariance - byV * V[t]) / h[t];
  }
  return Object.values(by);
}

function gaussianLikelihood(m: number, returns: Float64Array, level: number, warmStart?: Vector) {
  const scale = Math.sqrt(level);
  const scaled = returns.map((y) => y / scale);
  const daily = (params: Vector, gradient?: number[]) => {
    const filtered = filter(m, { params, level: 1 }, scaled);
    if (gradient) Object.assign(gradient, gradientOf(m, params, scaled, filtered));
    const terms = new Float64Array(scaled.length - BURN_IN);
    for (let t = BURN_IN; t < scaled.length; t++) {
      const variance = filtered.h[t] * filtered.tau[t];
      terms[t - BURN_IN] = -(Math.log(2 * Math.PI * variance) + (scaled[t] - params[0]) ** 2 / variance) / 2;
    }
    return terms;
  };
  // The likelihood can have several maxima, so the level starts at a usual, a slow and a quick speed.
  const starts = [
    [mean(scaled), 0.02, 0.12, 0.82, 0.03, 0.12, 0.85],
    [mean(scaled), 0.04, 0.08, 0.86, 0.005, 0.015, 0.98],
    [mean(scaled), 0.05, 0.05, 0.7, 0.15, 0.65, 0.2],
  ];
  return {
    ranges: RANGES,
    starts: warmStart ? [rescale(warmStart, 1 / scale)] : starts,
    constraints: [
      ([, alpha, gamma]) => alpha + gamma,
      (params) => MOST_PERSISTENT - shortPersistence(params),
      (params) => MOST_PERSISTENT - longPersistence(params),
    ],
    scalingGain: (returns.length - BURN_IN) * Math.log(scale),
    natural: (params) => rescale(params, scale),
    daily,
    evaluate: (params, gradient?) => sum(daily(params, gradient)),
  } satisfies ScaledLikelihood;
}

/** What phi becomes in E[h V]: one shock raises both, so its fourth moment enters. */
function jointPersistence({ params: [, alpha, gamma, beta], kappa }: Mf2State): number {
  return (alpha + gamma / 2) * kappa + beta;
}

/** E[h tau] for each day ahead, for symmetric shocks. It exceeds E[h] E[tau], as the two rise together. */
function expectedVariances(state: Mf2State, origin: Origin, horizon: number): Float64Array {
  const [, , , , lambda0, lambda1, lambda2] = state.params;
  const [phi, phiKappa] = [shortPersistence(state.params), jointPersistence(state)];
  const m = origin.recent.length;
  // The expectations of each V in the window, alone and times the day's h. A new one takes the place of the oldest.
  const V = origin.recent.slice();
  const hV = V.map((value) => origin.h * value);
  let { h, tau } = origin;
  let hTau = h * tau;
  const variances = new Float64Array(horizon);
  for (let k = 0; k < horizon; k++) {
    variances[k] = hTau;
    for (let j = 0; j < m; j++) hV[j] = (1 - phi) * V[j] + phi * hV[j];
    V[k % m] = tau;
    hV[k % m] = (1 - phi) * tau + phiKappa * hTau;
    h = 1 - phi + phi * h;
    hTau = lambda0 * h + lambda1 * mean(hV) + lambda2 * ((1 - phi) * tau + phi * hTau);
    tau = lambda0 + lambda1 * mean(V) + lambda2 * tau;
  }
  return variances;
}

/** The fixed point of `expectedVariances`; null where they grow without end. */
function longRunVariance(m: number, state: Mf2State): number | null {
  const [, , , , lambda0, lambda1, lambda2] = state.params;
  const phi = shortPersistence(state.params);
  const meanDecay = (1 - phi ** m) / (1 - phi) / m;
  const margin = 1 - lambda2 * phi - lambda1 * meanDecay * jointPersistence(state);
  if (margin <= 0 || Math.max(phi, longPersistence(state.params)) >= UNIT_PERSISTENCE) return null;
  const tau = lambda0 / (1 - lambda1 - lambda2);
  return (lambda0 + lambda1 * (1 - meanDecay * phi) * tau + lambda2 * (1 - phi) * tau) / margin;
}

/** The paths, which also tell the variance of their next day. */
function pathsFrom({ params }: Mf2State, origin: Origin, paths: number): ReturnPaths & { variances(): Float64Array } {
  const [mu, alpha, gamma, beta, lambda0, lambda1, lambda2] = params;
  const intercept = 1 - shortPersistence(params);
  const m = origin.recent.length;
  const onEachPath = (value: number) => new Float64Array(paths).fill(value);
  const [h, tau, total] = [origin.h, origin.tau, sum(origin.recent)].map(onEachPath);
  // A day of the window gets a value for each path only when it is replaced, so a short horizon takes little memory.
  const window: Float64Array[] = [];
  let day = 0;
  return {
    variances: () => h.map((value, i) => value * tau[i]),
    step(shocks, out) {
      if (day < m) window.push(onEachPath(origin.recent[day]));
      const oldest = window[day++ % m];
      for (let i = 0; i < paths; i++) {
        const z = shocks[i];
        const V = tau[i] * z * z;
        out[i] = mu + z * Math.sqrt(h[i] * tau[i]);
        total[i] += V - oldest[i];
        oldest[i] = V;
        h[i] = intercept + ((z < 0 ? alpha + gamma : alpha) * z * z + beta) * h[i];
        tau[i] = lambda0 + (lambda1 * total[i]) / m + lambda2 * tau[i];
      }
    },
  };
}

/** The fit names no law, since a quasi-likelihood claims none: tails come from the residuals, as kappa does. */
const forecaster: Forecaster<Mf2Spec, Mf2State> = {
  kind: "mf2",
  fit({ window }, history, { warmStart, inference }) {
    const returns = column(history, "returns");
    const level = dot(returns, returns) / returns.length;
    const resumed = warmStart && maximise(gaussianLikelihood(window, returns, level, warmStart.params));
    const maximum = resumed?.converged ? resumed : maximise(gaussianLikelihood(window, returns, level));
    const params = rescale(maximum.params, Math.sqrt(level));
    const { residuals, variances } = fittedDays(window, { params, level }, returns);
    const z = residuals.map((r, t) => r / Math.sqrt(variances[t])).slice(BURN_IN);
    const kappa = mean(z.map((value) => value ** 4));
    const { converged, parameters, notices } = fittedParameters(maximum, inference);
    return {
      state: { params, level, kappa },
      observations: z.length,
      converged,
      parameters: [...parameters, withoutErrors("kappa", kappa)],
      logLikelihood: maximum.logLikelihood,
      residuals: z,
      notices: [...notices, ...persistenceNotices(Math.max(shortPersistence(params), longPersistence(params)))],
    };
  },
  ...forecastsFrom<Mf2Spec, Mf2State>(({ window }, state, history, horizon) => {
    const originAt = originsOf(window, state, column(history, "returns"));
    return (row) => {
      const variance = expectedVariances(state, originAt(row), horizon);
      const notices = explosionNotices(variance, state.level);
      return { mean: new Float64Array(horizon).fill(state.params[0]), variance, notices };
    };
  }),
  simulate({ window }, state, history, paths, firstVariance) {
    const origin = originsOf(window, state, column(history, "returns"))(history.days.length - 1);
    // A stress moves the short-run component, as a shock does.
    const h = firstVariance === undefined ? origin.h : firstVariance / origin.tau;
    return pathsFrom(state, { ...origin, h }, paths);
  },
};

const inspect: Inspector<Mf2Spec, Mf2State> = ({ window }, state, history) => {
  const returns = column(history, "returns");
  const likelihood = gaussianLikelihood(window, returns, state.level);
  const at = rescale(state.params, 1 / Math.sqrt(state.level));
  return {
    ...fittedDays(window, state, returns),
    likelihood: { logLikelihood: likelihood.evaluate(at) - likelihood.scalingGain, parameterCount: RANGES.length },
    meanTerms: 0,
    varianceTerms: 2,
    scores: () => freeScores(likelihood, at),
    dynamics: () => ({ persistence: null, halfLife: null, longRunVariance: longRunVariance(window, state) }),
    newsImpact(residuals, usual) {
      const paths = pathsFrom(
        state,
        { h: 1, tau: usual, recent: new Float64Array(window).fill(usual) },
        residuals.length,
      );
      paths.step(
        residuals.map((r) => r / Math.sqrt(usual)),
        new Float64Array(residuals.length),
      );
      return paths.variances();
    },
  };
};

export const mf2Definition: ModelDefinition<Mf2Spec, Mf2State> = {
  kind: "mf2",
  summary: "MF2-GARCH: a GJR whose level moves slowly.",
  description:
    "The MF2-GARCH of Conrad and Engle (2025), fitted by Gaussian quasi-likelihood. Shocks fade at two speeds, so " +
    `it has no one persistence. Its likelihood leaves out the first ${BURN_IN} days: compare it on the same days only.`,
  settings,
  presets: { "MF2-GARCH": {} },
  resolve: (given) => ({ kind: "mf2", ...fill(settings, given) }),
  describe: ({ window }) => `MF2-GARCH(${window})`,
  targets: () => TARGETS,
  needs: () => ["returns"],
  minimumDays: () => 1_000,
  runsOn: () => "functions",
  forecaster,
  inspect,
};
