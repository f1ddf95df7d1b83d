import type { IndexRecord } from "../../../db/queries/series.ts";
import { hitsOf } from "../../../domain/backtest/coverage/coverage.ts";
import { BASEL_DAYS, type TrafficLight, trafficLight } from "../../../domain/backtest/coverage/traffic-light.ts";
import { observe, walkRequests } from "../../../domain/backtest/design.ts";
import { coveragesOf, resultsOf } from "../../../domain/backtest/results.ts";
import { planSettings } from "../../../domain/backtest/settings.ts";
import { studyPeriod } from "../../../domain/backtest/study-period.ts";
import { definitionOf } from "../../../domain/catalog/catalog.ts";
import { planModel } from "../../../domain/catalog/plan.ts";
import { DomainError } from "../../../domain/errors.ts";
import { sum } from "../../../domain/numerics/statistics.ts";
import type { Context } from "../../context.ts";
import { callHost } from "../hosts.ts";
import { once } from "../once.ts";
import { sourceOf } from "../sources.ts";
import { loadHistories } from "./plan.ts";

const CONFIDENCE = 0.99;

/** The walk that `runBacktest` makes of the default model over the last 250 days. A dozen fits need no job. */
export async function defaultLightOf(context: Context, index: IndexRecord): Promise<TrafficLight> {
  const source = await sourceOf(context, index, [planModel()]);
  return once(context, ["default light", source], async () => {
    const settings = planSettings({ models: [{ label: "Default" }], confidences: [CONFIDENCE] }, context.config.limits);
    const [model] = settings.models;
    const histories = await loadHistories(context, settings, source, {});
    const { symbol, days } = histories.observed;
    const needed = BASEL_DAYS + definitionOf(model.spec).minimumDays(model.spec);
    if (days.length < needed) {
      throw new DomainError(
        "SERIES_TOO_SHORT",
        `A traffic light needs ${needed} returns, and ${symbol} has ${days.length}. Import a longer history.`,
      );
    }
    const period = studyPeriod(histories, { testDays: BASEL_DAYS });
    const observed = observe(settings, period, histories.observed);
    const pieces = [];
    // One piece at a time, so that a page of series leaves room for other quick calls.
    for (const request of walkRequests(settings, model, period, histories.ofModels[0], observed)) {
      pieces.push(await callHost(context, model.spec, "walkForward", request));
    }
    const { signal } = context;
    const walk = await context.functions.call("assembleWalk", { settings, observed, pieces }, { signal });
    const [result] = resultsOf({ settings, outcome: { ...observed, models: [walk] } });
    return trafficLight(sum(hitsOf(coveragesOf(result)[0])), BASEL_DAYS, CONFIDENCE, 1, result.frequency);
  });
}
