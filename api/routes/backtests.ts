import { coveragesOf, resultsOf, returnsOf } from "../../domain/backtest/results.ts";
import { formatDay } from "../../domain/calendar/day.ts";
import type { CsvCell } from "../../domain/csv.ts";
import { downloadCsv, type Route } from "../http/route.ts";
import { backtestJob, studyJob } from "../services/backtests/jobs.ts";
import { type BacktestView, columnsOfBacktest, viewOf, viewsOf } from "../services/backtests/views.ts";
import { requireResult } from "../services/results.ts";

function choiceOf({ url }: Request) {
  const query = new URL(url).searchParams;
  return { label: query.get("label"), horizon: query.has("horizon") ? Number(query.get("horizon")) : null };
}

/** A row for each series, model, horizon and target date. */
function* dailyRows(
  views: readonly BacktestView[],
  { label, horizon }: ReturnType<typeof choiceOf>,
): Generator<CsvCell[]> {
  const { confidences } = views[0].settings;
  const levels = confidences.flatMap((confidence) => [`valueAtRisk ${confidence}`, `expectedShortfall ${confidence}`]);
  yield ["symbol", "label", "horizon", "originDate", "targetDate", "forecast", "actual", "return", ...levels];
  for (const view of views) {
    for (const result of resultsOf(view, label, horizon)) {
      const { originDays, targetDays, forecast, actual } = result;
      const names = [view.outcome.symbol, result.model.label, result.horizon];
      const returns = returnsOf(result);
      const coverages = coveragesOf(result);
      for (let t = 0; t < targetDays.length; t++) {
        const risks = confidences.flatMap((_, i) => [
          coverages[i]?.valueAtRisk[t],
          coverages[i]?.expectedShortfall?.[t],
        ]);
        const dates = [formatDay(originDays[t]), formatDay(targetDays[t])];
        yield [...names, ...dates, forecast[t], actual[t], returns?.[t], ...risks];
      }
    }
  }
}

export const backtestRoutes: Route[] = [
  {
    method: "GET",
    path: /^\/backtests\/([^/]+)\.csv$/,
    access: "read",
    async handle(request, context, [id]) {
      const choice = choiceOf(request);
      const backtest = await requireResult(context, backtestJob, id, (stored) => columnsOfBacktest(stored, choice));
      return downloadCsv(context, dailyRows([viewOf(backtest)], choice), "backtest.csv");
    },
  },
  {
    method: "GET",
    path: /^\/backtest-studies\/([^/]+)\.csv$/,
    access: "read",
    async handle(request, context, [id]) {
      const choice = choiceOf(request);
      const study = await requireResult(context, studyJob, id, (stored) => columnsOfBacktest(stored, choice));
      return downloadCsv(context, dailyRows(viewsOf(study), choice), "backtest-study.csv");
    },
  },
];
