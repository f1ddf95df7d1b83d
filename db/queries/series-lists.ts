import { and, count, eq, getTableColumns, gt, ilike, isNull, lt, or, sql } from "drizzle-orm";
import { alias, type SelectedFields } from "drizzle-orm/pg-core";
import type { Day } from "../../domain/calendar/day.ts";
import type { SeriesKind } from "../../domain/series/series.ts";
import { ENGINE_VERSION } from "../../domain/version.ts";
import type { Db } from "../store.ts";
import { latestRisks } from "../tables/latest-risks.ts";
import { revisions, series } from "../tables/series.ts";
import { containing, isAmong } from "./common.ts";
import { type Place, type Slice, sliceOf } from "./order.ts";
import { type IndexRecord, isCurrentRevision, revisionSummary } from "./series.ts";

// Lists of series, and the latest risks that they can be sorted by.

export type LatestRiskRow = typeof latestRisks.$inferSelect;

export interface IndexFilter {
  readonly search?: string | null;
  readonly kind?: SeriesKind | null;
  readonly simulated?: boolean | null;
  readonly symbols?: readonly string[] | null;
  readonly currency?: string | null;
  readonly endsBefore?: Day | null;
  readonly riskAbove?: number | null;
}

export const INDEX_ORDERS = {
  SYMBOL: { key: series.symbol, type: "text" },
  NAME: { key: sql`lower(${series.name})`, type: "text" },
  LAST_DATE: { key: revisions.lastDay, type: "float8", descends: true },
  OBSERVATIONS: { key: revisions.observations, type: "float8", descends: true },
  RISK: { key: latestRisks.valueAtRisk, type: "float8", descends: true },
  RISK_CHANGE: {
    key: sql`${latestRisks.valueAtRisk} / ${latestRisks.previousValueAtRisk}`,
    type: "float8",
    descends: true,
  },
} as const;
export type IndexOrder = keyof typeof INDEX_ORDERS;

const isListed = and(isNull(series.deletedAt), isNull(series.expiresAt));

const implied = alias(series, "implied");
const isImplied = and(eq(implied.symbol, series.impliedVolatility), isNull(implied.deletedAt));
/** The default model reads a series and its implied volatility, and nothing else. */
const basis = sql<string>`concat_ws(' ', ${ENGINE_VERSION}::text, ${series.revision}, ${implied.id}, ${implied.revision})`;
const isUpToDate = and(eq(latestRisks.seriesId, series.id), eq(latestRisks.basis, basis));

function matching({ search, kind, simulated, symbols, currency, endsBefore, riskAbove }: IndexFilter) {
  const pattern = search && containing(search);
  return and(
    isListed,
    pattern ? or(ilike(series.symbol, pattern), ilike(series.name, pattern)) : undefined,
    kind ? eq(revisions.kind, kind) : undefined,
    simulated == null ? undefined : eq(series.simulated, simulated),
    symbols ? isAmong(series.symbol, symbols) : undefined,
    currency == null ? undefined : eq(series.currency, currency),
    endsBefore == null ? undefined : lt(revisions.lastDay, endsBefore),
    riskAbove == null ? undefined : gt(latestRisks.valueAtRisk, riskAbove),
  );
}

/** Each series with its current revision, and its risk if that is up to date. */
function selectWithRisks(db: Db, fields: SelectedFields) {
  return db
    .select(fields)
    .from(series)
    .innerJoin(revisions, isCurrentRevision)
    .leftJoin(implied, isImplied)
    .leftJoin(latestRisks, isUpToDate);
}

export async function listIndices(db: Db, filter: IndexFilter, slice: Slice<IndexOrder>) {
  const { place, where, order } = sliceOf(INDEX_ORDERS, series.id, slice);
  const rows = await selectWithRisks(db, { series, revision: revisionSummary, ...place })
    .where(and(matching(filter), where))
    .orderBy(order)
    .limit(slice.limit);
  return rows as unknown as (IndexRecord & Place)[];
}

export async function countIndices(db: Db, filter: IndexFilter): Promise<number> {
  const [row] = await selectWithRisks(db, { count: count() }).where(matching(filter));
  return row.count as number;
}

export async function listedSymbols(db: Db): Promise<string[]> {
  // As one value: thousands of rows are slow to read from the embedded database.
  const all = sql<string[] | null>`json_agg(${series.symbol} order by ${series.symbol})`;
  const [{ symbols }] = await db.select({ symbols: all }).from(series).where(isListed);
  return symbols ?? [];
}

/** A series, with the basis that its risk has if it is measured now. */
export interface RiskToMeasure {
  readonly seriesId: number;
  readonly basis: string;
}

const isPending = (filter: IndexFilter) => and(matching({ ...filter, riskAbove: null }), isNull(latestRisks.seriesId));

/** Of the series that pass the filter, whatever their risk, some whose stored risk is missing or out of date. */
export async function pendingRisks(db: Db, filter: IndexFilter, limit: number): Promise<RiskToMeasure[]> {
  const rows = await selectWithRisks(db, { seriesId: series.id, basis }).where(isPending(filter)).limit(limit);
  return rows as unknown as RiskToMeasure[];
}

export async function countPendingRisks(db: Db, filter: IndexFilter): Promise<number> {
  const [row] = await selectWithRisks(db, { count: count() }).where(isPending(filter));
  return row.count as number;
}

/** `risk` is null where none is up to date. */
export async function latestRisksOf(db: Db, seriesIds: readonly number[]) {
  const fields = { seriesId: series.id, basis, risk: getTableColumns(latestRisks) };
  const rows = await selectWithRisks(db, fields).where(isAmong(series.id, seriesIds));
  return rows as unknown as (RiskToMeasure & { risk: LatestRiskRow | null })[];
}

export async function saveLatestRisk(db: Db, row: LatestRiskRow): Promise<void> {
  await db.insert(latestRisks).values(row).onConflictDoUpdate({ target: latestRisks.seriesId, set: row });
}
