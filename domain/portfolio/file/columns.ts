import { DomainError } from "../../errors.ts";
import { type Cell, cellAt, faultAt, quoted, type Row } from "../../ingest/grid.ts";
import { sameTitle } from "../../ingest/headers.ts";
import { isNumber } from "../../ingest/numbers.ts";
import { option } from "../../ingest/options.ts";
import type { Currency } from "../../series/currency.ts";
import { MAX_TAG_LENGTH } from "../check-position.ts";
import type { ReadPositionsOptions } from "./options.ts";
import {
  currenciesIn,
  FIGURE,
  headerOf,
  isScaled,
  type PositionHeader,
  type PositionRole,
  SIZE_ROLES,
  sideOf,
} from "./words.ts";

export interface Column {
  readonly index: number;
  readonly title: string;
  /** The currencies that its header allows. Empty where it names none. */
  readonly currencies: readonly Currency[];
}

/** What the columns under one header row hold. */
export interface Columns {
  readonly header: Row;
  readonly roles: Partial<Record<PositionRole, Column>>;
  readonly tags: readonly Column[];
  readonly isForeign: boolean;
}

const NAMED = { symbol: "symbolColumn", quantity: "quantityColumn", value: "valueColumn" } as const;

export const isSizeRole = (role: PositionRole) => SIZE_ROLES.some((each) => each === role);

function namedIndex(cells: readonly Cell[], name: string): number {
  const index = cells.findIndex((cell) => sameTitle(cell, name));
  return index < 0 && /^\d+$/.test(name) && Number(name) <= cells.length ? Number(name) - 1 : index;
}

/** The header of each cell, with those that the user named put first in their roles. */
function headersOf(cells: readonly Cell[], options: ReadPositionsOptions): (PositionHeader | null)[] {
  const headers = cells.map(headerOf);
  for (const role of Object.keys(NAMED) as (keyof typeof NAMED)[]) {
    const name = options[NAMED[role]];
    const index = name == null ? -1 : namedIndex(cells, name);
    if (index < 0) continue;
    // To name the column of values is to say that they are in the book's currency, unless its header says otherwise.
    const unit = `${headers[index]?.unit ?? ""} base`;
    headers[index] = { role, rank: -1, isForeign: headers[index]?.isForeign ?? false, unit };
  }
  return headers;
}

/** How many roles a row names. It is 0 unless the row could head positions: a symbol and a size, and no number. */
export function headerScore(cells: readonly Cell[], options: ReadPositionsOptions): number {
  if (cells.length > 500 || cells.some(isNumber)) return 0;
  const roles = new Set(headersOf(cells, options).flatMap((header) => header?.role ?? []));
  return roles.has("symbol") && [...roles].some(isSizeRole) ? roles.size : 0;
}

export function noHeader(rows: readonly Row[]): DomainError {
  const hasWeights = rows.some(({ cells }) => cells.some((cell) => /^(weight|allocation)/i.test(String(cell))));
  return new DomainError(
    "NO_POSITION_HEADER",
    "No row heads a list of positions. It needs a column such as Symbol or Ticker, and one such as Quantity, Market " +
      `Value or DV01${hasWeights ? "; turn weights into values first" : ""}. For other headers, set ` +
      `${option("symbolColumn")}, and ${option("quantityColumn")} or ${option("valueColumn")}.`,
  );
}

function currenciesOf({ unit }: PositionHeader, book: Currency): Currency[] {
  const named = currenciesIn(unit);
  return named.length === 0 && /\bbase\b/i.test(unit) ? [book] : named;
}

/** Tells the role of each column from its header, and from the `rows` below it where the header leaves doubt. */
export function columnsOf(header: Row, rows: readonly Row[], options: ReadPositionsOptions): Columns {
  for (const name of Object.values(NAMED)) {
    const given = options[name];
    if (given == null || namedIndex(header.cells, given) >= 0) continue;
    throw faultAt(header, "NO_SUCH_COLUMN", `there is no column ${quoted(given)}, which ${option(name)} names.`);
  }
  const cellsOf = (index: number) => rows.map((row) => cellAt(row, index)).filter((cell) => cell !== "");
  const all = headersOf(header.cells, options).map((known, index) => {
    // "Position" and "Type" may each hold the words Long and Short.
    const sides = cellsOf(index).filter(sideOf);
    const holdsSides = sides.some((cell) => /^(long|short)/i.test(String(cell))) && !cellsOf(index).some(isNumber);
    const isSide = holdsSides && known?.role !== "symbol" && sides.length === cellsOf(index).length;
    const role = isSide ? "side" : known?.role;
    const currencies = known ? currenciesOf(known, options.currency) : [];
    const title = String(header.cells[index]).replace(/\s+/g, " ").slice(0, MAX_TAG_LENGTH);
    // Of two columns of values, that in the book's currency serves.
    const inBookCurrency = role === "value" && currencies.includes(options.currency);
    const rank = known?.rank === -1 ? -Infinity : (known?.rank ?? 99) - (inBookCurrency ? 100 : 0);
    return { index, title, currencies, role, rank, unit: known?.unit ?? "", isForeign: known?.isForeign };
  });

  const roles: Columns["roles"] = {};
  for (const column of all.toSorted((a, b) => a.rank - b.rank)) {
    const { role, rank, title, unit } = column;
    if (!role || roles[role] || cellsOf(column.index).length === 0) continue;
    roles[role] = column;
    if (!isSizeRole(role)) continue;
    if (all.some((other) => other !== column && other.role === role && other.rank === rank && other.unit === unit)) {
      throw faultAt(header, "DUPLICATE_COLUMN", `two columns are headed ${quoted(title)}. Remove or rename one.`);
    }
    if (isScaled(unit)) {
      throw faultAt(header, "SCALED_SIZES", `${quoted(title)} is in thousands or millions. Write the sizes in full.`);
    }
  }

  // To name the values, and not the quantities, is to size positions by them.
  if (options.valueColumn != null && options.quantityColumn == null) {
    for (const role of ["quantity", "long", "short"] as const) delete roles[role];
  }

  const used = (Object.keys(roles) as PositionRole[])
    .filter((role) => role !== "type")
    .map((role) => roles[role]?.index);
  const holdsFigures = (index: number) => cellsOf(index).some((cell) => isNumber(cell) && !/^\d+$/.test(String(cell)));
  const tags = all.filter(
    ({ index, title, role }) =>
      title !== "" &&
      !used.includes(index) &&
      !(role && isSizeRole(role)) &&
      !FIGURE.test(title) &&
      !holdsFigures(index),
  );
  return {
    header,
    roles,
    tags: tags.map((tag, i) =>
      tags.findIndex(({ title }) => title === tag.title) < i ? { ...tag, title: `column ${tag.index + 1}` } : tag,
    ),
    isForeign: all.some(({ isForeign }) => isForeign),
  };
}
