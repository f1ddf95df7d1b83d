import { randomUUID } from "node:crypto";
import { and, asc, eq, inArray, isNull, or, type SQL, sql } from "drizzle-orm";
import type { Day } from "../../domain/calendar/day.ts";
import type { Db } from "../store.ts";
import { alerts, limits } from "../tables/limits.ts";

export type Limit = typeof limits.$inferSelect;

export interface LimitFilter {
  readonly id?: string;
  readonly portfolioId?: number;
  /** Those on the series alone, and on a portfolio's positions in it. */
  readonly symbol?: string | null;
}

function matching({ id, portfolioId, symbol }: LimitFilter): SQL | undefined {
  return and(
    id === undefined ? undefined : eq(limits.id, id),
    portfolioId === undefined ? undefined : eq(limits.portfolioId, portfolioId),
    symbol == null ? undefined : or(eq(limits.symbol, symbol), sql`${limits.rule}->'part'->>'symbol' = ${symbol}`),
  );
}

/** Oldest first. */
export function listLimits(db: Db, filter: LimitFilter): Promise<Limit[]> {
  return db.select().from(limits).where(matching(filter)).orderBy(asc(limits.position));
}

export const countLimits = (db: Db): Promise<number> => db.$count(limits);

export function limitsById(db: Db, ids: readonly string[]): Promise<Limit[]> {
  return db.select().from(limits).where(inArray(limits.id, ids));
}

export type LimitOwner = Pick<Limit, "portfolioId" | "symbol">;

const ownedBy = ({ portfolioId, symbol }: LimitOwner) =>
  portfolioId === null ? eq(limits.symbol, symbol ?? "") : eq(limits.portfolioId, portfolioId);

export function limitsOf(db: Db, owner: LimitOwner): Promise<Limit[]> {
  return db.select().from(limits).where(ownedBy(owner)).orderBy(asc(limits.position));
}

export async function insertLimit(tx: Db, limit: LimitOwner & Pick<Limit, "name" | "rule">): Promise<Limit> {
  return (
    await tx
      .insert(limits)
      .values({ ...limit, id: randomUUID() })
      .returning()
  )[0];
}

function endAlertsOf(tx: Db, ids: readonly string[]) {
  return tx
    .update(alerts)
    .set({ endedAt: sql`now()` })
    .where(and(inArray(alerts.limitId, ids), isNull(alerts.endedAt)));
}

const nextVersion = sql`${limits.version} + 1`;

/** What was found under the old rule no longer holds. Undefined if the limit has gone. */
export async function replaceRule(tx: Db, id: string, rule: Limit["rule"]): Promise<Limit | undefined> {
  const unchecked = { lastCheck: null, checkedInputs: null, checkedThrough: null, checkedAt: null };
  const [limit] = await tx
    .update(limits)
    .set({ rule, version: nextVersion, ...unchecked })
    .where(eq(limits.id, id))
    .returning();
  await endAlertsOf(tx, [id]);
  return limit;
}

/** Their alerts end, and stay. */
export async function deleteLimits(tx: Db, which: { id: string } | LimitOwner): Promise<void> {
  const where = "id" in which ? eq(limits.id, which.id) : ownedBy(which);
  // Locked first, so that a check cannot add an alert after the others have ended.
  const ids = (await tx.select({ id: limits.id }).from(limits).where(where).for("update")).map(({ id }) => id);
  if (ids.length === 0) return;
  await endAlertsOf(tx, ids);
  await tx.delete(limits).where(inArray(limits.id, ids));
}

/** False where the limit was checked, changed or deleted since it was read. */
export async function saveCheck(
  tx: Db,
  { id, version }: Limit,
  check: Pick<Limit, "lastCheck" | "checkedInputs" | "checkedThrough">,
): Promise<boolean> {
  const saved = await tx
    .update(limits)
    .set({ ...check, version: nextVersion, checkedAt: sql`now()` })
    .where(and(eq(limits.id, id), eq(limits.version, version)))
    .returning({ id: limits.id });
  return saved.length > 0;
}

/** The date in UTC by the database's clock, on which all APIs agree. */
export async function storeDate(db: Db): Promise<Day> {
  const { rows } = await db.execute<{ day: Day }>(sql`select floor(extract(epoch from now()) / 86400)::integer as day`);
  return rows[0].day;
}
