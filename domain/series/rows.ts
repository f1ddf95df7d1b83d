import type { Day } from "../calendar/day.ts";
import { COLUMN_NAMES, type ColumnName, type Series } from "./series.ts";

export type DailyRow = { readonly day: Day } & Partial<Record<ColumnName, number>>;

/** Ascending rows as days and columns. A column that no row has is left out. */
export function fromRows(rows: readonly DailyRow[]): Pick<Series, "days" | "columns"> {
  const columns: Series["columns"] = {};
  for (const name of COLUMN_NAMES) {
    if (rows.some((row) => Number.isFinite(row[name])))
      columns[name] = Float64Array.from(rows, (row) => row[name] ?? NaN);
  }
  return { days: Int32Array.from(rows, ({ day }) => day), columns };
}

/** The given rows of a series, in that order. */
export function pickRows(
  { days, columns }: Pick<Series, "days" | "columns">,
  rows: readonly number[],
): Pick<Series, "days" | "columns"> {
  const picked: Series["columns"] = {};
  for (const name of COLUMN_NAMES) {
    const values = columns[name];
    if (values) picked[name] = Float64Array.from(rows, (row) => values[row]);
  }
  return { days: Int32Array.from(rows, (row) => days[row]), columns: picked };
}
