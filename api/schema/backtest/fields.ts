import { resultsOf } from "../../../domain/backtest/results.ts";
import type { Settings } from "../../../domain/backtest/settings.ts";
import { compareModels, verdictsOf } from "../../services/backtests/verdicts.ts";
import type { BacktestView } from "../../services/backtests/views.ts";
import { indexOf } from "../../services/members.ts";
import { builder, COMPUTED, type ObjectType } from "../builder.ts";
import { TargetType } from "../model-spec.ts";
import { IndexType } from "../refs.ts";
import { significanceArgument, significanceOf } from "./coverage.ts";
import { confidenceSetArguments, criterionArguments, lagsArgument } from "./criterion.ts";
import { RiskBasisType } from "./inputs.ts";
import { BacktestNoticeType, BacktestResultType } from "./result.ts";
import { ComparisonType, VerdictType } from "./verdict.ts";

/** The settings that a backtest and a study both show. */
export function addSettingsFields(type: ObjectType<{ readonly request: { readonly settings: Settings } }>): void {
  builder.objectFields(type, (t) => ({
    labels: t.stringList({
      description: "The models, in the order asked for.",
      resolve: ({ request }) => request.settings.models.map(({ label }) => label),
    }),
    target: t.field({
      type: TargetType,
      description: "What was forecast.",
      resolve: ({ request }) => request.settings.target,
    }),
    horizons: t.intList({ description: "In trading days.", resolve: ({ request }) => request.settings.horizons }),
    confidences: t.floatList({
      description: "The levels of VaR and ES, from 0.5 to 1.",
      resolve: ({ request }) => request.settings.confidences,
    }),
    window: t.int({
      nullable: true,
      description: "Days in the moving estimation window; null where it expands.",
      resolve: ({ request }) => request.settings.window,
    }),
    riskBasis: t.field({
      type: RiskBasisType,
      description: "What risk is of beyond one day.",
      resolve: ({ request }) => request.settings.riskBasis,
    }),
    seed: t.int({ description: "The seed of all that is random.", resolve: ({ request }) => request.settings.seed }),
    settings: t.field({
      type: "JSON",
      description: "Every setting and model, with the defaults filled in.",
      resolve: ({ request }) => request.settings,
    }),
  }));
}

/** The fields of a backtest of one series, alone or within a study. */
export function addSeriesFields<Shape>(type: ObjectType<Shape>, view: (parent: Shape) => BacktestView): void {
  builder.objectFields(type as ObjectType<object>, (t) => {
    const of = (parent: object) => view(parent as Shape);
    return {
      symbol: t.string({ description: "The series' symbol.", resolve: (parent) => of(parent).outcome.symbol }),
      index: t.field({
        type: IndexType,
        description: "The series as it is now.",
        resolve: (parent, _args, context) => indexOf(context, of(parent).series.source),
      }),
      testFrom: t.field({
        type: "Date",
        description: "The first target date.",
        resolve: (parent) => of(parent).series.testFrom,
      }),
      testTo: t.field({
        type: "Date",
        description: "The last target date.",
        resolve: (parent) => of(parent).series.to,
      }),
      results: t.field({
        type: [BacktestResultType],
        description: "One for each model and horizon.",
        args: {
          label: t.arg.string({ description: "Only this model." }),
          horizon: t.arg.int({ description: "Only this horizon, in trading days." }),
        },
        resolve: (parent, { label, horizon }) => resultsOf(of(parent), label, horizon),
      }),
      verdict: t.field({
        ...COMPUTED,
        type: VerdictType,
        description: "A leaderboard with the model confidence set, the tests that each model fails, and a pick.",
        args: { ...criterionArguments, ...confidenceSetArguments, ...significanceArgument },
        resolve: async (parent, args, context) =>
          (await verdictsOf(context, [of(parent)], args, significanceOf(args)))[0],
      }),
      comparisons: t.field({
        ...COMPUTED,
        type: [ComparisonType],
        description: "Each model against each other: ratios of their losses, and tests of equal accuracy.",
        args: { ...criterionArguments, ...lagsArgument },
        resolve: async (parent, args, context) => (await compareModels(context, [of(parent)], args))[0],
      }),
      notices: t.field({
        type: [BacktestNoticeType],
        description: "What to know about the fits and forecasts of every model.",
        resolve(parent) {
          const { settings, outcome } = of(parent);
          return settings.models.flatMap(({ label }, i) =>
            outcome.models[i].notices.map((each) => ({ ...each, label })),
          );
        },
      }),
    };
  });
}
