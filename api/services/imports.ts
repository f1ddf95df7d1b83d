import { setImmediate as yieldToRequests } from "node:timers/promises";
import {
  encodeRevision,
  type IndexDetails,
  type IndexRecord,
  indicesBySymbol,
  lockSymbols,
  saveRevision,
} from "../../db/queries/series.ts";
import type { Db } from "../../db/store.ts";
import { checkLimit } from "../../domain/checks.ts";
import { DomainError, type Notice } from "../../domain/errors.ts";
import { checkFileOptions, type FileOptions } from "../../domain/ingest/options.ts";
import type { ReadResult } from "../../domain/ingest/read.ts";
import { symbolOfFile } from "../../domain/ingest/symbols.ts";
import { checkSameDenomination } from "../../domain/series/denomination.ts";
import { pairOfSymbol } from "../../domain/series/provider-pairs.ts";
import type { RangeEstimator } from "../../domain/series/range-variance.ts";
import { revise } from "../../domain/series/revise.ts";
import { checkSymbol, isReturnKind, type Series } from "../../domain/series/series.ts";
import type { Context } from "../context.ts";
import { exchangeOf, requireExchange } from "./exchanges.ts";
import { checkDetails, checkNotOwnImplied, type UserDetails } from "./index-edits.ts";
import { findIndex, storedData } from "./series.ts";

/** A larger file waits its turn among bulk work, so that it cannot hold up fits and forecasts. */
export const priorityOfFile = (bytes: Uint8Array) => (bytes.length > 2 ** 20 ? "bulk" : "interactive");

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
  const { db } = context.store;
  const recordsIn = async (from: Db) =>
    new Map((await indicesBySymbol(from, symbols)).map((each) => [each.series.symbol, each]));
  const draftOf = async (from: Db, incoming: Series, known: IndexRecord | undefined) => {
    const before = known && !replace ? await storedData(from, known) : undefined;
    const { revised, notices } = revise(before, incoming, rangeEstimator);
    checkLimit(`The number of days of ${incoming.symbol}`, revised.days.length, limits.days);
    return {
      basedOn: known?.revision.id,
      revision: encodeRevision(revised),
      notices: [...notices, ...revised.notices],
    };
  };

  // Merged ahead of the transaction, which on the embedded database holds up every other query.
  const seen = await recordsIn(db);
  const drafts: Awaited<ReturnType<typeof draftOf>>[] = [];
  for (const incoming of list) {
    drafts.push(await draftOf(db, incoming, seen.get(incoming.symbol)));
    await yieldToRequests();
  }
  const stored = await db.transaction(async (tx) => {
    await lockSymbols(tx, symbols);
    const records = await recordsIn(tx);
    const result = { indices: [] as IndexRecord[], changed: [] as string[], notices: [] as Notice[] };
    for (const [i, symbol] of symbols.entries()) {
      const known = records.get(symbol);
      const draft = drafts[i].basedOn === known?.revision.id ? drafts[i] : await draftOf(tx, list[i], known);
      const given = details?.(symbol, known) ?? {};
      if (known && !replace) checkSameDenomination(symbol, known.series, given);
      const index = await saveRevision(tx, known, draft.revision, given);
      result.indices.push(index);
      if (index.revision.id !== known?.revision.id) result.changed.push(symbol);
      result.notices.push(...draft.notices);
      await yieldToRequests();
    }
    return result;
  });
  context.loaders.clear();
  return stored;
}

export interface ImportReport extends Omit<ReadResult, "series">, Stored {}

export interface ImportOptions extends FileOptions, UserDetails, Omit<StoreOptions, "details"> {
  readonly fileName?: string | null;
}

/** Reads a file in a function and stores its series. An option that is null counts as left out. */
export async function importFile(context: Context, bytes: Uint8Array, input: ImportOptions): Promise<ImportReport> {
  const {
    name,
    exchange: code,
    impliedVolatility,
    currency,
    currencyPair,
    rangeEstimator,
    replace,
    ...fileOptions
  } = input;
  const { uploadBytes, days, symbols } = context.config.limits;
  const limits = { uploadBytes, days, symbols };
  checkFileOptions(bytes.length, fileOptions, limits);
  const details = await checkDetails(context, {
    name: name ?? undefined,
    exchange: code ?? undefined,
    impliedVolatility: impliedVolatility ?? undefined,
    currency: currency ?? undefined,
    currencyPair: currencyPair ?? undefined,
  });
  const likelySymbol = input.symbol ?? symbolOfFile(input.fileName ?? "");
  const known = likelySymbol === undefined ? null : await findIndex(context, likelySymbol);
  const exchange = code ? await requireExchange(context, code) : known && (await exchangeOf(context, known));
  const { series, ...report } = await context.functions.call(
    "readFile",
    { bytes, options: { ...fileOptions, exchange, limits } },
    { signal: context.signal, priority: priorityOfFile(bytes) },
  );
  if (name != null && series.length > 1) {
    throw new DomainError(
      "NAME_FOR_MANY",
      `The file has ${series.length} series, and \`name\` is for one. Name each with \`updateIndex\`.`,
    );
  }
  if (currencyPair != null && series.length > 1) {
    throw new DomainError(
      "BAD_CURRENCY_PAIR",
      `The file has ${series.length} series, and \`currencyPair\` is for one. Pick it with \`symbol\`, or mark each with \`updateIndex\`.`,
    );
  }
  if (series.length === 1) checkNotOwnImplied(series[0].symbol, details);
  // A download keeps its provider's symbol, which may say that it is an exchange rate.
  const pairs = new Map(series.map(({ symbol, kind }) => [symbol, isReturnKind(kind) ? null : pairOfSymbol(symbol)]));
  const stored = await storeSeries(context, series, {
    details: (symbol, existing) => ({
      ...details,
      ...(!existing?.series.currency &&
        currency == null &&
        currencyPair == null && { currencyPair: pairs.get(symbol) }),
      // A file may hold an index together with its implied volatility.
      ...(symbol === impliedVolatility && { impliedVolatility: undefined }),
    }),
    rangeEstimator: rangeEstimator ?? undefined,
    replace,
  });
  const notices = [...report.notices, ...stored.notices];
  if (impliedVolatility && !(await findIndex(context, impliedVolatility))) {
    const message = `There is no series ${impliedVolatility} yet. It serves as the implied volatility once it is imported.`;
    notices.push({ code: "IMPLIED_VOLATILITY_MISSING", message });
  }
  return { ...report, ...stored, notices };
}
