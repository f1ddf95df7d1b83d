import { checkLimit } from "../checks.ts";
import { DomainError, type Notice } from "../errors.ts";
import { counted, firstFew } from "../series/findings.ts";
import { isBareNumber, isWrittenDate, readClock, readWrittenDate } from "./date-text.ts";
import {
  type Cell,
  cellAt,
  commonest,
  faultAt,
  folded,
  type Grid,
  maxCells,
  quoted,
  type Row,
  sampleOf,
} from "./grid.ts";
import { headingOf, sameTitle } from "./headers.ts";
import { isMissing, isNumber } from "./numbers.ts";
import { option, type ReadOptions } from "./options.ts";

/** A column of dates with the columns that go by it. Bloomberg sets several of these side by side. */
export interface Table {
  /** One for each column of the grid; null where the file has no header. */
  readonly titles: readonly string[] | null;
  /** The other rows above the data, nearest first. */
  readonly above: readonly Row[];
  /** Each has a date. */
  readonly rows: readonly Row[];
  readonly date: number;
  readonly time?: number;
  /** The rest of its columns. */
  readonly columns: readonly number[];
}

const MAX_COLUMNS = 20_000;
/** How far down a header is looked for. */
const MAX_TITLE_ROWS = 500;
const COMPACT_DATE = /^(19|20)\d\d(0[1-9]|1[0-2])[0-3]\d(\.0)?$/;
const SUMMARY =
  /:|^#|^(grand )?(total|sum|gesamt|som|average|avg|mean|median|mittel|moyenne|media|min|max|high|low|count|std|razem|итог|合计|合計)/;

const hasDate = (row: Row | undefined, column: number) => isWrittenDate(cellAt(row, column));
const isText = (cell: Cell) => !isNumber(cell) && !isMissing(cell);
const isDateTitle = (cell: Cell) => ["date", "time"].includes(headingOf(cell)?.role ?? "");
const hasNumber = ({ cells }: Row, date: number) => cells.some((cell, i) => i !== date && isNumber(cell));

/** The columns that a user's `name` means: by header, or else by position. */
export function columnsNamed(name: string, titles: readonly Cell[], width: number): number[] {
  const matching = (same: (title: Cell) => boolean) => titles.flatMap((title, i) => (same(title) ? [i] : []));
  const found = [matching((title) => title === name), matching((title) => sameTitle(title, name))].find(
    ({ length }) => length,
  );
  if (found) return found;
  if (/^[1-9]\d*$/.test(name) && Number(name) <= width) return [Number(name) - 1];
  const known = titles
    .filter((title) => title !== "")
    .slice(0, 12)
    .map(quoted)
    .join(", ");
  throw new DomainError(
    "NO_SUCH_COLUMN",
    `The file has no column ${quoted(name)}. Give ${known && `one of ${known}, or `}a position from 1 to ${width}.`,
  );
}

/** Whether the first cells are whole numbers that only rise or only fall, as prices do not. */
function runsLikeDates(rows: readonly Row[]): boolean {
  const values = rows
    .map((row) => cellAt(row, 0))
    .filter(isNumber)
    .map(Number);
  const directions = new Set(values.slice(1).map((value, i) => Math.sign(value - values[i])));
  return values.every(Number.isInteger) && !(directions.has(1) && directions.has(-1));
}

function dateColumnsOf({ rows }: Grid, width: number, given?: string | null): number[] {
  const top = rows.slice(0, MAX_TITLE_ROWS);
  if (given != null) {
    const header = top.find(({ cells }) => cells.some((cell) => sameTitle(cell, given))) ?? top[0];
    return columnsNamed(given, header.cells.filter(isText).length > 0 ? header.cells : [], width);
  }
  const sample = [...new Set([...top.slice(0, 30), ...sampleOf(rows, 60)])];
  const candidates = Array.from({ length: width }, (_, column) => {
    const cells = sample.map((row) => cellAt(row, column));
    const dates = cells.filter((cell) => readWrittenDate(cell));
    const written = dates.filter((cell) => !isBareNumber(cell));
    const title = cells.find(isDateTitle) ?? "";
    // A bare number is taken for a date only under such a header, in a first column that has none, or as 20200131.
    const untitled = column === 0 && !cells.some((cell) => headingOf(cell)) && runsLikeDates(top.slice(0, 30));
    const compact = dates.filter((cell) => COMPACT_DATE.test(String(cell))).length;
    const isCompact = compact >= Math.max(5, 0.9 * cells.filter(isNumber).length);
    const count = title !== "" || isCompact || (untitled && written.length === 0) ? dates.length : written.length;
    const heading = headingOf(title);
    const isSure = heading?.role === "date" && !heading.owner;
    const rank = isSure
      ? heading.rank
      : (written.length > 0 ? 1_000 : isCompact && !heading ? 1_500 : 2_000) + (heading ? 0 : 1);
    return { column, count, title, rank, isWritten: written.length > 0, varies: new Set(dates).size > 1 };
  }).filter(({ count }) => count > 0);
  const most = Math.max(...candidates.map(({ count }) => count));
  const [best] = candidates.filter(({ count }) => count >= most / 4).sort((a, b) => a.rank - b.rank);
  if (!best) {
    throw rows.some(({ cells }) => cells.some(isNumber))
      ? new DomainError(
          "NO_DATES",
          `No column holds dates; line ${rows[rows.length - 1].line} is ${quoted(rows[rows.length - 1].cells.join(" | "))}. ` +
            `Each row needs a whole date, such as 2020-01-31. If it has one, set ${option("dateColumn")}.`,
        )
      : new DomainError(
          "NO_DATA",
          `The file has no rows of data. It starts with ${quoted(rows[0].cells.join(" | "))}.`,
        );
  }
  const stem = (title: Cell) =>
    String(title)
      .replace(/[._ ]?\d+$/, "")
      .toLowerCase();
  const alike = candidates.filter(
    (each) =>
      each === best || (each.varies && stem(each.title) === stem(best.title) && each.isWritten === best.isWritten),
  );
  return alike.map(({ column }) => column).filter((column, i, all) => column !== all[i - 1] + 1);
}

/** Of the rows above the data, the one with the most known headers; else the nearest that names most of the values. */
function headerAmong(above: readonly Row[], date: number, values: readonly number[]): Row | undefined {
  const scoreOf = (row: Row) => {
    const named = values.map((column) => cellAt(row, column)).filter((cell) => cell !== "");
    const known = named.filter((cell) => headingOf(cell)).length;
    const dated = isDateTitle(cellAt(row, date)) && named.length > 0;
    const isHeader = !hasDate(row, date) && (dated || known > 0 || 2 * named.filter(isText).length > values.length);
    return isHeader ? 1 + known + (dated ? 1 : 0) + (dated && known > 0 ? values.length : 0) : 0;
  };
  const scores = above.map(scoreOf);
  return above[scores.indexOf(Math.max(1, ...scores))];
}

/** The dated rows. Notes among them and a summary below them are skipped; numbers without a date are refused. */
function datedRows(
  body: readonly Row[],
  date: number,
  columns: readonly number[],
  header: Row | undefined,
  skipped: Set<Row>,
) {
  const rows: Row[] = [];
  const last = body.findLast((row) => hasDate(row, date))?.line ?? 0;
  for (const row of body) {
    if (hasDate(row, date)) {
      rows.push(row);
      continue;
    }
    const label = cellAt(row, date);
    // Beside a header that is repeated, an index column goes on counting.
    const isRepeat = header?.cells.every((title, i) => title === cellAt(row, i) || (i === 0 && date > 0));
    const hasValues = !isRepeat && columns.some((column) => isNumber(cellAt(row, column)));
    if (hasValues) {
      // Nasdaq puts the day's running quote first, with its time for a date.
      const isSummary =
        /^\d\d:\d\d$/.test(`${label}`) ||
        label === "" ||
        row.cells.some((cell) => /^\D/.test(`${cell}`) && SUMMARY.test(folded(`${cell}`)));
      if (!(isSummary && (row.line > last || rows.length === 0)) && !String(row.cells[0]).startsWith("#")) {
        const fault = label === "" ? "there are values but no date" : `${quoted(label)} is not a date`;
        throw faultAt(row, "BAD_DATE", `${fault}. Correct it, or remove the line.`);
      }
    }
    const isNote = label !== "" || columns.some((column) => !isMissing(cellAt(row, column)));
    if (hasValues || (rows.length > 0 && isNote)) skipped.add(row);
  }
  return rows;
}

function timeColumnOf({ titles, rows, date, columns }: Table): number | undefined {
  const sample = sampleOf(rows, 20);
  return columns.find((column) => {
    const isTitled = headingOf(titles?.[column] ?? "")?.role === "time";
    const isClock = (cell: Cell) => !Number.isNaN(readClock(cell)) && (isTitled || String(cell).includes(":"));
    return (isTitled || column === date + 1) && sample.some((row) => isClock(cellAt(row, column)));
  });
}

/** A cell too many shifts the rest, as an unquoted 1,234.5 does in a comma-separated file. */
function checkWidths({ titles, rows }: Table): void {
  const width = titles?.length ?? commonest(rows.map(({ cells }) => cells.length)) ?? 0;
  const wide = rows.find(({ cells }) => cells.length > width && cells.slice(width).some((cell) => cell !== ""));
  if (!wide) return;
  throw faultAt(
    wide,
    "RAGGED_ROW",
    `there are ${wide.cells.length} cells, but ${titles ? "the header has" : "other lines have"} ${width}. ` +
      "If the separator also stands inside a number or a date, put that in quotes.",
  );
}

export function findTables(grid: Grid, options: ReadOptions, notices: Notice[]): Table[] {
  if (grid.rows.length === 0) throw new DomainError("NO_DATA", "The file is empty, or has no table in it.");
  const lengths = grid.rows.map(({ cells }) => cells.length);
  const width = checkLimit(
    "The number of columns",
    lengths.reduce((a, b) => Math.max(a, b)),
    MAX_COLUMNS,
  );
  // Twice the bound, so that a long title with separators in it does no harm.
  checkLimit("The number of rows times columns", width * lengths.length, 2 * maxCells(options.limits));
  const dates = dateColumnsOf(grid, width, options.dateColumn);
  checkLimit("The number of tables side by side", dates.length, options.limits.symbols);
  const skipped = new Set<Row>();
  const tables = dates.map((date, i): Table => {
    const [from, to] = [i === 0 ? 0 : date, dates[i + 1] ?? width];
    const columns = Array.from({ length: to - from }, (_, offset) => from + offset).filter((column) => column !== date);
    const isData = (row: Row) => hasDate(row, date) && hasNumber(row, date);
    const run = grid.rows.findIndex((row, at) => isData(row) && hasDate(grid.rows[at + 1], date));
    const first = run < 0 ? grid.rows.findLastIndex((row) => hasDate(row, date)) : run;
    if (first < 0)
      throw new DomainError("NO_DATES", `Column ${date + 1} holds no dates. Choose another ${option("dateColumn")}.`);
    const above = grid.rows.slice(0, Math.min(first, MAX_TITLE_ROWS)).reverse();
    const sample = [grid.rows[first], ...sampleOf(grid.rows.slice(first), 20)];
    const values = columns.filter((column) =>
      sample.some((row) => !isText(cellAt(row, column)) && cellAt(row, column) !== ""),
    );
    const header = headerAmong(above, date, values);
    const rows = datedRows(grid.rows.slice(header ? grid.rows.indexOf(header) + 1 : 0), date, columns, header, skipped);
    let titles = header?.cells.map(String) ?? null;
    // R leaves out the header of its row names.
    const lacksFirst = titles?.length === grid.rows[first].cells.length - 1 && grid.rows[first].cells.at(-1) !== "";
    if (
      titles &&
      lacksFirst &&
      (date === 0 ? headingOf(titles[0])?.role !== "date" && grid.separator !== "," : isDateTitle(titles[date - 1]))
    ) {
      titles = ["", ...titles];
    }
    const table = { titles, above: above.filter((row) => row !== header && !hasDate(row, date)), rows, date, columns };
    if (grid.separator) checkWidths(table);
    const time = timeColumnOf(table);
    return { ...table, time, columns: columns.filter((column) => column !== time) };
  });
  if (skipped.size > 0) {
    const list = firstFew(
      [...skipped],
      ({ line, cells }) => `${line} (${quoted(cells.filter((cell) => cell !== "").join(" "))})`,
    );
    notices.push({
      code: "LINES_SKIPPED",
      message: `Skipped ${counted(skipped.size, "line")} without a date: ${list}.`,
    });
  }
  return tables;
}
