import { createHash } from "node:crypto";
import {
  and,
  asc,
  count,
  desc,
  eq,
  getTableColumns,
  inArray,
  isNotNull,
  isNull,
  not,
  type SQL,
  sql,
} from "drizzle-orm";
import { frequencyOf } from "../../domain/calendar/frequency.ts";
import { encode } from "../../domain/codec.ts";
import { DomainError } from "../../domain/errors.ts";
import { denominate } from "../../domain/series/denomination.ts";
import { lastDay } from "../../domain/series/history.ts";
import type { Revised } from "../../domain/series/revise.ts";
import type { Db } from "../store.ts";
import { revisions, series } from "../tables/series.ts";
import { storedAfter } from "./blocks.ts";
import { isAmong, lockNames } from "./common.ts";

const { block: _block, bases: _bases, pruned: _pruned, ...summary } = getTableColumns(revisions);
export const revisionSummary = summary;
export const isCurrentRevision = and(eq(revisions.seriesId, series.id), eq(revisions.number, series.revision));

/** A series at one of its revisions, without the data. */
export interface IndexRecord {
  readonly series: typeof series.$inferSelect;
  readonly revision: Omit<typeof revisions.$inferSelect, "block" | "bases" | "pruned">;
}

function selectCurrent(db: Db, where: SQL | undefined) {
  return db
    .select({ series, revision: revisionSummary })
    .from(series)
    .innerJoin(revisions, isCurrentRevision)
    .where(where);
}

export function indicesBySymbol(db: Db, symbols: readonly string[]): Promise<IndexRecord[]> {
  // PostgreSQL refuses a NUL in text, which a file's name may hold.
  const possible = symbols.filter((symbol) => !symbol.includes("\0"));
  return selectCurrent(db, and(isAmong(series.symbol, possible), isNull(series.deletedAt)));
}

/** Of each symbol, the series that was deleted last, if its data have not been pruned. */
export async function lastDeletedIndices(db: Db, symbols: readonly string[]): Promise<IndexRecord[]> {
  const where = and(inArray(series.symbol, symbols), isNotNull(series.deletedAt));
  const deleted = await selectCurrent(db, where).orderBy(asc(series.id));
  return [...new Map(deleted.map((index) => [index.series.symbol, index])).values()];
}

/** The series that are marked as currency pairs, in the order that they were first stored. */
export function exchangeRates(db: Db): Promise<IndexRecord[]> {
  return selectCurrent(db, and(isNotNull(series.currencyPair), isNull(series.deletedAt))).orderBy(asc(series.id));
}

/** Those that were deleted, if their data have not been pruned. The last one stored comes first. */
export function deletedExchangeRates(db: Db): Promise<IndexRecord[]> {
  return selectCurrent(db, and(isNotNull(series.currencyPair), isNotNull(series.deletedAt))).orderBy(desc(series.id));
}

/** At their current revisions, deleted or not. */
export function indicesById(db: Db, ids: readonly number[]): Promise<IndexRecord[]> {
  return selectCurrent(db, inArray(series.id, ids));
}

export function indicesByRevision(db: Db, revisionIds: readonly number[]): Promise<IndexRecord[]> {
  return db
    .select({ series, revision: revisionSummary })
    .from(revisions)
    .innerJoin(series, eq(revisions.seriesId, series.id))
    .where(and(inArray(revisions.id, revisionIds), not(revisions.pruned)));
}

export function revisionsByNumber(
  db: Db,
  keys: readonly { seriesId: number; number: number }[],
): Promise<IndexRecord["revision"][]> {
  const wanted = JSON.stringify(keys.map(({ seriesId, number }) => ({ id: seriesId, number })));
  return db
    .select(revisionSummary)
    .from(revisions)
    .where(
      sql`not ${revisions.pruned} and (${revisions.seriesId}, ${revisions.number}) in
          (select id, number from json_to_recordset(${wanted}::text::json) as wanted(id integer, number integer))`,
    );
}

/** For each of several series, its newest `limit` revisions up to a number, in one statement. */
export async function listRevisions(
  db: Db,
  seriesIds: readonly number[],
  { upTo, limit }: { upTo?: number; limit: number },
): Promise<IndexRecord["revision"][]> {
  const isInPage = upTo === undefined ? sql`true` : sql`number <= ${upTo}`;
  const ids = sql`
    select page.id from unnest(${sql.param(seriesIds)}::integer[]) as wanted(id), lateral (
      select id from ${revisions} where series_id = wanted.id and not pruned and ${isInPage}
      order by number desc limit ${limit}) as page`;
  return db
    .select(revisionSummary)
    .from(revisions)
    .where(sql`${revisions.id} in (${ids})`)
    .orderBy(desc(revisions.number));
}

/** Those that have not been pruned. */
export function countRevisions(db: Db, seriesIds: readonly number[]): Promise<{ seriesId: number; count: number }[]> {
  return db
    .select({ seriesId: revisions.seriesId, count: count() })
    .from(revisions)
    .where(and(inArray(revisions.seriesId, seriesIds), not(revisions.pruned)))
    .groupBy(revisions.seriesId);
}

/** Those of `symbols` that are stored, or once were. */
export async function symbolsEverUsed(db: Db, symbols: readonly string[]): Promise<Set<string>> {
  const rows = await db.select({ symbol: series.symbol }).from(series).where(inArray(series.symbol, symbols));
  return new Set(rows.map(({ symbol }) => symbol));
}

/** Holds other writers of these symbols off until `tx` ends. */
export function lockSymbols(tx: Db, symbols: readonly string[]): Promise<void> {
  return lockNames(tx, "series", symbols);
}

/** What is undefined is left as it is, and what is null is cleared. */
export type IndexDetails = Partial<
  Pick<IndexRecord["series"], "name" | "exchange" | "impliedVolatility" | "simulated" | "currency" | "currencyPair">
>;

/** A revision as the values of its row. */
export function encodeRevision({ symbol, kind, days, columns, notices, rangeEstimator }: Revised) {
  const block = encode({ days, columns });
  const hash = createHash("sha256").update(block).digest("hex");
  const extent = { firstDay: days[0], lastDay: lastDay({ days }), observations: days.length };
  return { symbol, kind, notices, rangeEstimator, block, hash, frequency: frequencyOf(days), ...extent };
}

type Content = Pick<IndexRecord["revision"], "hash" | "kind" | "rangeEstimator">;

export function isSameRevision(old: Content | undefined, next: Content): boolean {
  return old?.hash === next.hash && old.kind === next.kind && old.rangeEstimator === next.rangeEstimator;
}

/** Stores the revision after `known`, unless that would change nothing, and sets the details. */
export async function saveRevision(
  tx: Db,
  known: IndexRecord | undefined,
  { symbol, ...next }: ReturnType<typeof encodeRevision>,
  details: IndexDetails & Partial<Pick<IndexRecord["series"], "expiresAt" | "dated">>,
): Promise<IndexRecord> {
  if (known?.series.expiresAt) {
    const message = `${symbol} stands for unnamed data, which never change. Hold other data, or choose another symbol.`;
    throw new DomainError("UNNAMED_DATA", message);
  }
  const old = known?.revision;
  const same = old !== undefined && isSameRevision(old, next);
  const number = (old?.number ?? 0) + (same ? 0 : 1);
  const denomination = denominate({ symbol, kind: next.kind }, known?.series, details);
  const values = { ...details, ...denomination, symbol, revision: number };
  const [row] = await (known
    ? tx.update(series).set(values).where(eq(series.id, known.series.id)).returning()
    : tx.insert(series).values(values).returning());
  if (same) return { series: row, revision: old };
  const patched = old && (await storedAfter(tx, old, next.block));
  const [revision] = await tx
    .insert(revisions)
    .values({ seriesId: row.id, number, ...next, ...patched })
    .returning(revisionSummary);
  return { series: row, revision };
}

/** Frees the symbol, and unlinks the series that had it as their implied volatility. */
export async function markDeleted(tx: Db, { id, symbol }: IndexRecord["series"]): Promise<IndexRecord["series"]> {
  await tx
    .update(series)
    .set({ impliedVolatility: null })
    .where(and(eq(series.impliedVolatility, symbol), isNull(series.deletedAt)));
  const [row] = await tx.update(series).set({ deletedAt: sql`now()` }).where(eq(series.id, id)).returning();
  return row;
}

/** Of unnamed data. */
export async function setExpiry(db: Db, ids: readonly number[], expiresAt: Date): Promise<void> {
  await db
    .update(series)
    .set({ expiresAt })
    .where(and(inArray(series.id, ids), isNotNull(series.expiresAt)));
}
