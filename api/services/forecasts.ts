import type { IndexRecord } from "../../db/queries/series.ts";
import { type Day, formatDay } from "../../domain/calendar/day.ts";
import { nextTradingDays } from "../../domain/calendar/trading-days.ts";
import { definitionOf } from "../../domain/catalog/catalog.ts";
import { type DefaultRiskOptions, defaultRiskRequest, planDefaultRisk } from "../../domain/catalog/default-risk.ts";
import { checkConfidence } from "../../domain/checks.ts";
import { DomainError, type Notice } from "../../domain/errors.ts";
import type { Prediction } from "../../domain/forecasting/forecaster.ts";
import type { TailMethod } from "../../domain/risk/tail.ts";
import type { Risk } from "../../domain/risk/value-at-risk.ts";
import type { DaysRead } from "../../domain/series/cautions.ts";
import { type History, lastDay } from "../../domain/series/history.ts";
import type { Priority } from "../../functions/protocol.ts";
import type { Context } from "../context.ts";
import { cautionsOf } from "./cautions.ts";
import { checkHorizon } from "./checks.ts";
import { type FitJobRequest, type FittedModel, needsOf } from "./fits.ts";
import { callHost } from "./hosts.ts";
import { once } from "./once.ts";
import { withCheckpoints } from "./panels/checkpoints.ts";
import { currentIndex, indexAtRevision } from "./series.ts";
import { addMarkets, loadHistory, loadSource, othersOf, revisionIdsOf, type Source, sourceOf } from "./sources.ts";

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

/** Another market's close may come after the origin's, so one that was fitted up to `asOf` is read as it is now. */
async function withLaterCloses(context: Context, index: IndexRecord, request: FitJobRequest, asOf?: Day | null) {
  const { source } = request;
  if (asOf == null || !source.others) return source;
  const fitted = await Promise.all(source.others.markets.map(({ revisionId }) => indexAtRevision(context, revisionId)));
  if (fitted.every(({ revision }) => revision.lastDay > asOf)) return source;
  return { ...source, others: await othersOf(context, index, [request]) };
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
  const source = isLater
    ? await sourceOf(context, index, [request])
    : await withLaterCloses(context, index, request, asOf);
  return {
    index,
    source,
    history: await loadHistory(context, source, { from: request.from, to: asOf ?? request.to, needs }),
  };
}

export function checkTrainedFor({ spec, horizon: trained }: FitJobRequest, horizon: number): void {
  if (definitionOf(spec).trainsForHorizon?.(spec) && horizon > trained) {
    throw new DomainError(
      "HORIZON_NOT_TRAINED",
      `The model was trained for ${trained} days ahead, not ${horizon}. Fit it again with horizon: ${horizon}.`,
    );
  }
}

export async function planForecast(
  context: Context,
  model: FittedModel,
  horizon: number,
  asOf?: Day | null,
): Promise<Forecast> {
  checkTrainedFor(model.request, checkHorizon(context, horizon));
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

/** Other markets are read up to the series' next open. */
function sourceCautions(context: Context, source: Source, read: DaysRead & { to: Day }): Promise<Notice[]> {
  const [nextDay] = nextTradingDays(read.to, 1, source.others?.exchange);
  const isOwn = (id: number) => id === source.revisionId || id === source.impliedRevisionId;
  return cautionsOf(
    context,
    revisionIdsOf(source).map((revisionId) => ({ ...read, revisionId, to: isOwn(revisionId) ? read.to : nextDay })),
  );
}

export function forecastCautions(context: Context, { source, history, asOf }: Forecast): Promise<Notice[]> {
  return sourceCautions(context, source, {
    from: history.days[0],
    to: lastDay(history),
    asOf: asOf ?? lastDay(history),
  });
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
  given: DefaultRiskOptions,
  priority?: Priority,
): Promise<Risk> {
  const options = { ...given, model: await withCheckpoints(context, given.model) };
  checkConfidence(options.confidence);
  checkHorizon(context, options.horizon);
  const source = await sourceOf(context, index, [planDefaultRisk(options)]);
  return once(context, ["default risk", source, options], async () => {
    const [series, impliedVolatility] = await loadSource(context, source);
    const request = defaultRiskRequest(series, options, impliedVolatility);
    const history = await addMarkets(context, source, request.history);
    const risk = await callHost(context, request.spec, "fitAndRisk", { ...request, history }, { priority });
    const read = { from: options.from, to: risk.originDay, asOf: options.asOf };
    return { ...risk, notices: [...(await sourceCautions(context, source, read)), ...risk.notices] };
  });
}

/** The variance that the model was asked for: realized variance where it forecasts that, else that of the return. */
export async function varianceOf(context: Context, forecast: Forecast): Promise<Float64Array> {
  const { variance, target } = await predictionOf(context, forecast);
  return (forecast.model.request.target === "REALIZED_VARIANCE" && target) || variance;
}
