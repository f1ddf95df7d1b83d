import { DomainError, type Notice } from "../errors.ts";
import { forecastsFrom } from "../forecasting/batch.ts";
import type { ModelDefinition, SpecOf } from "../forecasting/definition.ts";
import { type Forecaster, isVariance, TARGETS, type Target } from "../forecasting/forecaster.ts";
import { choose, orderPairs } from "../forecasting/selection.ts";
import { fill, INT, setting } from "../forecasting/settings.ts";
import { ROLLING_DAYS, targetInput, targetValues } from "../forecasting/targets.ts";
import { ArmaMean } from "../garch/arma.ts";
import { back } from "../garch/lags.ts";
import { estimatesAt } from "../numerics/standard-errors.ts";
import { dot, mean, sum } from "../numerics/statistics.ts";
import type { History } from "../series/history.ts";
import { fitArma } from "./arma-fit.ts";

const settings = {
  arOrder: setting(INT, "Lags of the target, from 0 to 10. AIC chooses from 0 to 2.", { range: [0, 10] }),
  differences: setting(INT, "How often the target is differenced, from 0 to 2. AIC chooses 0 or 1.", { range: [0, 2] }),
  maOrder: setting(INT, "Lags of the error, from 0 to 10. AIC chooses from 0 to 2.", { range: [0, 10] }),
};
type ArimaSpec = SpecOf<"arima", typeof settings>;

interface Orders {
  readonly arOrder: number;
  readonly differences: number;
  readonly maOrder: number;
}

interface ArimaState extends Orders {
  readonly target: Target;
  /** The target's mean on the estimation sample; the model is of the target over this. */
  readonly unit: number;
  /** The days before the first residual: the same for every order that was tried, so that their AICs compare. */
  readonly skipped: number;
  readonly params: readonly number[];
  /** The variance of a return over the forecast, or over its square where the target is a volatility. */
  readonly varianceFactor: number;
}

const SEARCHED = { orders: [0, 1, 2], differences: [0, 1] };
/** A linear model can forecast below zero. No forecast is below this share of the sample's mean. */
const FLOOR = 0.05;

const BOUNDED: Notice = {
  code: "FORECAST_BOUNDED",
  message: `The ARIMA forecast fell below ${100 * FLOOR}% of the target's mean in the sample, and was raised to that.`,
};

function seriesOf(target: Target, history: History): Float64Array {
  return targetValues(target, history).subarray(target === "ROLLING_VOLATILITY" ? ROLLING_DAYS - 1 : 0);
}

/** The values, and then each difference of them up to the last one. */
function differencesOf(values: Float64Array, count: number): Float64Array[] {
  const levels = [values];
  for (let d = 0; d < count; d++) levels.push(levels[d].subarray(1).map((value, t) => value - levels[d][t]));
  return levels;
}

function filter(state: Omit<ArimaState, "varianceFactor">, history: History) {
  const { target, unit, differences, skipped, params } = state;
  const levels = differencesOf(
    seriesOf(target, history).map((value) => value / unit),
    differences,
  );
  const values = levels[differences].subarray(skipped - differences);
  const model = new ArmaMean(state.arOrder, state.maOrder);
  const errors = new Float64Array(values.length);
  model.filter(params, values, errors);
  return { model, levels, values, errors };
}

function asVariance(target: Target, forecast: number): number {
  return isVariance(target) ? forecast : forecast * forecast;
}

/** Scales the one-day forecasts of the sample to the variance of its returns, where it has any. */
function standardise(state: Omit<ArimaState, "varianceFactor">, history: History) {
  const { levels, errors } = filter(state, history);
  const all = history.inputs.returns?.subarray(-errors.length) ?? new Float64Array();
  const returns = all.subarray(all.findLastIndex(Number.isNaN) + 1);
  const variances = returns.map((_, t) => {
    const lag = returns.length - 1 - t;
    return asVariance(state.target, state.unit * Math.max(FLOOR, back(levels[0], lag) - back(errors, lag)));
  });
  const factor = dot(returns, returns) / sum(variances);
  if (!(factor > 0)) return { varianceFactor: 1, residuals: new Float64Array() };
  const varianceFactor = state.target === "SQUARED_RETURN" ? 1 : factor;
  return { varianceFactor, residuals: returns.map((r, t) => r / Math.sqrt(varianceFactor * variances[t])) };
}

function searchOrders(spec: ArimaSpec, series: Float64Array, unit: number) {
  const allDifferences = spec.differences === null ? SEARCHED.differences : [spec.differences];
  const skipped = Math.max(...allDifferences);
  const scaled = series.map((value) => value / unit);
  const levels = differencesOf(scaled, skipped);
  const tried = allDifferences.flatMap((differences) =>
    orderPairs(spec.arOrder, spec.maOrder, SEARCHED.orders).map(([arOrder, maOrder]) => {
      const orders = { arOrder, differences, maOrder };
      const values = levels[differences].subarray(skipped - differences);
      // A constant in differences would be a trend in volatility.
      const maximum = fitArma(values, { arOrder, maOrder, hasMean: differences === 0, unit });
      return { ...maximum, orders, spec, name: arimaDefinition.describe({ ...spec, ...orders }) };
    }),
  );
  return { fit: choose("AIC", series.length - skipped, tried).best, skipped };
}

/** A linear model of the target itself, such as of squared returns. */
const forecaster: Forecaster<ArimaSpec, ArimaState> = {
  kind: "arima",
  fit(spec, history, { target, inference = true }) {
    const series = seriesOf(target, history);
    const unit = mean(series);
    const { fit, skipped } = searchOrders(spec, series, unit);
    if (!Number.isFinite(fit.logLikelihood)) {
      throw new DomainError(
        "CONSTANT_SERIES",
        `The ${target} of ${history.symbol} never changes, so ARIMA has no fit.`,
      );
    }
    const estimated = { ...fit.orders, target, unit, skipped, params: fit.params };
    const { varianceFactor, residuals } = standardise(estimated, history);
    const notices: Notice[] = [];
    if (spec.arOrder === null || spec.differences === null || spec.maOrder === null) {
      notices.push({ code: "ORDERS_CHOSEN", message: `AIC chose ${fit.name}.` });
    }
    if (!fit.converged) {
      notices.push({ code: "NOT_CONVERGED", message: "No checked optimum was found. Try lower orders." });
    }
    return {
      state: { ...estimated, varianceFactor },
      observations: history.days.length,
      converged: fit.converged,
      parameters: estimatesAt(fit, inference).parameters,
      logLikelihood: null,
      residuals,
      notices,
    };
  },
  ...forecastsFrom<ArimaSpec, ArimaState>((_spec, state, history, horizon) => {
    const { model, levels, values, errors } = filter(state, history);
    return (origin) => {
      const later = history.days.length - 1 - origin;
      const known = values.length - later;
      const path = model.forecast(state.params, values.subarray(0, known), errors.subarray(0, known), horizon);
      for (let d = state.differences - 1; d >= 0; d--) {
        for (let k = 0; k < horizon; k++) path[k] += k > 0 ? path[k - 1] : back(levels[d], later);
      }
      const target = path.map((value) => state.unit * Math.max(FLOOR, value));
      return {
        mean: new Float64Array(horizon),
        variance: target.map((value) => state.varianceFactor * asVariance(state.target, value)),
        target,
        notices: path.some((value) => value < FLOOR) ? [BOUNDED] : [],
      };
    };
  }),
};

export const arimaDefinition: ModelDefinition<ArimaSpec, ArimaState> = {
  kind: "arima",
  summary: "ARIMA on the target.",
  description: "A linear model of the target itself. An order that is left out is chosen by AIC.",
  settings,
  presets: { ARIMA: {} },
  resolve: (given) => ({ kind: "arima", ...fill(settings, given) }),
  describe: ({ arOrder, differences, maOrder }) =>
    `ARIMA(${[arOrder, differences, maOrder].map((order) => order ?? "auto")})`,
  targets: () => TARGETS,
  needs: (_spec, target) => [targetInput(target)],
  minimumDays: ({ arOrder, maOrder }) => Math.max(100, 10 * ((arOrder ?? 0) + (maOrder ?? 0))),
  runsOn: () => "functions",
  forecaster,
};
