import { allExchanges, deleteExchangeRow, symbolsOnExchange, upsertExchange } from "../../db/queries/exchanges.ts";
import { portfoliosUsing } from "../../db/queries/portfolios.ts";
import type { Day } from "../../domain/calendar/day.ts";
import { builtInExchange, type Exchange } from "../../domain/calendar/exchanges.ts";
import { checkTimeZone, parseClock } from "../../domain/calendar/time-zones.ts";
import { checkLimit } from "../../domain/checks.ts";
import { DomainError } from "../../domain/errors.ts";
import type { Context } from "../context.ts";
import { EXCHANGE_CODE, everyExchange, requireExchange } from "./exchanges.ts";
import { type Page, type PageArguments, pageOf } from "./paging.ts";

const MAX_EXCHANGES = 1_000;
const MAX_HOLIDAYS = 5_000;
const MAX_NAME_LENGTH = 200;

export interface ExchangeInput {
  readonly code: string;
  readonly name?: string | null;
  readonly timeZone: string;
  readonly open: string;
  readonly close: string;
  readonly weekend?: readonly number[] | null;
  readonly holidays?: readonly Day[] | null;
}

const ascending = (values: readonly number[]) => [...new Set(values)].sort((a, b) => a - b);

function checkHolidays(days: readonly Day[]): Day[] {
  checkLimit("The number of holidays", days.length, MAX_HOLIDAYS);
  return ascending(days);
}

/** Built-in and users' exchanges together, by code. */
export async function pageOfExchanges(
  context: Context,
  page: PageArguments,
  search?: string | null,
): Promise<Page<Exchange>> {
  const matches = ({ code, name }: Exchange) =>
    [code, name].some((text) => text.toLowerCase().includes(search?.toLowerCase() ?? ""));
  return pageOf(context, page, (await everyExchange(context)).filter(matches), ({ code }) => code);
}

function definitionFrom(code: string, input: ExchangeInput) {
  const name = input.name ?? code;
  checkLimit("The length of name", name.length, MAX_NAME_LENGTH);
  if (/\p{Cc}/u.test(name)) throw new DomainError("BAD_NAME", "A name cannot hold control characters.");
  const weekend = ascending(input.weekend ?? [0, 6]);
  if (weekend.length === 7) throw new DomainError("NO_TRADING_DAY", "The weekend cannot be the whole week.");
  const [open, close] = [input.open, input.close].map(parseClock);
  if (open === 24 * 60 || close === 0) {
    throw new DomainError("BAD_TIME", "Write midnight as 00:00 for the open, and as 24:00 for the close.");
  }
  return { name, timeZone: checkTimeZone(input.timeZone), open, close, weekend };
}

async function changed(context: Context, code: string): Promise<Exchange> {
  context.loaders.clear();
  return requireExchange(context, code);
}

/** Adds a user's exchange, or replaces its definition. */
export async function saveExchange(context: Context, input: ExchangeInput): Promise<Exchange> {
  const code = input.code.toUpperCase();
  if (!EXCHANGE_CODE.test(code)) {
    const found = JSON.stringify(input.code.slice(0, 40));
    throw new DomainError("BAD_CODE", `A code is 2 to 16 letters, digits, - or _, such as XWAR; got ${found}.`);
  }
  const definition = definitionFrom(code, input);
  const holidays = input.holidays ? checkHolidays(input.holidays) : undefined;
  const own = (await allExchanges(context.store.db)).filter((row) => row.definition);
  if (!own.some((row) => row.code === code)) {
    if (builtInExchange(code)) {
      throw new DomainError(
        "BUILT_IN_EXCHANGE",
        `${code} is built in, so only its holidays can be set. For other hours, choose another code.`,
      );
    }
    checkLimit("The number of exchanges", own.length + 1, MAX_EXCHANGES);
  }
  await context.monitor.transaction((tx) => upsertExchange(tx, { code, definition, holidays }));
  return changed(context, code);
}

/** Replaces the user's list of holidays. Those that come by rule stay. */
export async function setHolidays(context: Context, code: string, days: readonly Day[]): Promise<Exchange> {
  const holidays = checkHolidays(days);
  const exchange = await requireExchange(context, code);
  await context.monitor.transaction((tx) => upsertExchange(tx, { code: exchange.code, holidays }));
  return changed(context, code);
}

/** Returns the code of what was deleted. */
export async function deleteExchange(context: Context, given: string): Promise<string> {
  const { code, builtIn } = await requireExchange(context, given);
  if (builtIn) {
    throw new DomainError("BUILT_IN_EXCHANGE", `${code} is built in. To drop its holiday list, set an empty one.`);
  }
  const symbols = await symbolsOnExchange(context.store.db, code);
  if (symbols.length > 0) {
    throw new DomainError(
      "EXCHANGE_IN_USE",
      `${code} is the exchange of ${symbols.join(", ")}. Move every series to another exchange first.`,
    );
  }
  const [portfolio] = await portfoliosUsing(context.store.db, { calendar: code });
  if (portfolio !== undefined) {
    const message = `${code} is the calendar of the portfolio ${JSON.stringify(portfolio)}. Save that with another first.`;
    throw new DomainError("EXCHANGE_IN_USE", message);
  }
  await deleteExchangeRow(context.store.db, code);
  context.loaders.clear();
  return code;
}
