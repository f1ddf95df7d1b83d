import { setImmediate as yieldToRequests } from "node:timers/promises";
import {
  blocksOf,
  type IndexDetails,
  type IndexRecord,
  indicesBySymbol,
  lockSymbols,
  saveRevision,
} from "../../db/queries/series.ts";
import type { Db } from "../../db/store.ts";
import { checkLimit } from "../../domain/checks.ts";
import { DomainError, type Notice } from "../../domain/errors.ts";
import type { ReadOptions, ReadResult } from "../../domain/ingest/read.ts";
import type { RangeEstimator } from "../../domain/series/range-variance.ts";
import { type Revised, revise } from "../../domain/series/revise.ts";
import { checkSymbol, type Series } from "../../domain/series/series.ts";
import type { Context } from "../context.ts";

export interface StoreOptions {
  /** The details to set on a symbol, given its record where it is stored already. */
  readonly details?: (symbol: string, known: IndexRecord | undefined) => IndexDetails;
  readonly rangeEstimator?: RangeEstimator | null;
  /** The new revision holds the new data alone. */
  readonly replace?: boolean | null;
}

export interface Stored {
  /** In the order of the series given. */
  readonly indices: readonly IndexRecord[];
  /** The symbols that got a new revision. */
  readonly changed: readonly string[];
  /** About the merge, and about the quality of each series as it now is. */
  readonly notices: readonly Notice[];
}

export async function storedData(tx: Db, { series, revision }: IndexRecord): Promise<Omit<Revised, "notices">> {
  const [{ block }] = await blocksOf(tx, [revision.id]);
  return { symbol: series.symbol, kind: revision.kind, rangeEstimator: revision.rangeEstimator, ...block };
}

/** Merges series with distinct symbols into the store by date: all of them, or none. */
export async function storeSeries(
  context: Context,
  list: readonly Series[],
  { details, rangeEstimator, replace }: StoreOptions = {},
): Promise<Stored> {
  const { limits } = context.config;
  checkLimit("The number of symbols", list.length, limits.symbols);
  const symbols = list.map(({ symbol }) => checkSymbol(symbol));
  const empty = list.find(({ days }) => days.length === 0);
  if (empty) throw new DomainError("NO_DATA", `There are no rows for ${empty.symbol}.`);
  const stored = await context.store.db.transaction(async (tx) => {
    await lockSymbols(tx, symbols);
    const records = await indicesBySymbol(tx, symbols);
    const result = { indices: [] as IndexRecord[], changed: [] as string[], notices: [] as Notice[] };
    for (const incoming of list) {
      const { symbol } = incoming;
      const known = records.find(({ series }) => series.symbol === symbol);
      const before = known && !replace ? await storedData(tx, known) : undefined;
      const { revised, notices } = revise(before, incoming, rangeEstimator);
      checkLimit(`The number of days of ${symbol}`, revised.days.length, limits.days);
      const index = await saveRevision(tx, known, revised, details?.(symbol, known) ?? {});
      result.indices.push(index);
      if (index.revision.id !== known?.revision.id) result.changed.push(symbol);
      result.notices.push(...notices, ...revised.notices);
      await yieldToRequests();
    }
    return result;
  });
  context.loaders.clear();
  return stored;
}

export interface ImportReport extends Omit<ReadResult, "series">, Stored {}

export async function importFile(
  context: Context,
  bytes: Uint8Array,
  options: ReadOptions,
  details: IndexDetails,
): Promise<ImportReport> {
  const { series, ...report } = await context.functions.call(
    "readFile",
    { bytes, options },
    { signal: context.signal },
  );
  const stored = await storeSeries(context, series, { details: () => details });
  return { ...report, ...stored, notices: [...report.notices, ...stored.notices] };
}
