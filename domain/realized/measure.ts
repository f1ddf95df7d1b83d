import type { Notice } from "../errors.ts";
import { forecastsFrom } from "../forecasting/batch.ts";
import type { Fit, FitOptions, Forecaster, ModelSpec, Target } from "../forecasting/forecaster.ts";
import type { Inspector } from "../forecasting/inspection.ts";
import type { Selection } from "../forecasting/selection.ts";
import { column, type History } from "../series/history.ts";
import { bound, boundedNotice, plausibleRange } from "./bounds.ts";

/** How well a model explains realized variance itself, or its log. */
export interface MeasureFit {
  readonly rSquared: number;
  readonly adjustedRSquared: number;
  readonly residualVariance: number;
  /** Gaussian, of the modelled quantity in natural units. */
  readonly logLikelihood: number;
  /** The residual variance counts as one. */
  readonly parameterCount: number;
  /** What the exponential of a one-day forecast in logs is multiplied by; null in levels. */
  readonly retransformation: number | null;
}

/** From the variance of the trading session to the close-to-close return. */
export interface CloseToClose {
  readonly mean: number;
  readonly ratio: number;
}

export interface MeasureState<Own = unknown> {
  readonly own: Own;
  readonly target: Target;
  readonly summary: MeasureFit;
  readonly selection?: Selection;
  /** Null where the training days had too few returns. */
  readonly closeToClose: CloseToClose | null;
}

export interface MeasureEstimate<Own> extends Pick<Fit, "observations" | "converged" | "parameters" | "notices"> {
  readonly own: Own;
  readonly summary: MeasureFit;
  readonly selection?: Selection;
}

/** A model of realized variance alone. Bounds and the step to returns are added by `measureForecaster`. */
export interface MeasureModel<Spec extends ModelSpec, Own> {
  readonly kind: Spec["kind"];
  estimate(spec: Spec, history: History, options: FitOptions<unknown>): MeasureEstimate<Own>;
  /** Each day's forecast made the day before; NaN on the days that only start the model. */
  fitted(spec: Spec, own: Own, history: History): Float64Array;
  /** Forecasts from any row of `history`, reading no later row. */
  predictor(spec: Spec, own: Own, history: History, horizon: number): (origin: number) => Float64Array;
}

const LEAST_RETURNS = 30;

export const NO_RETURNS: Notice = {
  code: "NO_RETURNS",
  message:
    "The sample has too few returns to scale realized variance to close-to-close variance, so the variance of " +
    "the return leaves out the overnight move. Import prices with it to measure risk.",
};

/** The least positive value, which stands in for zeros wherever a logarithm is taken. */
export function leastPositive(values: Float64Array): number {
  let least = Infinity;
  for (let t = 0; t < values.length; t++) if (values[t] > 0 && values[t] < least) least = values[t];
  return least;
}

export function flooredLogs(values: Float64Array, floor: number): Float64Array {
  const logs = new Float64Array(values.length);
  for (let t = 0; t < logs.length; t++) logs[t] = Math.log(values[t] > 0 ? values[t] : floor);
  return logs;
}

export function zeroNotices(realized: Float64Array): Notice[] {
  let count = 0;
  for (let t = 0; t < realized.length; t++) if (!(realized[t] > 0)) count++;
  if (count === 0) return [];
  const message = `Realized variance is zero on ${count} days. In logs they count as the sample's least positive value.`;
  return [{ code: "ZERO_REALIZED_VARIANCE", message }];
}

/** Duan's (1983) smearing factor: unlike exp(variance / 2), it does not assume normal errors. */
export function smearing(residuals: Float64Array): number {
  let total = 0;
  for (let t = 0; t < residuals.length; t++) total += Math.exp(residuals[t]);
  return total / residuals.length;
}

export function summarise(
  { days, squares, totalSquares }: { days: number; squares: number; totalSquares: number },
  coefficients: number,
  retransformation: number | null,
): MeasureFit {
  return {
    rSquared: 1 - squares / totalSquares,
    adjustedRSquared: 1 - ((squares / totalSquares) * (days - 1)) / (days - coefficients),
    residualVariance: squares / (days - coefficients),
    logLikelihood: -0.5 * days * (Math.log((2 * Math.PI * squares) / days) + 1),
    parameterCount: coefficients + 1,
    retransformation,
  };
}

/** The in-sample forecasts, within the range of the whole sample. */
export function boundedFit<Spec extends ModelSpec, Own>(
  model: MeasureModel<Spec, Own>,
  spec: Spec,
  own: Own,
  history: History,
): Float64Array {
  const fitted = model.fitted(spec, own, history);
  const range = plausibleRange(column(history, "realizedVariance"));
  for (let t = 1; t < fitted.length; t++) {
    if (!Number.isNaN(fitted[t])) fitted[t] = bound(fitted[t], range, t - 1, fitted.length - 1);
  }
  return fitted;
}

/** Squared residuals over fitted realized variance, each summed over the days that have both. */
export function scaleToReturns(fitted: Float64Array, returns: Float64Array | undefined) {
  const none = { closeToClose: null, residuals: new Float64Array(0) };
  if (!returns) return none;
  const rows: number[] = [];
  for (let t = 0; t < fitted.length; t++) if (!Number.isNaN(fitted[t] + returns[t])) rows.push(t);
  const total = (of: (t: number) => number) => rows.reduce((sum, t) => sum + of(t), 0);
  const mean = total((t) => returns[t]) / rows.length;
  const ratio = total((t) => (returns[t] - mean) ** 2) / total((t) => fitted[t]);
  if (rows.length < LEAST_RETURNS || !(ratio > 1e-12)) return none;
  const residuals = new Float64Array(rows.map((t) => (returns[t] - mean) / Math.sqrt(ratio * fitted[t])));
  return { closeToClose: { mean, ratio }, residuals };
}

/** The forecast of the return, from that of realized variance before and after its bounds. */
export function measurePrediction(
  state: Pick<MeasureState, "target" | "closeToClose">,
  raw: Float64Array,
  realized: Float64Array,
) {
  const { mean, ratio } = state.closeToClose ?? { mean: 0, ratio: 1 };
  return {
    mean: new Float64Array(realized.length).fill(mean),
    variance: realized.map((value) => ratio * value),
    target: state.target === "REALIZED_VARIANCE" ? realized : undefined,
    notices: [...boundedNotice(raw, realized), ...(state.closeToClose ? [] : [NO_RETURNS])],
  };
}

export function measureForecaster<Spec extends ModelSpec, Own>(
  model: MeasureModel<Spec, Own>,
): Forecaster<Spec, MeasureState<Own>> {
  return {
    kind: model.kind,
    fit(spec, history, options) {
      const { own, summary, selection, notices, ...estimate } = model.estimate(spec, history, options);
      const fitted = boundedFit(model, spec, own, history);
      const { closeToClose, residuals } = scaleToReturns(fitted, history.inputs.returns);
      return {
        ...estimate,
        state: { own, target: options.target, summary, selection, closeToClose },
        logLikelihood: null,
        residuals,
        notices: closeToClose ? notices : [...notices, NO_RETURNS],
      };
    },
    ...forecastsFrom<Spec, MeasureState<Own>>((spec, state, history, horizon) => {
      const predict = model.predictor(spec, state.own, history, horizon);
      const range = plausibleRange(column(history, "realizedVariance"));
      return (origin) => {
        const raw = predict(origin);
        const realized = raw.map((value) => bound(value, range, origin));
        return measurePrediction(state, raw, realized);
      };
    }),
  };
}

export function measureInspector<Spec extends ModelSpec, Own>(
  model: MeasureModel<Spec, Own>,
): Inspector<Spec, MeasureState<Own>> {
  return (spec, { own, summary, closeToClose }, history) => {
    const realized = boundedFit(model, spec, own, history);
    const { mean, ratio } = closeToClose ?? { mean: NaN, ratio: 1 };
    return {
      residuals: realized.map((value, t) => (value > 0 ? (history.inputs.returns?.[t] ?? NaN) - mean : NaN)),
      variances: realized.map((value) => ratio * value),
      realized,
      likelihood: summary,
      meanTerms: 0,
      varianceTerms: 0,
    };
  };
}
