import type { IndexRecord } from "../../../db/queries/series.ts";
import { countBefore, type Day, formatDay } from "../../../domain/calendar/day.ts";
import { exchangeCodeOfSymbol } from "../../../domain/calendar/exchanges.ts";
import { DomainError, type Notice } from "../../../domain/errors.ts";
import { quantile } from "../../../domain/numerics/statistics.ts";
import { quoteOf } from "../../../domain/series/currency.ts";
import type { Denomination } from "../../../domain/series/denomination.ts";
import { pairOfSymbol } from "../../../domain/series/provider-pairs.ts";
import { FALSE_JUMP, type Refetched, withHolesRescaled, withoutNoise } from "../../../domain/series/refetched.ts";
import { type DailyRow, fromRows } from "../../../domain/series/rows.ts";
import type { Series } from "../../../domain/series/series.ts";
import type { Context } from "../../context.ts";
import { storeSeries } from "../imports.ts";
import { findIndex, loadSeries } from "../series.ts";
import type { Download, Provider } from "./provider.ts";

/** So many stored days are fetched again, to see whether the provider has restated the past. */
const OVERLAP_DAYS = 14;
/** Yahoo's numbers are single-precision, and a file may hold them rounded. */
const ROUNDING = 1e-5;
const MAX_NAME_LENGTH = 200;

export type SyncKind = "PRICE" | "LEVEL";

export interface UpdateOptions {
  readonly symbol: string;
  readonly storeAs: string;
  readonly from: Day | null;
  readonly kind: SyncKind | null;
  readonly replace: boolean;
}

export interface Update {
  readonly rowsFetched: number;
  readonly daysAdded: number;
  readonly changed: boolean;
  readonly notices: readonly Notice[];
}

/** Fetched over stored, on each date that both have. */
function ratios({ days, columns }: Series, rows: readonly DailyRow[], name: "close" | "adjustedClose"): number[] {
  const stored = columns[name] ?? columns.close;
  return rows.flatMap((row) => {
    const t = countBefore(days, row.day);
    const [before, after = NaN] = [days[t] === row.day ? stored?.[t] : undefined, row[name] ?? row.close];
    if (before === undefined || Number.isNaN(before + after)) return [];
    return before === after ? 1 : after / before;
  });
}

function continues(stored: Series, rows: readonly DailyRow[]): boolean {
  const shared = [...ratios(stored, rows, "close"), ...ratios(stored, rows, "adjustedClose")];
  return shared.length > 0 && shared.every((ratio) => Math.abs(ratio - 1) <= ROUNDING);
}

/** Stored days from before the provider's first must be on its scale. Adjusted closes are rescaled by the merge. */
function checkJoin(stored: Series, { rows, since = rows[0]?.day }: Download, { title }: Provider): void {
  if (rows.length === 0 || stored.days[0] >= since) return;
  const earliest = ratios(stored, rows, "close").slice(0, 5);
  const ratio = earliest.length > 0 ? quantile(earliest, 0.5) : 1;
  if (Math.abs(ratio - 1) < FALSE_JUMP) return;
  throw new DomainError(
    "SCALE_CHANGED",
    `The closes from ${title} are ${ratio.toPrecision(4)} times the stored ones of ${stored.symbol}, and go back only to ` +
      `${formatDay(rows[0].day)}, so joining them would make a false jump. Set \`replace\`, or store them under another symbol.`,
  );
}

/** The days that follow `stored`, or all of them where the provider's past is no longer the stored one. */
async function downloadAfter(context: Context, provider: Provider, options: UpdateOptions, stored: Series) {
  const { symbol } = options;
  const closes = stored.columns.close;
  const last = closes?.findLastIndex(Number.isFinite) ?? -1;
  const from = Math.min(options.from ?? Infinity, last < 0 ? stored.days[0] : stored.days[last] - OVERLAP_DAYS);
  let download = await provider.download(context, symbol, from);
  if (from > stored.days[0] && !continues(stored, download.rows)) {
    download = await provider.download(context, symbol, stored.days[0]);
    const message =
      `${provider.title} does not give the recent values of ${symbol} as they were stored, as after a dividend or a ` +
      "split, so its whole history was fetched again.";
    download = { ...download, notices: [{ code: "HISTORY_RESTATED", message }, ...(download.notices ?? [])] };
  }
  checkJoin(stored, download, provider);
  return download;
}

function usualKind(symbol: string, { inPercent }: Download): SyncKind {
  // The symbols known at Cboe are its volatility indices.
  return inPercent || exchangeCodeOfSymbol(symbol) === "XCBO" ? "LEVEL" : "PRICE";
}

/** What the provider says of the currency. It fills in what a stored series lacks, and overrules it only on `replace`. */
function denominationOf(options: UpdateOptions, download: Download, stored?: Denomination): Partial<Denomination> {
  const currencyPair = pairOfSymbol(options.symbol);
  const currency = currencyPair ? quoteOf(currencyPair) : download.currency;
  if (!currency) return {};
  if (options.replace || !stored?.currency) return { currency, currencyPair };
  return currencyPair && !stored.currencyPair && stored.currency === currency ? { currencyPair } : {};
}

function currencyNotices({ title }: Provider, { currency }: Download, { series }: IndexRecord): Notice[] {
  if (!currency || currency === series.currency) return [];
  const message =
    `${title} quotes ${series.symbol} in ${currency}, and it is stored as ${series.currency}, which was kept. ` +
    "If that is wrong, set `currency` with `updateIndex`.";
  return [{ code: "CURRENCY_DIFFERS", message }];
}

/** Brings one stored series up to date, or creates it. */
export async function updateSeries(context: Context, provider: Provider, options: UpdateOptions): Promise<Update> {
  const { symbol, storeAs, replace } = options;
  const known = await findIndex(context, storeAs);
  if (known?.series.simulated) {
    throw new DomainError("SIMULATED_SERIES", `${storeAs} is simulated. Store real data under another symbol.`);
  }
  const before = known && (await loadSeries(context, known));
  const stored = replace ? null : before;
  const download = await (stored
    ? downloadAfter(context, provider, options, stored)
    : provider.download(context, symbol, options.from));
  const { notices = [] } = download;
  if (download.rows.length === 0) {
    throw new DomainError("NO_DATA", `${provider.title} has no finished day of ${symbol} on those dates.`, "NOT_FOUND");
  }
  context.signal.throwIfAborted();
  const kind = options.kind ?? (stored?.kind === "PRICE" ? "PRICE" : usualKind(symbol, download));
  const fetched = before ? withoutNoise(before, download.rows) : download.rows;
  const {
    rows,
    removed,
    notices: ofHoles,
  }: Refetched = stored?.kind === "PRICE"
    ? withHolesRescaled(stored, fetched, download.since ?? fetched[0].day)
    : { rows: fetched, removed: [], notices: [] };
  const name = download.name?.replace(/\p{C}/gu, "").slice(0, MAX_NAME_LENGTH);
  const exchange = exchangeCodeOfSymbol(storeAs) ? null : exchangeCodeOfSymbol(symbol);
  const saved = await storeSeries(context, [{ symbol: storeAs, kind, ...fromRows(rows) }], {
    replace,
    removedDays: removed,
    details: (_symbol, existing) => ({
      ...(!existing && { name, exchange }),
      ...denominationOf(options, download, existing?.series),
    }),
  });
  return {
    rowsFetched: fetched.length,
    daysAdded: saved.indices[0].revision.observations - (stored?.days.length ?? 0) + removed.length,
    changed: saved.changed.length > 0,
    notices: [...notices, ...ofHoles, ...currencyNotices(provider, download, saved.indices[0]), ...saved.notices],
  };
}
