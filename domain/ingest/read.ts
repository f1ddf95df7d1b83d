import { builtInExchange, exchangeCodeOfSymbol } from "../calendar/exchanges.ts";
import { checkTimeZone } from "../calendar/time-zones.ts";
import { checkLimit } from "../checks.ts";
import { DomainError, type Notice } from "../errors.ts";
import { noticeOfDays } from "../series/findings.ts";
import type { Series } from "../series/series.ts";
import { toDaily } from "./daily.ts";
import { readStamps } from "./dates.ts";
import { readGrid } from "./formats.ts";
import { cellAt, type Grid, quoted, type Row } from "./grid.ts";
import { headingOf } from "./headers.ts";
import { fromIntraday, isIntraday } from "./intraday.ts";
import { withKind } from "./kind.ts";
import { layoutOf, numericColumns } from "./layout.ts";
import { decimalMarks, readNumber } from "./numbers.ts";
import { observe } from "./observations.ts";
import { recogniseBars } from "./ohlc.ts";
import { checkFileOptions, option, type ReadOptions } from "./options.ts";
import { lookalikeNotices, nameParts, type Part, partsOf } from "./symbols.ts";
import { findTables, type Table } from "./table.ts";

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
const BARS_COMPARED = 500;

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
  const barsOf = (columns: readonly number[]) => {
    const marks = columns.map((column) => markOf(column));
    const bars = rows
      .slice(0, BARS_COMPARED)
      .map((row) => columns.map((column, i) => readNumber(cellAt(row, column), marks[i]) ?? NaN))
      .filter((bar) => bar.every((price) => price > 0));
    const timeOf = (i: number) => stamps.days[i] * 1440 + stamps.minutes[i];
    return recogniseBars(
      timeOf(0) > timeOf(Math.min(rows.length, BARS_COMPARED) - 1) ? bars.reverse() : bars,
      titles !== null,
    );
  };
  const layout = layoutOf(table, { options, numeric, sideBySide, recogniseBars: barsOf, notices });
  return partsOf({ ...table, stamps, markOf }, layout);
}

function readPart(symbol: string, part: Part, grid: Grid, options: ReadOptions, notices: Notice[]) {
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
  const { used, ...data } = intraday
    ? fromIntraday(observations, exchange, { ...options, timeZone }, notices)
    : toDaily(observations, timeZone ?? exchange?.timeZone, notices);
  checkLimit(`The number of days of ${symbol}`, data.days.length, options.limits.days);

  const { logReturn, adjustedClose } = group.columns;
  const inPercent =
    logReturn !== undefined && `${table.titles?.[logReturn]}${cellAt(used[0], logReturn)}`.includes("%");
  const series = withKind({ symbol, ...data }, options.kind ?? "PRICE", inPercent, notices);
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
  const grid = await readGrid(bytes, options, notices);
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
