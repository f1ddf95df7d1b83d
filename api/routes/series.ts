import { formatDay, parseDay } from "../../domain/calendar/day.ts";
import type { CsvCell } from "../../domain/csv.ts";
import { rowsIn } from "../../domain/series/history.ts";
import { COLUMN_NAMES, logReturns } from "../../domain/series/series.ts";
import { downloadCsv, type Route } from "../http/route.ts";
import { loadSeries, requireIndex, requireRevision } from "../services/series.ts";

export const seriesRoutes: Route[] = [
  {
    method: "GET",
    path: /^\/series\/([^/]+)\.csv$/,
    access: "read",
    async handle(request, context, [symbol]) {
      const query = new URL(request.url).searchParams;
      const [from, to] = ["from", "to"].map((end) => (query.has(end) ? parseDay(query.get(end) ?? "") : null));
      const current = await requireIndex(context, symbol);
      const index = query.has("revision")
        ? await requireRevision(context, current, Number(query.get("revision")))
        : current;
      const series = await loadSeries(context, index);
      const columns = { ...series.columns, logReturn: logReturns(series) };
      const names = COLUMN_NAMES.filter((name) => columns[name]);
      // A file travels without its index, so each row says where its numbers are estimated or made up.
      const labels = Object.entries({
        rangeEstimator: index.revision.rangeEstimator,
        simulated: index.series.simulated,
      }).filter(([, value]) => value);
      const [start, end] = rowsIn(series.days, { from, to });
      function* rows(): Generator<CsvCell[]> {
        yield ["date", "symbol", ...names, ...labels.map(([title]) => title)];
        for (let t = start; t < end; t++) {
          yield [
            formatDay(series.days[t]),
            symbol,
            ...names.map((name) => columns[name]?.[t]),
            ...labels.map(([, value]) => value),
          ];
        }
      }
      return downloadCsv(context, rows(), `${symbol}.csv`);
    },
  },
];
