import { resultsOf } from "../../../domain/backtest/results.ts";
import type { Settings } from "../../../domain/backtest/settings.ts";
import type { StoredBacktest, StoredStudy } from "../../services/backtests/jobs.ts";
import type { SeriesPlan } from "../../services/backtests/plan.ts";
import { compareModels, verdictsOf } from "../../services/backtests/verdicts.ts";
import { type BacktestView, columnsOfBacktest } from "../../services/backtests/views.ts";
import { frequencyOfSample } from "../../services/frequency.ts";
import { indexOf } from "../../services/members.ts";
import { addPartFields, COMPUTED, type ObjectType, reading } from "../builder.ts";
import { TargetType } from "../model-spec.ts";
import { IndexType } from "../refs.ts";
import { addFrequencyField } from "../series/frequency.ts";
import { significanceArgument, significanceOf } from "./coverage.ts";
import { confidenceSetArguments, criterionArguments, lagsArgument } from "./criterion.ts";
import { RiskBasisType } from "./inputs.ts";
import { BacktestNoticeType, BacktestResultType } from "./result.ts";
import { ComparisonType, VerdictType } from "./verdict.ts";

const settingsOf = ({ request }: StoredBacktest | StoredStudy) => request.settings;

/** The settings that a backtest and a study both show. */
export function addSettingsFields<Shape extends StoredBacktest | StoredStudy>(type: ObjectType<Shape>): void {
  addPartFields<Shape, Settings>(type, settingsOf, (t) => ({
    labels: t.stringList({
      description: "The models, in the order asked for.",
      resolve: ({ models }) => models.map(({ label }) => label),
    }),
    target: t.expose("target", { type: TargetType, description: "What was forecast." }),
    horizons: t.exposeIntList("horizons", { description: "In trading days." }),
    confidences: t.exposeFloatList("confidences", { description: "The levels of VaR and ES, from 0.5 to 1." }),
    window: t.exposeInt("window", {
      nullable: true,
      description: "Days in the moving estimation window; null where it expands.",
    }),
    riskBasis: t.expose("riskBasis", { type: RiskBasisType, description: "What risk is of beyond one day." }),
    seed: t.exposeInt("seed", { description: "The seed of all that is random." }),
    settings: t.field({
      type: "JSON",
      description: "Every setting and model, with the defaults filled in.",
      resolve: (settings) => settings,
    }),
  }));
}

/** For a field that computes from every model's forecasts at one horizon: the first, unless one is given. */
export const ranking = {
  ...COMPUTED.extensions,
  ...reading((stored: StoredBacktest | StoredStudy, { horizon }: { horizon?: number | null }) =>
    columnsOfBacktest(stored, { horizon: horizon ?? stored.request.settings.horizons[0] }),
  ),
};

/** The fields of a backtest of one series, alone or within a study. */
export function addSeriesFields<Shape>(
  type: ObjectType<Shape>,
  viewOf: (parent: Shape) => BacktestView,
  planOf: (parent: Shape) => SeriesPlan,
): void {
  addFrequencyField(type, (parent, context) => frequencyOfSample(context, planOf(parent)), reading("REQUEST"));
  addPartFields(type, planOf, (t) => ({
    index: t.field({
      type: IndexType,
      description: "The series as it is now.",
      extensions: reading("REQUEST"),
      resolve: ({ source }, _args, context) => indexOf(context, source),
    }),
    testFrom: t.field({
      type: "Date",
      description: "The first target date.",
      resolve: ({ testFrom }) => testFrom,
    }),
    testTo: t.field({
      type: "Date",
      description: "The last target date.",
      resolve: ({ to }) => to,
    }),
  }));
  addPartFields(type, viewOf, (t) => ({
    symbol: t.string({ description: "The series' symbol.", resolve: ({ outcome }) => outcome.symbol }),
    results: t.field({
      type: [BacktestResultType],
      description: "One for each model and horizon.",
      args: {
        label: t.arg.string({ description: "Only this model." }),
        horizon: t.arg.int({ description: "Only this horizon, in trading days." }),
      },
      extensions: reading(columnsOfBacktest),
      resolve: (view, { label, horizon }) => resultsOf(view, label, horizon),
    }),
    verdict: t.field({
      extensions: ranking,
      type: VerdictType,
      description: "A leaderboard with the model confidence set, the tests that each model fails, and a pick.",
      args: { ...criterionArguments, ...confidenceSetArguments, ...significanceArgument },
      resolve: async (view, args, context) => (await verdictsOf(context, [view], args, significanceOf(args)))[0],
    }),
    comparisons: t.field({
      extensions: ranking,
      type: [ComparisonType],
      description: "Each model against each other: ratios of their losses, and tests of equal accuracy.",
      args: { ...criterionArguments, ...lagsArgument },
      resolve: async (view, args, context) => (await compareModels(context, [view], args))[0],
    }),
    notices: t.field({
      type: [BacktestNoticeType],
      description: "What to know about the fits and forecasts of every model.",
      extensions: reading("OUTLINE"),
      resolve: ({ settings, outcome }) =>
        settings.models.flatMap(({ label }, i) => outcome.models[i].notices.map((each) => ({ ...each, label }))),
    }),
  }));
}
