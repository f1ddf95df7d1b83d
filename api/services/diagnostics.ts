import { checkSize } from "../../domain/checks.ts";
import { canInspect, type FitAndSample } from "../../domain/diagnostics/fit-report.ts";
import type { Selection } from "../../domain/forecasting/selection.ts";
import type { MeasureFit } from "../../domain/realized/measure.ts";
import type { Context } from "../context.ts";
import { type FittedModel, loadSample } from "./fits.ts";
import { callOnce } from "./once.ts";

const MAX_POINTS = 10_000;

const checkPoints = (points: number) => checkSize("points", points, 2, MAX_POINTS);

async function withSample(context: Context, { request, payload }: FittedModel): Promise<FitAndSample> {
  // A network's weights are large, and say nothing here.
  const fit = canInspect(request.spec) ? payload : { ...payload, state: null };
  return { spec: request.spec, fit, history: await loadSample(context, request) };
}

export function diagnose(context: Context, model: FittedModel) {
  return callOnce(context, "fitDiagnostics", [model.id], () => withSample(context, model));
}

export function dynamics(context: Context, model: FittedModel) {
  return callOnce(context, "fitDynamics", [model.id], () => withSample(context, model));
}

export function inSample(context: Context, model: FittedModel) {
  return callOnce(context, "fitInSample", [model.id], () => withSample(context, model));
}

export function newsImpact(context: Context, model: FittedModel, points: number) {
  checkPoints(points);
  return callOnce(context, "fitNewsImpact", [model.id, points], async () => ({
    ...(await withSample(context, model)),
    points,
  }));
}

export function qqPlot(context: Context, { id, payload: { residuals, law } }: FittedModel, points: number) {
  checkPoints(points);
  return callOnce(context, "fitQqPlot", [id, points], () => ({ residuals, law, points }));
}

/** What the econometric models keep in their states for users to read. */
export function recordOf({ request, payload }: FittedModel): { selection?: Selection; summary?: MeasureFit } {
  return canInspect(request.spec) ? (payload.state as object) : {};
}
