import { builtInExchange, exchangeCodeOfSymbol } from "../calendar/exchanges.ts";
import { checkTimeZone } from "../calendar/time-zones.ts";
import { checkLimit } from "../checks.ts";
import { DomainError, type Notice } from "../errors.ts";
import { noticeOfDays } from "../series/findings.ts";
import type { Series } from "../series/series.ts";
import { withAdjustedClose, withoutSigns } from "./crsp.ts";
import { type Daily, toDaily } from "./daily.ts";
import { readStamps } from "./dates.ts";
import { readGrid } from "./formats.ts";
import { cellAt, commonest, type Grid, quoted, type Row, sampleOf } from "./grid.ts";
import { headingOf } from "./headers.ts";
import { fromIntraday, isIntraday } from "./intraday.ts";
import { withKind } from "./kind.ts";
import { describe } from "./labels.ts";
import { layoutOf, numericColumns, withOneValue } from "./layout.ts";
import { decimalMarks, readNumber } from "./numbers.ts";
import { observe } from "./observations.ts";
import { checkFileOptions, option, type ReadOptions } from "./options.ts";
import { lookalikeNotices, nameParts, type Part, partsOf } from "./symbols.ts";
import { findTables, type Table } from "./table.ts";
import { tidy } from "./tidy.ts";
import { withoutLeadingZeros, withoutZeroPrices } from "./zeros.ts";

export interface ReadResult {
  readonly series: readonly Series[];
  /** The rows of the file that have a date. */
  readonly rowsRead: number;
  /** Those that went into a series. */
  readonly rowsKept: number;
  /** About the reading. The quality of the data is for `qualityNotices`. */
  readonly notices: readonly Notice[];
}

const INTRADAY_OPTIONS = ["samplingMinutes", "hours", "barStamp"] as const;
/** Enough to tell an open from a close. */
const ROWS_COMPARED = 500;

/** Settles the dates, the decimal marks and the meaning of the columns from the whole of a table. */
function settle(grid: Grid, table: Table, sideBySide: boolean, options: ReadOptions, notices: Notice[]): Part[] {
  const { rows, titles, date } = table;
  const stamps = readStamps(rows, table, options.dateOrder, notices);
  const numeric = numericColumns(table);
  const dateTitle = titles?.[date] ?? "";
  const continental =
    grid.separator === ";" ||
    /^\d\d?\.\d\d?\./.test(String(cellAt(rows[0], date))) ||
    (headingOf(dateTitle)?.role === "date" && !/date|day|time|^d[st]$/i.test(dateTitle));
  const markOf = decimalMarks({ rows, columns: numeric, given: options.decimalMark, continental });
  const sample = (columns: readonly number[], symbolColumn = -1) => {
    const symbol = commonest(sampleOf(rows, ROWS_COMPARED).map((row) => cellAt(row, symbolColumn)));
    const own = [...rows.keys()].filter((i) => cellAt(rows[i], symbolColumn) === symbol).slice(0, ROWS_COMPARED);
    const timeOf = (i: number) => stamps.days[i] * 1440 + stamps.minutes[i];
    const marks = columns.map((column) => markOf(column));
    return own
      .sort((a, b) => timeOf(a) - timeOf(b))
      .map((row) => columns.map((column, i) => readNumber(cellAt(rows[row], column), marks[i]) ?? NaN));
  };
  const layout = layoutOf(table, { options, numeric, sideBySide, stamps, sample, notices });
  return partsOf({ ...table, stamps, markOf }, layout);
}

function readPart(symbol: string, found: Part, grid: Grid, options: ReadOptions, notices: Notice[]) {
  const stored = options.storedKinds?.find(([own]) => own === symbol)?.[1];
  const part = { ...found, group: withOneValue(found.group, options.kind, stored) };
  const { table, group, positions } = part;
  const observations = observe(table, symbol, group, positions, notices);
  if (observations.rows.length === 0) return null;
  const exchange = options.exchange ?? builtInExchange(exchangeCodeOfSymbol(symbol) ?? "");
  const timeZone = options.timeZone ?? (grid.timeZone && checkTimeZone(grid.timeZone));
  const intraday = isIntraday(observations);
  const misplaced = INTRADAY_OPTIONS.find((name) => options[name] != null);
  if (misplaced && !intraday) {
    throw new DomainError(
      "NOT_INTRADAY",
      `${option(misplaced)} applies to intraday bars, and ${symbol} has one row a day.`,
    );
  }
  const written = intraday
    ? fromIntraday(observations, exchange, { ...options, timeZone }, notices)
    : toDaily(observations, timeZone ?? exchange?.timeZone, notices);
  checkLimit(`The number of days of ${symbol}`, written.days.length, options.limits.days);

  const clues = { ...describe(symbol, part, observations.rows[0], options), given: options.kind, stored };
  const { kind, columns } = withKind({ symbol, ...withoutSigns(symbol, written, part, notices) }, clues, notices);
  let daily: Daily = { ...written, columns };
  if (kind === "PRICE") daily = withAdjustedClose(withoutZeroPrices(symbol, daily, notices), part, notices);
  // The bill rate among the factors is truly zero for years.
  else if (clues.title !== "RF") daily = withoutLeadingZeros(symbol, daily, notices);
  const { used, ...data } = daily;
  if (data.days.length === 0) return null;
  const series: Series = { symbol, kind, ...data };
  const { adjustedClose } = group.columns;
  if (series.kind === "PRICE" && series.columns.adjustedClose && adjustedClose !== undefined) {
    const title = table.titles ? quoted(table.titles[adjustedClose]) : `column ${adjustedClose + 1}`;
    const message = `Returns are taken from the adjusted close, ${title}. To use another column, set ${option("valueColumn")}.`;
    notices.push({ code: "ADJUSTED_CLOSE", message });
  }
  return { series, used, valued: observations.rows };
}

/** The one reader of market data. It settles what is ambiguous from the whole file, or refuses and names the option. */
export async function readMarketData(bytes: Uint8Array, options: ReadOptions): Promise<ReadResult> {
  checkFileOptions(bytes.length, options, options.limits);
  const notices: Notice[] = [];
  const grid = tidy(await readGrid(bytes, options, notices), options, notices);
  const tables = findTables(grid, options, notices);
  const parts = tables.flatMap((table) => settle(grid, table, tables.length > 1, options, notices));
  const noValues = () => new DomainError("NO_DATA", "The file has dates, but no values beside them.");
  if (parts.length === 0) throw noValues();

  const series: Series[] = [];
  const [valued, kept] = [new Set<Row>(), new Set<Row>()];
  const dayOfRow = new Map<Row, number>();
  for (const [symbol, part] of nameParts(parts, options)) {
    const read = readPart(symbol, part, grid, options, notices);
    for (const i of part.positions) dayOfRow.set(part.table.rows[i], part.table.stamps.days[i]);
    if (!read) {
      notices.push({ code: "EMPTY_SERIES", message: `${symbol} has no values, and was left out.` });
      continue;
    }
    series.push(read.series);
    for (const row of read.valued) valued.add(row);
    for (const row of read.used) kept.add(row);
  }
  if (series.length === 0) throw noValues();
  notices.push(...lookalikeNotices(series.map(({ symbol }) => symbol)));
  const empty = new Set([...dayOfRow].flatMap(([row, day]) => (valued.has(row) ? [] : [day])));
  notices.push(
    ...noticeOfDays(
      "ROWS_WITHOUT_VALUE",
      [...empty].sort((a, b) => a - b),
      (when) => `Rows without a value were left out, on ${when}.`,
    ),
  );
  const distinct = new Map(notices.map((notice) => [notice.message, notice]));
  const rowsRead = tables.length === 1 ? tables[0].rows.length : new Set(tables.flatMap(({ rows }) => rows)).size;
  return { series, rowsRead, rowsKept: kept.size, notices: [...distinct.values()] };
}
