import type { Day } from "../../../domain/calendar/day.ts";
import { checkInteger, checkLimit } from "../../../domain/checks.ts";
import { DomainError } from "../../../domain/errors.ts";
import type { Given } from "../../../domain/forecasting/settings.ts";
import type { SpilloverModel } from "../../../domain/network/diebold-yilmaz.ts";
import { checkBootstrapWork, checkSpilloverSize, suitsLeastSquares } from "../../../domain/network/sizes.ts";
import {
  type BootstrapSpec,
  bootstrapSpec,
  type DieboldYilmazSpec,
  dieboldYilmazSpec,
} from "../../../domain/network/spec.ts";
import { assessBook } from "../../../domain/portfolio/assess.ts";
import {
  bookSample,
  checkOwnDays,
  moveOf,
  type Senders,
  type ShockSize,
} from "../../../domain/portfolio/book-network.ts";
import { layoutOf, type Valuation } from "../../../domain/portfolio/layout.ts";
import type { Holding } from "../../../domain/portfolio/positions.ts";
import type { Context } from "../../context.ts";
import { defineJobKind } from "../jobs/kind.ts";
import type { Member } from "../members.ts";
import type { NetworkPayload, SingleRequest } from "../network/networks.ts";
import { buildTable } from "../network/tables.ts";
import { MAX_SHOCK_DAYS, placeOf } from "../network/views.ts";
import type { ResultOf } from "../results.ts";
import { resolveBook } from "./book.ts";
import { requirePortfolio } from "./portfolios.ts";
import {
  bookOf,
  dateRequest,
  exchangesOf,
  originOfRecord,
  type PortfolioRequest,
  planRisk,
  revisionsRead,
  settingsOf,
} from "./request.ts";
import { factorPlaceOf, watchMarkets, watchNotices } from "./watch.ts";
import { BookWorkshop } from "./workshop.ts";

export interface PortfolioNetworkInput extends Given<Pick<DieboldYilmazSpec, "lags" | "horizon" | "penalised">> {
  readonly portfolio: string;
  readonly watch?: readonly string[] | null;
  readonly asOf?: Day | null;
  readonly window?: number | null;
  readonly bootstrap?: Given<BootstrapSpec> | null;
}

export interface PortfolioNetworkRequest extends SingleRequest {
  readonly spec: DieboldYilmazSpec;
  readonly window: number;
  /** The book's, then a position of nothing in each watched market that it does not read. */
  readonly holdings: readonly Holding[];
  /** How many of them are the book's. */
  readonly positions: number;
  readonly watched: readonly string[];
  readonly risk: PortfolioRequest;
}

export interface PortfolioNetworkPayload extends NetworkPayload {
  readonly model: SpilloverModel;
  readonly members: readonly Member[];
  /** Each market's place among the book's factors. */
  readonly factors: readonly number[];
  readonly valuation: Valuation;
  readonly senders: Senders;
}

export const BOOK_NETWORK_DEFAULTS = { window: 500, lags: 1 };

function checkTwoMarkets(count: number): void {
  if (count >= 2) return;
  throw new DomainError("TOO_FEW_SYMBOLS", "A spillover network needs two series that move. Add markets to `watch`.");
}

const LATE_NEWS = "Each market moves at its own close of the date, so the one that closes last looks like a sender.";

export const portfolioNetworkJob = defineJobKind<PortfolioNetworkRequest, PortfolioNetworkPayload>({
  name: "portfolio-network",
  lane: () => "heavy",
  revisionIds: ({ risk }) => revisionsRead(risk),
  daysRead: ({ to }, { lastDay }) => ({ from: null, to: lastDay, asOf: to }),
  async run({ risk, spec, window, watched, bootstrap }, run) {
    const dated = await dateRequest(run.context, risk);
    const assessment = await assessBook(
      dated,
      settingsOf(risk),
      new BookWorkshop(run, risk.members, bootstrap ? 0.05 : 0.4),
    );
    const { valuation, rows } = assessment.outlook;
    const watchedPlaces = watched.map((symbol) => factorPlaceOf(assessment, symbol));
    for (const factor of watchedPlaces) checkOwnDays(assessment, factor, Math.max(rows - window, 0));
    const { data, factors } = bookSample(assessment, window);
    checkTwoMarkets(factors.length);
    checkSpilloverSize(data, spec, data.days.length);
    const built = await buildTable(run, data, spec, bootstrap);
    const senders = await run.call("varianceSenders", {
      autoregression: built.model.autoregression,
      columns: data.variables.map(({ values }) => values),
      exposures: factors.map((f) => valuation.byFactor[f]),
      horizon: spec.horizon,
    });
    const bySymbol = new Map(risk.members.map((member) => [member.symbol, member]));
    const ofBook = [...bookOf(risk).notices, ...watchNotices(assessment, watchedPlaces, exchangesOf(risk), LATE_NEWS)];
    return {
      ...built,
      members: data.variables.map(({ symbol }) => bySymbol.get(symbol) as Member),
      factors,
      valuation,
      senders,
      notices: [...ofBook, ...built.notices],
    };
  },
});

export type PortfolioNetwork = ResultOf<typeof portfolioNetworkJob>;

export async function planPortfolioNetwork(
  context: Context,
  input: PortfolioNetworkInput,
): Promise<PortfolioNetworkRequest> {
  const { limits } = context.config;
  checkLimit("The number of watched markets", input.watch?.length ?? 0, limits.symbols);
  const window = checkLimit(
    "window",
    checkInteger("window", input.window ?? BOOK_NETWORK_DEFAULTS.window, 1),
    limits.days,
  );
  const bootstrap = input.bootstrap ? bootstrapSpec(input.bootstrap) : undefined;
  const record = await requirePortfolio(context, input.portfolio);
  const { symbols: watched, trades } = await watchMarkets(context, record, input.watch ?? []);
  const resolved = await resolveBook(context, record, trades);
  const { request: risk, dated } = await planRisk(context, resolved, originOfRecord(record), { to: input.asOf });
  if (!dated.shares.some((share) => share > 0)) {
    throw new DomainError("NO_RISK", "The portfolio has no position that moves. Use `buildNetwork` for markets alone.");
  }
  const size = checkLimit(
    "The number of series that it holds and watches",
    dated.layout.factors.length,
    limits.symbols,
  );
  checkTwoMarkets(size);
  const lags = input.lags ?? BOOK_NETWORK_DEFAULTS.lags;
  const days = Math.min(window, Math.max(...dated.quotes.map(({ rows }) => rows)));
  const penalised = input.penalised ?? !suitsLeastSquares(size, lags, days);
  const spec = dieboldYilmazSpec({ of: "RETURNS", lags, horizon: input.horizon, penalised });
  checkSpilloverSize({ variables: Array(size).fill({ measure: "RETURN" }) }, spec, days);
  checkBootstrapWork(size, days, spec, bootstrap?.draws ?? 0);
  const { holdings } = resolved.book;
  const positions = holdings.length - trades.length;
  const { members, from, to } = risk;
  return { members, from, to, spec, window, holdings, positions, watched, risk, ...(bootstrap && { bootstrap }) };
}

export async function costOfShock(
  { functions, signal }: Context,
  { request, payload }: PortfolioNetwork,
  given: ShockSize & { readonly symbol: string; readonly days?: number | null },
) {
  const { factors, valuation, senders, model } = payload;
  const layout = layoutOf(request.holdings);
  const market = placeOf(payload.members, given.symbol);
  const deviation = Math.sqrt(senders.covariance[market][market]);
  const move = moveOf(layout.factors[factors[market]], deviation, given);
  const days = checkInteger("days", given.days ?? request.spec.horizon, 1, MAX_SHOCK_DAYS);
  const dynamics = { coefficients: model.autoregression.coefficients, covariance: senders.covariance };
  const cost = await functions.call(
    "shockCost",
    { dynamics, factors, layout, valuation, market, move, days },
    { signal },
  );
  const holdings = request.holdings
    .slice(0, request.positions)
    .map((holding, row) => ({ holding, profit: cost.byHolding[row] }));
  return { move, size: move / deviation, profits: cost.profits, holdings };
}
