import { WALK_DEFAULTS } from "../../../domain/backtest/settings.ts";
import { ROLLING_FORECAST } from "../../../domain/forecasting/targets.ts";
import { builder } from "../builder.ts";
import { enumOf, ModelSpecInput, TargetType } from "../model-spec.ts";
import { TailMethodType } from "../risk.ts";

export const RiskBasisType = builder.enumType("RiskBasis", {
  description: "What VaR and ES are of, beyond one day.",
  values: {
    SUMMED: { description: "The log return summed from the origin to the target date." },
    SINGLE_DAY: { description: "The log return of the target date alone." },
  } as const,
});

const BacktestModelInput = builder.inputType("BacktestModelInput", {
  description: "One model of a comparison.",
  fields: (t) => ({
    label: t.string({ required: true, description: "Its name in the results: one line, unlike the others." }),
    model: t.field({ type: ModelSpecInput, description: "The default model for the target if left out." }),
    tail: t.field({ type: TailMethodType, description: "How its volatility becomes VaR and ES." }),
    refitEvery: t.int({ description: "Days between this model's refits, in place of the backtest's; 0 fits once." }),
  }),
});

type InputFields = PothosSchemaTypes.InputFieldBuilder<typeof builder.$inferSchemaTypes, "InputObject">;

function sharedFields(t: InputFields) {
  return {
    models: t.field({ type: [BacktestModelInput], required: true, description: "The models to compare." }),
    from: t.field({ type: "Date", description: "The first date that any fit may use." }),
    to: t.field({ type: "Date", description: "The last target date; the last that all models reach if left out." }),
    window: t.int({ description: "Days in a moving estimation window; it expands if left out." }),
    refitEvery: t.int({
      description: "Days between refits; 0 fits once. Left out, it is 22, and 0 for a model that runs on a gpu-runner.",
    }),
    refitDates: t.field({
      type: ["Date"],
      description:
        "Refit on all days before each of these target dates (or on the `window` of them), in place of " +
        "`refitEvery`. A forecast from an earlier origin still uses the fit before.",
    }),
    warmStart: t.boolean({
      defaultValue: WALK_DEFAULTS.warmStart,
      description: "Whether a refit may start from the fit before it. Neural models trained from scratch never do.",
    }),
    horizons: t.intList({
      defaultValue: WALK_DEFAULTS.horizons,
      description: "Trading days from origin to target date; up to 32.",
    }),
    confidences: t.floatList({
      defaultValue: WALK_DEFAULTS.confidences,
      description: "Levels of VaR and ES, from 0.5 to 1; up to 10. An empty list measures no risk, which is quicker.",
    }),
    target: t.field({
      type: TargetType,
      defaultValue: WALK_DEFAULTS.target,
      description: "What is forecast and scored.",
    }),
    rollingForecast: t.field({
      type: enumOf(ROLLING_FORECAST),
      description: "For the target ROLLING_VOLATILITY alone; KNOWN_DAYS if left out.",
    }),
    riskBasis: t.field({
      type: RiskBasisType,
      defaultValue: WALK_DEFAULTS.riskBasis,
      description: "What risk is of beyond one day.",
    }),
    paths: t.int({
      description: "Paths simulated at each origin for risk beyond one day. Left out, 5,000; beyond 66 days, 2,000.",
    }),
    seed: t.int({ description: "Seeds training, simulation and the bootstrap; 1 if left out." }),
  };
}

const FIRST_TARGET = "The first target date; the same at every horizon.";

export const RunBacktestInput = builder.inputType("RunBacktestInput", {
  description: "Models to walk forward through one series, each forecasting from the days known at the time.",
  fields: (t) => ({
    symbol: t.string({ required: true, description: "The series." }),
    testFrom: t.field({ type: "Date", required: true, description: FIRST_TARGET }),
    ...sharedFields(t),
  }),
});

export const RunBacktestStudyInput = builder.inputType("RunBacktestStudyInput", {
  description: "One backtest, to be run on each of many series. Give one of `testFrom`, `testDays` and `testFraction`.",
  fields: (t) => ({
    symbols: t.stringList({ required: true, description: "The series." }),
    testFrom: t.field({ type: "Date", description: FIRST_TARGET }),
    testDays: t.int({ description: "Test on this many of each series' last days." }),
    testFraction: t.float({ description: "Test on this share of each series' days, from 0 to 1, at its end." }),
    refitFractions: t.floatList({
      description: "Refit on the first such share of each series' days, such as [0.5, 0.7, 0.9]. See `refitDates`.",
    }),
    ...sharedFields(t),
  }),
});
