import { frequencyOf } from "../calendar/frequency.ts";
import { DomainError } from "../errors.ts";
import { withoutInferenceNotices } from "../forecasting/fit-notices.ts";
import type { Fit, FitOptions, Forecaster, ModelSpec, Prediction, Target } from "../forecasting/forecaster.ts";
import { implausibleNotices } from "../forecasting/implausible.ts";
import { simulatorOf } from "../forecasting/simulator.ts";
import type { TaskContext } from "../forecasting/task.ts";
import { sum } from "../numerics/statistics.ts";
import { levelRisk, mirrored } from "../risk/level.ts";
import { type TailMethod, tailOf } from "../risk/tail.ts";
import { type Risk, type RiskUnit, summedRisk } from "../risk/value-at-risk.ts";
import { type History, lastDay } from "../series/history.ts";
import { definitionOf } from "./catalog.ts";
import { checkSample } from "./plan.ts";

// What a host does with one model. The functions and the gpu-runner serve these same tasks, each with its
// own registry.

export interface FitRequest {
  readonly spec: ModelSpec;
  readonly target: Target;
  readonly history: History;
  readonly horizon: number;
  readonly seed: number;
}

export interface ForecastRequest {
  readonly spec: ModelSpec;
  readonly fit: Fit;
  readonly history: History;
  readonly horizon: number;
}

export interface RiskRequest extends ForecastRequest {
  readonly confidence: number;
  readonly tail: TailMethod | null;
  readonly seed: number;
}

/** A finite fit to a sample that suits the model, or a coded error. */
export async function checkedFit(
  forecaster: Forecaster,
  spec: ModelSpec,
  history: History,
  options: FitOptions,
): Promise<Fit> {
  checkSample({ spec, target: options.target }, history);
  const fit = await forecaster.fit(spec, history, options);
  if (Number.isFinite(sum(fit.parameters.map(({ estimate }) => estimate)) + sum(fit.residuals))) return fit;
  throw new DomainError(
    "FIT_FAILED",
    `The model has no finite fit to ${history.symbol}. Look for bad prints in the data, or try a simpler model.`,
  );
}

async function fitModel(request: FitRequest, { registry, monitor }: TaskContext, inference?: boolean): Promise<Fit> {
  const { spec, history, target, horizon, seed } = request;
  return checkedFit(registry(spec), spec, history, { target, horizon, seed, monitor, inference });
}

async function forecast(
  { spec, fit, history, horizon }: ForecastRequest,
  { registry }: TaskContext,
): Promise<Prediction> {
  const prediction = await registry(spec).forecast(spec, fit.state, history, horizon);
  const broken = prediction.variance.findIndex((variance) => !(variance >= 0 && variance < Infinity));
  if (broken >= 0) {
    throw new DomainError(
      "FORECAST_NOT_FINITE",
      `The model's variance for ${history.symbol} is not finite ${broken + 1} days ahead. ` +
        "Choose a shorter horizon or another model.",
    );
  }
  return { ...prediction, notices: [...(prediction.notices ?? []), ...implausibleNotices(history, prediction)] };
}

async function risk(request: RiskRequest, context: TaskContext): Promise<Risk> {
  const { spec, fit, history, confidence, tail, seed } = request;
  const forecaster = context.registry(spec);
  const prediction = await forecast(request, context);
  const [measured] = summedRisk({
    originDay: lastDay(history),
    prediction,
    tail: tailOf({ ...fit, residuals: prediction.residuals ?? fit.residuals }, tail),
    confidences: [confidence],
    simulate: simulatorOf(forecaster, spec, fit.state, history, prediction),
    seed,
  });
  const model = definitionOf(spec).describe(spec);
  return { ...measured, model, frequency: frequencyOf(history.days), unit: "LOG_RETURN", rise: null };
}

export interface FitAndRiskRequest extends FitRequest, Omit<RiskRequest, "fit"> {
  /** What the history holds in `returns`; log returns if left out. */
  readonly unit?: RiskUnit;
}

/** Fits a model and measures its risk from the end of the sample, with the fit's notices. */
async function fitAndRisk(request: FitAndRiskRequest, context: TaskContext): Promise<Risk> {
  const measure = async (history: History) => {
    const fitted = await fitModel({ ...request, history }, context, false);
    const measured = await risk({ ...request, history, fit: fitted }, context);
    return { ...measured, notices: [...withoutInferenceNotices(fitted.notices), ...measured.notices] };
  };
  const { history, unit } = request;
  const fall = await measure(history);
  return unit === "LEVEL" ? levelRisk(history.symbol, fall, await measure(mirrored(history))) : fall;
}

export const modelTasks = { fit: fitModel, forecast, risk, fitAndRisk };
