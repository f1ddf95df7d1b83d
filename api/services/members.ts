import type { IndexRecord } from "../../db/queries/series.ts";
import type { Exchange } from "../../domain/calendar/exchanges.ts";
import { checkLimit } from "../../domain/checks.ts";
import { DomainError } from "../../domain/errors.ts";
import { type ListedSeries, noExchange } from "../../domain/network/windows.ts";
import { counted } from "../../domain/series/findings.ts";
import type { Context } from "../context.ts";
import { exchangeOf } from "./exchanges.ts";
import { currentIndex, indexAtRevision, requireIndex, seriesAt } from "./series.ts";

/** A series as a stored request names it. The exchange is kept whole, so that an edited one gives a new result. */
export interface Member {
  readonly symbol: string;
  readonly revisionId: number;
  readonly exchange: Exchange | null;
}

export const revisionsOf = ({ members }: { readonly members: readonly Member[] }) =>
  members.map(({ revisionId }) => revisionId);

/** Series are matched by date, and made-up dates match only those of as many other rows without dates. */
export function checkMatchable(indices: readonly IndexRecord[]): void {
  const undated = indices.find(({ series }) => !series.dated);
  const other = indices.find(({ series, revision }) => series.dated || revision.lastDay !== undated?.revision.lastDay);
  if (!undated || !other) return;
  const fault = other.series.dated ? "has dates" : "ends on another row";
  throw new DomainError(
    "UNDATED_MIX",
    `${undated.series.symbol} has no dates, and ${other.series.symbol} ${fault}, so their days cannot be matched. ` +
      "Give `dates` for both.",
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
  checkMatchable(indices);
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

export function allSeriesOf(context: Context, members: readonly Member[]): Promise<ListedSeries[]> {
  return Promise.all(
    members.map(async ({ revisionId, exchange }) => ({ ...(await seriesAt(context, revisionId)), exchange })),
  );
}

/** The series of a member or a source, as it is now. */
export async function indexOf(context: Context, { revisionId }: { readonly revisionId: number }): Promise<IndexRecord> {
  return currentIndex(context, (await indexAtRevision(context, revisionId)).series.id);
}
