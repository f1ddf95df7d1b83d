import { parseDay } from "../../domain/calendar/day.ts";
import { morningFileName, morningPage } from "../../domain/report/morning/page.ts";
import { download, type Route } from "../http/route.ts";
import { checkPortfolioName, requirePortfolio } from "../services/portfolio/portfolios.ts";
import { morningReport } from "../services/portfolio/report.ts";

export const portfolioRoutes: Route[] = [
  {
    method: "GET",
    // The name is in the query, since a path cannot hold one such as "..".
    path: /^\/portfolios\/report\.(html|json)$/,
    access: "read",
    async handle(request, context, [format]) {
      const query = new URL(request.url).searchParams;
      const asOf = query.has("asOf") ? parseDay(query.get("asOf") ?? "") : null;
      const record = await requirePortfolio(context, checkPortfolioName(query.get("name") ?? ""));
      const report = await morningReport(context, record, asOf);
      if (format === "json") return Response.json(report);
      return download(morningPage(report), "text/html; charset=utf-8", morningFileName(report));
    },
  },
];
