import { builtInExchange } from "../../../domain/calendar/exchanges.ts";
import { DomainError, type Notice } from "../../../domain/errors.ts";
import type { ReadOptions } from "../../../domain/ingest/options.ts";
import type { PositionInput } from "../../../domain/portfolio/check-position.ts";
import type { ReadPositionsOptions } from "../../../domain/portfolio/file/options.ts";
import { readPositions } from "../../../domain/portfolio/file/read.ts";
import { type Book, type BookCalendar, heldSymbols, symbolsOf } from "../../../domain/portfolio/positions.ts";
import { type Listing, resolvePositions } from "../../../domain/portfolio/resolve.ts";
import { statedValueNotices } from "../../../domain/portfolio/stated-values.ts";
import { groupCautions } from "../../../domain/series/cautions.ts";
import { checkCurrency, quoteOf } from "../../../domain/series/currency.ts";
import { firstFew } from "../../../domain/series/findings.ts";
import type { Series } from "../../../domain/series/series.ts";
import type { FileFlags } from "../../file-options.ts";
import { readInput } from "../../files.ts";
import { type FoundSeries, looseKey, PriceFiles, pairNamed } from "../../price-files.ts";

// A book from files alone: a file of positions, and folders of prices and exchange rates.

export interface BookFileFlags extends FileFlags {
  readonly prices: readonly string[];
  readonly currency?: string;
  readonly calendar?: string;
  readonly quantityColumn?: string;
  readonly trade?: readonly PositionInput[];
}

const USUAL_CURRENCY = "USD";

/** Advice that takes a store, and what to do without one. */
const ADVICE: readonly (readonly [RegExp, string])[] = [
  [/There is no such series\. Import it first\./g, "No file of --prices is named after it, or has it as a column."],
  [/No stored exchange rate/g, "No exchange rate in --prices"],
  [/Import (\w+) \(or (\w+)\) and mark it with `currencyPair`\./g, "Add $1.csv or $2.csv, or set --currency."],
  [/Set `currency` with `updateIndex`\./g, "Where that is wrong, give the positions a Currency column."],
  [/change its `kind`/g, "set --kind"],
];

const withoutStore = (message: string) => ADVICE.reduce((text, [old, local]) => text.replace(old, local), message);

function calendarNamed(name = "WEEKDAYS"): BookCalendar {
  const word = name.toUpperCase().replaceAll("-", "_");
  const calendar = word === "WEEKDAYS" || word === "EVERY_DAY" ? word : builtInExchange(word);
  if (calendar) return calendar;
  const message = `There is no calendar ${JSON.stringify(name.slice(0, 40))}. Give WEEKDAYS, EVERY_DAY, or a code such as XNYS.`;
  throw new DomainError("UNKNOWN_CALENDAR", message);
}

const lastClose = ({ columns }: Series) => columns.close?.findLast(Number.isFinite) ?? NaN;

/** In percent. A bond's or a future's price is near 100. */
const HIGHEST_YIELD = 50;

/** Only its DV01 says that a series is a yield, so its values are checked and shown. */
function yieldNotices(yields: readonly FoundSeries[]): Notice[] {
  const price = yields.find(({ series }) => Math.abs(lastClose(series)) > HIGHEST_YIELD);
  if (price) {
    const message = `A DV01 is for a yield in percent, and ${price.series.symbol} in ${price.file} ends at ${lastClose(price.series)}.`;
    throw new DomainError("WRONG_SIZE_FOR_SERIES", `${message} For a price, give a quantity or a value.`);
  }
  const list = firstFew(yields, ({ series }) => `${series.symbol} (last at ${lastClose(series)}%)`, 20);
  return yields.length > 0
    ? [{ code: "KIND_INFERRED", message: `Read as yields in percent, for a DV01: ${list}.` }]
    : [];
}

function listingOf({ symbol, kind }: Series): Listing {
  const pair = pairNamed(symbol);
  return { kind, currency: pair && quoteOf(pair) };
}

async function readBook(file: string, flags: BookFileFlags, limits: ReadPositionsOptions["limits"]) {
  const { symbolColumn, quantityColumn, valueColumn, sheet, decimalMark, encoding, kind, dateColumn, dateOrder } =
    flags;
  const currency = checkCurrency(flags.currency ?? USUAL_CURRENCY);
  const calendar = calendarNamed(flags.calendar);
  const ofPositions = { symbolColumn, quantityColumn, valueColumn, sheet, decimalMark, encoding, currency, limits };
  const { positions: rows, notices: read } = await readPositions(await readInput(file), ofPositions);
  const given = [...rows.map(({ input }) => input), ...(flags.trade ?? [])];
  const yields = heldSymbols(given.filter(({ dv01 }) => dv01 != null));
  const isYield = (symbol: string) => yields.some((each) => looseKey(each) === looseKey(symbol));
  const optionsFor = (symbol = ""): ReadOptions => ({
    ...{ decimalMark, encoding, dateColumn, dateOrder },
    kind: isYield(symbol) ? "LEVEL" : pairNamed(symbol) ? null : kind,
    storedKinds: yields.flatMap((each) => [each, each.toUpperCase()].map((name) => [name, "LEVEL"] as const)),
    limits: { ...limits, symbols: Math.max(limits.symbols, limits.positions) },
  });
  const files = await PriceFiles.in(flags.prices, file, optionsFor);
  const bySpelling = await files.find(heldSymbols(given));
  const inputs = given.map((input) => ({
    ...input,
    symbol: bySpelling.get(input.symbol ?? "")?.series.symbol ?? input.symbol,
  }));
  const held = new Map([...bySpelling.values()].map((each) => [each.series.symbol, each]));
  const ofYields = yieldNotices([...held.values()].filter(({ series }) => isYield(series.symbol)));

  const listings = new Map([...held].map(([symbol, { series }]) => [symbol, listingOf(series)]));
  const nameRow = (row: number) => (row < rows.length ? `Line ${rows[row].line}` : `Trade ${row - rows.length + 1}`);
  const match = async () => resolvePositions(inputs, { currency, listings, rates: files.rates() }, nameRow);
  const { holdings, notices: matched } = await match()
    .catch(async (error) => {
      if (!(error instanceof DomainError && error.reason === "MISSING_EXCHANGE_RATE")) throw error;
      await files.readOthers();
      return match();
    })
    .catch((error) => {
      const isMissing = error instanceof DomainError && /^(UNKNOWN_SYMBOL|MISSING_EXCHANGE_RATE)$/.test(error.reason);
      if (!isMissing || files.unread.length === 0) throw error;
      throw DomainError.from({ ...error, message: `${error.message}\nNot read: ${firstFew(files.unread, String)}` });
    });
  const found = new Map([...held, ...(await files.find(symbolsOf(holdings).filter((symbol) => !held.has(symbol))))]);

  const stated = rows.map(({ statedValue }) => statedValue);
  const assumed = `The book is taken to be in ${currency}. If it is not, set --currency.`;
  const notices: Notice[] = [
    ...(flags.currency === undefined ? [{ code: "CURRENCY_ASSUMED", message: assumed } as const] : []),
    ...read,
    ...groupCautions([
      ...new Map([...found.values()].flatMap(({ cautions }) => cautions.map((each) => [each.message, each]))).values(),
    ]),
    ...ofYields,
    ...matched,
    ...statedValueNotices(holdings, stated, (symbol) => lastClose((found.get(symbol) as FoundSeries).series)),
  ];
  const book: Book = {
    currency,
    calendar,
    holdings,
    notices: notices.map(({ code, message }) => ({ code, message: withoutStore(message) })),
  };
  return { book, series: [...found.values()].map(({ series }) => series) };
}

/** The positions matched with their series and exchange rates, and all those series. */
export async function bookFromFiles(file: string, flags: BookFileFlags, limits: ReadPositionsOptions["limits"]) {
  try {
    return await readBook(file, flags, limits);
  } catch (error) {
    if (!(error instanceof DomainError)) throw error;
    const isUnsaid = error.reason === "FOREIGN_VALUE" && flags.currency === undefined;
    const hint = isUnsaid ? ` If the book is not in ${USUAL_CURRENCY}, set --currency.` : "";
    throw DomainError.from({ ...error, message: withoutStore(error.message) + hint });
  }
}
