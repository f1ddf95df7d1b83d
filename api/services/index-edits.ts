import { limitsOf } from "../../db/queries/limits.ts";
import { portfoliosUsing } from "../../db/queries/portfolios.ts";
import {
  encodeRevision,
  type IndexDetails,
  type IndexRecord,
  indicesBySymbol,
  lockSymbols,
  markDeleted,
  saveRevision,
} from "../../db/queries/series.ts";
import { listedSymbols } from "../../db/queries/series-lists.ts";
import type { Db } from "../../db/store.ts";
import { DomainError } from "../../domain/errors.ts";
import { checkCurrency, checkPair } from "../../domain/series/currency.ts";
import { type DataEdits, edit } from "../../domain/series/edit.ts";
import { firstFew } from "../../domain/series/findings.ts";
import { checkSymbol } from "../../domain/series/series.ts";
import type { Context } from "../context.ts";
import { checkName } from "./checks.ts";
import { requireExchange } from "./exchanges.ts";
import { dropUntouchedSample } from "./sample-book.ts";
import { requireIndex, requireRevision, storedData, unknownSymbol } from "./series.ts";

export type UserDetails = Omit<IndexDetails, "simulated">;

/** The details as they are stored. */
export async function checkDetails(
  context: Context,
  { name, exchange, impliedVolatility, currency, currencyPair }: UserDetails,
): Promise<UserDetails> {
  return {
    name: checkName(name),
    exchange: exchange == null ? exchange : (await requireExchange(context, exchange)).code,
    impliedVolatility: impliedVolatility == null ? impliedVolatility : checkSymbol(impliedVolatility),
    currency: currency == null ? currency : checkCurrency(currency),
    currencyPair: currencyPair == null ? currencyPair : checkPair(currencyPair),
  };
}

export function checkNotOwnImplied(symbol: string, { impliedVolatility }: UserDetails): void {
  if (impliedVolatility !== symbol) return;
  throw new DomainError(
    "BAD_IMPLIED_VOLATILITY",
    `${symbol} cannot be its own implied volatility. Name a series such as VIX.`,
  );
}

/** Runs `change` on a series as it is once other writers have finished. */
async function changeIndex(
  context: Context,
  symbol: string,
  change: (tx: Db, index: IndexRecord) => Promise<IndexRecord>,
) {
  checkSymbol(symbol);
  const changed = await context.monitor.transaction(async (tx) => {
    await lockSymbols(tx, [symbol]);
    const [index] = await indicesBySymbol(tx, [symbol]);
    if (!index) throw unknownSymbol(symbol, await listedSymbols(tx));
    return change(tx, index);
  });
  context.loaders.clear();
  return changed;
}

export interface IndexEdits extends UserDetails, DataEdits {
  readonly symbol: string;
  readonly restoreRevision?: number | null;
}

export async function updateIndex(context: Context, edits: IndexEdits): Promise<IndexRecord> {
  const { symbol, restoreRevision } = edits;
  const details = await checkDetails(context, edits);
  checkNotOwnImplied(symbol, details);
  if (details.impliedVolatility) await requireIndex(context, details.impliedVolatility);
  const restored =
    restoreRevision == null
      ? null
      : await requireRevision(context, await requireIndex(context, symbol), restoreRevision);
  return changeIndex(context, symbol, async (tx, index) =>
    saveRevision(tx, index, encodeRevision(edit(await storedData(tx, restored ?? index), edits)), details),
  );
}

/** Unless forced, it refuses a series that a portfolio holds or a limit is on, since that could no longer be measured. */
export function deleteIndex(context: Context, symbol: string, force = false): Promise<IndexRecord> {
  return changeIndex(context, symbol, async (tx, { series, revision }) => {
    const [limit] = force ? [] : await limitsOf(tx, { portfolioId: null, symbol });
    if (limit) {
      throw new DomainError(
        "SERIES_HELD",
        `${symbol} has the limit ${JSON.stringify(limit.name)}. Delete its limits first, or set \`force\`: they then ` +
          "cannot be checked until it is imported again.",
      );
    }
    await dropUntouchedSample(tx, symbol);
    const holders = force ? [] : await portfoliosUsing(tx, { symbol });
    if (holders.length === 0) return { series: await markDeleted(tx, series), revision };
    throw new DomainError(
      "SERIES_HELD",
      `${symbol} is held by ${firstFew(holders, (name) => JSON.stringify(name))}. Save each portfolio without it first, ` +
        "or set `force`: they then cannot be valued until it is imported again.",
    );
  });
}
