import type { Day } from "../../../domain/calendar/day.ts";
import { DomainError, type Notice } from "../../../domain/errors.ts";
import { STALE_SHARE } from "../../../domain/forecasting/cautions.ts";
import type { Market } from "../../../domain/network/alignment.ts";
import { constantError, fitAt, fitsInForce, joinFits, type Span } from "../../../domain/network/fit-table.ts";
import { MIN_WINDOW } from "../../../domain/network/marginal.ts";
import type { FittedMarket } from "../../../domain/network/nar-garch.ts";
import { inBatches } from "../../../domain/numerics/batches.ts";
import { isConstant } from "../../../domain/numerics/statistics.ts";
import { noticeOfDays } from "../../../domain/series/findings.ts";
import { rowsIn } from "../../../domain/series/history.ts";
import type { JobRun } from "../jobs/run.ts";
import type { Member } from "../members.ts";

/** The days of all the windows in one call: about half a second of work. */
const DAYS_PER_CALL = 50_000;
/** The days of all the windows of all the markets in one job: about an hour. */
export const MAX_FITTED_DAYS = 400_000_000;

export function sliceMarket(market: Market, from: Day, to: Day): Market {
  const rows = rowsIn(market.days, { from, to });
  return { ...market, days: market.days.subarray(...rows), returns: market.returns.subarray(...rows) };
}

/** All that a call needs of a market to work on the days from one to another. */
export function marketInForce(market: FittedMarket, from: Day, to: Day): FittedMarket {
  const fits = fitsInForce(market.fits, from, to);
  const { firstDay, lastDay } = fitAt(fits, 0);
  return { ...sliceMarket(market, firstDay, Math.max(to, lastDay)), fits };
}

/** Refuses a first window that cannot be fitted. Later ones can fall back on the one before. */
export function checkFirstWindow({ symbol, days, returns }: Market): void {
  if (days.length < MIN_WINDOW) {
    throw new DomainError(
      "SERIES_TOO_SHORT",
      `Cannot fit NAR-GARCH to ${days.length} returns of ${symbol}: it needs at least ${MIN_WINDOW}. ` +
        "Choose a wider range, or import more history.",
    );
  }
  if (isConstant(returns)) throw constantError(symbol, [days[0], days[days.length - 1]]);
}

function stalePriceNotices({ symbol, returns }: Market): Notice[] {
  const zeros = returns.filter((value) => value === 0).length;
  if (zeros < STALE_SHARE * returns.length) return [];
  const message =
    `${zeros} of the ${returns.length} returns of ${symbol} are exactly zero, as with a pegged rate or stale prices. ` +
    "Its fit and its links may be far off.";
  return [{ code: "DEGENERATE_FIT", message }];
}

export interface FittedMarkets {
  readonly markets: FittedMarket[];
  /** The symbols whose fits all came from earlier work. */
  readonly reusedFits: string[];
  /** For each market, the last days of the windows without a checked optimum. */
  readonly failedDays: Day[][];
  readonly notices: Notice[];
}

/**
 * Fits each market to each of its windows, and takes the job's progress up to `share`. A fit depends on its own
 * market's data alone, so a network with other members finds it in the cache.
 */
export async function fitMarkets(
  run: JobRun,
  work: readonly { member: Member; market: Market; spans: readonly Span[] }[],
  share: number,
): Promise<FittedMarkets> {
  const calls = work.flatMap(({ member, market, spans }, place) => {
    const window = sliceMarket(market, ...spans[0]).days.length;
    return inBatches(spans, DAYS_PER_CALL / window).map((batch) => ({ place, member, market, spans: batch }));
  });
  const computed = new Set<number>();
  let done = 0;
  const tables = await run.map(calls, async ({ place, member, market, spans }) => {
    const table = await run.context.cache.remember(["market fits", member.revisionId, spans], () => {
      computed.add(place);
      const { days, returns } = sliceMarket(market, spans[0][0], spans[spans.length - 1][1]);
      return run.call("fitMarketWindows", { days, returns, spans });
    });
    run.progress((share * ++done) / calls.length);
    return table;
  });
  const joined = work.map(({ member }, place) =>
    joinFits(
      member.symbol,
      tables.filter((_, i) => calls[i].place === place),
    ),
  );
  return {
    markets: work.map(({ market }, place) => ({ ...market, fits: joined[place].table })),
    reusedFits: work.filter((_, place) => !computed.has(place)).map(({ member }) => member.symbol),
    failedDays: joined.map(({ failedDays }) => failedDays),
    notices: work.flatMap(({ market }, place) => [
      ...stalePriceNotices(market),
      ...noticeOfDays(
        "NOT_CONVERGED",
        joined[place].failedDays,
        (when) =>
          `${market.symbol} has no checked optimum in the windows that end on ${when}. The parameters of the ` +
          "window before are kept; for a first window, the best that were found.",
      ),
    ]),
  };
}
