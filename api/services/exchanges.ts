import { allExchanges, type ExchangeRow, exchangesByCode } from "../../db/queries/exchanges.ts";
import type { IndexRecord } from "../../db/queries/series.ts";
import {
  BUILT_IN_EXCHANGES,
  builtInExchange,
  type Exchange,
  exchangeCodeOfSymbol,
} from "../../domain/calendar/exchanges.ts";
import { choices } from "../../domain/choices.ts";
import { DomainError } from "../../domain/errors.ts";
import { type Context, defineLoader, inKeyOrder } from "../context.ts";

export const EXCHANGE_CODE = /^[A-Z0-9][A-Z0-9_-]{1,15}$/;

/** A user's definition comes first, so that a later release may build in the same code without changing it. */
export function exchangeFrom(code: string, row?: ExchangeRow | null): Exchange | null {
  const base = row?.definition ? { code, ...row.definition, earlier: [], holidayRule: null } : builtInExchange(code);
  return base && { ...base, holidays: row?.holidays ?? [] };
}

const loadExchange = defineLoader(async ({ store }, codes: readonly string[]) =>
  inKeyOrder(codes, await exchangesByCode(store.db, codes), ({ code }) => code).map((row, position) =>
    exchangeFrom(codes[position], row),
  ),
);

/** By its code in any letter case, with the user's holidays. */
export async function findExchange(context: Context, code: string): Promise<Exchange | null> {
  return EXCHANGE_CODE.test(code.toUpperCase()) ? loadExchange(context, code.toUpperCase()) : null;
}

/** Built in or added. */
export async function everyExchange({ store }: Context): Promise<Exchange[]> {
  const rows = new Map((await allExchanges(store.db)).map((row) => [row.code, row]));
  const codes = new Set([...BUILT_IN_EXCHANGES.map(({ code }) => code), ...rows.keys()]);
  return [...codes].flatMap((code) => exchangeFrom(code, rows.get(code)) ?? []);
}

export async function exchangeChoices(context: Context, given: string): Promise<string> {
  return choices(
    (await everyExchange(context)).map(({ code }) => code),
    given,
  );
}

export async function requireExchange(context: Context, code: string): Promise<Exchange> {
  const exchange = await findExchange(context, code);
  if (exchange) return exchange;
  throw new DomainError(
    "UNKNOWN_EXCHANGE",
    `There is no exchange ${JSON.stringify(code.slice(0, 40))}. ` +
      `Give a code from \`exchanges\`, such as XNYS, or add it with \`saveExchange\`. ${await exchangeChoices(context, code)}`,
  );
}

/** The exchange that the series names, or else that of its well-known symbol. */
export async function exchangeOf(context: Context, { series }: IndexRecord): Promise<Exchange | null> {
  const code = series.exchange ?? exchangeCodeOfSymbol(series.symbol);
  return code === null ? null : findExchange(context, code);
}
