import { createHash } from "node:crypto";
import {
  and,
  arrayContains,
  asc,
  desc,
  eq,
  getTableColumns,
  gt,
  ilike,
  inArray,
  isNull,
  lte,
  type SQL,
  sql,
} from "drizzle-orm";
import type { Day } from "../../domain/calendar/day.ts";
import { heldSymbols } from "../../domain/portfolio/positions.ts";
import type { Db } from "../store.ts";
import { portfolioRevisions, portfolios } from "../tables/portfolios.ts";
import { containing, lockNames } from "./common.ts";

const { positions: _positions, symbols: _symbols, ...revisionSummary } = getTableColumns(portfolioRevisions);

type RevisionRow = typeof portfolioRevisions.$inferSelect;

/** A portfolio at one of its revisions, without the positions. */
export interface PortfolioRecord {
  readonly portfolio: typeof portfolios.$inferSelect;
  readonly revision: Omit<RevisionRow, "positions" | "symbols">;
}

function selectRecords(db: Db, where: SQL | undefined) {
  return db
    .select({ portfolio: portfolios, revision: revisionSummary })
    .from(portfolios)
    .innerJoin(portfolioRevisions, eq(portfolioRevisions.portfolioId, portfolios.id))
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

export function listPortfolios(
  db: Db,
  { after, search, limit }: { after?: string; search?: string | null; limit: number },
): Promise<PortfolioRecord[]> {
  const where = and(
    isCurrent,
    after === undefined ? undefined : gt(portfolios.name, after),
    search ? ilike(portfolios.name, containing(search)) : undefined,
  );
  return selectRecords(db, where).orderBy(asc(portfolios.name)).limit(limit);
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
