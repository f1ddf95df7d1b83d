import type { IndexRecord } from "../../db/queries/series.ts";
import type { Exchange } from "../../domain/calendar/exchanges.ts";
import { checkLimit } from "../../domain/checks.ts";
import { DomainError, type Notice } from "../../domain/errors.ts";
import type { Market } from "../../domain/network/alignment.ts";
import { counted, firstFew } from "../../domain/series/findings.ts";
import { column, type DayRange, historyOf } from "../../domain/series/history.ts";
import type { Series } from "../../domain/series/series.ts";
import type { Context } from "../context.ts";
import { exchangeOf } from "./exchanges.ts";
import { currentIndex, indexAtRevision, loadSeries, requireIndex } from "./series.ts";

/** A series as a stored request names it. The exchange is kept whole, so that an edited one gives a new result. */
export interface Member {
  readonly symbol: string;
  readonly revisionId: number;
  readonly exchange: Exchange | null;
}

export const revisionsOf = ({ members }: { readonly members: readonly Member[] }) =>
  members.map(({ revisionId }) => revisionId);

function noExchange(symbols: readonly string[]): DomainError {
  return new DomainError(
    "NO_EXCHANGE",
    `No exchange is known for ${firstFew(symbols, String)}, and so no opening and closing hours. Set \`exchange\` to ` +
      "a market identifier code such as XNYS in `importSeries` or `updateIndex`; `exchanges` lists the codes.",
  );
}

/** Looks up distinct symbols. `exchanges` says whether the work needs their hours, can use them, or ignores them. */
export async function resolveMembers(
  context: Context,
  symbols: readonly string[],
  { least, exchanges }: { least: number; exchanges: "required" | "optional" | "unused" },
): Promise<Member[]> {
  checkLimit("The number of symbols", symbols.length, context.config.limits.symbols);
  if (symbols.length < least) {
    throw new DomainError("TOO_FEW_SYMBOLS", `Give at least ${counted(least, "symbol")}; got ${symbols.length}.`);
  }
  const indices = await Promise.all(symbols.map((symbol) => requireIndex(context, symbol)));
  const repeated = indices.find(({ series }, i) => indices.findIndex((other) => other.series.id === series.id) < i);
  if (repeated) throw new DomainError("REPEATED_SYMBOL", `${repeated.series.symbol} is given twice. Give it once.`);
  const members = await Promise.all(
    indices.map(async (index) => ({
      symbol: index.series.symbol,
      revisionId: index.revision.id,
      exchange: exchanges === "unused" ? null : await exchangeOf(context, index),
    })),
  );
  const unknown = members.filter(({ exchange }) => !exchange);
  if (exchanges === "required" && unknown.length > 0) throw noExchange(unknown.map(({ symbol }) => symbol));
  return members;
}

export async function seriesOf(context: Context, { revisionId }: Member): Promise<Series> {
  return loadSeries(context, await indexAtRevision(context, revisionId));
}

export function allSeriesOf(context: Context, members: readonly Member[]): Promise<Series[]> {
  return Promise.all(members.map((member) => seriesOf(context, member)));
}

/** The member's series as it is now. */
export async function indexOf(context: Context, { revisionId }: Member): Promise<IndexRecord> {
  return currentIndex(context, (await indexAtRevision(context, revisionId)).series.id);
}

/** The returns over a range of a member that has an exchange. */
export function marketOf({ symbol, exchange }: Member, series: Series, range: DayRange): Market {
  if (!exchange) throw noExchange([symbol]);
  const history = historyOf(series, { from: range.from, to: range.to, needs: ["returns"] });
  return { symbol, exchange, days: history.days, returns: column(history, "returns") };
}

export async function simulatedNotices(context: Context, members: readonly Member[]): Promise<Notice[]> {
  const indices = await Promise.all(members.map(({ revisionId }) => indexAtRevision(context, revisionId)));
  const simulated = indices.filter(({ series }) => series.simulated);
  if (simulated.length === 0) return [];
  const message = `These data are simulated, not a real market's: ${firstFew(simulated, ({ series }) => series.symbol)}.`;
  return [{ code: "SIMULATED_DATA", message }];
}
