import { randomUUID } from "node:crypto";
import { and, eq, getTableColumns, inArray, isNull, sql } from "drizzle-orm";
import { decode, encode } from "../../domain/codec.ts";
import { ENGINE_VERSION } from "../../domain/version.ts";
import { refuseIfNewer } from "../migrate.ts";
import type { Db } from "../store.ts";
import { results } from "../tables/results.ts";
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

export type NewResult = Pick<Result, "kind" | "key" | "request" | "revisionIds" | "payload"> & {
  readonly input?: unknown;
};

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

/** The result of a request that was met before. One that was deleted comes back, since it would be computed alike. */
export async function reuseResult(db: Db, key: string): Promise<string | undefined> {
  const hasKey = eq(results.key, key);
  const [row] = await db.select({ id: results.id, deletedAt: results.deletedAt }).from(results).where(hasKey);
  if (!row?.deletedAt) return row?.id;
  const [restored] = await db.update(results).set({ deletedAt: null }).where(hasKey).returning({ id: results.id });
  return restored?.id;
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
    .onConflictDoUpdate({ target: results.key, set: { deletedAt: null } })
    .returning({ ...facts, request: results.request });
  if (isLarge && row.id === id) await insertParts(tx, id, laidOut);
  return { result: { ...row, payload: result.payload }, size: laidOut.bytes };
}

export function labelsById(db: Db, ids: readonly string[]): Promise<(ResultLabel & { id: string })[]> {
  const { id, title, deletedAt } = results;
  return db.select({ id, title, deletedAt }).from(results).where(inArray(id, ids));
}

export function inputsById(db: Db, ids: readonly string[]): Promise<{ id: string; input: unknown }[]> {
  return db.select({ id: results.id, input: results.input }).from(results).where(inArray(results.id, ids));
}

/** False if there is no such result, or it was deleted. */
export async function changeLabel(db: Db, id: string, change: { title: string | null } | "delete"): Promise<boolean> {
  const changed = await db
    .update(results)
    .set(change === "delete" ? { deletedAt: sql`now()`, title: null } : change)
    .where(and(eq(results.id, id), isNull(results.deletedAt)))
    .returning({ id: results.id });
  return changed.length > 0;
}
