import { zipSync } from "fflate";
import readXlsxFile from "read-excel-file/universal";
import { checkLimit } from "../checks.ts";
import { DomainError, type Notice } from "../errors.ts";
import { firstFew } from "../series/findings.ts";
import { readWrittenDate } from "./date-text.ts";
import { type Cell, type Grid, isBlank, maxCells, quoted, type Row } from "./grid.ts";
import { isNumber } from "./numbers.ts";
import { option, type ReadOptions } from "./options.ts";

/** The library fills in every empty cell up to the furthest one, so a tiny file could ask for billions. */
function cellsSpanned(xml: string): number {
  let [lastRow, rows, columns] = [0, 0, 1];
  for (const [tag, name] of xml.matchAll(/<(?:\w+:)?(c|row)\s[^<>]*>/g)) {
    const address = /[\s:]r\s*=\s*["']([^"']*)/.exec(tag)?.[1] ?? "0";
    const [, letters, digits] = /^([A-Z]*)(\d+)$/.exec(address) ?? [];
    if (digits === undefined) throw new Error(`${address} is not the address of a cell`);
    lastRow = Math.max(lastRow, Number(digits));
    if (name === "row" || tag.endsWith("/>")) continue;
    rows = lastRow;
    columns = Math.max(
      columns,
      [...letters].reduce((number, letter) => 26 * number + letter.charCodeAt(0) - 64, 0),
    );
  }
  return Math.max(4 * lastRow, rows * columns);
}

function cellOf(value: unknown): Cell {
  if (!(value instanceof Date)) return typeof value === "number" ? value : String(value ?? "").trim();
  // A spreadsheet's times are fractions of a day, and belong to no zone.
  const time = new Date(Math.round(value.getTime() / 1000) * 1000);
  return Number.isNaN(time.getTime()) ? "(bad date)" : time.toISOString().slice(0, 19).replace("T00:00:00", "");
}

const isDated = ({ cells }: Row) => cells.some(isNumber) && cells.some((cell) => readWrittenDate(cell));

export async function readWorkbook(
  files: Map<string, Uint8Array>,
  options: ReadOptions,
  notices: Notice[],
): Promise<Grid> {
  const parts = [...files].filter(([name]) => /\.(xml|rels)$/.test(name));
  let sheets: { name: string; rows: Row[] }[];
  try {
    const cells = parts.reduce((total, [, bytes]) => total + cellsSpanned(new TextDecoder().decode(bytes)), 0);
    checkLimit("The number of cells that the sheets span", cells, maxCells(options.limits));
    // Packed again without compression, so that the library reads just what was measured here.
    const archive = zipSync(Object.fromEntries(parts), { level: 0, mtime: "2000-01-02" });
    sheets = (await readXlsxFile(archive.slice().buffer)).map(({ sheet, data }) => ({
      name: sheet,
      rows: data.map((row, i) => ({ line: i + 1, cells: row.map(cellOf) })).filter((row) => !isBlank(row)),
    }));
  } catch (error) {
    if (error instanceof DomainError) throw error;
    throw new DomainError("BAD_WORKBOOK", "The workbook cannot be read. Save it again as .xlsx, or as CSV.");
  }
  const names = (list: typeof sheets) => firstFew(list, ({ name }) => quoted(name));
  if (options.sheet != null) {
    const sheet = sheets.find(({ name }) => name.toLowerCase() === options.sheet?.toLowerCase());
    if (sheet) return { rows: sheet.rows };
    throw new DomainError(
      "NO_SUCH_SHEET",
      `There is no sheet ${quoted(options.sheet)}. The workbook has ${names(sheets)}.`,
    );
  }
  // A sheet of notes may hold a date or two.
  const { scoreHeader } = options;
  const counts = sheets.map(({ rows }) =>
    scoreHeader ? Number(rows.some(({ cells }) => scoreHeader(cells) > 0)) : rows.filter(isDated).length,
  );
  const least = Math.min(3, Math.max(1, ...counts));
  const [chosen, ...others] = sheets.filter((_, i) => counts[i] >= least);
  if (others.length > 0) {
    const message = `Only the sheet ${quoted(chosen.name)} was read. For ${names(others)}, set ${option("sheet")}.`;
    notices.push({ code: "OTHER_SHEETS", message });
  }
  return { rows: (chosen ?? sheets[0])?.rows ?? [] };
}
