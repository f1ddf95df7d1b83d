import { backtestJob, type StoredBacktest } from "../../services/backtests/jobs.ts";
import { planBacktest } from "../../services/backtests/plan.ts";
import { viewOf } from "../../services/backtests/views.ts";
import { builder } from "../builder.ts";
import { addJobMutation } from "../job.ts";
import { addResultFields } from "../result.ts";
import { addSeriesFields, addSettingsFields } from "./fields.ts";
import { RunBacktestInput } from "./inputs.ts";

const BacktestType = builder.objectRef<StoredBacktest>("Backtest").implement({
  description: "Models walked forward through one series. Start from `verdict`.",
});

addResultFields({ kind: backtestJob, type: BacktestType, one: "backtest", many: "backtests", notices: "BY_MODEL" });
addSettingsFields(BacktestType);
addSeriesFields(BacktestType, viewOf, ({ request }) => request.series);

addJobMutation({
  kind: backtestJob,
  mutation: "runBacktest",
  description: "Walks models forward through a series, and scores their forecasts and their risk figures.",
  input: RunBacktestInput,
  plan: planBacktest,
  jobType: "BacktestJob",
  resultField: "backtest",
  resultType: BacktestType,
});
