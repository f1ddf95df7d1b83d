import { checkBetween } from "../../../domain/checks.ts";
import { DomainError, type Notice } from "../../../domain/errors.ts";
import type { Matrix } from "../../../domain/numerics/small-matrix.ts";
import { assessBook, type DatedBook } from "../../../domain/portfolio/assess.ts";
import {
  type BookRisk,
  bookRisk,
  distressOf,
  type HoldingRisk,
  holdingCorrelation,
} from "../../../domain/portfolio/book-risk.ts";
import type { PositionInput } from "../../../domain/portfolio/check-position.ts";
import type { Distress } from "../../../domain/portfolio/distress.ts";
import type { Contributions } from "../../../domain/portfolio/measures.ts";
import { type Weight, weightedBook } from "../../../domain/portfolio/weights.ts";
import { droppedDaysNotices } from "../../../domain/series/common-days.ts";
import { checkCurrency, majorOf } from "../../../domain/series/currency.ts";
import { rowsIn } from "../../../domain/series/history.ts";
import type { Context } from "../../context.ts";
import { needsRunner } from "../hosts.ts";
import { defineJobKind } from "../jobs/kind.ts";
import { allSeriesOf, resolveMembers } from "../members.ts";
import { requireIndex } from "../series.ts";
import { type ResolvedBook, resolveBook, resolveHoldings } from "./book.ts";
import { requirePortfolio } from "./portfolios.ts";
import {
  bookOf,
  checkLength,
  dateRequest,
  exchangesOf,
  originOfRecord,
  type PortfolioRequest,
  planRisk,
  type RiskOptions,
  revisionsRead,
  settingsOf,
} from "./request.ts";
import { BookWorkshop } from "./workshop.ts";

export interface PortfolioInput extends RiskOptions {
  readonly holdings?: readonly Weight[] | null;
  readonly currency?: string | null;
  readonly portfolio?: string | null;
  readonly trades?: readonly PositionInput[] | null;
}

/** A field leaves out what it is not asked for: each holding's `Distress`, and `correlation`. */
export interface PortfolioPayload extends BookRisk {
  readonly holdings: readonly (HoldingRisk & Partial<Distress>)[];
  readonly correlation?: Matrix;
}

/** As the first release stored it: holdings are in the order of the members. */
export interface FirstPayload extends Omit<PortfolioPayload, "holdings" | "value"> {
  readonly holdings: readonly (Contributions & Distress)[];
  readonly volatilities: readonly number[];
}

const MAX_WEIGHT = 1e15;
const LIGHT_HOLDINGS = 5;
const MOST_CORRELATED = 500;

/** A matrix of correlations grows with the square of the holdings. */
export const mostCorrelated = ({ config }: Context): number => Math.max(MOST_CORRELATED, config.limits.symbols);

async function calendarNotices(context: Context, request: PortfolioRequest, dated: DatedBook): Promise<Notice[]> {
  if (request.calendar !== "COMMON_DAYS") return [];
  const used = dated.calendar.subarray(...rowsIn(dated.calendar, request));
  return droppedDaysNotices(await allSeriesOf(context, request.members), used, "the returns");
}

export const portfolioJob = defineJobKind<PortfolioRequest, PortfolioPayload | FirstPayload>({
  name: "portfolio",
  lane: ({ spec, members, horizon }) =>
    needsRunner(spec) ? "runner" : members.length <= LIGHT_HOLDINGS && horizon === 1 ? "light" : "heavy",
  revisionIds: revisionsRead,
  daysRead: ({ from, to }, { originDay }) => ({ from, to: originDay, asOf: to }),
  async run(request, run) {
    const { context } = run;
    const { confidence } = request;
    const workshop = new BookWorkshop(run, request.members, 1 / 3);
    const dated = await dateRequest(context, request);
    const assessment = await assessBook(dated, settingsOf(request), workshop);
    const risk = bookRisk(assessment, confidence, exchangesOf(request));
    const isSmall = risk.holdings.length <= mostCorrelated(context);
    const distress = await distressOf(assessment, { ...risk, confidence }, workshop);
    return {
      ...risk,
      holdings: risk.holdings.map((holding, i) => ({ ...holding, ...distress[i] })),
      ...(isSmall && { correlation: await holdingCorrelation(assessment, workshop) }),
      notices: [...bookOf(request).notices, ...risk.notices, ...(await calendarNotices(context, request, dated))],
    };
  },
});

function checkKind({ symbol, unit }: Weight, kind: string): void {
  if (unit === "DV01" && kind !== "LEVEL") {
    const message = `A DV01 is for a yield stored as a LEVEL, and ${symbol} is a ${kind}. Leave \`unit\` out, or change its \`kind\`.`;
    throw new DomainError("WRONG_SIZE_FOR_SERIES", message);
  }
  if (unit === "DV01" || kind !== "LEVEL") return;
  throw new DomainError(
    "MISSING_COLUMN",
    `${symbol} has no returns: the values of a LEVEL series are not taken as prices. ` +
      "If it is a yield, give the profit for a fall of one basis point as its weight, with `unit: DV01`.",
  );
}

async function resolveWeights(
  context: Context,
  weights: readonly Weight[],
  currency?: string | null,
): Promise<ResolvedBook> {
  const symbols = weights.map(({ symbol }) => symbol);
  const members = await resolveMembers(context, symbols, { least: 1, exchanges: "optional" });
  const indices = await Promise.all(symbols.map((symbol) => requireIndex(context, symbol)));
  weights.forEach((each, i) => {
    checkBetween("weight", each.weight, -MAX_WEIGHT, MAX_WEIGHT);
    checkKind(each, indices[i].revision.kind);
  });
  if (weights.every(({ weight }) => Math.abs(weight) < 1 / MAX_WEIGHT)) {
    throw new DomainError("NO_RISK", "Every weight is zero. Give at least one holding a weight.");
  }
  const book = weightedBook(weights);
  if (currency != null) {
    const positions = weights.map(({ symbol, weight, unit }) => ({
      symbol,
      [unit === "DV01" ? "dv01" : "value"]: weight,
    }));
    return resolveHoldings(context, checkCurrency(currency), positions);
  }
  const held = indices.filter((_, i) => weights[i].weight !== 0 && weights[i].unit !== "DV01");
  const quoted = new Set(held.flatMap(({ series }) => (series.currency ? [majorOf(series.currency)] : [])));
  const message =
    `The holdings are quoted in ${[...quoted].sort().join(", ")}, and moves of exchange rates are not in these figures. ` +
    "Give the portfolio's `currency` to take them in.";
  const notices: Notice[] = quoted.size > 1 ? [{ code: "CURRENCIES_IGNORED", message }] : [];
  return { book: { ...book, notices }, members };
}

export async function planPortfolio(context: Context, input: PortfolioInput): Promise<PortfolioRequest> {
  const { portfolio, holdings, currency, trades } = input;
  if (portfolio == null ? trades != null : holdings != null || currency != null) {
    const message = "Give `holdings` with any `currency`, or a stored `portfolio` with any `trades`.";
    throw new DomainError("CONFLICTING_OPTIONS", message);
  }
  const record = portfolio == null ? null : await requirePortfolio(context, portfolio);
  const resolved = record
    ? await resolveBook(context, record, trades ?? [])
    : await resolveWeights(context, holdings ?? [], currency);
  const { request, dated } = await planRisk(context, resolved, record && originOfRecord(record), input);
  await checkLength(context, request.members, dated, settingsOf(request).plan);
  return request;
}
