import { formatDay } from "../../domain/calendar/day.ts";
import { toCsv } from "../../domain/csv.ts";
import { DomainError } from "../../domain/errors.ts";
import { graphCsv } from "../../domain/network/export.ts";
import type { Context } from "../context.ts";
import { download, type Route } from "../http/route.ts";
import type { JobKind } from "../services/jobs/kind.ts";
import { forecastsCsv } from "../services/network/backtest-results.ts";
import { networkBacktestJob } from "../services/network/backtests.ts";
import { networkJob } from "../services/network/networks.ts";
import { type RollingNetwork, rollingNetworkJob } from "../services/network/rolling.ts";
import { graphMlOf, viewOf } from "../services/network/views.ts";
import { findResult } from "../services/results.ts";

const CSV = "text/csv; charset=utf-8";

async function requireResult<Request, Payload>(context: Context, kind: JobKind<Request, Payload>, id: string) {
  const result = await findResult(context, kind, id);
  if (result) return result;
  throw new DomainError("UNKNOWN_RESULT", `There is no ${kind.name.replace("-", " ")} with this id.`);
}

function rollingCsv({ request, payload }: RollingNetwork): string {
  const rows = payload.frames.flatMap(({ lastDay }, t) =>
    request.members.map(({ symbol }, i) => {
      const [to, from] = [payload.toOthers[i][t], payload.fromOthers[i][t]];
      return [formatDay(lastDay), symbol, to, from, to - from, payload.totals[t]];
    }),
  );
  return toCsv([["date", "symbol", "toOthers", "fromOthers", "net", "totalConnectedness"], ...rows]);
}

export const networkRoutes: Route[] = [
  {
    method: "GET",
    path: /^\/networks\/([^/]+)\.(csv|graphml)$/,
    access: "read",
    async handle(request, context, [id, format]) {
      const rate = new URL(request.url).searchParams.get("falseDiscoveryRate");
      const options = { falseDiscoveryRate: rate === null ? null : Number(rate) };
      const view = viewOf(await requireResult(context, networkJob, id));
      if (format === "graphml")
        return download(await graphMlOf(context, view, options), "application/graphml+xml", "network.graphml");
      const symbols = view.members.map(({ symbol }) => symbol);
      return download(graphCsv(view.graph, symbols, "EDGES", options), CSV, "network.csv");
    },
  },
  {
    method: "GET",
    path: /^\/rolling-networks\/([^/]+)\.csv$/,
    access: "read",
    handle: async (_request, context, [id]) =>
      download(rollingCsv(await requireResult(context, rollingNetworkJob, id)), CSV, "rolling-network.csv"),
  },
  {
    method: "GET",
    path: /^\/network-backtests\/([^/]+)\.csv$/,
    access: "read",
    handle: async (_request, context, [id]) =>
      download(forecastsCsv(await requireResult(context, networkBacktestJob, id)), CSV, "network-backtest.csv"),
  },
];
