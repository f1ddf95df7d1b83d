import { lawOf } from "../distributions/families.ts";
import { clippedGrid } from "../distributions/quadrature.ts";
import { forecastsFrom } from "../forecasting/batch.ts";
import type { SpecOf } from "../forecasting/definition.ts";
import { explosionNotices, fittedParameters, persistenceNotices } from "../forecasting/fit-notices.ts";
import type { Forecaster, Prediction, Target } from "../forecasting/forecaster.ts";
import { dynamicsOf, type Inspector, settledValue } from "../forecasting/inspection.ts";
import { choose, type Likelihood, orderPairs, type Selection } from "../forecasting/selection.ts";
import { INT, setting } from "../forecasting/settings.ts";
import { impulseResponse, LagWindow } from "../garch/lags.ts";
import { DISTRIBUTION, DISTRIBUTION_LABELS } from "../garch/spec.ts";
import { maximise } from "../numerics/likelihood.ts";
import { Random } from "../numerics/random.ts";
import type { Vector } from "../numerics/small-matrix.ts";
import { freeScores } from "../numerics/standard-errors.ts";
import { mean, sum } from "../numerics/statistics.ts";
import { column, type History } from "../series/history.ts";
import { bound, boundedNotice, plausibleRange } from "./bounds.ts";
import { flooredLogs, leastPositive, smearing, zeroNotices } from "./measure.ts";
import { filterLogs, jointLikelihood, type RealizedGarchForm, rescale, split } from "./realized-garch-likelihood.ts";

export const realizedGarchSettings = {
  archOrder: setting(INT, "Lags of realized variance in the variance, from 1 to 5.", { range: [1, 5] }),
  garchOrder: setting(INT, "Lags of the variance itself, from 0 to 5.", { range: [0, 5] }),
  distribution: setting(DISTRIBUTION, "Of the return's errors.", { default: "NORMAL" }),
};
/** An order that is null is left to AIC. */
export type RealizedGarchSpec = SpecOf<"realizedGarch", typeof realizedGarchSettings>;

export interface RealizedGarchState {
  readonly form: RealizedGarchForm;
  readonly params: Vector;
  /** The mean squared residual of the estimation sample. */
  readonly level: number;
  readonly floor: number;
  /** The mean of x over `exp(xi) h^delta` on the training days. */
  readonly factor: number;
  readonly target: Target;
  /** Of the returns and the log realized variances together. */
  readonly joint: Likelihood;
  readonly selection?: Selection;
}

const ORDER_CHOICES = [1, 2];

/**
 * E exp(c z^2) is infinite under heavy tails, and so would be the expected variance. In forecasts and simulations
 * alike, a future shock moves realized variance as if it were at most this many sigmas.
 */
const LARGEST_FUTURE_SHOCK = 6;

export function describeRealizedGarch({ archOrder, garchOrder, distribution }: RealizedGarchSpec): string {
  return `Realized GARCH(${archOrder ?? "p"},${garchOrder ?? "q"}) ${DISTRIBUTION_LABELS[distribution]}`;
}

type Recursion = Pick<RealizedGarchState, "form" | "params" | "level" | "floor">;

/** ln x of each day, and ln h of each day and the next. */
export function filterRealizedGarch(state: Recursion, history: History) {
  const logRealized = flooredLogs(column(history, "realizedVariance"), state.floor);
  const logVariances = new Float64Array(logRealized.length + 1);
  filterLogs(state.form, state, logRealized, logVariances);
  return { logRealized, logVariances };
}

/** How a standardised return moves the same day's ln x. */
export function leverage({ eta1, eta2 }: { eta1: number; eta2: number }, shock: number): number {
  const z = Math.max(-LARGEST_FUTURE_SHOCK, Math.min(LARGEST_FUTURE_SHOCK, shock));
  return eta1 * z + eta2 * (z * z - 1);
}

/** Paths of ln h after row `origin`, moved by each day's surprise in ln x. */
function logPaths(state: Recursion, past: ReturnType<typeof filterRealizedGarch>, origin: number, paths: number) {
  const { omega, alphas, betas, xi, delta } = split(state.form, state.params);
  const measures = new LagWindow(alphas.length, paths, (lag) => past.logRealized[origin - lag]);
  const earlier = new LagWindow(betas.length, paths, (lag) => past.logVariances[origin - lag]);
  const current = new Float64Array(paths).fill(past.logVariances[origin + 1]);
  /** Consumes `surprises`. */
  const advance = (surprises: Float64Array) => {
    for (let i = 0; i < paths; i++) surprises[i] += xi + delta * current[i];
    measures.push(surprises);
    earlier.push(current);
    earlier.addTo(current.fill(omega), betas);
    measures.addTo(current, alphas);
  };
  return { current, advance };
}

/** Entry k is `ln E exp(power * (ln h - its path without news))` on day k + 1 after the origin. */
function logUplifts({ form, params }: Recursion, power: number, horizon: number): Float64Array {
  const parts = split(form, params);
  const uplifts = new Float64Array(horizon);
  if (horizon === 1) return uplifts;
  const { points, weights } = clippedGrid(lawOf({ name: form.distribution, shape: parts.shape }), LARGEST_FUTURE_SHOCK);
  const surprises = points.map((z) => leverage(parts, z));
  const response = impulseResponse(parts.alphas, parts.memory, horizon);
  for (let k = 1; k < horizon; k++) {
    const effect = power * response[k - 1];
    let uplift = 0;
    for (let i = 0; i < weights.length; i++) uplift += weights[i] * Math.exp(effect * surprises[i]);
    uplifts[k] = uplifts[k - 1] + Math.log(uplift) + (effect * parts.lambda) ** 2 / 2;
  }
  return uplifts;
}

export const realizedGarchForecaster: Forecaster<RealizedGarchSpec, RealizedGarchState> = {
  kind: "realizedGarch",
  fit(spec, history, { target, inference }) {
    const [returns, realized] = [column(history, "returns"), column(history, "realizedVariance")];
    const n = returns.length;
    const floor = leastPositive(realized);
    const logRealized = flooredLogs(realized, floor);
    const tried = orderPairs(spec.archOrder, spec.garchOrder, ORDER_CHOICES).map(([archOrder, garchOrder]) => {
      const form = { ...spec, archOrder, garchOrder };
      return {
        ...maximise(jointLikelihood(form, returns, logRealized)),
        name: describeRealizedGarch(form),
        spec: form,
      };
    });
    const { best, selection } = choose("AIC", n, tried);
    const estimates = fittedParameters(best, inference);
    const params = estimates.parameters.map(({ estimate }) => estimate);
    const { mu, xi, delta, shape, memory } = split(best.spec, params);
    const recursion = { form: best.spec, params, floor, level: mean(returns.map((value) => (value - mu) ** 2)) };
    const { logVariances } = filterRealizedGarch(recursion, history);
    const residuals = returns.map((value, t) => (value - mu) * Math.exp(-logVariances[t] / 2));
    const law = { name: spec.distribution, shape };
    const density = lawOf(law);
    return {
      ...estimates,
      state: {
        ...recursion,
        factor: smearing(logRealized.map((value, t) => value - xi - delta * logVariances[t])),
        target,
        joint: { logLikelihood: best.logLikelihood, parameterCount: best.parameterCount },
        selection: tried.length > 1 ? selection : undefined,
      },
      observations: n,
      logLikelihood: sum(residuals.map((z, t) => density.logDensity(z) - logVariances[t] / 2)),
      residuals,
      law,
      notices: [...estimates.notices, ...zeroNotices(realized), ...persistenceNotices(sum(memory))],
    };
  },

  ...forecastsFrom<RealizedGarchSpec, RealizedGarchState>((_spec, state, history, horizon) => {
    const { mu, xi, delta } = split(state.form, state.params);
    const past = filterRealizedGarch(state, history);
    const range = plausibleRange(column(history, "realizedVariance"));
    const [ofVariance, ofRealized] = [logUplifts(state, 1, horizon), logUplifts(state, delta, horizon)];
    const noNews = new Float64Array(1);
    return (origin) => {
      const { current, advance } = logPaths(state, past, origin, 1);
      const calm = new Float64Array(horizon).fill(current[0]);
      for (let k = 1; k < horizon; k++) {
        advance(noNews.fill(0));
        calm[k] = current[0];
      }
      const variance = calm.map((log, k) => Math.exp(log + ofVariance[k]));
      const notices = explosionNotices(variance, state.level) ?? [];
      const ofReturn = { mean: new Float64Array(horizon).fill(mu), variance, notices };
      if (state.target !== "REALIZED_VARIANCE") return ofReturn;
      const raw = calm.map((log, k) => state.factor * Math.exp(xi + delta * log + ofRealized[k]));
      const target = raw.map((value) => bound(value, range, origin));
      return { ...ofReturn, target, notices: [...notices, ...boundedNotice(raw, target)] };
    };
  }),

  simulate(_spec, state, history, paths, firstVariance) {
    const parts = split(state.form, state.params);
    const { current, advance } = logPaths(state, filterRealizedGarch(state, history), history.days.length - 1, paths);
    if (firstVariance !== undefined) current.fill(Math.log(firstVariance));
    const surprises = new Float64Array(paths);
    let day = 0;
    return {
      step(shocks, out) {
        // Callers supply the return's shocks only. The measurement noise is seeded by those, and so by their seed.
        const noise = new Random((1e6 * shocks[0]) | 0, ((1e6 * shocks[paths - 1]) | 0) + day++);
        for (let i = 0; i < paths; i++) {
          surprises[i] = leverage(parts, shocks[i]) + parts.lambda * noise.normal();
          out[i] = parts.mu + Math.exp(current[i] / 2) * shocks[i];
        }
        advance(surprises);
      },
    };
  },
};

export const inspectRealizedGarch: Inspector<RealizedGarchSpec, RealizedGarchState> = (spec, state, history) => {
  const { form, params } = state;
  const parts = split(form, params);
  const returns = column(history, "returns");
  const { logRealized, logVariances } = filterRealizedGarch(state, history);
  const logs = logVariances.subarray(0, -1);
  return {
    residuals: returns.map((value) => value - parts.mu),
    variances: logs.map(Math.exp),
    realized: logs.map((log) => state.factor * Math.exp(parts.xi + parts.delta * log)),
    likelihood: state.joint,
    meanTerms: 0,
    varianceTerms: form.archOrder + form.garchOrder,
    scores() {
      const likelihood = jointLikelihood(form, returns, logRealized);
      return freeScores(likelihood, rescale(form, params, 1 / likelihood.scale));
    },
    dynamics() {
      const persistence = sum(parts.memory);
      const forecast = (horizon: number) =>
        (realizedGarchForecaster.forecast(spec, state, history, horizon) as Prediction).variance;
      return dynamicsOf(persistence, () => settledValue(persistence, forecast));
    },
    newsImpact(shocks, usual) {
      const calm = parts.omega + sum(parts.alphas) * parts.xi + sum(parts.memory) * Math.log(usual);
      const ofNoise = (parts.alphas[0] * parts.lambda) ** 2 / 2;
      return shocks.map((e) => Math.exp(calm + ofNoise + parts.alphas[0] * leverage(parts, e / Math.sqrt(usual))));
    },
  };
};
