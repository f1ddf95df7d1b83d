import { createHash } from "node:crypto";
import { and, asc, eq, getTableColumns, gt, ilike, inArray, isNotNull, isNull, or, type SQL, sql } from "drizzle-orm";
import { decode, encode } from "../../domain/codec.ts";
import { denominate } from "../../domain/series/denomination.ts";
import { lastDay } from "../../domain/series/history.ts";
import type { Revised } from "../../domain/series/revise.ts";
import type { Series, SeriesKind } from "../../domain/series/series.ts";
import type { Db } from "../store.ts";
import { revisions, series } from "../tables/series.ts";
import { containing, lockNames } from "./common.ts";

const { block: _, ...revisionSummary } = getTableColumns(revisions);

/** A series at one of its revisions, without the data. */
export interface IndexRecord {
  readonly series: typeof series.$inferSelect;
  readonly revision: Omit<typeof revisions.$inferSelect, "block">;
}

export type Block = Pick<Series, "days" | "columns">;

function selectCurrent(db: Db, where: SQL | undefined) {
  return db
    .select({ series, revision: revisionSummary })
    .from(series)
    .innerJoin(revisions, and(eq(revisions.seriesId, series.id), eq(revisions.number, series.revision)))
    .where(where);
}

export function indicesBySymbol(db: Db, symbols: readonly string[]): Promise<IndexRecord[]> {
  // PostgreSQL refuses a NUL in text, which a file's name may hold.
  const possible = symbols.filter((symbol) => !symbol.includes("\0"));
  return selectCurrent(db, and(inArray(series.symbol, possible), isNull(series.deletedAt)));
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

/** At their current revisions, deleted or not. */
export function indicesById(db: Db, ids: readonly number[]): Promise<IndexRecord[]> {
  return selectCurrent(db, inArray(series.id, ids));
}

export function indicesByRevision(db: Db, revisionIds: readonly number[]): Promise<IndexRecord[]> {
  return db
    .select({ series, revision: revisionSummary })
    .from(revisions)
    .innerJoin(series, eq(revisions.seriesId, series.id))
    .where(inArray(revisions.id, revisionIds));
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
      sql`(${revisions.seriesId}, ${revisions.number}) in
          (select id, number from json_to_recordset(${wanted}::text::json) as wanted(id integer, number integer))`,
    );
}

export interface IndexFilter {
  readonly search?: string | null;
  readonly kind?: SeriesKind | null;
  readonly simulated?: boolean | null;
}

export function listIndices(
  db: Db,
  { after, search, kind, simulated, limit }: IndexFilter & { after?: string; limit: number },
): Promise<IndexRecord[]> {
  const pattern = search && containing(search);
  const where = and(
    isNull(series.deletedAt),
    after === undefined ? undefined : gt(series.symbol, after),
    pattern ? or(ilike(series.symbol, pattern), ilike(series.name, pattern)) : undefined,
    kind ? eq(revisions.kind, kind) : undefined,
    simulated == null ? undefined : eq(series.simulated, simulated),
  );
  return selectCurrent(db, where).orderBy(asc(series.symbol)).limit(limit);
}

export async function blocksOf(db: Db, revisionIds: readonly number[]): Promise<{ id: number; block: Block }[]> {
  const rows = await db
    .select({ id: revisions.id, block: revisions.block })
    .from(revisions)
    .where(inArray(revisions.id, revisionIds));
  return rows.map(({ id, block }) => ({ id, block: decode<Block>(block) }));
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
  return { symbol, kind, notices, rangeEstimator, block, hash, ...extent };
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
  details: IndexDetails,
): Promise<IndexRecord> {
  const old = known?.revision;
  const same = old !== undefined && isSameRevision(old, next);
  const number = (old?.number ?? 0) + (same ? 0 : 1);
  const denomination = denominate({ symbol, kind: next.kind }, known?.series, details);
  const values = { ...details, ...denomination, symbol, revision: number };
  const [row] = await (known
    ? tx.update(series).set(values).where(eq(series.id, known.series.id)).returning()
    : tx.insert(series).values(values).returning());
  if (same) return { series: row, revision: old };
  const [revision] = await tx
    .insert(revisions)
    .values({ seriesId: row.id, number, ...next })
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
