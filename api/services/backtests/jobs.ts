import { observe, walkRequests } from "../../../domain/backtest/design.ts";
import type { Outcome } from "../../../domain/backtest/outcome.ts";
import type { Settings } from "../../../domain/backtest/settings.ts";
import { sum } from "../../../domain/numerics/statistics.ts";
import { windowStart } from "../../../domain/series/cautions.ts";
import { needsRunner } from "../hosts.ts";
import { defineJobKind, type Lane } from "../jobs/kind.ts";
import type { JobRun } from "../jobs/run.ts";
import type { ResultOf } from "../results.ts";
import { revisionIdsOf } from "../sources.ts";
import { type BacktestRequest, loadHistories, type SeriesPlan, type StudyRequest } from "./plan.ts";

/** How many series of a study are in hand at once. */
const SERIES_AT_ONCE = 4;
/** In a job's progress, a model that trains counts as this many that do not. */
const RUNNER_WEIGHT = 20;

function laneOf({ models }: Settings): Lane {
  return models.some(({ spec }) => needsRunner(spec)) ? "runner" : "heavy";
}

/** Walks every model over every series. */
function walkAll(settings: Settings, plans: readonly SeriesPlan[], run: JobRun): Promise<Outcome[]> {
  const { models, ...walkSettings } = settings;
  const weights = models.map(({ spec }) => (needsRunner(spec) ? RUNNER_WEIGHT : 1));
  const walkSeries = async (plan: SeriesPlan, place: number): Promise<Outcome> => {
    const histories = await loadHistories(run.context, settings, plan.source, plan);
    const observed = observe(settings, plan, histories.observed);
    const outcomes = models.map(async (model, i) => {
      const requests = walkRequests(settings, model, plan, histories.ofModels[i], observed);
      const share = weights[i] / sum(weights) / plans.length / requests.length;
      const pieces = requests.map((request, piece) =>
        run.callHost(model.spec, "walkForward", request, `rows ${place}.${i}.${piece}`, share),
      );
      return run.call("assembleWalk", { settings: walkSettings, observed, pieces: await Promise.all(pieces) });
    });
    return { ...observed, models: await Promise.all(outcomes) };
  };
  return run.map(plans, walkSeries, { share: 0, atOnce: SERIES_AT_ONCE });
}

/** A moving window reads nothing before that of the first fit. */
function daysWalked({ window }: Settings, plan: SeriesPlan, outcome: Outcome, days: Int32Array) {
  const firstFit = Math.min(outcome.days[0], ...outcome.models.flatMap(({ fitDays }) => fitDays.slice(0, 1)));
  const from = Math.max(plan.from, windowStart(days, firstFit, window ?? Infinity));
  return { from: Math.min(from, plan.to), to: plan.to, asOf: plan.asOf ?? plan.to };
}

export const backtestJob = defineJobKind<BacktestRequest, Outcome>({
  name: "backtest",
  lane: ({ settings }) => laneOf(settings),
  revisionIds: ({ series }) => revisionIdsOf(series.source),
  run: async ({ settings, series }, run) => (await walkAll(settings, [series], run))[0],
  daysRead: ({ settings, series }, outcome, { days }) => daysWalked(settings, series, outcome, days),
});

export const studyJob = defineJobKind<StudyRequest, { readonly outcomes: readonly Outcome[] }>({
  name: "backtestStudy",
  lane: ({ settings }) => laneOf(settings),
  revisionIds: ({ series }) => [...new Set(series.flatMap(({ source }) => revisionIdsOf(source)))],
  run: async ({ settings, series }, run) => ({ outcomes: await walkAll(settings, series, run) }),
  daysRead({ settings, series }, { outcomes }, { revisionId, days }) {
    // Several series may share one implied volatility.
    const walks = series.flatMap((plan, i) =>
      revisionIdsOf(plan.source).includes(revisionId) ? [daysWalked(settings, plan, outcomes[i], days)] : [],
    );
    const asOf = Math.max(...series.map((plan) => plan.asOf ?? plan.to));
    return { from: Math.min(...walks.map(({ from }) => from)), to: Math.max(...walks.map(({ to }) => to)), asOf };
  },
});

export type StoredBacktest = ResultOf<typeof backtestJob>;
export type StoredStudy = ResultOf<typeof studyJob>;
