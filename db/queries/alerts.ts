import { and, asc, count, desc, eq, gt, inArray, isNotNull, isNull, lte, max, type SQL, sql } from "drizzle-orm";
import type { AlertKind } from "../../domain/limits/alerts.ts";
import type { Db } from "../store.ts";
import { alerts, type DeliveryStatus } from "../tables/limits.ts";
import { lockNames } from "./common.ts";

export type Alert = typeof alerts.$inferSelect;
export type NewAlert = typeof alerts.$inferInsert;

export interface AlertFilter {
  readonly portfolioId?: number;
  readonly limitId?: string | null;
  readonly kind?: AlertKind | null;
  readonly acknowledged?: boolean | null;
  readonly ended?: boolean | null;
  readonly delivery?: DeliveryStatus | null;
}

function matching({ portfolioId, limitId, kind, acknowledged, ended, delivery }: AlertFilter): SQL | undefined {
  return and(
    portfolioId === undefined ? undefined : eq(alerts.portfolioId, portfolioId),
    limitId == null ? undefined : eq(alerts.limitId, limitId),
    kind == null ? undefined : eq(alerts.kind, kind),
    acknowledged == null ? undefined : (acknowledged ? isNotNull : isNull)(alerts.acknowledgedAt),
    ended == null ? undefined : (ended ? isNotNull : isNull)(alerts.endedAt),
    delivery == null ? undefined : eq(alerts.delivery, delivery),
  );
}

/** Newest first. */
export function listAlerts(db: Db, filter: AlertFilter & { upTo?: number; limit?: number }): Promise<Alert[]> {
  const where = and(matching(filter), filter.upTo === undefined ? undefined : lte(alerts.position, filter.upTo));
  const query = db.select().from(alerts).where(where).orderBy(desc(alerts.position));
  return filter.limit === undefined ? query : query.limit(filter.limit);
}

/** Oldest first. */
export function alertsAfter(db: Db, position: number, filter: AlertFilter, limit: number): Promise<Alert[]> {
  const where = and(matching(filter), gt(alerts.position, position));
  return db.select().from(alerts).where(where).orderBy(asc(alerts.position)).limit(limit);
}

export const countAlerts = (db: Db, filter: AlertFilter): Promise<number> => db.$count(alerts, matching(filter));

export async function tallyWaitingAlerts(db: Db): Promise<{ unacknowledged: number; undelivered: number }> {
  const undelivered = sql`count(*) filter (where ${alerts.delivery} <> 'DELIVERED')`.mapWith(Number);
  return (
    await db.select({ unacknowledged: count(), undelivered }).from(alerts).where(isNull(alerts.acknowledgedAt))
  )[0];
}

export async function lastAlertPosition(db: Db): Promise<number> {
  return (await db.select({ last: max(alerts.position) }).from(alerts))[0].last ?? 0;
}

export function alertsById(db: Db, ids: readonly string[]): Promise<Alert[]> {
  return db.select().from(alerts).where(inArray(alerts.id, ids));
}

export async function alertOfEntry(db: Db, entry: string): Promise<Alert | undefined> {
  return (await db.select().from(alerts).where(eq(alerts.deliveryEntry, entry)))[0];
}

/** One writer at a time, so that alerts appear in the order of their positions and a reader that follows misses none. */
export async function insertAlerts(tx: Db, rows: readonly NewAlert[]): Promise<Alert[]> {
  if (rows.length === 0) return [];
  await lockNames(tx, "alerts", ["all"]);
  return tx
    .insert(alerts)
    .values([...rows])
    .returning();
}

export async function updateAlert(tx: Db, id: string, changes: Partial<NewAlert>): Promise<Alert | undefined> {
  return (await tx.update(alerts).set(changes).where(eq(alerts.id, id)).returning())[0];
}

/** Changes nothing where another entry has taken over the delivery. */
export async function updateDelivery(tx: Db, entry: string, changes: Partial<NewAlert>): Promise<void> {
  await tx.update(alerts).set(changes).where(eq(alerts.deliveryEntry, entry));
}

/** The first acknowledgement stands. */
export async function markAcknowledged(
  db: Db,
  ids: readonly string[],
  by: Pick<Alert, "acknowledgedBy" | "note">,
): Promise<void> {
  await db
    .update(alerts)
    .set({ ...by, acknowledgedAt: sql`now()` })
    .where(and(inArray(alerts.id, ids), isNull(alerts.acknowledgedAt)));
}
