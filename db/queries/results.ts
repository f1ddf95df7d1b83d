import { randomUUID } from "node:crypto";
import { and, desc, eq, getTableColumns, inArray, lte, sql } from "drizzle-orm";
import { decode, encode } from "../../domain/codec.ts";
import { ENGINE_VERSION } from "../../domain/version.ts";
import { refuseIfNewer } from "../migrate.ts";
import type { Db } from "../store.ts";
import { results } from "../tables/results.ts";
import { revisions } from "../tables/series.ts";

/** The layout of stored requests and payloads. Raise it only together with code that reads the earlier ones. */
export const RESULT_FORMAT_VERSION = 1;

export interface Result<Request = unknown, Payload = unknown>
  extends Omit<typeof results.$inferSelect, "request" | "payload"> {
  readonly request: Request;
  readonly payload: Payload;
}

export type NewResult = Pick<Result, "kind" | "key" | "request" | "revisionIds" | "payload">;

/** With the size of each stored payload, in bytes. */
export async function resultsById(db: Db, ids: readonly string[]): Promise<{ result: Result; size: number }[]> {
  const rows = await db.select().from(results).where(inArray(results.id, ids));
  for (const { formatVersion } of rows) refuseIfNewer("The result", formatVersion, RESULT_FORMAT_VERSION);
  return rows.map((row) => ({ result: { ...row, payload: decode(row.payload) }, size: row.payload.length }));
}

export async function resultIdByKey(db: Db, key: string): Promise<string | undefined> {
  const [row] = await db.select({ id: results.id }).from(results).where(eq(results.key, key));
  return row?.id;
}

/** Where an identical request got there first, its result stands and is returned. */
export async function saveResult(tx: Db, result: NewResult): Promise<{ result: Result; size: number }> {
  const { payload: _, ...summary } = getTableColumns(results);
  const payload = encode(result.payload);
  const [row] = await tx
    .insert(results)
    .values({
      ...result,
      id: randomUUID(),
      payload,
      engineVersion: ENGINE_VERSION,
      formatVersion: RESULT_FORMAT_VERSION,
    })
    .onConflictDoUpdate({ target: results.key, set: { key: result.key } })
    .returning(summary);
  return { result: { ...row, payload: result.payload }, size: payload.length };
}

export interface ResultPage {
  readonly kind: string;
  /** Only results at or before this position. */
  readonly upTo?: number;
  readonly limit: number;
}

export interface ResultEntry {
  readonly id: string;
  readonly position: number;
}

const inPage = ({ kind, upTo }: ResultPage) =>
  and(eq(results.kind, kind), upTo === undefined ? undefined : lte(results.position, upTo));

/** Newest first. */
export function listResults(db: Db, page: ResultPage): Promise<ResultEntry[]> {
  return db
    .select({ id: results.id, position: results.position })
    .from(results)
    .where(inPage(page))
    .orderBy(desc(results.position))
    .limit(page.limit);
}

/** One page for each of several series, newest first, in one statement. */
export function listResultsOfSeries(
  db: Db,
  seriesIds: readonly number[],
  page: ResultPage,
): Promise<(ResultEntry & { seriesId: number })[]> {
  const ranked = db
    .select({
      id: results.id,
      position: results.position,
      seriesId: revisions.seriesId,
      rank: sql<number>`row_number() over (partition by ${revisions.seriesId} order by ${results.position} desc)`.as(
        "rank",
      ),
    })
    .from(revisions)
    .innerJoin(results, sql`${results.revisionIds} @> array[${revisions.id}]`)
    .where(and(inArray(revisions.seriesId, seriesIds), inPage(page)))
    .as("ranked");
  return db.select().from(ranked).where(lte(ranked.rank, page.limit)).orderBy(desc(ranked.position));
}
