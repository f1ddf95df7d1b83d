import { type StoredStudy, studyJob } from "../../services/backtests/jobs.ts";
import { planStudy } from "../../services/backtests/plan.ts";
import { type BacktestView, viewsOf } from "../../services/backtests/views.ts";
import { builder } from "../builder.ts";
import { addJobMutation } from "../job.ts";
import { addResultFields } from "../result.ts";
import { addSeriesFields, addSettingsFields } from "./fields.ts";
import { RunBacktestStudyInput } from "./inputs.ts";

const StudySeriesType = builder.objectRef<BacktestView>("BacktestStudySeries").implement({
  description: "The backtest of one series within a study.",
});
addSeriesFields(StudySeriesType, (view) => view);

const StudyType = builder.objectRef<StoredStudy>("BacktestStudy").implement({
  description: "The same backtest on many series. Start from `summary`.",
  fields: (t) => ({
    series: t.field({ type: [StudySeriesType], description: "In the order asked for.", resolve: viewsOf }),
  }),
});

addResultFields({ kind: studyJob, type: StudyType, one: "backtestStudy", many: "backtestStudies" });
addSettingsFields(StudyType as never);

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
