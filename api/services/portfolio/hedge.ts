import { formatDay } from "../../../domain/calendar/day.ts";
import { checkConfidence } from "../../../domain/checks.ts";
import { DomainError, type Notice } from "../../../domain/errors.ts";
import { sum } from "../../../domain/numerics/statistics.ts";
import type { PositionInput } from "../../../domain/portfolio/check-position.ts";
import {
  bestHedge,
  positionIn,
  probeByValue,
  probedFactor,
  type RiskMeasure,
} from "../../../domain/portfolio/hedge.ts";
import { overValue } from "../../../domain/portfolio/layout.ts";
import { daysPerYear } from "../../../domain/portfolio/positions.ts";
import type { Context } from "../../context.ts";
import { requireIndex } from "../series.ts";
import { chargeWork, proceed } from "../spending.ts";
import type { PortfolioRecord } from "./portfolios.ts";
import { bookOf } from "./request.ts";
import { assessPortfolio, type BookRiskOptions, type PortfolioRisk, portfolioRisk } from "./risk.ts";

const withTrade = (options: BookRiskOptions, trade: PositionInput): BookRiskOptions => ({
  ...options,
  trades: [...(options.trades ?? []), trade],
});

/** The search for the least volatility tries six sizes, each as costly as a computed field for a book of 400. */
const COST_PER_FACTOR = 1.5;
/** From so many days behind, a series' moves would be widened, and its hedge shrink. */
const STALE_DAYS = 2;

/** The best hedge, at an origin that both the book and the series reach. `atOrigin` keeps a trade in it from moving that. */
async function search(
  context: Context,
  record: PortfolioRecord,
  given: BookRiskOptions,
  { probe, measure }: { readonly probe: PositionInput; readonly measure: RiskMeasure },
) {
  const confidence = checkConfidence(given.confidence ?? 0.99);
  const first = (await assessPortfolio(context, record, withTrade(given, probe))).assessment;
  const { lastDay } = first.dated.quotes[probedFactor(first)];
  const isBehind = lastDay !== null && first.outlook.behind[probedFactor(first)] >= STALE_DAYS;
  const options = isBehind ? { ...given, asOf: lastDay } : given;
  const { assessment, request } = await assessPortfolio(context, record, withTrade(options, probe));
  const { originDay } = assessment.outlook;
  chargeWork(
    context,
    assessment.model.factors.length * (measure === "volatility" ? COST_PER_FACTOR : 3 * COST_PER_FACTOR),
  );
  const hedge = await bestHedge(assessment, { measure, confidence }, () => proceed(context));
  const message =
    `${probe.symbol} ends on ${formatDay(lastDay ?? originDay)}, so these figures are as of that date, though the ` +
    `holdings go on to ${formatDay(first.outlook.originDay)}. Import its later days for current ones.`;
  const notices: Notice[] = isBehind ? [{ code: "SERIES_ENDS_EARLY", message }] : [];
  const atOrigin = lastDay !== null && lastDay > originDay ? { ...options, asOf: originDay } : options;
  return { ...hedge, assessment, request, options, atOrigin, notices };
}

export interface HedgeOptions extends BookRiskOptions {
  readonly symbol: string;
  readonly minimise?: RiskMeasure | null;
  readonly multiplier?: number | null;
}

export interface PortfolioHedge {
  readonly symbol: string;
  /** Null for a yield. */
  readonly value: number | null;
  /** Null unless the series has prices. */
  readonly quantity: number | null;
  readonly multiplier: number;
  /** Null but for a yield. */
  readonly dv01: number | null;
  readonly correlation: number | null;
  readonly before: PortfolioRisk;
  readonly after: PortfolioRisk;
  readonly notices: readonly Notice[];
}

/** The risk after the hedge is that of `portfolioRisk` with it as a trade, and so cannot differ from it. */
export async function hedgePortfolio(
  context: Context,
  record: PortfolioRecord,
  options: HedgeOptions,
): Promise<PortfolioHedge> {
  const { symbol } = options;
  const multiplier = options.multiplier ?? 1;
  const { kind } = (await requireIndex(context, symbol)).revision;
  const probe = positionIn(symbol, kind, { multiplier });
  const found = await search(context, record, options, { probe, measure: options.minimise ?? "volatility" });
  const trade = positionIn(symbol, kind, { size: found.size, multiplier });
  const before = await portfolioRisk(context, record, found.options);
  const after = await portfolioRisk(context, record, withTrade(found.atOrigin, trade));
  return {
    symbol,
    value: kind === "LEVEL" ? null : found.amount,
    quantity: trade.quantity ?? null,
    multiplier,
    dv01: trade.dv01 ?? null,
    correlation: found.correlation,
    before,
    after,
    notices: [...found.notices, ...distinctNotices(before, after)],
  };
}

export interface BenchmarkComparison {
  readonly symbol: string;
  /** The value in the benchmark that the book behaves like. */
  readonly equivalentValue: number;
  readonly correlation: number | null;
  /** These three are null unless the book's value is positive. */
  readonly beta: number | null;
  readonly trackingError: number | null;
  /** Of the book less its value in the benchmark. */
  readonly activeRisk: PortfolioRisk | null;
  readonly notices: readonly Notice[];
}

export async function compareWithBenchmark(
  context: Context,
  record: PortfolioRecord,
  options: BookRiskOptions & { readonly symbol: string },
): Promise<BenchmarkComparison> {
  const { symbol } = options;
  if ((await requireIndex(context, symbol)).revision.kind === "LEVEL") {
    const message = `${symbol} is a LEVEL, and has no returns to compare with. For a yield, \`hedge\` gives the DV01 that offsets the book.`;
    throw new DomainError("WRONG_SIZE_FOR_SERIES", message);
  }
  const probe = probeByValue(symbol);
  const found = await search(context, record, options, { probe, measure: "volatility" });
  const { assessment, request, correlation } = found;
  const equivalent = 0 - found.amount;
  const { valuation } = assessment.outlook;
  const own = { value: sum(valuation.values.subarray(0, -1)), values: valuation.values.subarray(0, -1) };
  const beta = overValue(equivalent, own);
  const active = withTrade(found.atOrigin, { symbol, value: -own.value });
  const activeRisk = beta === null ? null : await portfolioRisk(context, record, active);
  const probed = await portfolioRisk(context, record, withTrade(found.options, probe));
  const perYear = Math.sqrt(daysPerYear(bookOf(request).calendar) / request.horizon);
  return {
    symbol,
    equivalentValue: equivalent,
    correlation,
    beta,
    trackingError: activeRisk && (perYear * activeRisk.payload.volatility) / own.value,
    activeRisk,
    notices: [...found.notices, ...distinctNotices(probed, activeRisk)],
  };
}

/** Those of two risks, each once. */
function distinctNotices(...risks: readonly (PortfolioRisk | null)[]): Notice[] {
  const notices = risks.flatMap((risk) => risk?.payload.notices ?? []);
  return [...new Map(notices.map((notice) => [notice.message, notice])).values()];
}
