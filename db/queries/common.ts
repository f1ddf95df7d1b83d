import { sql } from "drizzle-orm";
import type { Db } from "../store.ts";

/** The pattern for `like` that finds a user's text anywhere. */
export const containing = (text: string) => `%${text.replace(/[\\%_]/g, "\\$&")}%`;

/** Holds other writers of these names off until `tx` ends. The order is fixed, so that two cannot deadlock. */
export async function lockNames(tx: Db, kind: "series" | "portfolio", names: readonly string[]): Promise<void> {
  const sorted = JSON.stringify(names.toSorted().map((name) => `${kind} ${name}`));
  await tx.execute(
    sql`select pg_advisory_xact_lock(hashtextextended(name, 0))
        from json_array_elements_text(${sorted}::text::json) as name`,
  );
}
