import { setImmediate as yieldToRequests } from "node:timers/promises";
import type { Block } from "../../db/patch.ts";
import { blocksOf } from "../../db/queries/blocks.ts";
import {
  countRevisions,
  type IndexRecord,
  indicesById,
  indicesByRevision,
  indicesBySymbol,
  listRevisions,
  revisionsByNumber,
} from "../../db/queries/series.ts";
import { listedSymbols } from "../../db/queries/series-lists.ts";
import type { Db } from "../../db/store.ts";
import { checkInteger } from "../../domain/checks.ts";
import { choices } from "../../domain/choices.ts";
import { DomainError } from "../../domain/errors.ts";
import { inBatches } from "../../domain/numerics/batches.ts";
import type { Revised } from "../../domain/series/revise.ts";
import type { Series } from "../../domain/series/series.ts";
import { type Context, defineLoader, inKeyOrder } from "../context.ts";
import { countTogether, together } from "./once.ts";
import { type Page, type PageArguments, readNewestFirst } from "./paging.ts";
import { hold, proceed } from "./spending.ts";

const BLOCKS_AT_ONCE = 25;
/** A date and six columns. */
const USUAL_DAY_BYTES = 52;
/** In one statement: a megabyte or two. */
const DAYS_AT_ONCE = 30_000;

/** The current revision of a symbol, or null. */
export const findIndex = defineLoader(async ({ store }, symbols: readonly string[]) =>
  inKeyOrder(symbols, await indicesBySymbol(store.db, symbols), ({ series }) => series.symbol),
);

/** The symbols of unnamed data end like this. */
export const UNNAMED_ENDING = /~[0-9a-f]{12}$/;

export function unknownSymbol(symbol: string, stored: readonly string[]): DomainError {
  const advice = UNNAMED_ENDING.test(symbol)
    ? "Unnamed data last a day. Send them again with `holdData`."
    : `Import it first.${stored.length > 0 ? ` ${choices(stored, symbol)}` : ""}`;
  return new DomainError("UNKNOWN_SYMBOL", `There is no series ${JSON.stringify(symbol.slice(0, 80))}. ${advice}`);
}

const loadSymbols = defineLoader(async ({ store }, _keys: readonly "all"[]) => [await listedSymbols(store.db)]);

export async function requireIndex(context: Context, symbol: string): Promise<IndexRecord> {
  const index = await findIndex(context, symbol);
  if (index) return index;
  throw unknownSymbol(symbol, await loadSymbols(context, "all"));
}

/** Runs a check of `symbols` that knows nothing of the other series, and adds those to its refusal of an unknown one. */
export async function offeringSymbols<Value>(context: Context, symbols: readonly string[], check: () => Value) {
  try {
    return check();
  } catch (error) {
    if (!(error instanceof DomainError) || error.reason !== "UNKNOWN_SYMBOL") throw error;
    const stored = await loadSymbols(context, "all");
    const unknown = symbols.find((symbol) => !stored.includes(symbol));
    throw new DomainError(error.reason, `${error.message}\n${choices(stored, unknown)}`);
  }
}

const loadRevision = defineLoader(async ({ store }, keys: readonly { seriesId: number; number: number }[]) => {
  const keyOf = ({ seriesId, number }: (typeof keys)[number]) => `${seriesId} ${number}`;
  return inKeyOrder(keys.map(keyOf), await revisionsByNumber(store.db, keys), keyOf);
});

/** A series as it was at a revision, by that revision's number. */
export async function requireRevision(context: Context, { series }: IndexRecord, number: number): Promise<IndexRecord> {
  const exists = checkInteger("revision", number, 1) <= series.revision;
  const revision = exists && (await loadRevision(context, { seriesId: series.id, number }));
  if (revision) return { series, revision };
  const message = `${series.symbol} has no revision ${number}${exists ? ": it was pruned" : ""}. Its latest is ${series.revision}.`;
  throw new DomainError("UNKNOWN_REVISION", message);
}

/** Those that have not been pruned, newest first. */
export async function pageOfRevisions(
  context: Context,
  { series }: IndexRecord,
  page: PageArguments,
): Promise<Page<IndexRecord>> {
  const { db } = context.store;
  const read = (upTo: number | undefined, limit: number) =>
    together(context, ["revisions", upTo, limit], series.id, async (ids) => {
      const rows = await listRevisions(db, ids, { upTo, limit });
      const entries = rows.map((revision) => ({ position: revision.number, revision }));
      return ids.map((id) => entries.filter(({ revision }) => revision.seriesId === id));
    });
  const count = () => countTogether(context, ["revisions"], series.id, (ids) => countRevisions(db, ids));
  const listed = await readNewestFirst(context, page, read, count);
  return { ...listed, nodes: listed.nodes.map(({ revision }) => ({ series, revision })) };
}

const dataGone = () => new DomainError("DATA_DELETED", "The data behind this result were deleted.");

interface Unstored {
  readonly index: IndexRecord;
  readonly block: Block;
}

/** Lets this request read data that are not stored. Their revision's id is negative, and must name their content. */
export function lend({ loaders }: Context, unstored: Unstored): void {
  loaders.set(`unstored ${unstored.index.revision.id}`, unstored);
}

const lent = ({ loaders }: Context, revisionId: number) =>
  loaders.get(`unstored ${revisionId}`) as Unstored | undefined;

/** Null once it has been pruned. */
export const findAtRevision = defineLoader(async ({ store }, ids: readonly number[]) =>
  inKeyOrder(ids, await indicesByRevision(store.db, ids), ({ revision }) => revision.id),
);

/** A series as it was at a revision, by that revision's id. */
export async function indexAtRevision(context: Context, id: number): Promise<IndexRecord> {
  const index = lent(context, id)?.index ?? (await findAtRevision(context, id));
  if (index) return index;
  throw dataGone();
}

/** Deleted or not. Null once its data have been pruned. */
export const findById = defineLoader(async ({ store }, ids: readonly number[]) =>
  inKeyOrder(ids, await indicesById(store.db, ids), ({ series }) => series.id),
);

/** A series as it is now, by its own id. */
export async function currentIndex(context: Context, id: number): Promise<IndexRecord> {
  const index = await findById(context, id);
  if (index) return index;
  throw dataGone();
}

const loadBlock = defineLoader(async ({ store, cache, turns }, wanted: readonly { id: number; days: number }[]) => {
  const blocks = new Map(wanted.map(({ id }) => [id, cache.get<Block>(`block ${id}`)]));
  const missing = wanted.filter(({ id }) => !blocks.get(id));
  const read = (portion: typeof missing) =>
    blocksOf(
      store.db,
      portion.map(({ id }) => id),
    );
  for (const { id, block } of await turns.inPortions(
    missing,
    { sizeOf: ({ days }) => days, most: DAYS_AT_ONCE },
    read,
  )) {
    cache.set(`block ${id}`, block, block.days.length * (4 + 8 * Object.keys(block.columns).length));
    blocks.set(id, block);
  }
  return wanted.map(({ id }) => blocks.get(id) ?? dataGone());
});

/** The data of an index at its revision. They are shared with other requests: never write to them. */
export async function loadSeries(context: Context, { series, revision }: IndexRecord): Promise<Series> {
  const { id, observations: days } = revision;
  const block = lent(context, id)?.block ?? (await loadBlock(context, { id, days }));
  return { symbol: series.symbol, kind: revision.kind, ...block };
}

/** `loadSeries` for a field that a query can ask of thousands of revisions, and that has no other limit. */
export async function holdSeries(context: Context, index: IndexRecord): Promise<Series> {
  const name = `revision ${index.revision.id}`;
  await hold(context, name, context.spent.held.has(name) ? 0 : index.revision.observations * USUAL_DAY_BYTES);
  return loadSeries(context, index);
}

export async function seriesAt(context: Context, revisionId: number): Promise<Series> {
  return loadSeries(context, await indexAtRevision(context, revisionId));
}

/** Works through items that each read a series. A context keeps all that it loads, so each few get one of their own. */
export async function aFewAtATime<Item, Output>(
  context: Context,
  items: readonly Item[],
  work: (context: Context, item: Item, place: number) => Promise<Output>,
): Promise<Output[]> {
  const outputs: Output[] = [];
  for (const few of inBatches(items, BLOCKS_AT_ONCE)) {
    await proceed(context);
    const own = { ...context, loaders: new Map() };
    outputs.push(...(await Promise.all(few.map((item, i) => work(own, item, outputs.length + i)))));
  }
  return outputs;
}

/** By symbol; NaN for a series without closes. Read some at a time, so that thousands are never in memory at once. */
export async function lastCloses({ store }: Context, indices: readonly IndexRecord[]): Promise<Map<string, number>> {
  const closes = new Map<number, number | undefined>();
  for (let at = 0; at < indices.length; at += BLOCKS_AT_ONCE) {
    const ids = indices.slice(at, at + BLOCKS_AT_ONCE).map(({ revision }) => revision.id);
    for (const { id, block } of await blocksOf(store.db, ids))
      closes.set(id, block.columns.close?.findLast(Number.isFinite));
    await yieldToRequests();
  }
  return new Map(indices.map(({ series, revision }) => [series.symbol, closes.get(revision.id) ?? NaN]));
}

/** The data of a revision, read inside a transaction. */
export async function storedData(tx: Db, { series, revision }: IndexRecord): Promise<Omit<Revised, "notices">> {
  const [{ block }] = await blocksOf(tx, [revision.id]);
  return { symbol: series.symbol, kind: revision.kind, rangeEstimator: revision.rangeEstimator, ...block };
}
