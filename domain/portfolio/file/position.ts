import { type Cell, cellAt, faultAt, quoted, type Row } from "../../ingest/grid.ts";
import { isMissing } from "../../ingest/numbers.ts";
import { type DecimalMark, option } from "../../ingest/options.ts";
import { type Currency, majorOf, parseCurrency } from "../../series/currency.ts";
import { MAX_TAG_LENGTH, MAX_TAGS, type PositionInput, unsupportedInstrument } from "../check-position.ts";
import type { Tag } from "../positions.ts";
import type { Columns } from "./columns.ts";
import { NO_SECTION, type Section } from "./sections.ts";
import { sizeAt } from "./sizes.ts";
import {
  currenciesIn,
  type Instrument,
  instrumentOf,
  isCashLabel,
  type PositionRole,
  type SizeRole,
  sideOf,
} from "./words.ts";

/** All that the reading of one row depends on. */
export interface PositionTable extends Columns {
  readonly mark: DecimalMark;
  /** The book's. */
  readonly currency: Currency;
  readonly section: Section;
}

export interface FilePosition {
  readonly line: number;
  readonly input: PositionInput;
  /** A market value that stood beside the size that was used. */
  readonly statedValue: number | null;
  readonly instrument: Instrument | null;
}

/** A size, with the currencies that its cell or header allows. Empty where they name none. */
interface Size {
  readonly amount: number;
  readonly currencies: readonly Currency[];
}

/** Codes that stand for cash by themselves. Many others, such as ALL and TOP, are better known as tickers. */
const PLAIN_CASH = /^(USD|EUR|GBP|JPY|CHF|CAD|AUD|NZD|HKD|SGD|CNY|SEK|NOK|DKK)$/;

/** The text in a role's column, or "" where there is none or it is a dash or the like. NA is a ticker. */
export function textAt(row: Row, { roles }: Columns, role: PositionRole): string {
  const column = roles[role];
  const text = column ? String(cellAt(row, column.index)) : "";
  return isMissing(text) && !(role === "symbol" && /^[a-z]+$/i.test(text)) ? "" : text;
}

function sizeOf(row: Row, table: PositionTable, role: SizeRole): Size | null {
  const column = table.roles[role];
  const amount = sizeAt(row, column, table.mark);
  if (!column || amount === null) return null;
  const written = currenciesIn(cellAt(row, column.index));
  return { amount, currencies: written.length > 0 ? written : column.currencies };
}

/** Long less short, where a file has a column for each. Shorts are written with a sign or without. */
function netOf(row: Row, table: PositionTable, longRole: SizeRole, shortRole: SizeRole): Size | null {
  const [long, short] = [sizeOf(row, table, longRole), sizeOf(row, table, shortRole)];
  const either = long ?? short;
  return either && { ...either, amount: (long?.amount ?? 0) - Math.abs(short?.amount ?? 0) };
}

function signed(row: Row, table: PositionTable, size: Size): number {
  const text = textAt(row, table, "side");
  const side = text === "" ? table.section.side : sideOf(text);
  if (side === "doubtful" && size.amount > 0) {
    const remedy = "Give short sizes their sign, or add a column Side.";
    throw faultAt(row, "BAD_SIDE", `it is not clear whether the short positions above end before this row. ${remedy}`);
  }
  if (text !== "" && side === null) throw faultAt(row, "BAD_SIDE", `${quoted(text)} is neither long nor short.`);
  if (side === 1 && size.amount < 0) {
    throw faultAt(row, "BAD_SIDE", `the position is called long, and its size is ${size.amount}. Correct one of them.`);
  }
  return side === -1 ? -Math.abs(size.amount) : size.amount;
}

function tagsOf(row: Row, { tags }: Columns): Tag[] {
  return tags.slice(0, MAX_TAGS).flatMap(({ index, title }) => {
    const value = String(cellAt(row, index))
      .replace(/[\s\p{Cc}]+/gu, " ")
      .slice(0, MAX_TAG_LENGTH);
    return /^[-\s]*$/.test(value) ? [] : [{ key: title, value }];
  });
}

/** The cell that calls a row cash: its symbol, or without one any other. */
export function cashLabelOf(row: Row, table: PositionTable): Cell | undefined {
  const symbol = textAt(row, table, "symbol");
  if (symbol === "") return row.cells.find(isCashLabel);
  const instrument = instrumentOf(textAt(row, table, "type"));
  if (instrument !== null && instrument !== "cash") return undefined;
  const isCode =
    parseCurrency(symbol) !== null &&
    (instrument === "cash" || PLAIN_CASH.test(symbol) || symbol === textAt(row, table, "currency"));
  return isCode || isCashLabel(symbol) ? symbol : undefined;
}

function cashOf(row: Row, table: PositionTable, label: Cell, quantity: Size | null, value: Size | null): PositionInput {
  const inBook = (currencies: readonly Currency[]) => currencies.includes(table.currency);
  const written = [currenciesIn(label), quantity?.currencies, value?.currencies].find((each) => each?.length) ?? [];
  const named = textAt(row, table, "currency") || (inBook(written) ? table.currency : written[0]) || table.currency;
  // "EUR cash" is in euros, even where a column gives the account's currency in every row.
  const [coded] = /\p{Sc}/u.test(String(label)) ? [] : currenciesIn(label);
  const currency = coded ?? parseCurrency(named) ?? named;
  // Some brokers give cash a quantity of 0 or 1, but only a quantity is surely in a foreign currency.
  const size = currency !== table.currency && quantity?.amount ? quantity : (value ?? quantity);
  if (size && size.currencies.length > 0 && !size.currencies.includes(currency)) {
    const message = `the cash is in ${currency}, and its amount in ${size.currencies[0]}. Give it as a quantity of ${currency}.`;
    throw faultAt(row, "FOREIGN_VALUE", message);
  }
  return { currency, quantity: size && signed(row, { ...table, section: NO_SECTION }, size) };
}

/** A value or a DV01 counts in the book's currency, so one that may be in another is refused. */
function inBookCurrency(row: Row, table: PositionTable, size: Size, name: string): number {
  const stated = parseCurrency(textAt(row, table, "currency"));
  const isSure = size.currencies.length === 1;
  const isForeign = size.currencies.length > 0 && !size.currencies.includes(table.currency);
  // A bare $ beside CAD does not say which dollar.
  const mayBeLocal =
    stated !== null &&
    majorOf(stated) !== table.currency &&
    !isSure &&
    (size.currencies.length === 0 || size.currencies.includes(majorOf(stated)));
  if (!isForeign && !mayBeLocal) return signed(row, table, size);
  const found = isForeign ? `is in ${size.currencies[0]}` : `may be in ${stated}`;
  throw faultAt(
    row,
    "FOREIGN_VALUE",
    `the ${name} ${found}, and must be in the portfolio's ${table.currency}. Convert it, or give a quantity. ` +
      `Where it is in ${table.currency}, head its column "${name} (${table.currency})".`,
  );
}

function checkSupported(row: Row, table: PositionTable, instrument: Instrument | null, hasDv01: boolean): void {
  const has = (role: PositionRole) => !/^[0.,%]*$/.test(textAt(row, table, role));
  const isOption = instrument === "option" || has("strike");
  if (!isOption && !(has("coupon") && !hasDv01)) return;
  const { reason, message } = unsupportedInstrument(isOption ? "option" : "bond");
  throw faultAt(row, reason, message);
}

function heldQuantity(
  row: Row,
  table: PositionTable,
  quantity: Size,
  value: Size | null,
  instrument: Instrument | null,
) {
  const multiplier = sizeAt(row, table.roles.multiplier, table.mark);
  if (instrument === "future" && multiplier === null) {
    throw faultAt(
      row,
      "BAD_MULTIPLIER",
      "a future needs the money for one point of its price. Add a column Multiplier.",
    );
  }
  const amount = signed(row, table, quantity);
  if (amount > 0 && value && value.amount < 0 && (multiplier ?? 1) === 1) {
    throw faultAt(row, "BAD_SIDE", "the quantity is positive and the value negative. Give a short quantity its sign.");
  }
  return { quantity: amount, multiplier };
}

/** A row as a position. Of several sizes a DV01 serves before a quantity, and a quantity before a market value. */
export function positionOf(row: Row, table: PositionTable): FilePosition {
  const { line } = row;
  const tags = tagsOf(row, table);
  const amount = sizeOf(row, table, "amount");
  const quantity = sizeOf(row, table, "quantity") ?? netOf(row, table, "long", "short");
  const value = sizeOf(row, table, "value") ?? netOf(row, table, "longValue", "shortValue");
  const dv01 = sizeOf(row, table, "dv01");
  const [symbol, currency] = [textAt(row, table, "symbol"), textAt(row, table, "currency") || null];
  const label = cashLabelOf(row, table);
  if (label !== undefined || (symbol === "" && currency && quantity)) {
    const input = { ...cashOf(row, table, label ?? "", quantity ?? (value && amount), value ?? amount), tags };
    return { line, input, statedValue: null, instrument: "cash" };
  }
  if (symbol === "") {
    throw faultAt(row, "MISSING_SYMBOL", "there is a size but no symbol. Write Cash for cash, or Total for a sum.");
  }
  const instrument = instrumentOf(textAt(row, table, "type")) ?? table.section.instrument;
  checkSupported(row, table, instrument, Boolean(dv01?.amount));

  // Spreadsheets fill the columns that do not apply with zeros.
  const sizes = [dv01, quantity, value];
  const size = sizes.find((each) => each?.amount) ?? quantity ?? value ?? dv01;
  if (amount && !size?.amount && (amount.amount !== 0 || !size)) {
    throw faultAt(
      row,
      "NO_VALUE_COLUMN",
      `${quoted(table.roles.amount?.title ?? "")} may be a number of units or money. ` +
        `Name it as ${option("quantityColumn")} or ${option("valueColumn")}.`,
    );
  }
  const held = (given: PositionInput): FilePosition => ({
    line,
    input: { symbol, currency, ...given, tags },
    statedValue: size === value ? null : (value?.amount ?? null),
    instrument,
  });
  if (!size) return held({});
  if (size === quantity) return held(heldQuantity(row, table, size, value, instrument));
  return held(
    size === dv01
      ? { dv01: inBookCurrency(row, table, size, "DV01") }
      : { value: inBookCurrency(row, table, size, "value") },
  );
}
