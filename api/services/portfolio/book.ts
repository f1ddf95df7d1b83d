import {
  deletedExchangeRates,
  exchangeRates,
  type IndexRecord,
  lastDeletedIndices,
} from "../../../db/queries/series.ts";
import { checkLimit } from "../../../domain/checks.ts";
import { DomainError, type Notice } from "../../../domain/errors.ts";
import type { PositionInput } from "../../../domain/portfolio/check-position.ts";
import { type Book, type BookCalendar, heldSymbols, symbolsOf } from "../../../domain/portfolio/positions.ts";
import { byPosition, type Listing, resolvePositions, type Universe } from "../../../domain/portfolio/resolve.ts";
import type { Currency } from "../../../domain/series/currency.ts";
import type { Series } from "../../../domain/series/series.ts";
import { type Context, defineLoader } from "../../context.ts";
import { exchangeChoices, exchangeOf, findExchange } from "../exchanges.ts";
import { allSeriesOf, checkMatchable, type Member } from "../members.ts";
import { findAtRevision, findIndex, offeringSymbols } from "../series.ts";
import { loadPositions, type PortfolioRecord } from "./portfolios.ts";

/** A book with the revisions of all that it reads. Plain data, fit for a job's request and for a cache's key. */
export interface ResolvedBook {
  readonly book: Book;
  /** In the order of `symbolsOf`. */
  readonly members: readonly Member[];
}

/** What is stored of some symbols, and every exchange rate. */
export interface StoredUniverse extends Universe {
  readonly listings: Map<string, Listing | "DELETED">;
  readonly indices: Map<string, IndexRecord>;
}

/** WEEKDAYS, EVERY_DAY or an exchange's code, in any letter case. */
export async function requireCalendar(context: Context, name: string): Promise<BookCalendar> {
  const word = name.toUpperCase().replaceAll("-", "_");
  const calendar = word === "WEEKDAYS" || word === "EVERY_DAY" ? word : await findExchange(context, name);
  if (calendar) return calendar;
  throw new DomainError(
    "UNKNOWN_CALENDAR",
    `There is no calendar ${JSON.stringify(name.slice(0, 40))}. Give WEEKDAYS, EVERY_DAY, or a code from \`exchanges\`. ${await exchangeChoices(context, name)}`,
  );
}

/** One statement for all the books of a request. */
const loadRates = defineLoader(async ({ store }, keys: readonly "all"[]) => {
  const rates = await exchangeRates(store.db);
  return keys.map(() => rates);
});

const listingOf = ({ series, revision }: IndexRecord): Listing => ({ kind: revision.kind, currency: series.currency });

/** In two statements, however many symbols there are. */
export async function loadUniverse(
  context: Context,
  currency: Currency,
  positions: readonly PositionInput[],
): Promise<StoredUniverse> {
  const [pairs, held] = await Promise.all([
    loadRates(context, "all"),
    Promise.all(heldSymbols(positions).map((symbol) => findIndex(context, symbol))),
  ]);
  const indices = new Map([...pairs, ...held].flatMap((index) => (index ? [[index.series.symbol, index]] : [])));
  return {
    currency,
    indices,
    listings: new Map([...indices].map(([symbol, index]) => [symbol, listingOf(index)])),
    rates: pairs.flatMap(({ series: { symbol, currencyPair: pair } }) => (pair ? [{ symbol, pair }] : [])),
  };
}

/** History must not break when a series that was sold is deleted, so an earlier revision reads its last data. */
async function addDeleted(context: Context, record: PortfolioRecord, universe: StoredUniverse, saved: string[]) {
  const gone = saved.filter((symbol) => !universe.listings.has(symbol));
  for (const symbol of gone) universe.listings.set(symbol, "DELETED");
  if (gone.length === 0 || record.revision.number === record.portfolio.revision) return;
  for (const index of await lastDeletedIndices(context.store.db, gone)) {
    universe.indices.set(index.series.symbol, index);
    universe.listings.set(index.series.symbol, listingOf(index));
  }
}

/** The same for an exchange rate, which serves only where the stored ones leave a position without a route. */
async function withDeletedRates(context: Context, universe: StoredUniverse): Promise<StoredUniverse> {
  const [indices, rates] = [new Map(universe.indices), [...universe.rates]];
  for (const index of await deletedExchangeRates(context.store.db)) {
    const { id, symbol, currencyPair } = index.series;
    if ((indices.get(symbol)?.series.id ?? id) !== id) continue;
    indices.set(symbol, index);
    rates.push({ symbol, pair: currencyPair as string });
  }
  return { ...universe, indices, rates };
}

/** A revision's positions, and any trades after them, matched with the series and exchange rates as they now are. */
export async function resolveBook(
  context: Context,
  record: PortfolioRecord,
  trades: readonly PositionInput[] = [],
): Promise<ResolvedBook> {
  checkLimit("The number of trades", trades.length, context.config.limits.positions);
  const { currency } = record.revision;
  const saved = await loadPositions(context, record);
  const positions = [...saved, ...trades];
  const [calendar, universe] = await Promise.all([
    requireCalendar(context, record.revision.calendar),
    loadUniverse(context, currency, positions),
  ]);
  await addDeleted(context, record, universe, heldSymbols(saved));
  const nameRow = (row: number) => (row < saved.length ? byPosition(row) : `Trade ${row - saved.length + 1}`);
  const resolveIn = (among: StoredUniverse) =>
    offeringSymbols(context, heldSymbols(trades), () => resolvePositions(positions, among, nameRow)).then((resolved) =>
      matched(context, resolved, among, calendar),
    );
  try {
    return await resolveIn(universe);
  } catch (error) {
    const lacksRate = error instanceof DomainError && error.reason === "MISSING_EXCHANGE_RATE";
    if (!lacksRate || record.revision.number === record.portfolio.revision) throw error;
    return resolveIn(await withDeletedRates(context, universe));
  }
}

/** The same for positions that are not stored, on weekdays. */
export async function resolveHoldings(context: Context, currency: Currency, positions: readonly PositionInput[]) {
  const universe = await loadUniverse(context, currency, positions);
  const resolved = await offeringSymbols(context, heldSymbols(positions), () => resolvePositions(positions, universe));
  return matched(context, resolved, universe, "WEEKDAYS");
}

async function matched(
  context: Context,
  { holdings, notices }: Pick<Book, "holdings" | "notices">,
  universe: StoredUniverse,
  calendar: BookCalendar,
): Promise<ResolvedBook> {
  const { currency } = universe;
  const indices = symbolsOf(holdings).flatMap((symbol) => universe.indices.get(symbol) ?? []);
  checkMatchable(indices);
  for (const index of indices) findAtRevision.prime(context, index.revision.id, index);
  const members = await Promise.all(
    indices.map(async (index) => ({
      symbol: index.series.symbol,
      revisionId: index.revision.id,
      exchange: await exchangeOf(context, index),
    })),
  );
  return { book: { currency, calendar, holdings, notices }, members };
}

/** The same, with the data of each member. */
export async function loadBook(
  context: Context,
  record: PortfolioRecord,
  trades: readonly PositionInput[] = [],
): Promise<ResolvedBook & { readonly series: readonly Series[] }> {
  const resolved = await resolveBook(context, record, trades);
  return { ...resolved, series: await allSeriesOf(context, resolved.members) };
}

/** Those of the saving, then how the positions match the series now, with whatever keeps them from being valued. */
export async function portfolioNotices(context: Context, record: PortfolioRecord): Promise<Notice[]> {
  try {
    return [...record.revision.notices, ...(await resolveBook(context, record)).book.notices];
  } catch (error) {
    if (!(error instanceof DomainError)) throw error;
    const message = `The portfolio cannot be valued as things stand. ${error.message}`;
    return [...record.revision.notices, { code: "CANNOT_BE_VALUED", message }];
  }
}
