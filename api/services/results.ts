import { type ColumnPath, columnFrom, type Outline, putColumn, type StoredColumn } from "../../db/outline.ts";
import { PART_BYTES, type PartsHeader, partsOf } from "../../db/queries/result-parts.ts";
import {
  type EntryRow,
  entriesById,
  IN_PARTS_FORMAT_VERSION,
  type Result,
  resultsById,
} from "../../db/queries/results.ts";
import { decode } from "../../domain/codec.ts";
import { DomainError } from "../../domain/errors.ts";
import { inBatches } from "../../domain/numerics/batches.ts";
import { type Context, defineLoader, inKeyOrder, isUuid } from "../context.ts";
import { metrics } from "../metrics.ts";
import type { Cache } from "./cache.ts";
import type { JobKind } from "./jobs/kind.ts";
import { hold, proceed } from "./spending.ts";
import { throwUnread, unread } from "./unread.ts";

/** The stored result of a kind of job. */
export type ResultOf<Kind> = Kind extends JobKind<infer Request, infer Payload> ? Result<Request, Payload> : never;

export type ColumnFilter = (path: ColumnPath) => boolean;

/** A larger result would flush all else from the cache. */
const MOST_CACHED_BYTES = 32 * 2 ** 20;
const PARTS_AT_ONCE = 2;

export function cacheResult(cache: Cache, { result, size }: { result: Result; size: number }): void {
  if (size <= MOST_CACHED_BYTES) cache.set(`result ${result.id}`, result, size);
}

const cachedResult = ({ cache }: Context, id: string) => cache.get<Result>(`result ${id}`);
const resultGone = () => new DomainError("UNKNOWN_RESULT", "The result was deleted while it was being read.");

/** A result of which nothing large has been loaded. The schema opens it for the fields that need more. */
export class ResultEntry implements Result {
  readonly id!: string;
  readonly position!: number;
  readonly kind!: string;
  readonly key!: string;
  readonly revisionIds!: number[];
  readonly engineVersion!: string;
  readonly formatVersion!: number;
  readonly createdAt!: Date;
  /** Of its row, about. */
  readonly rowBytes!: number;
  readonly request: unknown;
  readonly payload: unknown;
  readonly hasRequest: boolean;

  constructor({ request, ...facts }: EntryRow) {
    Object.assign(this, facts);
    this.hasRequest = request !== null;
    // On the object itself, so that copying it throws too, and does not leave them out.
    Object.defineProperties(this, {
      request: { enumerable: true, get: () => request ?? throwUnread() },
      payload: { enumerable: true, get: () => throwUnread() },
    });
  }
}

/** Ranges of the bytes of a result that is stored in parts. */
async function readRanges(context: Context, id: string, ranges: readonly { offset: number; bytes: number }[]) {
  await hold(
    context,
    `result ${id}`,
    ranges.reduce((sum, { bytes }) => sum + bytes, 0),
  );
  const contents = ranges.map(({ bytes }) => new Uint8Array(bytes));
  const rangesIn = new Map<number, number[]>();
  for (const [place, { offset, bytes }] of ranges.entries()) {
    for (let number = Math.floor(offset / PART_BYTES); number * PART_BYTES < offset + bytes; number++) {
      if (!rangesIn.has(number)) rangesIn.set(number, []);
      rangesIn.get(number)?.push(place);
    }
  }
  for (const numbers of inBatches([...rangesIn.keys()], PARTS_AT_ONCE)) {
    await proceed(context);
    const parts = await partsOf(context.store.db, id, numbers);
    if (parts.length < numbers.length) throw resultGone();
    for (const { number, content } of parts) {
      metrics.resultBytes.inc(content.length);
      for (const place of rangesIn.get(number) ?? []) {
        const { offset, bytes } = ranges[place];
        const start = offset - number * PART_BYTES;
        contents[place].set(content.subarray(Math.max(start, 0), start + bytes), Math.max(-start, 0));
      }
    }
  }
  return contents;
}

/** A result within one request. Its columns are put into its payload as they are read. */
export interface OpenedResult {
  readonly result: Result;
  readonly isWhole: boolean;
  read(wanted: ColumnFilter): Promise<void>;
}

const alreadyWhole = (result: Result): OpenedResult => ({ result, isWhole: true, read: async () => {} });

async function openParts(context: Context, row: Result): Promise<OpenedResult> {
  const { outlineBytes } = row.payload as PartsHeader;
  const encoded = await context.cache.remember(["outline", row.id], async () => {
    const [bytes] = await readRanges(context, row.id, [{ offset: 0, bytes: outlineBytes }]);
    return bytes;
  });
  await proceed(context);
  const outline = decode<Outline>(encoded);
  const result = { ...row, payload: outline.payload };
  const size = outline.columns.reduce((sum, { bytes }) => sum + bytes, outlineBytes);
  const missing = new Set<StoredColumn>(outline.columns);
  for (const column of missing) putColumn(outline, column, unread(column.path));

  async function readNow(wanted: ColumnFilter): Promise<void> {
    const columns = [...missing].filter(({ path }) => wanted(path));
    if (columns.length === 0) return;
    const ranges = columns.map(({ offset, bytes }) => ({ offset: outlineBytes + offset, bytes }));
    for (const [i, content] of (await readRanges(context, row.id, ranges)).entries()) {
      putColumn(outline, columns[i], columnFrom(columns[i], content));
      missing.delete(columns[i]);
    }
    if (missing.size === 0) cacheResult(context.cache, { result, size });
  }

  if (missing.size === 0) cacheResult(context.cache, { result, size });
  // One read at a time, so that fields that want the same columns do not each load them.
  let reading = Promise.resolve();
  return {
    result,
    get isWhole() {
      return missing.size === 0;
    },
    read(wanted) {
      reading = reading.then(() => context.turns.next()).then(() => readNow(wanted));
      return context.turns.after(reading);
    },
  };
}

const loadOpened = defineLoader(async (context, entries: readonly Pick<ResultEntry, "id" | "rowBytes">[]) => {
  await Promise.all(entries.map(({ id, rowBytes }) => hold(context, `result ${id}`, rowBytes)));
  const rows = await context.turns.inPortions(
    entries,
    { sizeOf: ({ rowBytes }) => rowBytes, most: PARTS_AT_ONCE * PART_BYTES },
    (portion) =>
      resultsById(
        context.store.db,
        portion.map(({ id }) => id),
      ),
  );
  const opened = new Map<string, OpenedResult>();
  for (const row of rows) {
    metrics.resultBytes.inc(row.size);
    const isInParts = row.result.formatVersion === IN_PARTS_FORMAT_VERSION;
    if (!isInParts) cacheResult(context.cache, row);
    opened.set(row.result.id, isInParts ? await openParts(context, row.result) : alreadyWhole(row.result));
  }
  return entries.map(({ id }) => opened.get(id) ?? resultGone());
});

/** With its request, and its payload but for the columns of a large one. */
export function openResult(context: Context, { id, rowBytes }: ResultEntry): Promise<OpenedResult> {
  return loadOpened(context, { id, rowBytes });
}

const loadEntry = defineLoader(async ({ store }, ids: readonly string[]) =>
  inKeyOrder(ids, await entriesById(store.db, ids), ({ id }) => id).map((row) => row && new ResultEntry(row)),
);

/** `findEntry`, for a result of any kind. */
export async function findAnyEntry(context: Context, id: string | null): Promise<Result | null> {
  return id !== null && isUuid(id) ? (cachedResult(context, id) ?? loadEntry(context, id)) : null;
}

/** For a field whose type is that of the result, and for nothing else: it may be a `ResultEntry`. */
export async function findEntry<Request, Payload>(
  context: Context,
  kind: JobKind<Request, Payload>,
  id: string | null,
): Promise<Result<Request, Payload> | null> {
  const result = await findAnyEntry(context, id);
  return result?.kind === kind.name ? (result as Result<Request, Payload>) : null;
}

/**
 * Null where there is no such result of this kind. It is shared with other requests: never write to it.
 * `columnsOf` may choose, from the result without its columns, those that are needed; else it has them all.
 */
export async function findResult<Request, Payload>(
  context: Context,
  kind: JobKind<Request, Payload>,
  id: string | null,
  columnsOf: (result: Result<Request, Payload>) => ColumnFilter = () => () => true,
): Promise<Result<Request, Payload> | null> {
  const found: Result | null = await findEntry(context, kind, id);
  if (!(found instanceof ResultEntry)) return found as Result<Request, Payload> | null;
  const opened = await openResult(context, found);
  const result = opened.result as Result<Request, Payload>;
  await opened.read(columnsOf(result));
  return result;
}

/** `findResult`, for a route. */
export async function requireResult<Request, Payload>(
  ...[context, kind, id, columnsOf]: Parameters<typeof findResult<Request, Payload>>
): Promise<Result<Request, Payload>> {
  const result = await findResult(context, kind, id, columnsOf);
  if (result) return result;
  const name = kind.name.replace(/-|(?=[A-Z])/g, " ").toLowerCase();
  throw new DomainError("UNKNOWN_RESULT", `There is no ${name} with this id.`);
}
