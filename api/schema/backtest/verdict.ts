import type { Comparison } from "../../../domain/backtest/comparisons.ts";
import type { Judged } from "../../../domain/backtest/criterion.ts";
import type { FailedTest, Standing, Verdict } from "../../../domain/backtest/verdict.ts";
import { builder, type ObjectType } from "../builder.ts";
import { NoticeType, TestResultType } from "../common.ts";
import { RiskTestType } from "./coverage.ts";
import { RiskLossType, SetStatisticType } from "./criterion.ts";
import { BacktestResultType, LossType } from "./result.ts";

const FailedTestType = builder.objectRef<FailedTest>("FailedRiskTest").implement({
  description: "A test of risk that rejects.",
  fields: (t) => ({
    test: t.expose("test", { type: RiskTestType, description: "Which." }),
    confidence: t.exposeFloat("confidence", { description: "The level of the VaR and ES, from 0.5 to 1." }),
    pValue: t.exposeFloat("pValue", { description: "From 0 to 1." }),
  }),
});

/** A verdict and its leaderboard, for one type of result. */
export function verdictType<Result extends Judged>(
  prefix: string,
  resultType: ObjectType<Result>,
): ObjectType<Verdict<Judged>> {
  const StandingType = builder.objectRef<Standing<Judged>>(`${prefix}Standing`).implement({
    description: "One model's line of a leaderboard.",
    fields: (t) => ({
      label: t.string({ description: "The model's label.", resolve: ({ result }) => result.model.label }),
      rank: t.exposeInt("rank", { description: "From 1, by loss. Models with the same loss share a rank." }),
      loss: t.exposeFloat("loss", {
        nullable: true,
        description: "The loss that it is ranked by, in the units that `Loss` or `RiskLoss` gives; null if undefined.",
      }),
      ratioToBest: t.exposeFloat("ratioToBest", {
        nullable: true,
        description: "Its loss over the best model's. Null for a loss that shifts with the unit.",
      }),
      differenceFromBest: t.exposeFloat("differenceFromBest", {
        nullable: true,
        description: "Its loss less the best model's, in the loss's units.",
      }),
      inConfidenceSet: t.exposeBoolean("inConfidenceSet", {
        description: "Whether it may be the best model, for all that these days show.",
      }),
      confidenceSetPValue: t.exposeFloat("confidenceSetPValue", {
        nullable: true,
        description: "From 0 to 1: it is in the set of every `size` up to this. Null where the set is undefined.",
      }),
      eliminationOrder: t.exposeInt("eliminationOrder", {
        nullable: true,
        description: "From 1, the first model that the confidence set drops. Null where the set is undefined.",
      }),
      failedTests: t.expose("failedTests", {
        type: [FailedTestType],
        description: "The tests of risk that it fails, at each confidence. Too few breaches fail as well as too many.",
      }),
      summary: t.exposeString("summary", { description: "Its accuracy and its breaches, in plain sentences." }),
      result: t.expose("result", {
        type: resultType as unknown as ObjectType<Judged>,
        description: "Its forecasts, losses and coverage.",
      }),
    }),
  });

  return builder.objectRef<Verdict<Judged>>(`${prefix}Verdict`).implement({
    description: "Which model to trust, at one horizon.",
    fields: (t) => ({
      horizon: t.int({ description: "In trading days.", resolve: ({ criterion }) => criterion.horizon }),
      loss: t.field({
        type: LossType,
        nullable: true,
        description: "What the models are ranked by, unless it is `riskLoss`.",
        resolve: ({ criterion }) => (criterion.confidence === null ? criterion.loss : null),
      }),
      riskLoss: t.field({
        type: RiskLossType,
        nullable: true,
        description: "What the models are ranked by, unless it is `loss`.",
        resolve: ({ criterion }) => (criterion.confidence === null ? null : criterion.loss),
      }),
      statistic: t.field({
        type: SetStatisticType,
        description: "The confidence set's test.",
        resolve: ({ set }) => set.statistic,
      }),
      blockLength: t.int({
        description: "The bootstrap's mean block, in days.",
        resolve: ({ set }) => set.blockLength,
      }),
      leaderboard: t.expose("leaderboard", { type: [StandingType], description: "Every model, the best loss first." }),
      recommended: t.expose("recommended", {
        type: StandingType,
        nullable: true,
        description:
          "Of the models in the confidence set, the one that fails the fewest tests of risk, and then has the best " +
          "loss. It may still fail some. Null where no model has the loss.",
      }),
      summary: t.exposeString("summary", { description: "The recommendation, in plain sentences." }),
      notices: t.expose("notices", {
        type: [NoticeType],
        description: "Why a figure is null, and the notices of the recommended model.",
      }),
    }),
  });
}

export const VerdictType = verdictType("", BacktestResultType);

export const ComparisonType = builder.objectRef<Comparison>("ModelComparison").implement({
  description: "One model against another. The tests are two-sided, and allow for overlap beyond one day.",
  fields: (t) => ({
    label: t.exposeString("label", { description: "The model." }),
    against: t.exposeString("against", { description: "The other model." }),
    ratio: t.exposeFloat("ratio", {
      nullable: true,
      description:
        "Its loss over the other's: below 1 is better, but for MDA. Null for a loss that shifts with the unit.",
    }),
    difference: t.exposeFloat("difference", {
      nullable: true,
      description: "Its loss less the other's, in the loss's units: negative is better, but for MDA.",
    }),
    dieboldMariano: t.expose("dieboldMariano", {
      type: TestResultType,
      description: "Whether the two are equally accurate on average. A negative statistic favours `label`.",
    }),
    giacominiWhite: t.expose("giacominiWhite", {
      type: TestResultType,
      description: "Whether they are equally accurate given the last difference in loss that was known.",
    }),
    giacominiWhiteUnconditional: t.expose("giacominiWhiteUnconditional", {
      type: TestResultType,
      description: "The same test, given nothing.",
    }),
    notices: t.expose("notices", { type: [NoticeType], description: "Why a figure is null." }),
  }),
});
