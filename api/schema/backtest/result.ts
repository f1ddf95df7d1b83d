import { type LossGroup, lossesByDecile, lossesByYear } from "../../../domain/backtest/breakdown.ts";
import { type BacktestResult, coverageOf, coveragesOf, returnsOf } from "../../../domain/backtest/results.ts";
import { definitionOf, modelInputOf } from "../../../domain/catalog/catalog.ts";
import { LOSS, lossOf } from "../../../domain/forecasting/losses.ts";
import type { CountedNotice } from "../../../domain/notices.ts";
import { builder } from "../builder.ts";
import { enumOf } from "../model-spec.ts";
import { TailMethodType } from "../risk.ts";
import { CoverageType } from "./coverage.ts";

export const LossType = enumOf(LOSS);

export const BacktestNoticeType = builder.objectRef<CountedNotice & { label: string }>("BacktestNotice").implement({
  description:
    "Something to know about one model's walk, or a caution about the data. A code comes once for each series read.",
  fields: (t) => ({
    label: t.exposeString("label", { description: "The model." }),
    code: t.exposeString("code", { description: "A stable name for programs, such as REFIT_FAILED." }),
    message: t.exposeString("message", { description: "What happened the first time, in plain text." }),
    count: t.exposeInt("count", { description: "How many fits or origins raised it." }),
  }),
});

function groupType(name: string, field: string, description: string) {
  return builder.objectRef<LossGroup>(name).implement({
    description: `The loss on the target dates of one ${field}.`,
    fields: (t) => ({
      [field]: t.exposeInt("group", { description }),
      observations: t.exposeInt("observations", { description: "How many target dates it has." }),
      loss: t.exposeFloat("loss", {
        nullable: true,
        description: "The loss on them, in the units that `Loss` gives; null where it is undefined.",
      }),
      lowestActual: t.exposeFloat("lowestActual", { description: "The least actual value, in the target's units." }),
      highestActual: t.exposeFloat("highestActual", { description: "The greatest, in the target's units." }),
    }),
  });
}

const DecileLossType = groupType("DecileLoss", "decile", "From 1, the lowest actual values, to 10.");
const YearLossType = groupType("YearLoss", "year", "The calendar year.");

const kindArgument = builder.args((t) => ({
  kind: t.field({ type: LossType, required: true, description: "Which." }),
}));

export const BacktestResultType = builder.objectRef<BacktestResult>("BacktestResult").implement({
  description: "One model at one horizon. Its columns are parallel, with an entry for each target date.",
  fields: (t) => ({
    label: t.string({ description: "The model's label.", resolve: ({ model }) => model.label }),
    name: t.string({
      description: 'A short name of the model, such as "GJR(1,1) skew-t".',
      resolve: ({ model: { spec } }) => definitionOf(spec).describe(spec),
    }),
    spec: t.field({
      type: "JSON",
      description: "The model's kind and settings, with every default filled in.",
      resolve: ({ model }) => model.spec,
    }),
    modelSpec: t.field({
      type: "JSON",
      description: "The same as a `ModelSpec`, to send back as a variable.",
      resolve: ({ model }) => modelInputOf(model.spec),
    }),
    tail: t.field({
      type: TailMethodType,
      nullable: true,
      description: "The tail that was asked for. Null is the model's own distribution, or else FILTERED_HISTORICAL.",
      resolve: ({ model }) => model.tail,
    }),
    refitEvery: t.int({
      nullable: true,
      description: "Days between its refits; 0 is one fit, and null is refits at set dates.",
      resolve: ({ model }) => model.refitEvery,
    }),
    horizon: t.exposeInt("horizon", { description: "Trading days from each origin to its target date." }),
    originDates: t.field({
      type: ["Date"],
      description: "The last date that each forecast knew of.",
      resolve: ({ originDays }) => Array.from(originDays),
    }),
    targetDates: t.field({
      type: ["Date"],
      description: "The date that each forecast is for.",
      resolve: ({ targetDays }) => Array.from(targetDays),
    }),
    forecast: t.floatList({
      description: "Of the target on the target date alone, in log-return units or their square.",
      resolve: ({ forecast }) => Array.from(forecast),
    }),
    actual: t.floatList({
      description: "The target's value on that date, in the same units.",
      resolve: ({ actual }) => Array.from(actual),
    }),
    returns: t.floatList({
      nullable: true,
      description:
        "The log return that risk is judged by, negative for a loss; see `riskBasis`. Null for a series without returns.",
      resolve(result) {
        const returns = returnsOf(result);
        return returns && Array.from(returns);
      },
    }),
    volatility: t.floatList({
      nullable: true,
      description: "The forecast standard deviation of `returns`, in log-return units. Null without returns.",
      resolve: ({ volatility }) => volatility && Array.from(volatility),
    }),
    loss: t.float({
      nullable: true,
      description:
        "The loss over all target dates, in the units that `Loss` gives. Null, with a notice, where a day's loss is undefined.",
      args: {
        ...kindArgument,
        averageSteps: t.arg.boolean({
          defaultValue: false,
          description: "Average over the forecasts of the same dates from 1 to `horizon` days ahead.",
        }),
      },
      resolve: (result, { kind, averageSteps }) => (averageSteps ? result.stepAveraged[kind] : lossOf(kind, result)),
    }),
    lossByDecile: t.field({
      type: [DecileLossType],
      description: "The loss by decile of the actual value.",
      args: kindArgument,
      resolve: (result, { kind }) => lossesByDecile(kind, result),
    }),
    lossByYear: t.field({
      type: [YearLossType],
      description: "The loss by calendar year of the target date.",
      args: kindArgument,
      resolve: (result, { kind }) => lossesByYear(kind, result, result.targetDays),
    }),
    fitDates: t.field({
      type: ["Date"],
      description: "The last day that each fit saw, the first fit and failed ones included.",
      resolve: ({ walk }) => walk.fitDays,
    }),
    failedRefits: t.int({
      description: "How many fits failed or did not converge, so that the parameters before them were kept.",
      resolve: ({ walk }) => walk.failedFitDays.length,
    }),
    failedFitDates: t.field({
      type: ["Date"],
      description: "Which of `fitDates` those were.",
      resolve: ({ walk }) => walk.failedFitDays,
    }),
    coverage: t.field({
      type: CoverageType,
      nullable: true,
      description: "VaR, ES and their tests. Null for a series without returns.",
      args: {
        confidence: t.arg.float({
          required: true,
          description: "One of the backtest's `confidences`: 0.99 is a 99% VaR.",
        }),
      },
      resolve: (result, { confidence }) => coverageOf(result, confidence),
    }),
    coverages: t.field({
      type: [CoverageType],
      description: "`coverage` at each of the backtest's confidences; none for a series without returns.",
      resolve: coveragesOf,
    }),
    notices: t.field({
      type: [BacktestNoticeType],
      description: "What to know about this model's fits and forecasts.",
      resolve: ({ walk, model: { label } }) => walk.notices.map((notice) => ({ ...notice, label })),
    }),
  }),
});
