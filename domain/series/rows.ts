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

/** By a plain loop, which is many times faster than `Float64Array.from` with a callback. */
export function gather(values: ArrayLike<number>, rows: readonly number[]): Float64Array {
  const picked = new Float64Array(rows.length);
  for (let i = 0; i < rows.length; i++) picked[i] = values[rows[i]];
  return picked;
}

/** The given rows of a series, in that order. */
export function pickRows(
  { days, columns }: Pick<Series, "days" | "columns">,
  rows: readonly number[],
): Pick<Series, "days" | "columns"> {
  const picked: Series["columns"] = {};
  for (const name of COLUMN_NAMES) {
    const values = columns[name];
    if (values) picked[name] = gather(values, rows);
  }
  return { days: new Int32Array(gather(days, rows)), columns: picked };
}

export function withoutDays(data: Pick<Series, "days" | "columns">, days: readonly Day[]) {
  const dropped = new Set(days);
  return pickRows(
    data,
    [...data.days.keys()].filter((t) => !dropped.has(data.days[t])),
  );
}
