import { setImmediate } from "node:timers/promises";
import { checkConfidence } from "../../../domain/checks.ts";
import { DomainError, type Notice } from "../../../domain/errors.ts";
import { sum } from "../../../domain/numerics/statistics.ts";
import type { PositionInput } from "../../../domain/portfolio/check-position.ts";
import {
  bestHedge,
  positionIn,
  probeByValue,
  type RiskMeasure,
  sensitivityOf,
} from "../../../domain/portfolio/hedge.ts";
import { overValue } from "../../../domain/portfolio/layout.ts";
import { daysPerYear } from "../../../domain/portfolio/positions.ts";
import type { Context } from "../../context.ts";
import { requireIndex } from "../series.ts";
import type { PortfolioRecord } from "./portfolios.ts";
import { bookOf } from "./request.ts";
import { assessPortfolio, type BookRiskOptions, type PortfolioRisk, portfolioRisk } from "./risk.ts";

const withTrade = (options: BookRiskOptions, trade: PositionInput): BookRiskOptions => ({
  ...options,
  trades: [...(options.trades ?? []), trade],
});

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
}

/** The risk after the hedge is that of `portfolioRisk` with it as a trade, and so cannot differ from it. */
export async function hedgePortfolio(
  context: Context,
  record: PortfolioRecord,
  options: HedgeOptions,
): Promise<PortfolioHedge> {
  const { symbol } = options;
  const multiplier = options.multiplier ?? 1;
  const goal = { measure: options.minimise ?? "volatility", confidence: checkConfidence(options.confidence ?? 0.99) };
  const { kind } = (await requireIndex(context, symbol)).revision;
  const probed = await assessPortfolio(context, record, withTrade(options, positionIn(symbol, kind, { multiplier })));
  const { size, amount, correlation } = await bestHedge(probed.assessment, goal, setImmediate);
  const trade = positionIn(symbol, kind, { size, multiplier });
  return {
    symbol,
    value: kind === "LEVEL" ? null : amount,
    quantity: trade.quantity ?? null,
    multiplier,
    dv01: trade.dv01 ?? null,
    correlation,
    before: await portfolioRisk(context, record, options),
    after: await portfolioRisk(context, record, withTrade(options, trade)),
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
  const probing = withTrade(options, probeByValue(symbol));
  const { assessment, request } = await assessPortfolio(context, record, probing);
  const { equivalent, correlation } = sensitivityOf(assessment);
  const { valuation } = assessment.outlook;
  const own = { value: sum(valuation.values.subarray(0, -1)), values: valuation.values.subarray(0, -1) };
  const beta = overValue(equivalent, own);
  const active = withTrade(options, { symbol, value: -own.value });
  const activeRisk = beta === null ? null : await portfolioRisk(context, record, active);
  const perYear = Math.sqrt(daysPerYear(bookOf(request).calendar) / request.horizon);
  return {
    symbol,
    equivalentValue: equivalent,
    correlation,
    beta,
    trackingError: activeRisk && (perYear * activeRisk.payload.volatility) / own.value,
    activeRisk,
    notices: distinctNotices(await portfolioRisk(context, record, probing), activeRisk),
  };
}

/** Those of two risks, each once. */
export function distinctNotices(...risks: readonly (PortfolioRisk | null)[]): Notice[] {
  const notices = risks.flatMap((risk) => risk?.payload.notices ?? []);
  return [...new Map(notices.map((notice) => [notice.message, notice])).values()];
}
