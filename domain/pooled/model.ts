import { formatDay } from "../calendar/day.ts";
import type { FittedLaw } from "../distributions/families.ts";
import type { Notice } from "../errors.ts";
import { forecastsFrom } from "../forecasting/batch.ts";
import type { ModelDefinition, SpecOf } from "../forecasting/definition.ts";
import type { Forecaster } from "../forecasting/forecaster.ts";
import { BOOLEAN, fill, STRING, setting } from "../forecasting/settings.ts";
import { fitGarch } from "../garch/fit.ts";
import { inspectGarch } from "../garch/inspect.ts";
import { standardise } from "../garch/model.ts";
import { column, type History, lastDay } from "../series/history.ts";
import { OWN_SPEC, PooledForecasts, type PooledState } from "./forecast.ts";
import { boundedResiduals, outlierNotices } from "./outliers.ts";
import { pooledPaths } from "./paths.ts";
import { LAST_DAY } from "./spans.ts";
import { formatWeights, type PooledWeights, parseWeights, SHIPPED_WEIGHTS } from "./weights.ts";

const settings = {
  closesOnly: setting(BOOLEAN, "Leaves out the high and low, and realized and implied variance.", { default: false }),
  weights: setting(STRING, "The text of a file that `volgraph train` wrote. Left out, the weights that ship."),
};
export type PooledSpec = SpecOf<"pooled", typeof settings>;

const LEAST_RETURNS = 60;
/** With fewer returns than this, a fit says that its history is short. */
const SHORT_HISTORY = 250;
/** The weight of the series' own GJR, which it reaches by this many returns. */
const OWN_SHARE = 0.2;
const OWN_SHARE_DAYS = 750;
/** A mean return is half trusted after this many days, or ten years: as if yearly Sharpe ratios were spread by 0.3. */
const MEAN_DAYS = 3_650;
/** The skew-t of the training series' residuals, and how many returns of a series' own weigh as much. */
const TYPICAL_SHAPE = { skew: 0.95, freedom: 5.5, days: 250 };
/** Nearer to 2, a law of unit variance has all of it far beyond the usual confidences, and its VaR shrinks to nothing. */
const LEAST_FREEDOM = 3.5;

const weightsOf = ({ weights }: PooledSpec): PooledWeights =>
  weights === null ? SHIPPED_WEIGHTS : parseWeights(weights);

function forecastsOf(spec: PooledSpec, state: PooledState, history: History, weights = weightsOf(spec)) {
  const read = spec.closesOnly ? { ...history, inputs: { returns: column(history, "returns") } } : history;
  return new PooledForecasts(weights, state, read);
}

function inSample(spec: PooledSpec, state: PooledState, history: History) {
  const residuals = column(history, "returns").map((value) => value - state.mean);
  return { residuals, variances: forecastsOf(spec, state, history).inSample() };
}

/** The GJR's skew-t, drawn towards the typical one. Degrees of freedom are averaged as their inverses. */
function shrunkLaw([skew, freedom]: readonly number[], returns: number): FittedLaw {
  const own = returns / (returns + TYPICAL_SHAPE.days);
  const inverse = own / Math.max(freedom, LEAST_FREEDOM) + (1 - own) / TYPICAL_SHAPE.freedom;
  return { name: "SKEW_T", shape: [skew ** own * TYPICAL_SHAPE.skew ** (1 - own), 1 / inverse] };
}

function fitNotices({ symbol, days }: History, ofOwn: readonly Notice[]): Notice[] {
  const notices = ofOwn.map(({ code, message }) => ({
    code,
    message:
      code === "DEGENERATE_FIT" ? message : `Of the series' own GJR, at most a fifth of the forecast. ${message}`,
  }));
  if (days.length >= SHORT_HISTORY) return notices;
  const message =
    `${symbol} has fewer than ${SHORT_HISTORY} returns, so its usual volatility is known only roughly, and its tail is ` +
    "mostly that of a typical market. Take its figures with care, above all far ahead.";
  return [{ code: "SHORT_HISTORY", message }, ...notices];
}

function forecastNotices(history: History, origin: number, outlier: number, weights: PooledWeights): Notice[] {
  const notices: Notice[] = [];
  if (history.days[origin] < weights.trainedThrough) {
    const message =
      `The pooled model's weights were trained on days up to ${formatDay(weights.trainedThrough)}, so a forecast from ` +
      "before then is not out of sample, and may look better than it would have been. Start a test after that date.";
    notices.push({ code: "BEFORE_TRAINING_CUT_OFF", message });
  }
  return [...notices, ...outlierNotices(history, origin, outlier)];
}

export function simulatePooledFrom(spec: PooledSpec, state: PooledState, history: History) {
  const forecasts = forecastsOf(spec, state, history);
  const from = forecasts.ahead(LAST_DAY);
  return (origin: number, paths: number, firstVariance?: number) => {
    const variances = from(origin);
    return pooledPaths({ mean: state.mean, variances, leverage: forecasts.signals.leverage }, paths, firstVariance);
  };
}

export const pooledForecaster: Forecaster<PooledSpec, PooledState> = {
  kind: "pooled",
  fit(spec, history, { warmStart, inference }) {
    const returns = column(history, "returns");
    const before = warmStart?.own;
    const own = fitGarch(OWN_SPEC, returns, { warmStart: before?.params, curvature: before?.curvature, inference });
    const span = lastDay(history) - history.days[0];
    const state = {
      own: own.state,
      ownShare: own.converged ? OWN_SHARE * Math.min(1, returns.length / OWN_SHARE_DAYS) : 0,
      mean: (own.state.params[0] * span) / (span + MEAN_DAYS),
    };
    return {
      ...own,
      state,
      residuals: boundedResiduals(standardise(inSample(spec, state, history))),
      blendsTail: true,
      law: own.law && shrunkLaw(own.law.shape, returns.length),
      notices: fitNotices(history, own.notices),
    };
  },
  ...forecastsFrom<PooledSpec, PooledState>((spec, state, history, horizon) => {
    const weights = weightsOf(spec);
    const forecasts = forecastsOf(spec, state, history, weights);
    const from = forecasts.ahead(horizon);
    return (origin) => {
      const variance = from(origin);
      const notices = forecastNotices(history, origin, forecasts.signals.lastOutlier, weights);
      return { mean: new Float64Array(horizon).fill(state.mean), variance, notices };
    };
  }),
  simulate: (spec, state, history, paths, firstVariance) =>
    simulatePooledFrom(spec, state, history)(history.days.length - 1, paths, firstVariance),
  simulateFrom: simulatePooledFrom,
};

export const pooledDefinition: ModelDefinition<PooledSpec, PooledState> = {
  kind: "pooled",
  summary: "The default: a regression learned from many series.",
  description:
    "Regressions of the variance up to a year ahead on recent returns, and on the daily range and realized and implied " +
    "variance where the series has them. Their weights were learned from many series, and the forecast is blended with " +
    "the series' own GJR(1,1) skew-t, whose parameters, likelihood, persistence and news impact a fit reports.",
  settings,
  presets: { "Pooled, closes only": { closesOnly: true } },
  resolve(given) {
    const { closesOnly, weights } = fill(settings, given);
    return { kind: "pooled", closesOnly, weights: weights === null ? null : formatWeights(parseWeights(weights)) };
  },
  describe: ({ closesOnly, weights }) =>
    `Pooled${closesOnly ? ", closes only" : ""}${weights === null ? "" : ", own weights"}`,
  targets: () => ["SQUARED_RETURN", "ABSOLUTE_RETURN", "ROLLING_VOLATILITY", "REALIZED_VARIANCE"],
  needs: () => ["returns"],
  wants: ({ closesOnly }) => (closesOnly ? [] : ["range", "realizedVariance", "impliedVolatility"]),
  minimumDays: () => LEAST_RETURNS,
  runsOn: () => "functions",
  forecaster: pooledForecaster,
  inspect: (spec, state, history) => ({
    ...inspectGarch(OWN_SPEC, state.own, history),
    ...inSample(spec, state, history),
  }),
};
