import { type Cell, cellAt, type Row } from "../../ingest/grid.ts";
import { isNumber, readAnyNumber } from "../../ingest/numbers.ts";
import { sum } from "../../numerics/statistics.ts";
import { cashLabelOf, type PositionTable, textAt } from "./position.ts";
import { instrumentOf, SIZE_ROLES, type SizeRole, sideOf, totalLabelOf } from "./words.ts";

// The rows under a header that are no positions: totals, headings and notes.

const BLOOMBERG_TICKER = / (equity|index|comdty|curncy)$/i;

function figureAt(row: Row, table: PositionTable, role: SizeRole): number {
  const column = table.roles[role];
  return (column && readAnyNumber(cellAt(row, column.index), table.mark)) ?? NaN;
}

const rolesWithFigures = (row: Row, table: PositionTable) =>
  SIZE_ROLES.filter((role) => !Number.isNaN(figureAt(row, table, role)));

/** Whether `given` is the `total` of `count` figures, to the rounding of each. */
export const isRoundedSum = (given: number, total: number, count: number): boolean =>
  Math.abs(total - given) <= Math.min(0.5 * count, 1e-3 * Math.abs(given));

/** Whether each size in the row is the sum of the same column of `parts`. */
function addsUp(row: Row, parts: readonly Row[], table: PositionTable): boolean {
  const matches = (role: SizeRole) => {
    const total = sum(parts.map((part) => figureAt(part, table, role) || 0));
    return isRoundedSum(figureAt(row, table, role), total, parts.length);
  };
  return parts.length > 0 && rolesWithFigures(row, table).every(matches);
}

/** `runs` are the lists of rows that a total here could be the sum of. */
export function isTotal(row: Row, table: PositionTable, runs: readonly (readonly Row[])[]): boolean {
  const symbol = textAt(row, table, "symbol");
  const isSum = (least: number) => runs.some((parts) => parts.length >= least && addsUp(row, parts, table));
  if (symbol !== "") {
    const label = totalLabelOf(symbol);
    // No sum has a price, and the oil company does.
    if (label === null || isNumber(textAt(row, table, "price"))) return false;
    return label === "sure" || isSum(1) || (symbol.includes(" ") && Number.isNaN(figureAt(row, table, "quantity")));
  }
  if (row.cells.some((cell) => totalLabelOf(cell) === "sure")) return true;
  if (row.cells.some(totalLabelOf)) return isSum(1) || Number.isNaN(figureAt(row, table, "quantity"));
  // Without a label, a quantity of a currency is cash even where it happens to equal the sum above.
  const isCash =
    cashLabelOf(row, table) !== undefined || (textAt(row, table, "currency") && textAt(row, table, "quantity"));
  return !isCash && rolesWithFigures(row, table).length > 0 && isSum(1);
}

/** The text of a row that is a heading or a note. A lone ticker is neither: it is a position that lacks its size. */
export function remarkOf(row: Row, table: PositionTable): Cell | null {
  if (rolesWithFigures(row, table).length > 0) return null;
  const filled = row.cells.filter((cell) => cell !== "");
  const [first] = filled;
  const symbol = textAt(row, table, "symbol");
  const isHeading = instrumentOf(first) !== null || (sideOf(first) !== null && String(first).length > 3);
  if (filled.length === 1 && isHeading) return first;
  if (symbol === "") {
    // Text where a size belongs is for `positionOf` to refuse.
    return filled.length > 1 && SIZE_ROLES.some((role) => textAt(row, table, role)) ? null : first;
  }
  const isNote = /^[#*]|:$|(\S+\s+){3}/.test(symbol);
  const isPhrase = /\S\s+\S/.test(symbol) && /\p{Ll}/u.test(symbol) && !BLOOMBERG_TICKER.test(symbol);
  return isNote || (isPhrase && filled.length === 1) ? first : null;
}

/** Whether some rows write their shorts with a sign. */
export function signsOf(rows: readonly Row[], table: PositionTable): "none" | "signed" | "unsigned" {
  if (rows.length === 0) return "none";
  return rows.every((row) => SIZE_ROLES.some((role) => figureAt(row, table, role) < 0)) ? "signed" : "unsigned";
}
