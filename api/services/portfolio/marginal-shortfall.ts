import type { Day } from "../../../domain/calendar/day.ts";
import { checkConfidence, checkInteger } from "../../../domain/checks.ts";
import { DomainError } from "../../../domain/errors.ts";
import { checkOwnDays } from "../../../domain/portfolio/book-network.ts";
import { marginalShortfall, ownScenarios } from "../../../domain/portfolio/marginal-shortfall.ts";
import { hasRisk } from "../../../domain/portfolio/methods.ts";
import { heldFactors } from "../../../domain/portfolio/notices.ts";
import type { Scenarios } from "../../../domain/portfolio/scenarios.ts";
import type { Context } from "../../context.ts";
import { cautionsOf } from "../cautions.ts";
import { placeOf } from "../network/views.ts";
import type { PortfolioRecord } from "./portfolios.ts";
import { bookOf, exchangesOf } from "./request.ts";
import { assessPortfolio } from "./risk.ts";
import { factorPlaceOf, watchMarkets, watchNotices } from "./watch.ts";

export interface ShortfallArguments {
  readonly market: string;
  readonly confidence?: number | null;
  readonly rise?: boolean | null;
  readonly days?: number | null;
  readonly asOf?: Day | null;
}

/** Later days keep tomorrow's volatility, which a fall would raise, so they are few. */
const MAX_DAYS = 10;
/** The market's volatility must be of the present. */
const RECENT_DAYS = 60;
const LATE_NEWS =
  "A holding that closes before the market follows its move only the day after: set `days: 2` to count that.";

/** A pass over the tail of scenarios that the book's risk has already made, so it needs no function. */
export async function shortfallGiven(context: Context, record: PortfolioRecord, given: ShortfallArguments) {
  const confidence = checkConfidence(given.confidence ?? 0.95);
  const days = checkInteger("days", given.days ?? 1, 1, MAX_DAYS);
  const { symbols, trades } = await watchMarkets(context, record, [given.market]);
  const { request, assessment } = await assessPortfolio(context, record, { asOf: given.asOf, trades });
  const { model, outlook } = assessment;
  if (!hasRisk(model))
    throw new DomainError("NO_RISK", "The portfolio has no position that moves, so it loses nothing.");
  const market = factorPlaceOf(assessment, symbols[0]);
  checkOwnDays(assessment, market, Math.max(outlook.rows - RECENT_DAYS, 0));
  const scenarios = assessment.futures as Scenarios;
  const book = { scenarios, layout: model.layout, valuation: outlook.valuation };
  const question = { market, confidence, days, rise: given.rise ?? false };
  const found = marginalShortfall(book, ownScenarios(scenarios, model.factors[market]), question);

  const readings = [...new Set([market, ...heldFactors(assessment)])].map((f) => ({
    revisionId: request.members[placeOf(request.members, model.factors[f].symbol)].revisionId,
    to: outlook.originDay,
    asOf: request.to,
  }));
  const { holdings, notices: ofBook } = bookOf(request);
  const ofWatching = watchNotices(assessment, [market], exchangesOf(request), LATE_NEWS);
  return {
    ...found,
    originDay: outlook.originDay,
    holdings: holdings
      .slice(0, holdings.length - trades.length)
      .map((holding, row) => ({ holding, loss: found.losses[row] })),
    notices: [
      ...(await cautionsOf(context, readings)),
      ...ofBook,
      ...ofWatching.filter(({ code }) => days === 1 || code !== "ASYNCHRONOUS_CLOSES"),
      ...found.notices,
    ],
  };
}
