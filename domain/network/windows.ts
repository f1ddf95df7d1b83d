import type { Day } from "../calendar/day.ts";
import type { Exchange } from "../calendar/exchanges.ts";
import { checkDaily } from "../calendar/frequency.ts";
import { DomainError } from "../errors.ts";
import { isConstant } from "../numerics/statistics.ts";
import { firstFew } from "../series/findings.ts";
import { column, type DayRange, historyOf, rowsIn } from "../series/history.ts";
import type { Series } from "../series/series.ts";
import type { Market } from "./alignment.ts";
import { constantError, fitAt, fitsInForce, type WindowSpan } from "./fit-table.ts";
import { MIN_WINDOW } from "./marginal.ts";
import type { FittedMarket } from "./nar-garch.ts";

/** A series with its exchange, where that is known. */
export interface ListedSeries extends Series {
  readonly exchange: Exchange | null;
}

/** A market, and the windows that its own model is to be fitted to. */
export interface MarketWindows extends Market {
  readonly spans: readonly WindowSpan[];
}

/** The days of all the windows of all the markets in one job: about an hour. */
export const MAX_FITTED_DAYS = 400_000_000;

export function noExchange(symbols: readonly string[]): DomainError {
  return new DomainError(
    "NO_EXCHANGE",
    `No exchange is known for ${firstFew(symbols, String)}, and so no opening and closing hours. Set \`exchange\` to ` +
      "a market identifier code such as XNYS in `importSeries` or `updateIndex`; `exchanges` lists the codes.",
  );
}

/** The returns over a range of a series that has an exchange. */
export function marketOf(series: ListedSeries, { from, to }: DayRange): Market {
  const { symbol, exchange } = series;
  if (!exchange) throw noExchange([symbol]);
  const history = historyOf(series, { from, to, needs: ["returns"] });
  checkDaily(history, "NAR-GARCH follows one market's session into the next's. Use `dieboldYilmaz`.");
  return { symbol, exchange, days: history.days, returns: column(history, "returns") };
}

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
