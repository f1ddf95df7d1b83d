import { and, eq, inArray, isNull } from "drizzle-orm";
import type { Db } from "../store.ts";
import { exchanges } from "../tables/exchanges.ts";
import { series } from "../tables/series.ts";

export type ExchangeRow = typeof exchanges.$inferSelect;

export function exchangesByCode(db: Db, codes: readonly string[]): Promise<ExchangeRow[]> {
  return db.select().from(exchanges).where(inArray(exchanges.code, codes));
}

export function allExchanges(db: Db): Promise<ExchangeRow[]> {
  return db.select().from(exchanges);
}

/** Writes the columns that are given, and leaves the others. */
export async function upsertExchange(db: Db, row: typeof exchanges.$inferInsert): Promise<ExchangeRow> {
  const [saved] = await db
    .insert(exchanges)
    .values(row)
    .onConflictDoUpdate({ target: exchanges.code, set: row })
    .returning();
  return saved;
}

export async function deleteExchangeRow(db: Db, code: string): Promise<void> {
  await db.delete(exchanges).where(eq(exchanges.code, code));
}

/** A few of the series that name this exchange. */
export async function symbolsOnExchange(db: Db, code: string): Promise<string[]> {
  const rows = await db
    .select({ symbol: series.symbol })
    .from(series)
    .where(and(eq(series.exchange, code), isNull(series.deletedAt)))
    .orderBy(series.symbol)
    .limit(5);
  return rows.map(({ symbol }) => symbol);
}
