import { randomUUID } from "node:crypto";
import { and, desc, eq, getTableColumns, inArray, lte, sql } from "drizzle-orm";
import { decode, encode } from "../../domain/codec.ts";
import { ENGINE_VERSION } from "../../domain/version.ts";
import { refuseIfNewer } from "../migrate.ts";
import type { Db } from "../store.ts";
import { results } from "../tables/results.ts";
import { revisions } from "../tables/series.ts";
import { insertParts, LARGE_PAYLOAD_BYTES, layOut, type PartsHeader } from "./result-parts.ts";

/** The layouts of stored results: whole in their row, or in parts. Add one only with code that reads the earlier ones. */
export const RESULT_FORMAT_VERSION = 1;
export const IN_PARTS_FORMAT_VERSION = 2;

const SHORT_REQUEST_BYTES = 2_000;

/** What users may change of a result. It is never cached with the rest. */
export type ResultLabel = Pick<typeof results.$inferSelect, "title" | "deletedAt">;

export interface Result<Request = unknown, Payload = unknown>
  extends Omit<typeof results.$inferSelect, "request" | "payload" | keyof ResultLabel | "input"> {
  readonly request: Request;
  readonly payload: Payload;
}

export type NewResult = Pick<Result, "kind" | "key" | "request" | "revisionIds" | "payload">;

const { request, payload, input: _input, title: _title, deletedAt: _deletedAt, ...facts } = getTableColumns(results);

/** What is known of a result without reading anything large. Its request is null unless that is short. */
export type EntryRow = Omit<Result, "payload"> & { readonly rowBytes: number };

export function entriesById(db: Db, ids: readonly string[]): Promise<EntryRow[]> {
  // Both sizes are in the row itself. That of a request is as it is stored, perhaps compressed.
  const requestBytes = sql<number>`pg_column_size(${results.request})`;
  return db
    .select({
      ...facts,
      request: sql`case when ${requestBytes} <= ${SHORT_REQUEST_BYTES} then ${results.request} end`,
      rowBytes: sql<number>`${requestBytes} + octet_length(${results.payload})`,
    })
    .from(results)
    .where(inArray(results.id, ids));
}

/** With the size of each row's payload, in bytes. The payload of a result in parts is its `PartsHeader`. */
export async function resultsById(db: Db, ids: readonly string[]): Promise<{ result: Result; size: number }[]> {
  const rows = await db
    .select({ ...facts, request, payload })
    .from(results)
    .where(inArray(results.id, ids));
  for (const { formatVersion } of rows) refuseIfNewer("The result", formatVersion, IN_PARTS_FORMAT_VERSION);
  return rows.map((row) => ({ result: { ...row, payload: decode(row.payload) }, size: row.payload.length }));
}

export async function resultIdByKey(db: Db, key: string): Promise<string | undefined> {
  const [row] = await db.select({ id: results.id }).from(results).where(eq(results.key, key));
  return row?.id;
}

export function inPartsColumns({ outlineBytes }: PartsHeader) {
  return { formatVersion: IN_PARTS_FORMAT_VERSION, payload: encode({ outlineBytes } satisfies PartsHeader) };
}

/** Where an identical request got there first, its result stands and is returned. */
export async function saveResult(tx: Db, result: NewResult): Promise<{ result: Result; size: number }> {
  const id = randomUUID();
  const laidOut = layOut(result.payload);
  const isLarge = laidOut.bytes > LARGE_PAYLOAD_BYTES;
  const stored = isLarge
    ? inPartsColumns(laidOut)
    : { formatVersion: RESULT_FORMAT_VERSION, payload: encode(result.payload) };
  const [row] = await tx
    .insert(results)
    .values({ ...result, ...stored, id, engineVersion: ENGINE_VERSION })
    .onConflictDoUpdate({ target: results.key, set: { key: result.key } })
    .returning({ ...facts, request: results.request });
  if (isLarge && row.id === id) await insertParts(tx, id, laidOut);
  return { result: { ...row, payload: result.payload }, size: laidOut.bytes };
}

export interface ResultPage {
  readonly kind: string;
  /** Only results at or before this position. */
  readonly upTo?: number;
  readonly limit: number;
}

export interface ResultPlace {
  readonly id: string;
  readonly position: number;
}

const inPage = ({ kind, upTo }: ResultPage) =>
  and(eq(results.kind, kind), upTo === undefined ? undefined : lte(results.position, upTo));

/** Newest first. */
export function listResults(db: Db, page: ResultPage): Promise<ResultPlace[]> {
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
): Promise<(ResultPlace & { seriesId: number })[]> {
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
