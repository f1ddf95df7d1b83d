import { createHash } from "node:crypto";
import type { Logger } from "pino";
import { deleteExpired } from "../../db/queries/prune.ts";
import {
  encodeRevision,
  type IndexRecord,
  indicesBySymbol,
  lockSymbols,
  saveRevision,
  setExpiry,
} from "../../db/queries/series.ts";
import { requireRoom } from "../../db/room.ts";
import type { Store } from "../../db/store.ts";
import { DAY_MS } from "../../domain/calendar/day.ts";
import { checkLimit } from "../../domain/checks.ts";
import { DomainError } from "../../domain/errors.ts";
import type { GivenColumns } from "../../domain/ingest/columns.ts";
import { checkSymbol, MAX_SYMBOL_LENGTH } from "../../domain/series/series.ts";
import type { Context } from "../context.ts";
import { checkDetails } from "./index-edits.ts";
import { findIndex, lend } from "./series.ts";
import { proceed } from "./spending.ts";
import { STORE_PRUNED } from "./upkeep.ts";

// Data that are analysed without becoming a series. A query reads them in memory. A job must outlive a restart, so
// for jobs they are held for a day, under a symbol that no list shows.

const HELD_MS = DAY_MS;
const EXPIRE_EVERY_MS = 600_000;
const HASH_DIGITS = 12;
/** More rows wait their turn among bulk work. */
const QUICK_ROWS = 20_000;

export interface DataInput extends GivenColumns {
  readonly label?: string | null;
  readonly exchange?: string | null;
  readonly currency?: string | null;
}

const hashOf = (value: unknown) => createHash("sha256").update(JSON.stringify(value)).digest("hex");

/** `symbolOf` is given the label and a hash of all that was sent. */
async function read(context: Context, input: DataInput, symbolOf: (label: string, hash: string) => string) {
  const { label, exchange, currency, ...given } = input;
  const details = { ...(await checkDetails(context, { exchange, currency })), dated: given.dates != null };
  await proceed(context);
  const hash = hashOf([label, details, given]);
  const symbol = symbolOf(checkSymbol(label ?? "data"), hash);
  const priority = given.values.length > QUICK_ROWS ? "bulk" : "interactive";
  const { limits } = context.config;
  const revised = await context.functions.call("readColumns", { symbol, given, limits }, { priority });
  return { revised, details, hash };
}

/** A record that this request alone can read. Nothing is stored. */
export async function lendData(context: Context, input: DataInput): Promise<IndexRecord> {
  const { revised, details, hash } = await read(context, input, (label) => label);
  const { symbol, block: _, ...revision } = encodeRevision(revised);
  // Caches are keyed by revision, so the same data find what was computed from them before.
  const id = -1 - Number.parseInt(hash.slice(0, 13), 16);
  const createdAt = new Date();
  const index: IndexRecord = {
    series: {
      id,
      symbol,
      name: null,
      exchange: details.exchange ?? null,
      impliedVolatility: null,
      currency: details.currency ?? null,
      currencyPair: null,
      simulated: false,
      dated: details.dated,
      revision: 1,
      createdAt,
      expiresAt: createdAt,
      deletedAt: null,
    },
    revision: { ...revision, id, seriesId: id, number: 1, createdAt },
  };
  lend(context, { index, block: { days: revised.days, columns: revised.columns } });
  return index;
}

/** A letter outside the basic plane takes two places, and must not be cut in half. */
function heldSymbol(label: string, hash: string): string {
  const start = label.slice(0, MAX_SYMBOL_LENGTH - HASH_DIGITS - 1).replace(/\p{Cs}$/u, "");
  return `${start}~${hash.slice(0, HASH_DIGITS)}`;
}

/** All or none. The same data get the same symbol and another day, so their stored results are found again. */
export async function holdData(context: Context, inputs: readonly DataInput[]): Promise<IndexRecord[]> {
  checkLimit("The number of series", inputs.length, context.config.limits.symbols);
  const drafts = await Promise.all(
    inputs.map(async (input) => {
      const { revised, details } = await read(context, input, heldSymbol);
      return { revision: encodeRevision(revised), details };
    }),
  );
  await requireRoom(
    context.store,
    drafts.reduce((bytes, { revision }) => bytes + revision.block.length, 0),
  );
  const symbols = drafts.map(({ revision }) => revision.symbol);
  const expiresAt = new Date(Date.now() + HELD_MS);
  const held = await context.store.db.transaction(async (tx) => {
    await lockSymbols(tx, symbols);
    const ids = (await indicesBySymbol(tx, symbols)).map(({ series }) => series.id);
    await setExpiry(tx, ids, expiresAt);
    // Read again, since some may have expired just before they were renewed.
    const known = new Map((await indicesBySymbol(tx, symbols)).map((index) => [index.series.symbol, index]));
    for (const { revision, details } of drafts) {
      const index =
        known.get(revision.symbol) ?? (await saveRevision(tx, undefined, revision, { ...details, expiresAt }));
      known.set(revision.symbol, index);
      if (index.series.expiresAt) continue;
      throw new DomainError("NAME_TAKEN", `A series is stored as ${revision.symbol}. Give the data another \`label\`.`);
    }
    return symbols.map((symbol) => known.get(symbol) as IndexRecord);
  });
  context.loaders.clear();
  return held;
}

async function expire(store: Store): Promise<void> {
  const count = await store.db.transaction((tx) => deleteExpired(tx, new Date(), (bytes) => requireRoom(store, bytes)));
  if (count > 0) store.publish(STORE_PRUNED, "");
}

/** Has them expire now. Returns the symbols that were still held. */
export async function discardData(context: Context, symbols: readonly string[]): Promise<string[]> {
  checkLimit("The number of symbols", symbols.length, context.config.limits.positions);
  const found = await Promise.all([...new Set(symbols)].map((symbol) => findIndex(context, symbol)));
  const held = found.filter((index) => index !== null).map(({ series }) => series);
  const named = held.find(({ expiresAt }) => !expiresAt);
  if (named) throw new DomainError("UNNAMED_DATA", `${named.symbol} is a stored series. Use \`deleteIndex\` for it.`);
  await setExpiry(
    context.store.db,
    held.map(({ id }) => id),
    new Date(),
  );
  await expire(context.store);
  context.loaders.clear();
  return held.map(({ symbol }) => symbol);
}

/** Deletes unnamed data as they expire. Returns the function that stops it. */
export function watchExpiry(store: Store, log: Logger): () => Promise<void> {
  const look = () => expire(store).catch((err: unknown) => log.warn({ err }, "Unnamed data could not be expired"));
  let looking = look();
  const timer = setInterval(() => {
    looking = looking.then(look);
  }, EXPIRE_EVERY_MS);
  return () => {
    clearInterval(timer);
    return looking;
  };
}
