import { checkLimit } from "../../checks.ts";
import { DomainError, type Notice } from "../../errors.ts";
import { readGrid } from "../../ingest/formats.ts";
import { type Cell, faultAt, type Grid, quoted, type Row } from "../../ingest/grid.ts";
import { counted, firstFew } from "../../series/findings.ts";
import { MAX_TAGS } from "../check-position.ts";
import { formatSize } from "../money.ts";
import { type Columns, columnsOf, headerScore, noHeader } from "./columns.ts";
import { type Entry, withoutRepeats } from "./lots.ts";
import type { ReadPositionsOptions } from "./options.ts";
import { isTotal, remarkOf, signsOf } from "./other-rows.ts";
import { type FilePosition, type PositionTable, positionOf } from "./position.ts";
import { NO_SECTION, sectionBelow } from "./sections.ts";
import { decimalMarkOf } from "./sizes.ts";
import { OF_TRADES } from "./words.ts";

export interface PositionFile {
  /** Not yet checked: that is for `resolvePositions`, with each row named by its line. */
  readonly positions: readonly FilePosition[];
  /** How the file was read, and each row that was left out. */
  readonly notices: readonly Notice[];
}

/** A header, with the rows down to the next. */
interface Part {
  readonly header: Row;
  readonly rows: Row[];
}

/** Room for a heading and a total to each position. */
const ROWS_PER_POSITION = 3;
const TITLE_ROWS = 100;
const SCALED = /\bin (thousands|millions)\b|\b000s\b|['’]000\)/i;

const sameHeader = (a: Row, b: Row) => String(a.cells) === String(b.cells);

function partsOf({ rows }: Grid, options: ReadPositionsOptions): { titles: Row[]; parts: Part[] } {
  const titles: Row[] = [];
  const parts: Part[] = [];
  // Where the user names columns by number, any row of words would pass for a header, so only its repeats count.
  const byNumber = /^\d+$/.test(options.symbolColumn ?? "");
  for (const row of rows) {
    const mayHead = !byNumber || parts.length === 0 || sameHeader(row, parts[0].header);
    if (mayHead && headerScore(row.cells, options) > 0) parts.push({ header: row, rows: [] });
    else (parts.at(-1)?.rows ?? titles).push(row);
  }
  if (parts.length === 0) throw noHeader(rows);
  return { titles, parts };
}

/** More cells than headers mean that an unquoted 1,000 was split in two, which would read as 1. */
function checkWidth(row: Row, { header }: Columns, endsAlike: boolean): void {
  const width = header.cells.length;
  // An empty last cell may be what was pushed out.
  const isSplit = row.cells.length > width && /\d\n\d{3}\b/.test(row.cells.join("\n")) && !endsAlike;
  const extra = row.cells.slice(width).find((cell) => cell !== "" || isSplit);
  if (extra === undefined) return;
  throw faultAt(
    row,
    "RAGGED_ROW",
    `there are ${row.cells.length} cells under ${counted(width, "header")}. Put quotes around a cell that holds the separator.`,
  );
}

function columnNotice({ roles, tags }: Columns): Notice {
  const read = Object.entries(roles).filter(([role]) => !["price", "type", "strike", "coupon"].includes(role));
  const kept = tags.slice(0, MAX_TAGS).map(({ title }) => quoted(title));
  const message =
    `Columns read: ${read.map(([role, { title }]) => `${quoted(title)} as ${role}`).join(", ")}.` +
    (kept.length > 0 ? ` Tags: ${kept.join(", ")}.` : "") +
    (tags.length > MAX_TAGS ? ` No more than ${MAX_TAGS} tags are kept.` : "");
  return { code: "COLUMNS_READ", message };
}

function rowNotices(positions: readonly FilePosition[], skipped: readonly Row[]): Notice[] {
  const noticeOf = (code: Notice["code"], items: readonly unknown[], message: string): Notice[] =>
    items.length > 0 ? [{ code, message }] : [];
  const linesOf = (some: readonly FilePosition[]) =>
    firstFew(some, ({ line, input }) => `line ${line} (${input.symbol})`);
  const cash = positions.filter(({ instrument }) => instrument === "cash");
  const twice = positions.filter(({ statedValue }) => statedValue);
  const bonds = positions.filter(
    ({ instrument, input }) => instrument === "bond" && input.quantity && !input.multiplier,
  );
  const textOf = ({ line, cells }: Row) => `line ${line} (${quoted(cells.find((cell) => cell !== "") ?? "")})`;
  return [
    ...noticeOf("ROWS_LEFT_OUT", skipped, `Left out as titles, totals or notes: ${skipped.map(textOf).join(", ")}.`),
    ...noticeOf(
      "READ_AS_CASH",
      cash,
      `Read as cash: ${firstFew(cash, ({ line, input }) => `line ${line} (${input.currency} ${formatSize(input.quantity ?? 0)})`)}.`,
    ),
    ...noticeOf(
      "MARKET_VALUE_NOT_USED",
      twice,
      `A market value beside a quantity or a DV01 is not used, as on ${linesOf(twice)}: the stored prices give the value.`,
    ),
    ...noticeOf(
      "BOND_AS_PRICE",
      bonds,
      `Bonds are not priced in full: ${linesOf(bonds)} counts as quantity times price, as a fund does. ` +
        "For a face amount priced in percent of par, give a multiplier of 0.01, or else a DV01 on a yield.",
    ),
  ];
}

/** The reader of lists of positions, as brokers and spreadsheets write them. What it cannot be sure of, it refuses. */
export async function readPositions(bytes: Uint8Array, options: ReadPositionsOptions): Promise<PositionFile> {
  const { limits, encoding, sheet, currency } = options;
  checkLimit("The size of the file in bytes", bytes.length, limits.uploadBytes);
  const notices: Notice[] = [];
  const scoreHeader = (cells: readonly Cell[]) => headerScore(cells, options);
  const grid = await readGrid(bytes, { limits, encoding, sheet, scoreHeader }, notices);
  checkLimit("The number of rows of the file", grid.rows.length, ROWS_PER_POSITION * limits.positions + TITLE_ROWS);
  const { titles, parts } = partsOf(grid, options);
  const scaled = grid.rows.find(({ cells }) => cells.some((cell) => SCALED.test(String(cell))));
  if (scaled) throw faultAt(scaled, "SCALED_SIZES", "the sizes are in thousands or millions. Write them in full.");

  const entries: Entry[] = [];
  const skipped = [...titles];
  const lastTitle = titles.at(-1)?.cells.find((cell) => cell !== "") ?? "";
  let section = sectionBelow(NO_SECTION, lastTitle, "none");
  for (const [i, { header, rows }] of parts.entries()) {
    if (i > 0 && header.cells.some((cell) => OF_TRADES.test(String(cell))) && !sameHeader(header, parts[0].header)) {
      notices.push({ code: "ROWS_LEFT_OUT", message: `The list of trades from line ${header.line} was left out.` });
      continue;
    }
    const columns = columnsOf(header, rows, options);
    const mark = options.decimalMark ?? decimalMarkOf(grid, rows, columns, notices);
    notices.push(columnNotice(columns));
    // Some programs end every row but the header with a separator.
    const endsAlike = !rows.some(({ cells }) => cells.length === header.cells.length);
    const all: Row[] = [];
    let sinceTotal: Row[] = [];
    for (const row of rows) {
      const table: PositionTable = { ...columns, mark, currency, section };
      const endsSection = isTotal(row, table, [sinceTotal, all]);
      const remark = endsSection ? "" : remarkOf(row, table);
      if (remark !== null) {
        skipped.push(row);
        section = sectionBelow(section, remark, signsOf(sinceTotal, table));
        sinceTotal = [];
        continue;
      }
      checkWidth(row, columns, endsAlike);
      entries.push({ row, position: positionOf(row, table) });
      all.push(row);
      sinceTotal.push(row);
    }
  }
  const { positions, notices: ofRepeats } = withoutRepeats(entries);
  notices.push(...ofRepeats);
  if (positions.length === 0) throw new DomainError("NO_DATA", "The file has a header, but no positions under it.");
  checkLimit("The number of positions", positions.length, limits.positions);
  const distinct = new Map([...notices, ...rowNotices(positions, skipped)].map((notice) => [notice.message, notice]));
  return { positions, notices: [...distinct.values()] };
}
