import { and, type Column, gte, lte, type SQL, type SQLWrapper, sql } from "drizzle-orm";
import type { Db } from "../store.ts";

/** The pattern for `like` that finds a user's text anywhere. */
export const containing = (text: string) => `%${text.replace(/[\\%_]/g, "\\$&")}%`;

/** Like `inArray`, but with one parameter however many ids there are. */
export function isAmong(column: SQLWrapper, ids: readonly (number | string)[]): SQL {
  return sql`${column} = any(${sql.param(ids)})`;
}

/** Holds other writers of these names off until `tx` ends. The order is fixed, so that two cannot deadlock. */
export async function lockNames(
  tx: Db,
  kind: "series" | "portfolio" | "alerts",
  names: readonly string[],
): Promise<void> {
  const sorted = JSON.stringify(names.toSorted().map((name) => `${kind} ${name}`));
  await tx.execute(
    sql`select pg_advisory_xact_lock(hashtextextended(name, 0))
        from json_array_elements_text(${sorted}::text::json) as name`,
  );
}

export interface CreatedRange {
  readonly createdFrom?: Date | null;
  readonly createdTo?: Date | null;
}

export function isCreatedIn(createdAt: Column, { createdFrom, createdTo }: CreatedRange): SQL | undefined {
  return and(createdFrom ? gte(createdAt, createdFrom) : undefined, createdTo ? lte(createdAt, createdTo) : undefined);
}

/** Whether a list of revisions has one of any of these series. */
export function usesSeries(revisionIds: SQLWrapper, seriesIds: readonly number[]): SQL {
  return sql`${revisionIds} && array(select id from revisions where ${isAmong(sql`series_id`, seriesIds)})`;
}
