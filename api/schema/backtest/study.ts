import {
  type PassRate,
  type StudyComparison,
  type StudyStanding,
  studyComparisons,
  studyLeaderboard,
} from "../../../domain/backtest/study.ts";
import { type StoredStudy, studyJob } from "../../services/backtests/jobs.ts";
import { planStudy } from "../../services/backtests/plan.ts";
import { compareModels, verdictsOf } from "../../services/backtests/verdicts.ts";
import { type BacktestView, viewsOf } from "../../services/backtests/views.ts";
import { builder, reading } from "../builder.ts";
import { finiteOrNull } from "../common.ts";
import { addJobMutation } from "../job.ts";
import { addResultFields } from "../result.ts";
import { RiskTestType, significanceArgument, significanceOf } from "./coverage.ts";
import { confidenceSetArguments, criterionArguments, lagsArgument } from "./criterion.ts";
import { addSeriesFields, addSettingsFields, ranking } from "./fields.ts";
import { RunBacktestStudyInput } from "./inputs.ts";

const StudySeriesType = builder.objectRef<BacktestView>("BacktestStudySeries").implement({
  description: "The backtest of one series within a study.",
});
addSeriesFields(
  StudySeriesType,
  (view) => view,
  ({ series }) => series,
);

const PassRateType = builder.objectRef<PassRate>("PassRate").implement({
  description: "How often one test of risk does not reject, over the series of a study.",
  fields: (t) => ({
    confidence: t.exposeFloat("confidence", { description: "The level of the VaR and ES, from 0.5 to 1." }),
    test: t.expose("test", { type: RiskTestType, description: "Which test." }),
    tested: t.exposeInt("tested", { description: "On how many series it is defined." }),
    passed: t.exposeInt("passed", { description: "On how many of them it does not reject." }),
    rate: t.float({
      nullable: true,
      description: "`passed` over `tested`, from 0 to 1; null if it is defined on none.",
      resolve: ({ passed, tested }) => finiteOrNull(passed / tested),
    }),
  }),
});

const StudyStandingType = builder.objectRef<StudyStanding>("StudyStanding").implement({
  description: "One model over all the series of a study.",
  fields: (t) => ({
    label: t.exposeString("label", { description: "The model's label." }),
    meanLoss: t.exposeFloat("meanLoss", {
      nullable: true,
      description: "The mean over the series of its loss, in the loss's units. Null if any series lacks it.",
    }),
    meanRank: t.exposeFloat("meanRank", { description: "The mean of its ranks, without unit; 1 is best." }),
    wins: t.exposeInt("wins", { description: "On how many series no model has a better loss." }),
    inclusionRate: t.exposeFloat("inclusionRate", {
      description: "The share of series, from 0 to 1, on which it is in the model confidence set.",
    }),
    passRates: t.expose("passRates", { type: [PassRateType], description: "For each confidence and test of risk." }),
    failedRefits: t.exposeInt("failedRefits", { description: "How many of its fits failed, over all series." }),
  }),
});

const StudyComparisonType = builder.objectRef<StudyComparison>("StudyComparison").implement({
  description: "One model against another, over all the series of a study.",
  fields: (t) => ({
    label: t.exposeString("label", { description: "The model." }),
    against: t.exposeString("against", { description: "The other model." }),
    meanRatio: t.exposeFloat("meanRatio", {
      nullable: true,
      description: "The mean of its loss over the other's: below 1 is better, but for MDA. Null if any ratio is.",
    }),
    meanDifference: t.exposeFloat("meanDifference", {
      nullable: true,
      description: "The mean of its loss less the other's, in the loss's units. Null if any difference is.",
    }),
    better: t.exposeInt("better", { description: "On how many series Diebold-Mariano finds it the more accurate." }),
    worse: t.exposeInt("worse", { description: "On how many it finds it the less accurate." }),
    giacominiWhiteRejections: t.exposeInt("giacominiWhiteRejections", {
      description: "On how many series the conditional test finds the two unequal.",
    }),
  }),
});

const WITHOUT_COLUMNS = new Set(["__typename", "symbol", "index", "testFrom", "testTo", "notices"]);

const StudyType = builder.objectRef<StoredStudy>("BacktestStudy").implement({
  description: "The same backtest on many series. Start from `leaderboard`.",
  fields: (t) => ({
    series: t.field({
      type: [StudySeriesType],
      description: "In the order asked for.",
      extensions: reading((_study, _args, asked) => () => asked.some((name) => !WITHOUT_COLUMNS.has(name))),
      args: {
        symbol: t.arg.string({ description: "Only this one, which leaves the list empty if it was not tested." }),
      },
      resolve: (study, { symbol }) => viewsOf(study).filter((view) => symbol == null || view.outcome.symbol === symbol),
    }),
    leaderboard: t.field({
      extensions: ranking,
      type: [StudyStandingType],
      description: "Each model's mean loss, inclusion rate and pass rates; the best mean rank first.",
      args: { ...criterionArguments, ...confidenceSetArguments, ...significanceArgument },
      async resolve(study, args, context) {
        const significance = significanceOf(args);
        const verdicts = await verdictsOf(context, viewsOf(study), args, significance);
        return studyLeaderboard(study.request.settings, verdicts, significance);
      },
    }),
    comparisons: t.field({
      extensions: ranking,
      type: [StudyComparisonType],
      description: "Each model against each other: mean ratios, and how often the tests tell them apart.",
      args: { ...criterionArguments, ...lagsArgument, ...significanceArgument },
      async resolve(study, args, context) {
        const significance = significanceOf(args);
        return studyComparisons(await compareModels(context, viewsOf(study), args), significance);
      },
    }),
  }),
});

addResultFields({ kind: studyJob, type: StudyType, one: "backtestStudy", many: "backtestStudies" });
addSettingsFields(StudyType);

addJobMutation({
  kind: studyJob,
  mutation: "runBacktestStudy",
  description: "Runs the same backtest on many series.",
  input: RunBacktestStudyInput,
  plan: planStudy,
  jobType: "BacktestStudyJob",
  resultField: "backtestStudy",
  resultType: StudyType,
});
