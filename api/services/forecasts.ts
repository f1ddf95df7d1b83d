import type { IndexRecord } from "../../db/queries/series.ts";
import { type Day, formatDay } from "../../domain/calendar/day.ts";
import { definitionOf } from "../../domain/catalog/catalog.ts";
import { type DefaultRiskOptions, defaultRiskRequest, planDefaultRisk } from "../../domain/catalog/default-risk.ts";
import { checkConfidence } from "../../domain/checks.ts";
import { DomainError, type Notice } from "../../domain/errors.ts";
import type { Prediction } from "../../domain/forecasting/forecaster.ts";
import type { TailMethod } from "../../domain/risk/tail.ts";
import type { Risk } from "../../domain/risk/value-at-risk.ts";
import { type History, lastDay } from "../../domain/series/history.ts";
import type { Priority } from "../../functions/protocol.ts";
import type { Context } from "../context.ts";
import { cautionsOf } from "./cautions.ts";
import { checkHorizon } from "./checks.ts";
import { type FittedModel, needsOf } from "./fits.ts";
import { callHost } from "./hosts.ts";
import { once } from "./once.ts";
import {
  currentIndex,
  indexAtRevision,
  loadHistory,
  loadSource,
  revisionIdsOf,
  type Source,
  sourceOf,
} from "./series.ts";

/** Where a fitted model stands when it looks ahead. */
export interface Origin {
  /** At the revision that `history` comes from. */
  readonly index: IndexRecord;
  readonly source: Source;
  readonly history: History;
}

export interface Forecast extends Origin {
  readonly model: FittedModel;
  readonly horizon: number;
  /** The date asked for, here or in the fit. */
  readonly asOf?: Day;
}

/**
 * The end of the fitted sample, or the last day up to `asOf`. Days beyond the revision that was fitted come
 * from the current one.
 */
export async function originOf(context: Context, { request }: FittedModel, asOf?: Day | null): Promise<Origin> {
  if (asOf != null && asOf < request.to) {
    throw new DomainError(
      "AS_OF_IN_SAMPLE",
      `asOf is ${formatDay(asOf)}, but the model has seen the days up to ${formatDay(request.to)}. ` +
        "Give a later date, or fit again with `to`.",
    );
  }
  const needs = needsOf(request);
  const fitted = await indexAtRevision(context, request.source.revisionId);
  const isLater = asOf != null && asOf > fitted.revision.lastDay;
  const index = isLater ? await currentIndex(context, fitted.series.id) : fitted;
  const source = isLater ? await sourceOf(context, index, [request]) : request.source;
  return {
    index,
    source,
    history: await loadHistory(context, source, { from: request.from, to: asOf ?? request.to, needs }),
  };
}

export async function planForecast(
  context: Context,
  model: FittedModel,
  horizon: number,
  asOf?: Day | null,
): Promise<Forecast> {
  const { spec, horizon: trained } = model.request;
  checkHorizon(context, horizon);
  if (definitionOf(spec).trainsForHorizon?.(spec) && horizon > trained) {
    throw new DomainError(
      "HORIZON_NOT_TRAINED",
      `The model was trained for ${trained} days ahead, not ${horizon}. Fit it again with horizon: ${horizon}.`,
    );
  }
  return { ...(await originOf(context, model, asOf)), model, horizon, asOf: asOf ?? model.request.asOf };
}

function taskInput({ model, history, horizon }: Forecast) {
  return { spec: model.request.spec, fit: model.payload, history, horizon };
}

function keyOf({ model, source, history, horizon }: Forecast): unknown[] {
  return [model.id, source, lastDay(history), horizon];
}

export function predictionOf(context: Context, forecast: Forecast): Promise<Prediction> {
  const input = taskInput(forecast);
  return once(context, ["forecast", ...keyOf(forecast)], () => callHost(context, input.spec, "forecast", input));
}

export function forecastCautions(context: Context, { source, history, asOf }: Forecast): Promise<Notice[]> {
  const read = { from: history.days[0], to: lastDay(history), asOf: asOf ?? lastDay(history) };
  return cautionsOf(
    context,
    revisionIdsOf(source).map((revisionId) => ({ ...read, revisionId })),
  );
}

export async function riskOf(
  context: Context,
  forecast: Forecast,
  confidence: number,
  tail?: TailMethod | null,
): Promise<Risk> {
  const { request } = forecast.model;
  const choice = { confidence: checkConfidence(confidence), tail: tail ?? request.tail, seed: request.seed };
  const risk = await once(context, ["risk", ...keyOf(forecast), choice], () =>
    callHost(context, request.spec, "risk", { ...taskInput(forecast), ...choice }),
  );
  return { ...risk, notices: [...(await forecastCautions(context, forecast)), ...risk.notices] };
}

/** Risk in one step. The fit takes milliseconds and always comes out the same, so it is not stored. */
export async function defaultRiskOf(
  context: Context,
  index: IndexRecord,
  options: DefaultRiskOptions,
  priority?: Priority,
): Promise<Risk> {
  checkConfidence(options.confidence);
  checkHorizon(context, options.horizon);
  const source = await sourceOf(context, index, [planDefaultRisk(options)]);
  return once(context, ["default risk", source, options], async () => {
    const [series, impliedVolatility] = await loadSource(context, source);
    const request = defaultRiskRequest(series, options, impliedVolatility);
    const risk = await callHost(context, request.spec, "fitAndRisk", request, { priority });
    const read = { from: options.from, to: risk.originDay, asOf: options.asOf };
    const readings = revisionIdsOf(source).map((revisionId) => ({ ...read, revisionId }));
    return { ...risk, notices: [...(await cautionsOf(context, readings)), ...risk.notices] };
  });
}

/** The variance that the model was asked for: realized variance where it forecasts that, else that of the return. */
export async function varianceOf(context: Context, forecast: Forecast): Promise<Float64Array> {
  const { variance, target } = await predictionOf(context, forecast);
  return (forecast.model.request.target === "REALIZED_VARIANCE" && target) || variance;
}
