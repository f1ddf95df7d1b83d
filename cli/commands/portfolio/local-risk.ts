import { DAY_MS, type Day, formatDay } from "../../../domain/calendar/day.ts";
import { builtInExchange, exchangeCodeOfSymbol } from "../../../domain/calendar/exchanges.ts";
import { DEFAULT_SEED } from "../../../domain/catalog/defaults.ts";
import { planModel } from "../../../domain/catalog/plan.ts";
import { createRegistry } from "../../../domain/catalog/registry.ts";
import { assessBook, dateBook } from "../../../domain/portfolio/assess.ts";
import { bookRisk, distressOf } from "../../../domain/portfolio/book-risk.ts";
import type { ReadPositionsOptions } from "../../../domain/portfolio/file/options.ts";
import { overValue } from "../../../domain/portfolio/layout.ts";
import type { PortfolioMethod } from "../../../domain/portfolio/method-names.ts";
import { heldFactors } from "../../../domain/portfolio/notices.ts";
import { labelOf } from "../../../domain/portfolio/positions.ts";
import { usualPaths } from "../../../domain/portfolio/work.ts";
import { localWorkshop } from "../../../domain/portfolio/workshop.ts";
import { cautionsBySeries, examine, groupCautions } from "../../../domain/series/cautions.ts";
import type { Series } from "../../../domain/series/series.ts";
import { enumValue } from "../../options.ts";
import type { Report } from "../../output.ts";
import { type BookFileFlags, bookFromFiles } from "./book-files.ts";
import { riskReport } from "./risk-report.ts";

export interface LocalQuestion {
  readonly confidence: number;
  readonly horizon: number;
  readonly from: Day | null;
  readonly asOf: Day | null;
  readonly limits: ReadPositionsOptions["limits"] & { readonly paths: number };
}

/** What `Portfolio.risk` gives for the same positions and series, by the same steps in this process. */
export async function localRisk(
  file: string,
  flags: BookFileFlags & { readonly method?: string },
  { confidence, horizon, from, asOf, limits }: LocalQuestion,
): Promise<Report> {
  const { book, series } = await bookFromFiles(file, flags, limits);
  const workshop = localWorkshop(series, { registry: createRegistry() });
  const dated = await dateBook({ ...book, from, asOf }, workshop, Math.floor(Date.now() / DAY_MS));
  const method = enumValue<PortfolioMethod>(flags.method) ?? "FILTERED_HISTORICAL";
  const paths = Math.min(usualPaths(dated, { method, horizon }), limits.paths);
  const distribution = method === "DCC" ? "STUDENT_T" : null;
  const settings = { method, distribution, plan: planModel(), horizon, paths, seed: DEFAULT_SEED } as const;
  const assessment = await assessBook(dated, settings, workshop);

  const exchanges = new Map(series.map(({ symbol }) => [symbol, builtInExchange(exchangeCodeOfSymbol(symbol) ?? "")]));
  const { originDay, holdings, dcc, notices, ...totals } = bookRisk(assessment, confidence, exchanges);
  const distress = await distressOf(assessment, { confidence, valueAtRisk: totals.valueAtRisk }, workshop);
  const bySymbol = new Map(series.map((each) => [each.symbol, each]));
  const examined = heldFactors(assessment).map((f) =>
    examine(bySymbol.get(assessment.model.factors[f].symbol) as Series, { from, to: originDay, asOf }),
  );
  const worth = { value: totals.value, values: holdings.map(({ value }) => value) };
  return riskReport({
    portfolioName: null,
    currency: book.currency,
    originDate: formatDay(originDay),
    horizon,
    confidence,
    method,
    ...totals,
    valueAtRiskShare: overValue(totals.valueAtRisk, worth),
    expectedShortfallShare: overValue(totals.expectedShortfall, worth),
    holdings: holdings.map(({ row, symbol, exposure, valueAtRiskContribution, expectedShortfallContribution }, i) => ({
      symbol,
      label: labelOf(book.holdings[row]),
      weight: exposure,
      valueAtRiskContribution,
      expectedShortfallContribution,
      ...distress[i],
    })),
    dcc: dcc && { a: dcc.a, b: dcc.b, shape: dcc.shape, converged: dcc.converged },
    notices: [...groupCautions(cautionsBySeries(examined).flat()), ...book.notices, ...notices],
  });
}
