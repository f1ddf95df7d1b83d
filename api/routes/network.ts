import { formatDay, parseDay } from "../../domain/calendar/day.ts";
import type { CsvCell } from "../../domain/csv.ts";
import type { Context } from "../context.ts";
import { CSV, downloadCsv, downloadText, type Route } from "../http/route.ts";
import { forecastRows } from "../services/network/backtest-results.ts";
import { networkBacktestJob } from "../services/network/backtests.ts";
import { csvOf, graphMlOf } from "../services/network/exports.ts";
import { networkJob } from "../services/network/networks.ts";
import { type RollingNetwork, rollingNetworkJob } from "../services/network/rolling.ts";
import { columnsOn, type GraphView, requireFrame, viewOf } from "../services/network/views.ts";
import { portfolioNetworkJob } from "../services/portfolio/network.ts";
import { findResult, requireResult } from "../services/results.ts";

async function downloadGraph({ url }: Request, context: Context, view: GraphView, format: string): Promise<Response> {
  const rate = new URL(url).searchParams.get("falseDiscoveryRate");
  const options = { falseDiscoveryRate: rate === null ? null : Number(rate) };
  if (format === "csv") return downloadText(context, csvOf(view, "EDGES", options).lines, CSV, "network.csv");
  const { lines } = await graphMlOf(context, view, options);
  return downloadText(context, lines, "application/graphml+xml", "network.graphml");
}

function* rollingRows({ request, payload }: RollingNetwork): Generator<CsvCell[]> {
  yield ["date", "symbol", "toOthers", "fromOthers", "net", "totalConnectedness"];
  for (const [t, { lastDay }] of payload.frames.entries()) {
    for (const [i, { symbol }] of request.members.entries()) {
      const [to, from] = [payload.toOthers[i][t], payload.fromOthers[i][t]];
      yield [formatDay(lastDay), symbol, to, from, to - from, payload.totals[t]];
    }
  }
}

export const networkRoutes: Route[] = [
  {
    method: "GET",
    path: /^\/networks\/([^/]+)\.(csv|graphml)$/,
    access: "read",
    async handle(request, context, [id, format]) {
      const network =
        (await findResult(context, portfolioNetworkJob, id)) ?? (await requireResult(context, networkJob, id));
      return downloadGraph(request, context, viewOf(network), format);
    },
  },
  {
    method: "GET",
    path: /^\/rolling-networks\/([^/]+)\.csv$/,
    access: "read",
    async handle(_request, context, [id]) {
      const rolling = await requireResult(
        context,
        rollingNetworkJob,
        id,
        () =>
          ([part]) =>
            part !== "frames",
      );
      return downloadCsv(context, rollingRows(rolling), "rolling-network.csv");
    },
  },
  {
    method: "GET",
    path: /^\/rolling-networks\/([^/]+)\/([^/]+)\.(csv|graphml)$/,
    access: "read",
    async handle(request, context, [id, date, format]) {
      const day = parseDay(date);
      const rolling = await requireResult(context, rollingNetworkJob, id, (stored) => columnsOn(stored, day));
      return downloadGraph(request, context, requireFrame(rolling, day), format);
    },
  },
  {
    method: "GET",
    path: /^\/network-backtests\/([^/]+)\.csv$/,
    access: "read",
    handle: async (_request, context, [id]) =>
      downloadCsv(context, forecastRows(await requireResult(context, networkBacktestJob, id)), "network-backtest.csv"),
  },
];
