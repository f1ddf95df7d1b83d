import { asc, eq, sql } from "drizzle-orm";
import type { Db } from "../store.ts";
import { apiKeys } from "../tables/keys.ts";

export type ApiKey = typeof apiKeys.$inferSelect;

/** Revoked ones too, by id. */
export function allKeys(db: Db): Promise<ApiKey[]> {
  return db.select().from(apiKeys).orderBy(asc(apiKeys.id));
}

export async function insertKey(db: Db, key: typeof apiKeys.$inferInsert): Promise<ApiKey> {
  return (await db.insert(apiKeys).values(key).returning())[0];
}

export async function markRevoked(db: Db, id: string): Promise<ApiKey | undefined> {
  const revokedAt = sql`coalesce(${apiKeys.revokedAt}, now())`;
  return (await db.update(apiKeys).set({ revokedAt }).where(eq(apiKeys.id, id)).returning())[0];
}
