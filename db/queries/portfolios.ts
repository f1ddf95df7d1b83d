import { createHash } from "node:crypto";
import {
  and,
  arrayContains,
  asc,
  count,
  desc,
  eq,
  getTableColumns,
  ilike,
  inArray,
  isNull,
  lte,
  type SQL,
  sql,
} from "drizzle-orm";
import type { Day } from "../../domain/calendar/day.ts";
import type { BookPart } from "../../domain/portfolio/part.ts";
import { heldSymbols, type Position } from "../../domain/portfolio/positions.ts";
import type { Db } from "../store.ts";
import { portfolioRevisions, portfolios } from "../tables/portfolios.ts";
import { containing, lockNames } from "./common.ts";
import { type Place, type Slice, sliceOf } from "./order.ts";

const { positions: _positions, symbols: _symbols, ...revisionSummary } = getTableColumns(portfolioRevisions);

type RevisionRow = typeof portfolioRevisions.$inferSelect;

/** A portfolio at one of its revisions, without the positions. */
export interface PortfolioRecord {
  readonly portfolio: typeof portfolios.$inferSelect;
  readonly revision: Omit<RevisionRow, "positions" | "symbols">;
  /** Where it stands for some of its positions alone, in this revision and in the earlier ones that it leads to. */
  readonly part?: BookPart | null;
  /** Where it is not stored at all. */
  readonly unsaved?: readonly Position[];
}

const isOwnRevision = eq(portfolioRevisions.portfolioId, portfolios.id);

function selectRecords(db: Db, where: SQL | undefined) {
  return db
    .select({ portfolio: portfolios, revision: revisionSummary })
    .from(portfolios)
    .innerJoin(portfolioRevisions, isOwnRevision)
    .where(where);
}

const isCurrent = and(eq(portfolioRevisions.number, portfolios.revision), isNull(portfolios.deletedAt));

export function portfoliosByName(db: Db, names: readonly string[]): Promise<PortfolioRecord[]> {
  return selectRecords(db, and(isCurrent, inArray(portfolios.name, names)));
}

/** Deleted or not. */
export function portfoliosByRevision(db: Db, revisionIds: readonly number[]): Promise<PortfolioRecord[]> {
  return selectRecords(db, inArray(portfolioRevisions.id, revisionIds));
}

/** At their current revisions, deleted or not. */
export function portfoliosById(db: Db, ids: readonly number[]): Promise<PortfolioRecord[]> {
  return selectRecords(db, and(eq(portfolioRevisions.number, portfolios.revision), inArray(portfolios.id, ids)));
}

export interface PortfolioFilter {
  readonly search?: string | null;
  readonly currency?: string | null;
  readonly holding?: string | null;
}

export const PORTFOLIO_ORDERS = {
  NAME: { key: portfolios.name, type: "text" },
  SAVED_AT: { key: portfolioRevisions.id, type: "float8", descends: true },
  POSITION_COUNT: { key: portfolioRevisions.positionCount, type: "float8", descends: true },
} as const;
export type PortfolioOrder = keyof typeof PORTFOLIO_ORDERS;

const matching = ({ search, currency, holding }: PortfolioFilter) =>
  and(
    isCurrent,
    search ? ilike(portfolios.name, containing(search)) : undefined,
    currency == null ? undefined : eq(portfolioRevisions.currency, currency),
    holding == null ? undefined : arrayContains(portfolioRevisions.symbols, [holding]),
  );

export function listPortfolios(
  db: Db,
  filter: PortfolioFilter,
  slice: Slice<PortfolioOrder>,
): Promise<(PortfolioRecord & Place)[]> {
  const { place, where, order } = sliceOf(PORTFOLIO_ORDERS, portfolios.id, slice);
  return db
    .select({ portfolio: portfolios, revision: revisionSummary, ...place })
    .from(portfolios)
    .innerJoin(portfolioRevisions, isOwnRevision)
    .where(and(matching(filter), where))
    .orderBy(order)
    .limit(slice.limit);
}

export async function countPortfolios(db: Db, filter: PortfolioFilter): Promise<number> {
  const [row] = await db
    .select({ count: count() })
    .from(portfolios)
    .innerJoin(portfolioRevisions, isOwnRevision)
    .where(matching(filter));
  return row.count;
}

export async function portfolioNames(db: Db): Promise<string[]> {
  const { name, deletedAt } = portfolios;
  return (await db.select({ name }).from(portfolios).where(isNull(deletedAt)).orderBy(name)).map((row) => row.name);
}

/** Newest first: those up to a number, or those that had taken effect by a day. */
export function listPortfolioRevisions(
  db: Db,
  portfolioId: number,
  { upTo, effectiveBy, limit }: { upTo?: number; effectiveBy?: Day; limit: number },
): Promise<PortfolioRecord[]> {
  const where = and(
    eq(portfolios.id, portfolioId),
    upTo === undefined ? undefined : lte(portfolioRevisions.number, upTo),
    effectiveBy === undefined ? undefined : lte(portfolioRevisions.effectiveFrom, effectiveBy),
  );
  return selectRecords(db, where).orderBy(desc(portfolioRevisions.number)).limit(limit);
}

export function positionsOf(db: Db, revisionIds: readonly number[]): Promise<Pick<RevisionRow, "id" | "positions">[]> {
  const { id, positions } = portfolioRevisions;
  return db.select({ id, positions }).from(portfolioRevisions).where(inArray(id, revisionIds));
}

/** The names of the portfolios that now hold a symbol, or have an exchange's calendar. */
export async function portfoliosUsing(db: Db, used: { symbol: string } | { calendar: string }): Promise<string[]> {
  const uses =
    "symbol" in used
      ? arrayContains(portfolioRevisions.symbols, [used.symbol])
      : eq(portfolioRevisions.calendar, used.calendar);
  const records = await selectRecords(db, and(isCurrent, uses)).orderBy(asc(portfolios.name));
  return records.map(({ portfolio }) => portfolio.name);
}

/** Holds other writers of these names off until `tx` ends. */
export function lockPortfolios(tx: Db, names: readonly string[]): Promise<void> {
  return lockNames(tx, "portfolio", names);
}

export type RevisionContent = Pick<RevisionRow, "currency" | "calendar" | "positions">;

export function hashOfContent({ currency, calendar, positions }: RevisionContent): string {
  return createHash("sha256")
    .update(JSON.stringify([currency, calendar, positions]))
    .digest("hex");
}

/** Stores the revision after `known`, or a new portfolio. The caller holds the lock on the name. */
export async function addPortfolioRevision(
  tx: Db,
  name: string,
  known: PortfolioRecord | undefined,
  next: RevisionContent & Pick<RevisionRow, "effectiveFrom" | "notices">,
): Promise<PortfolioRecord> {
  const number = (known?.portfolio.revision ?? 0) + 1;
  const [portfolio] = await (known
    ? tx.update(portfolios).set({ revision: number }).where(eq(portfolios.id, known.portfolio.id)).returning()
    : tx.insert(portfolios).values({ name, revision: number }).returning());
  const derived = {
    hash: hashOfContent(next),
    positionCount: next.positions.length,
    symbols: heldSymbols(next.positions),
  };
  const [revision] = await tx
    .insert(portfolioRevisions)
    .values({ portfolioId: portfolio.id, number, ...next, ...derived })
    .returning(revisionSummary);
  return { portfolio, revision };
}

export async function updatePortfolio(
  tx: Db,
  { portfolio: { id }, revision }: PortfolioRecord,
  change: { name: string } | "delete",
): Promise<PortfolioRecord> {
  const values = change === "delete" ? { deletedAt: sql`now()` } : change;
  const [portfolio] = await tx.update(portfolios).set(values).where(eq(portfolios.id, id)).returning();
  return { portfolio, revision };
}
