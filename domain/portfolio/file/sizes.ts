import type { Notice } from "../../errors.ts";
import { type Cell, cellAt, faultAt, type Grid, quoted, type Row } from "../../ingest/grid.ts";
import { readAnyNumber } from "../../ingest/numbers.ts";
import { DECIMAL_MARKS, type DecimalMark, option } from "../../ingest/options.ts";
import { type Column, type Columns, isSizeRole } from "./columns.ts";
import type { PositionRole } from "./words.ts";

// The reader of market data guesses a decimal mark from how prices behave: 998 beside 1.002 is a thousand. Sizes have
// no such order, since 998 shares may well stand beside 1.002 units of a fund, so their mark is settled here.

interface Placed {
  readonly row: Row;
  readonly cell: Cell;
}

const readings = ({ cell }: Placed) => DECIMAL_MARKS.map((mark) => readAnyNumber(cell, mark));

/** The first cell that is a number under each mark alone. */
function evidenceIn(cells: readonly Placed[]): Partial<Record<DecimalMark, Placed>> {
  const evidence: Partial<Record<DecimalMark, Placed>> = {};
  for (const placed of cells) {
    const [point, comma] = readings(placed);
    if ((point === null) !== (comma === null)) evidence[comma === null ? "POINT" : "COMMA"] ??= placed;
  }
  return evidence;
}

/** From the sizes where they settle it, else from the other numbers, else from the file's separator and language. */
export function decimalMarkOf(grid: Grid, rows: readonly Row[], columns: Columns, notices: Notice[]): DecimalMark {
  const sizeColumns = (Object.entries(columns.roles) as [PositionRole, Column][]).filter(
    ([role]) => isSizeRole(role) || role === "multiplier",
  );
  const sizes = rows.flatMap((row) => sizeColumns.map(([, { index }]) => ({ row, cell: cellAt(row, index) })));
  const { POINT, COMMA } = evidenceIn(sizes);
  if (POINT && COMMA) {
    const fault = `${quoted(COMMA.cell)} has another decimal mark than ${quoted(POINT.cell)} on line ${POINT.row.line}.`;
    throw faultAt(COMMA.row, "MIXED_NUMBERS", `${fault} Write all numbers in one way.`);
  }
  const doubtful = sizes.find((placed) => new Set(readings(placed)).size > 1);
  if (POINT || COMMA || !doubtful) return COMMA ? "COMMA" : "POINT";

  const symbols = columns.roles.symbol?.index;
  const others = evidenceIn(
    rows.flatMap((row) => row.cells.flatMap((cell, i) => (i === symbols ? [] : { row, cell }))),
  );
  if (!others.POINT !== !others.COMMA) return others.POINT ? "POINT" : "COMMA";
  const [point, comma] = readings(doubtful);
  if (grid.separator === "," && !columns.isForeign) {
    const message =
      `${quoted(doubtful.cell)} on line ${doubtful.row.line} was read as ${point}, as is usual in a file with commas ` +
      `between its cells. For ${comma}, set ${option("decimalMark")} to COMMA.`;
    notices.push({ code: "DECIMAL_MARK_ASSUMED", message });
    return "POINT";
  }
  throw faultAt(
    doubtful.row,
    "AMBIGUOUS_NUMBERS",
    `${quoted(doubtful.cell)} may be ${point} or ${comma}, and no other number settles which. ` +
      `Set ${option("decimalMark")} to POINT for the first, or COMMA for the second.`,
  );
}

/** Null where the cell is empty, or holds a dash or the like. A spreadsheet's error is not taken for an empty cell. */
export function sizeAt(row: Row, column: Column | undefined, mark: DecimalMark): number | null {
  if (!column) return null;
  const cell = cellAt(row, column.index);
  const size = /%|^#/.test(String(cell)) ? null : readAnyNumber(cell, mark);
  if (size !== null) return Number.isNaN(size) ? null : size;
  throw faultAt(row, "BAD_SIZE", `${quoted(cell)} under ${quoted(column.title)} is not a plain number.`);
}
