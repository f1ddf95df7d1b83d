import type { Day } from "../../domain/calendar/day.ts";
import { definitionOf, type ModelInput } from "../../domain/catalog/catalog.ts";
import { DEFAULT_SEED } from "../../domain/catalog/defaults.ts";
import { checkSample, type ModelPlan, planModel } from "../../domain/catalog/plan.ts";
import type { Notice } from "../../domain/errors.ts";
import type { Fit } from "../../domain/forecasting/forecaster.ts";
import type { Given } from "../../domain/forecasting/settings.ts";
import { ignoredNotices } from "../../domain/notices.ts";
import { type DaysRead, dateMissed } from "../../domain/series/cautions.ts";
import { type DayRange, type History, type InputName, lastDay } from "../../domain/series/history.ts";
import type { Context } from "../context.ts";
import { checkHorizon } from "./checks.ts";
import { needsRunner } from "./hosts.ts";
import { defineJobKind } from "./jobs/kind.ts";
import { withCheckpoints } from "./panels/checkpoints.ts";
import type { ResultOf } from "./results.ts";
import { requireIndex } from "./series.ts";
import { loadHistory, revisionIdsOf, type Source, sourceOf } from "./sources.ts";

export interface FitModelInput extends DayRange, Given<Pick<FitJobRequest, "target" | "horizon" | "seed">> {
  readonly symbol: string;
  readonly model?: ModelInput | null;
}

export interface FitJobRequest extends ModelPlan {
  readonly source: Source;
  /** The first and last days of the sample itself. */
  readonly from: Day;
  readonly to: Day;
  /** The last date asked for, where the series falls short of it. */
  readonly asOf?: Day;
  readonly horizon: number;
  readonly seed: number;
}

export function needsOf({ spec, target }: Pick<ModelPlan, "spec" | "target">): readonly InputName[] {
  return definitionOf(spec).needs(spec, target);
}

/** The days that a model was fitted to. */
export function loadSample(context: Context, request: FitJobRequest): Promise<History> {
  return loadHistory(context, request.source, { from: request.from, to: request.to, needs: needsOf(request) });
}

export const daysFitted = ({ from, to, asOf = to }: FitJobRequest): DaysRead => ({ from, to, asOf });

function ignoredSettings({ spec, horizon }: FitJobRequest): Notice[] {
  const { trainsForHorizon, ignored } = definitionOf(spec);
  return ignoredNotices([
    horizon > 1 && !trainsForHorizon?.(spec) && "`horizon`, since this fit serves any; give it to `forecast`",
    ...(ignored?.(spec) ?? []),
  ]);
}

export const fitJob = defineJobKind<FitJobRequest, Fit>({
  name: "fit",
  lane: ({ spec }) => (needsRunner(spec) ? "runner" : "light"),
  revisionIds: ({ source }) => revisionIdsOf(source),
  daysRead: daysFitted,
  async run(request, run) {
    const { spec, target, horizon, seed } = request;
    const history = await loadSample(run.context, request);
    const fit = await run.callHost(spec, "fit", { spec, target, history, horizon, seed }, "fit");
    return { ...fit, notices: [...fit.notices, ...ignoredSettings(request)] };
  },
});

export type FittedModel = ResultOf<typeof fitJob>;

export async function planFit(context: Context, input: FitModelInput): Promise<FitJobRequest> {
  const horizon = checkHorizon(context, input.horizon ?? 1);
  const plan = planModel(await withCheckpoints(context, input.model), input.target);
  const needs = needsOf(plan);
  const source = await sourceOf(context, await requireIndex(context, input.symbol), [plan]);
  const history = await loadHistory(context, source, { from: input.from, to: input.to, needs });
  checkSample(plan, history);
  definitionOf(plan.spec).checkFit?.(plan.spec, history, horizon);
  const [from, to] = [history.days[0], lastDay(history)];
  return { ...plan, source, from, to, asOf: dateMissed(to, input.to), horizon, seed: input.seed ?? DEFAULT_SEED };
}
