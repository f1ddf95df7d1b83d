import { setImmediate as yieldToRequests } from "node:timers/promises";
import {
  encodeRevision,
  type IndexDetails,
  type IndexRecord,
  indicesBySymbol,
  isSameRevision,
  lockSymbols,
  saveRevision,
} from "../../db/queries/series.ts";
import { requireRoom } from "../../db/room.ts";
import type { Db } from "../../db/store.ts";
import type { Day } from "../../domain/calendar/day.ts";
import { checkLimit } from "../../domain/checks.ts";
import { DomainError, type Notice } from "../../domain/errors.ts";
import { checkFileOptions, type FileOptions, type ReadOptions } from "../../domain/ingest/options.ts";
import type { ReadResult } from "../../domain/ingest/read.ts";
import { symbolOfFile } from "../../domain/ingest/symbols.ts";
import { changeOf, describeChange, type SeriesChange } from "../../domain/series/changes.ts";
import { checkSameDenomination, denominate } from "../../domain/series/denomination.ts";
import { firstFew } from "../../domain/series/findings.ts";
import { pairOfSymbol } from "../../domain/series/provider-pairs.ts";
import type { RangeEstimator } from "../../domain/series/range-variance.ts";
import { asImported, revise } from "../../domain/series/revise.ts";
import { withoutDays } from "../../domain/series/rows.ts";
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
  /** Stored days that are left out of the merge. */
  readonly removedDays?: readonly Day[];
  /** Stores nothing, and reports what it would have. */
  readonly dryRun?: boolean | null;
  /** Refuses data that would rewrite history. A dry run reports those instead. */
  readonly protectHistory?: boolean | null;
}

export interface Stored {
  /** In the order of the series given. After a dry run, those that are stored already. */
  readonly indices: readonly IndexRecord[];
  /** The symbols that got a new revision. */
  readonly changed: readonly string[];
  readonly changes: readonly SeriesChange[];
  /** About the merge, and about the quality of each series as it now is. */
  readonly notices: readonly Notice[];
}

function checkKeepsHistory(changes: readonly SeriesChange[]): void {
  const rewritten = changes.filter(({ rewritesHistory }) => rewritesHistory);
  if (rewritten.length === 0) return;
  throw new DomainError(
    "REWRITES_HISTORY",
    `This would rewrite stored history. ${firstFew(rewritten, (change) => describeChange(change).slice(0, -1))}. ` +
      "If it is another market, give another `symbol` (--symbol); if it is meant, leave out `protectHistory` (add --yes).",
  );
}

/** Merges series with distinct symbols into the store by date: all of them, or none. */
export async function storeSeries(
  context: Context,
  list: readonly Series[],
  { details, rangeEstimator, replace, removedDays = [], dryRun, protectHistory }: StoreOptions = {},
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
    const before = known && (await storedData(from, known));
    const kept = before && removedDays.length > 0 ? { ...before, ...withoutDays(before, removedDays) } : before;
    const { revised, notices } = revise(replace ? undefined : kept, incoming, rangeEstimator);
    checkLimit(`The number of days of ${incoming.symbol}`, revised.days.length, limits.days);
    return {
      basedOn: known?.revision.id,
      revision: encodeRevision(revised),
      change: changeOf(
        before && asImported(before, before.rangeEstimator),
        asImported(revised, revised.rangeEstimator),
      ),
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
  const detailsOf = (symbol: string, known: IndexRecord | undefined) => {
    const given = details?.(symbol, known) ?? {};
    if (known && !replace) checkSameDenomination(symbol, known.series, given);
    return given;
  };
  if (dryRun) {
    // It refuses what the import itself would.
    for (const { revision } of drafts) {
      const known = seen.get(revision.symbol);
      denominate(revision, known?.series, detailsOf(revision.symbol, known));
    }
    return {
      indices: symbols.flatMap((symbol) => seen.get(symbol) ?? []),
      changed: symbols.filter((symbol, i) => !isSameRevision(seen.get(symbol)?.revision, drafts[i].revision)),
      changes: drafts.map(({ change }) => change),
      notices: drafts.flatMap(({ notices }) => notices),
    };
  }
  if (protectHistory) checkKeepsHistory(drafts.map(({ change }) => change));
  await requireRoom(
    context.store,
    drafts.reduce((bytes, { revision }) => bytes + revision.block.length, 0),
  );
  const stored = await context.monitor.transaction(async (tx) => {
    await lockSymbols(tx, symbols);
    const records = await recordsIn(tx);
    const result = {
      indices: [] as IndexRecord[],
      changed: [] as string[],
      changes: [] as SeriesChange[],
      notices: [] as Notice[],
    };
    for (const [i, symbol] of symbols.entries()) {
      const known = records.get(symbol);
      const draft = drafts[i].basedOn === known?.revision.id ? drafts[i] : await draftOf(tx, list[i], known);
      if (protectHistory) checkKeepsHistory([draft.change]);
      const index = await saveRevision(tx, known, draft.revision, detailsOf(symbol, known));
      result.changes.push(draft.change);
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

export interface ImportOptions extends FileOptions, UserDetails, Omit<StoreOptions, "details" | "removedDays"> {
  readonly fileName?: string | null;
}

/**
 * More rows of a series are of its kind, whatever the file suggests. Only reading the file tells its symbols, so it is
 * read again where it turns out to differ from one that is stored. `likely` is the series that its name points to.
 */
async function readBeside(context: Context, bytes: Uint8Array, options: ReadOptions, likely: IndexRecord | null) {
  const read = (records: readonly IndexRecord[]) => {
    const storedKinds = records.map(({ series, revision }) => [series.symbol, revision.kind] as const);
    return readFile(context, bytes, { ...options, storedKinds });
  };
  const first = await read(likely ? [likely] : []);
  const kinds = new Map(first.series.map(({ symbol, kind }) => [symbol, kind]));
  const records = await indicesBySymbol(context.store.db, [...kinds.keys()]);
  const differs = ({ series, revision }: IndexRecord) =>
    series.id !== likely?.series.id && revision.kind !== kinds.get(series.symbol);
  return records.some(differs) ? read(records) : first;
}

function readFile(context: Context, bytes: Uint8Array, options: ReadOptions): Promise<ReadResult> {
  return context.functions.call(
    "readFile",
    { bytes, options },
    { signal: context.signal, priority: priorityOfFile(bytes) },
  );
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
    dryRun,
    protectHistory,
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
  const options = { ...fileOptions, exchange, limits };
  const { series, ...report } = await (replace
    ? readFile(context, bytes, options)
    : readBeside(context, bytes, options, known));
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
    dryRun,
    protectHistory,
  });
  const notices = [...report.notices, ...stored.notices];
  if (impliedVolatility && !(await findIndex(context, impliedVolatility))) {
    const message = `There is no series ${impliedVolatility} yet. It serves as the implied volatility once it is imported.`;
    notices.push({ code: "IMPLIED_VOLATILITY_MISSING", message });
  }
  return { ...report, ...stored, notices };
}
