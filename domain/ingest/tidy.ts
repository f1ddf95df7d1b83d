import type { Notice } from "../errors.ts";
import { withDatastreamHeader } from "./datastream.ts";
import { readWrittenDate } from "./date-text.ts";
import { cellAt, type Grid, quoted, type Row } from "./grid.ts";
import type { ReadOptions } from "./options.ts";
import { withPlainDates } from "./periods.ts";

const TITLE_ROWS = 50;

/** pandas heads columns that have no names 0, 1, 2 and so on. */
function withoutColumnNumbers(grid: Grid): Grid {
  const cells = grid.rows[0]?.cells.filter((cell) => cell !== "") ?? [];
  const counts = cells.length >= 4 && cells.every((cell, i) => String(cell) === String(i));
  return counts ? { ...grid, rows: grid.rows.slice(1) } : grid;
}

/**
 * Kenneth French's files set several tables below each other, each under a title and the same header. A later one
 * starts its dates again, or has years for dates. Where the dates go on instead, it is one table in several parts.
 */
function firstTable(grid: Grid, notices: Notice[]): Grid {
  const { rows } = grid;
  const isTitle = ({ cells }: Row) => cells[0] !== "" && cells.every((cell, i) => i === 0 || cell === "");
  const top = rows.slice(0, TITLE_ROWS).map(({ cells }) => cells.join());
  const next = rows.findIndex((row, at) => {
    if (!isTitle(row) || at + 2 >= rows.length || isTitle(rows[at + 1])) return false;
    const header = top.indexOf(rows[at + 1].cells.join());
    if (header < 0 || header >= at || readWrittenDate(cellAt(rows[header], 0))) return false;
    const [first, again] = [cellAt(rows[header + 1], 0), cellAt(rows[at + 2], 0)];
    return readWrittenDate(first) !== null && (again === first || /^(19|20)\d\d$/.test(String(again)));
  });
  if (next < 0) return grid;
  const { line, cells } = rows[next];
  const message = `Only the first table was read. Another starts on line ${line}, under ${quoted(cells[0])}: to read it, save it alone.`;
  notices.push({ code: "OTHER_TABLES", message });
  return { ...grid, rows: rows.slice(0, next) };
}

/** Rewrites what some publishers do to a whole file, so that what is left is a header over dated rows. */
export function tidy(grid: Grid, options: ReadOptions, notices: Notice[]): Grid {
  return withPlainDates(firstTable(withDatastreamHeader(withoutColumnNumbers(grid)), notices), options, notices);
}
