import pLimit from "p-limit";
import { observe, walkRequests } from "../../../domain/backtest/design.ts";
import type { Outcome } from "../../../domain/backtest/outcome.ts";
import type { Settings } from "../../../domain/backtest/settings.ts";
import type { WalkRequest } from "../../../domain/backtest/walk.ts";
import { needsRunner } from "../hosts.ts";
import { defineJobKind, type Lane } from "../jobs/kind.ts";
import type { JobRun } from "../jobs/run.ts";
import type { ResultOf } from "../results.ts";
import { revisionIdsOf } from "../series.ts";
import { type BacktestRequest, loadHistories, type SeriesPlan, type StudyRequest } from "./plan.ts";

/** How many series of a study are in hand at once. */
const SERIES_AT_ONCE = 4;
/** How many of a job's walks are offered to the runners at once. */
const RUNNER_WALKS = 8;
/** In a job's progress, a model that trains counts as this many that do not. */
const RUNNER_WEIGHT = 20;

function laneOf({ models }: Settings): Lane {
  return models.some(({ spec }) => needsRunner(spec)) ? "runner" : "heavy";
}

/** Walks every model over every series. Models on a runner wait in a line of their own, beside the functions' work. */
async function walkAll(settings: Settings, plans: readonly SeriesPlan[], run: JobRun): Promise<Outcome[]> {
  const { context } = run;
  const { models, ...walkSettings } = settings;
  const lines = {
    series: pLimit(SERIES_AT_ONCE),
    functions: pLimit(context.config.workers * context.functions.hostCount),
    runner: pLimit(RUNNER_WALKS),
  };
  const weights: number[] = models.map(({ spec }) => (needsRunner(spec) ? RUNNER_WEIGHT : 1));
  const whole = plans.length * weights.reduce((a, b) => a + b);
  let done = 0;
  let ended = false;

  const walk = (request: WalkRequest, step: string, weight: number) => {
    const { spec } = request.model;
    let counted = 0;
    const reach = (share: number) => {
      done += weight * Math.max(0, share - counted);
      counted = Math.max(counted, share);
      run.progress(done / whole);
    };
    return lines[needsRunner(spec) ? "runner" : "functions"](async () => {
      if (ended) throw new Error("Another part of the job has failed.");
      const walked = await run.callHost(spec, "walkForward", request, step, reach);
      reach(1);
      return walked;
    });
  };

  const walkSeries = async (plan: SeriesPlan, place: number): Promise<Outcome> => {
    const histories = await loadHistories(context, settings, plan.source, plan);
    const observed = observe(settings, plan, histories.observed);
    const outcomes = models.map(async (model, i) => {
      const requests = walkRequests(settings, model, plan, histories.ofModels[i], observed);
      const pieces = await Promise.all(
        requests.map((request, piece) => walk(request, `walk ${place}.${i}.${piece}`, weights[i] / requests.length)),
      );
      return run.call("assembleWalk", { settings: walkSettings, observed, pieces });
    });
    return { ...observed, models: await Promise.all(outcomes) };
  };

  try {
    return await lines.series.map(plans, walkSeries);
  } finally {
    ended = true;
    for (const line of Object.values(lines)) line.clearQueue();
  }
}

export const backtestJob = defineJobKind<BacktestRequest, Outcome>({
  name: "backtest",
  lane: ({ settings }) => laneOf(settings),
  revisionIds: ({ series }) => revisionIdsOf(series.source),
  run: async ({ settings, series }, run) => (await walkAll(settings, [series], run))[0],
});

export const studyJob = defineJobKind<StudyRequest, { readonly outcomes: readonly Outcome[] }>({
  name: "backtestStudy",
  lane: ({ settings }) => laneOf(settings),
  revisionIds: ({ series }) => [...new Set(series.flatMap(({ source }) => revisionIdsOf(source)))],
  run: async ({ settings, series }, run) => ({ outcomes: await walkAll(settings, series, run) }),
});

export type StoredBacktest = ResultOf<typeof backtestJob>;
export type StoredStudy = ResultOf<typeof studyJob>;
