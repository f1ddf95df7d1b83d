import { DomainError, type Notice } from "../errors.ts";
import { firstFew } from "../series/findings.ts";
import { isSimpleKind } from "../series/return-kinds.ts";
import { COLUMN_NAMES, type ColumnName, isReturnKind, REALIZED_COLUMNS, type SeriesKind } from "../series/series.ts";
import { identifierAmong, pricesAmong } from "./behaviour.ts";
import type { Stamps } from "./dates.ts";
import { type Cell, cellAt, quoted, type Row } from "./grid.ts";
import { type Heading, headingOf } from "./headers.ts";
import { CRSP_INDEX_RETURN, isSimpleReturn, unitOfFactors } from "./labels.ts";
import { isMissing, isNumber } from "./numbers.ts";
import { recogniseBars } from "./ohlc.ts";
import { option, type ReadOptions } from "./options.ts";
import { columnsNamed, type Table } from "./table.ts";

/** The columns of one series, or in a long file of each. */
export interface Group {
  /** What the headers call it. */
  readonly name?: string;
  readonly columns: Partial<Record<ColumnName, number>>;
  /** A column of simple returns beside them. */
  readonly simpleReturn?: number;
}

export interface Layout {
  readonly groups: readonly Group[];
  readonly symbolColumn?: number;
}

interface Column {
  readonly at: number;
  readonly title: string;
  readonly heading: Heading | null;
}

/** A row counts where it has one of these. */
export const MAIN_COLUMNS = ["close", "adjustedClose", "logReturn", ...REALIZED_COLUMNS] as const;

const TICKER = /^[A-Z^][A-Z\d.=^-]{0,11}$/;

const isStored = (role?: string): role is ColumnName => COLUMN_NAMES.some((name) => name === role);
const hasValues = ({ columns }: Group) => MAIN_COLUMNS.some((name) => columns[name] !== undefined);

function firstFilled(rows: readonly Row[], column: number): Cell[] {
  const cells: Cell[] = [];
  for (let i = 0; i < rows.length && cells.length < 50; i++) {
    const cell = cellAt(rows[i], column);
    if (cell !== "" && !isMissing(cell)) cells.push(cell);
  }
  return cells;
}

/** The columns that hold mostly numbers. */
export function numericColumns({ rows, columns }: Table): number[] {
  return columns.filter((column) => {
    const cells = firstFilled(rows, column);
    return cells.length > 0 && 2 * cells.filter(isNumber).length >= cells.length;
  });
}

/** The row numbers that pandas and R write. */
function isCounter({ rows }: Table, { at, title }: Column): boolean {
  const numbers = rows.slice(0, 50).map((row) => Number(cellAt(row, at)));
  // The count skips a repeated header, and starts again where tables were joined.
  const breaks = numbers.filter((number, i) => i > 0 && number !== numbers[i - 1] + 1).length;
  const counts = numbers[0] <= 1 && breaks <= numbers.length / 5;
  return counts && /^(|0|index|id|no\.?|n|t|#|x|row|unnamed.*)$/i.test(title);
}

function symbolColumnOf(table: Table, all: readonly Column[], numeric: readonly number[], given?: string | null) {
  if (given != null) return columnsNamed(given, table.titles ?? [], table.columns.length + 2)[0];
  const isText = ({ at }: Column) => !numeric.includes(at) && firstFilled(table.rows, at).length > 0;
  if (!table.titles) return all.find(isText)?.at;
  const named = all.filter((column) => {
    const { heading, title, at } = column;
    // Under one of these, a single value describes the series, as "EQ" does in India, and does not name it.
    if (/^(series|id|market|asset)$/i.test(title)) {
      return isText(column) && table.rows.some((row) => cellAt(row, at) !== cellAt(table.rows[0], at));
    }
    // Tickers may be numbers, as in Tokyo, but a column of numbers called "stock" or "index" holds prices.
    if (/^(index|stock|name)$/i.test(title)) return isText(column);
    return heading?.role === "symbol" && firstFilled(table.rows, at).length > 0;
  });
  const [best] = named.sort((a, b) => (a.heading?.rank ?? Infinity) - (b.heading?.rank ?? Infinity));
  const permanent = named.find(({ title }) => /^permno$/i.test(title));
  return permanent && !goTogether(table.rows, best.at, permanent.at) ? permanent.at : best?.at;
}

/** Whether a ticker can stand for a permanent number: it is never missing, changed or used twice. */
function goTogether(rows: readonly Row[], ticker: number, number: number): boolean {
  const count = (...columns: number[]) => new Set(rows.map((row) => columns.map((at) => cellAt(row, at)).join())).size;
  const pairs = count(ticker, number);
  return pairs === count(ticker) && pairs === count(number) && rows.every((row) => cellAt(row, ticker) !== "");
}

/** The symbol over each column, from a row of the header that lists them. Blanks continue the one to their left. */
function ownersOf(table: Table, repeats: boolean): (column: number) => string | undefined {
  const start = Math.min(table.date, ...table.columns);
  const isLabel = (cell: Cell) => /^(tickers?|symbols?|security):?$/i.test(String(cell));
  const own = (row: Row) =>
    [table.date, ...table.columns].map((column) => cellAt(row, column)).filter((cell) => cell !== "");
  const hasNames = (row: Row) => own(row).some((cell) => !headingOf(cell));
  const isBloomberg = (row: Row) =>
    own(row).some((cell) => /\s(Index|Equity|Curncy|Comdty|Govt|Corp)$/.test(String(cell)));
  const labelled = table.above.find((row) => own(row).some(isLabel));
  const row = labelled ?? table.above.find(isBloomberg) ?? (repeats ? table.above.find(hasNames) : undefined);
  const names = row ? own(row).filter((cell) => !isLabel(cell)) : [];
  return (column) => {
    for (let at = column; row && at >= start; at--)
      if (cellAt(row, at) !== "" && !isLabel(cellAt(row, at))) return String(cellAt(row, at));
    return names.length === 1 ? String(names[0]) : undefined;
  };
}

/** Sorts the columns with known headers into series. */
function groupsByHeader(table: Table, columns: readonly Column[], sideBySide: boolean): Group[] {
  const known = columns.filter(({ heading }) => isStored(heading?.role)) as (Column & { heading: Heading })[];
  const isMain = ({ heading }: Column) => MAIN_COLUMNS.some((name) => name === heading?.role);
  const repeats = new Set(known.map(({ title }) => title)).size < known.length;
  const ownerOf = ownersOf(table, repeats || sideBySide);
  // Beside a plain "Close", a "VIX Close" is an extra.
  const plainRoles = known.filter(({ heading }) => !heading.owner).map(({ heading }) => heading.role);
  const usable = known.filter(({ heading }) => !heading.owner || !plainRoles.includes("close"));
  const owners = new Set(usable.filter(isMain).flatMap(({ heading }) => heading.owner ?? []));
  const [soleOwner] = owners.size === 1 ? owners : [];
  const groups = new Map<string | undefined, Group>();
  for (const { at, title, heading } of usable.toSorted((a, b) => a.heading.rank - b.heading.rank)) {
    const name = ownerOf(at) ?? heading.owner ?? soleOwner;
    const group = groups.get(name) ?? { name, columns: {} };
    const taken = group.columns[heading.role as ColumnName];
    if (taken !== undefined && table.titles?.[taken] === title && heading.role !== "volume") {
      throw new DomainError(
        "DUPLICATE_COLUMN",
        `Columns ${taken + 1} and ${at + 1} are both headed ${quoted(title)}. Give the position of one as ${option("valueColumn")}.`,
      );
    }
    group.columns[heading.role as ColumnName] ??= at;
    groups.set(name, group);
  }
  const position = ({ columns }: Group) => Math.min(...Object.values(columns));
  return [...groups.values()].filter(hasValues).sort((a, b) => position(a) - position(b));
}

/** The user's column, with those beside it that still belong to it. */
function chosenGroups(table: Table, all: readonly Column[], name: string, sideBySide: boolean): Group[] {
  const chosen = columnsNamed(name, table.titles ?? [], Math.max(table.date, ...table.columns) + 1);
  const own = all.filter(({ at }) => chosen.includes(at));
  const ownerOf = ownersOf(table, own.length > 1 || sideBySide);
  return own.map(({ at, title, heading }) => {
    const role = heading?.role;
    const owner = ownerOf(at) ?? heading?.owner;
    const companions: readonly string[] =
      role === "close" ? ["open", "high", "low", "volume", ...REALIZED_COLUMNS] : REALIZED_COLUMNS;
    const columns: Group["columns"] = {};
    for (const other of all.toSorted((a, b) => (a.heading?.rank ?? 0) - (b.heading?.rank ?? 0))) {
      const belongs = other.at !== at && (ownerOf(other.at) ?? other.heading?.owner) === owner;
      if (belongs && isStored(other.heading?.role) && companions.includes(other.heading.role))
        columns[other.heading.role] ??= other.at;
    }
    columns[REALIZED_COLUMNS.find((each) => each === role) ?? (role === "logReturn" ? role : "close")] = at;
    return { name: owner ?? (heading ? undefined : title || undefined), columns };
  });
}

export interface LayoutContext {
  readonly options: ReadOptions;
  readonly numeric: readonly number[];
  /** Whether the file has other tables beside this one. */
  readonly sideBySide: boolean;
  readonly stamps: Stamps;
  /** Some rows of one series, in date order, each as its numbers in `columns`. */
  readonly sample: (columns: readonly number[], symbolColumn?: number) => number[][];
  readonly notices: Notice[];
}

const label = ({ at, title }: Column) => (title ? quoted(title) : `column ${at + 1}`);

/** Binance writes no header. After a bar and its volume come the bar's last instant, and five more numbers. */
function isBinance({ titles, rows }: Table, values: readonly Column[]): boolean {
  return !titles && values.length > 6 && /^\d{10,13}999$/.test(String(cellAt(rows[0], values[5].at)));
}

/** Where no header names a value: a bar known by its shape, one series, or one series a column. */
function groupsByShape(
  table: Table,
  values: readonly Column[],
  context: LayoutContext,
  symbolColumn?: number,
): Group[] {
  const sample = (columns: readonly Column[]) =>
    context.sample(
      columns.map(({ at }) => at),
      symbolColumn,
    );
  const name = ownersOf(table, context.sideBySide)(values[0]?.at ?? 0);
  const unknown = values.filter(({ heading }) => !["volume", "change", "other"].includes(heading?.role ?? ""));
  const barIn = (columns: readonly Column[]) => {
    if (columns.length < 4 || columns.length > 8) return null;
    const bars = sample(columns.slice(0, 4)).filter((bar) => bar.every((price) => price > 0));
    return recogniseBars(bars, table.titles !== null);
  };
  let prices = isBinance(table, unknown) ? unknown.slice(0, 5) : unknown;
  if (
    symbolColumn !== undefined &&
    prices.length > 1 &&
    !barIn(prices) &&
    !isReturnKind(context.options.kind ?? "PRICE")
  ) {
    const rows = sample(prices);
    const moving = pricesAmong(prices.map((_, i) => rows.map((row) => row[i]))).map((i) => prices[i]);
    if (moving.length === 1 || barIn(moving)) prices = moving;
    if (moving.length === 1) {
      const message = `From its values, ${label(moving[0])} was taken for the price. If not, set ${option("valueColumn")}.`;
      context.notices.push({ code: "COLUMNS_INFERRED", message });
    }
  }
  const bar = barIn(prices);
  const isWhole = ({ at }: Column) => firstFilled(table.rows, at).every((cell) => /^\d+$/.test(String(cell)));
  if (bar) {
    const [open, high, low, close] = [bar.open, bar.high, bar.low, bar.close].map((i) => prices[i]);
    const [fifth, sixth] = prices.slice(4);
    // Yahoo's order has the adjusted close and then the volume; MetaTrader's has the volume next.
    const adjusted = !table.titles && prices.length === 6 && !isWhole(fifth) && isWhole(sixth) ? fifth : undefined;
    const volume =
      values.find(({ heading }) => heading?.role === "volume") ?? (adjusted ? sixth : table.titles ? undefined : fifth);
    const message =
      `From their values, ${[open, high, low].map(label).join(", ")} and ${label(close)} were taken for the open, ` +
      `high, low and close. If not, set ${option("valueColumn")}.`;
    context.notices.push({ code: "COLUMNS_INFERRED", message });
    const columns = {
      open: open.at,
      high: high.at,
      low: low.at,
      close: close.at,
      adjustedClose: adjusted?.at,
      volume: volume?.at,
    };
    return [{ name, columns }];
  }
  const isPartOfBar = ({ heading }: Column) => ["open", "high", "low"].includes(heading?.role ?? "");
  const isWide = !prices.some((column) => isPartOfBar(column) && !column.heading?.owner);
  const candidates = isWide ? prices : prices.filter((column) => !isPartOfBar(column));
  if (candidates.length === 1) {
    const { at, title } = candidates[0];
    const beside = prices.filter(isPartOfBar).map((column) => [column.heading?.role, column.at]);
    if (!isWide)
      context.notices.push({ code: "COLUMNS_INFERRED", message: `${label(candidates[0])} was taken for the close.` });
    return [
      { name: name ?? (isWide && title ? title : undefined), columns: { ...Object.fromEntries(beside), close: at } },
    ];
  }
  if (isWide && candidates.length > 1 && candidates.every(({ title }) => title !== "")) {
    return candidates.map(({ at, title }) => ({ name: title, columns: { close: at } }));
  }
  const changes = values.filter(({ heading }) => heading?.role === "change");
  // "AAPL_pct_change", or a name with a percent sign.
  const isNamed = ({ title, heading }: Column) => heading?.owner || !headingOf(title.replace("%", ""));
  if (prices.length === 0 && changes.length > 1 && changes.every(isNamed))
    return changes.map(({ at, title, heading }) => ({ name: heading?.owner ?? title, columns: { logReturn: at } }));
  const change = changes.find(({ title }) => isPercentChange(title)) ?? changes[0];
  if (prices.length === 0 && change) return [{ name, columns: { logReturn: change.at } }];
  if (values.length === 0) return [];
  throw new DomainError(
    "NO_VALUE_COLUMN",
    `Cannot tell which column holds the values among ${values.slice(0, 12).map(label).join(", ")}. ` +
      `Give its header or position as ${option("valueColumn")}.`,
  );
}

/** A plain "Change" beside it is in points. */
const isPercentChange = (title: string) =>
  headingOf(title)?.role === "change" && /%|pct|percent|ratio|幅|率/i.test(title);

/** Leaves a series either its prices or its returns. `given` is the kind that the user says, if any. */
export function withOneValue(group: Group, given?: SeriesKind | null, stored?: SeriesKind): Group {
  const { name, columns, simpleReturn } = group;
  const { open, high, low, close, adjustedClose, logReturn, ...rest } = columns;
  const kind = given ?? stored ?? "PRICE";
  const returns = isSimpleKind(kind) ? (simpleReturn ?? logReturn) : logReturn;
  if (isReturnKind(kind) && (given || returns !== undefined))
    return { name, columns: { ...rest, logReturn: returns ?? close ?? adjustedClose } };
  if (close !== undefined) return { name, columns: { ...rest, open, high, low, close, adjustedClose } };
  // The other prices are on another scale than an adjusted close.
  return { name, columns: adjustedClose === undefined ? { ...rest, logReturn } : { ...rest, close: adjustedClose } };
}

/** A column under a name, not a known header, still holds returns where its publisher is known to write those. */
function asPublished(table: Table, group: Group): Group {
  const { close, ...rest } = group.columns;
  if (close === undefined) return group;
  const title = table.titles?.[close] ?? "";
  const holdsReturns = unitOfFactors(table, close) || CRSP_INDEX_RETURN.test(title) || isPercentChange(title);
  return holdsReturns ? { ...group, columns: { ...rest, logReturn: close } } : group;
}

/** In a row of tickers, LOW, MO and RSP are tickers too, not words for a low, an open and a semivariance. */
function columnsOf(table: Table, numeric: readonly number[]): Column[] {
  const all = table.columns.map((at): Column => {
    const title = table.titles?.[at] ?? "";
    return { at, title, heading: headingOf(title) };
  });
  const isTicker = ({ title }: Column) =>
    TICKER.test(title) && !/CLOSE|PRICE|LAST|VALUE|VOLUME|RETURN|^RV|^PERMNO$|^PRC$/.test(title);
  const titled = all.filter(({ at, title }) => title !== "" && numeric.includes(at));
  const isWide = titled.every(isTicker) && 2 * titled.filter(({ heading }) => !heading).length >= titled.length;
  return all.map((column) => (isWide && titled.includes(column) ? { ...column, heading: null } : column));
}

function identifierOf(table: Table, all: readonly Column[], { stamps, notices }: LayoutContext): number | undefined {
  const open = all.filter((column) => !isStored(column.heading?.role) && !isCounter(table, column));
  const at = identifierAmong(
    table.rows,
    stamps,
    open.map((column) => column.at),
  );
  const found = all.find((column) => column.at === at);
  if (!found) return undefined;
  const message = `The dates repeat, and ${label(found)} was taken for the symbol. If not, set ${option("symbolColumn")}.`;
  notices.push({ code: "COLUMNS_INFERRED", message });
  return found.at;
}

export function layoutOf(table: Table, context: LayoutContext): Layout {
  const { options, numeric, sideBySide, notices } = context;
  const all = columnsOf(table, numeric);
  const symbolColumn = symbolColumnOf(table, all, numeric, options.symbolColumn) ?? identifierOf(table, all, context);
  const others = all.filter(({ at }) => at !== symbolColumn);
  const filled = others.filter(({ at }) => firstFilled(table.rows, at).length > 0);
  const isDateTitle = ({ heading }: Column) => heading?.role === "date" || heading?.role === "time";
  const counted = others.filter((column) => numeric.includes(column.at) && !isDateTitle(column));
  const values = counted.length > 1 ? counted.filter((column) => !isCounter(table, column)) : counted;
  const unknown = values.filter(({ heading, title }) => !heading && title !== "");

  let groups: Group[];
  if (options.valueColumn != null) groups = chosenGroups(table, others, options.valueColumn, sideBySide);
  else {
    groups = groupsByHeader(table, filled, sideBySide);
    // Beside "Silver", a "Gold Price" is one more name.
    const isOneOfMany =
      unknown.length > 0 &&
      groups.every(({ columns }) => Object.keys(columns).join() === "close") &&
      values.every(({ heading }) => !heading || heading.owner);
    if (groups.length === 0 || (isOneOfMany && symbolColumn === undefined))
      groups = groupsByShape(table, values, context, symbolColumn);
    const used = groups.flatMap(({ columns }) => Object.values(columns));
    const unused = values.filter(
      ({ at, heading, title }) => title && !used.includes(at) && (!heading || heading.owner),
    );
    if (unused.length > 0) {
      const message = `Not read: ${firstFew(unused, ({ title }) => quoted(title))}. To read one, set ${option("valueColumn")}.`;
      notices.push({ code: "COLUMNS_NOT_READ", message });
    }
  }
  if (symbolColumn !== undefined && groups.length > 1) {
    const names = firstFew(groups, ({ name }) => quoted(name ?? ""));
    throw new DomainError(
      "NO_VALUE_COLUMN",
      `Each symbol has several values (${names}). Choose one as ${option("valueColumn")}.`,
    );
  }
  if (groups.length === 1 && options.valueColumn == null) {
    const isSimple = ({ title, heading }: Column) =>
      heading?.role === "logReturn" && isSimpleReturn(title, table.titles ?? []);
    const [simple] = filled.filter(isSimple).sort((a, b) => (a.heading?.rank ?? 0) - (b.heading?.rank ?? 0));
    groups = [{ ...groups[0], simpleReturn: (simple ?? filled.find(({ title }) => isPercentChange(title)))?.at }];
  }
  return { groups: groups.map((group) => asPublished(table, group)), symbolColumn };
}
