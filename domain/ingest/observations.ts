import { DomainError, type Notice } from "../errors.ts";
import { counted } from "../series/findings.ts";
import { gather } from "../series/rows.ts";
import { COLUMN_NAMES, type ColumnName, REALIZED_COLUMNS, type Series } from "../series/series.ts";
import { isCrspReturn, isMissingReturn } from "./crsp.ts";
import type { Stamps } from "./dates.ts";
import { cellAt, commonest, faultAt, quoted, type Row } from "./grid.ts";
import { type Group, MAIN_COLUMNS } from "./layout.ts";
import { readNumber } from "./numbers.ts";
import type { DecimalMark } from "./options.ts";
import type { Table } from "./table.ts";

/** The rows of one series that have a value, in the file's order. */
export interface Observations extends Stamps {
  readonly symbol: string;
  readonly rows: readonly Row[];
  readonly columns: Series["columns"];
}

/** A table whose dates and decimal marks are settled. */
export interface SettledTable extends Table {
  readonly stamps: Stamps;
  readonly markOf: (column: number, isVolume?: boolean) => DecimalMark;
}

/** A row with a cell too few may have its values shifted, or its last one cut short. */
function checkShortRows({ rows, columns: { high, low, close } }: Observations, notices: Notice[]): void {
  const usual = commonest(rows.map(({ cells }) => cells.length)) ?? 0;
  const short = [...rows.keys()].filter((i) => rows[i].cells.length < usual);
  if (short.length === 0) return;
  const broken = high && low && close && short.find((i) => close[i] > 1.1 * high[i] || close[i] < low[i] / 1.1);
  if (broken !== undefined) {
    const fault = `there are ${rows[broken].cells.length} cells, not ${usual}, and the close is far from the high and low.`;
    throw faultAt(rows[broken], "RAGGED_ROW", `${fault} Correct it, or remove the line.`);
  }
  const message = `There are fewer cells than usual on ${counted(short.length, "line")}, first on line ${rows[short[0]].line}. The last cells were taken to be missing.`;
  notices.push({ code: "SHORT_ROWS", message });
}

/** Reads the numbers of `group` on the rows at `positions`. */
export function observe(
  table: SettledTable,
  symbol: string,
  group: Group,
  positions: readonly number[],
  notices: Notice[],
): Observations {
  const read = (name: keyof Group["columns"], from: readonly number[]) => {
    const column = group.columns[name];
    if (column === undefined) return undefined;
    const mark = table.markOf(column, name === "volume");
    const isVariance = REALIZED_COLUMNS.some((each) => each === name);
    const hasCodes = isCrspReturn(table.titles?.[column] ?? "");
    const where = table.titles?.[column] ? `under ${quoted(table.titles[column])}` : `in column ${column + 1}`;
    const values = new Float64Array(from.length);
    for (let i = 0; i < from.length; i++) {
      const row = table.rows[from[i]];
      const cell = cellAt(row, column);
      const value = hasCodes && isMissingReturn(cell) ? NaN : readNumber(cell, mark, name === "volume");
      if (value === null || (isVariance && value < 0)) {
        const fault =
          value === null ? `is not a number with a decimal ${mark.toLowerCase()}` : "is negative, which no variance is";
        throw faultAt(
          row,
          "BAD_NUMBER",
          `${quoted(cellAt(row, column))} ${where} ${fault}. Correct it, or empty the cell.`,
        );
      }
      values[i] = value;
    }
    return values;
  };
  const main = new Map(
    MAIN_COLUMNS.flatMap((name) =>
      group.columns[name] === undefined ? [] : [[name as string, read(name, positions) as Float64Array]],
    ),
  );
  const lists = [...main.values()];
  const present = [...positions.keys()].filter((i) => lists.some((values) => !Number.isNaN(values[i])));
  const kept = present.map((i) => positions[i]);
  const columns: Series["columns"] = {};
  for (const name of COLUMN_NAMES) {
    try {
      const all = main.get(name);
      const values = all ? gather(all, present) : read(name, kept);
      if (values?.some(Number.isFinite)) columns[name] = values;
    } catch (error) {
      // No model reads the volume, so it is not worth a refusal.
      if (name !== "volume" || !(error instanceof DomainError)) throw error;
      notices.push({ code: "VOLUME_NOT_READ", message: `The volume of ${symbol} was left out. ${error.message}` });
    }
  }
  const pick = <Value>(values: readonly Value[]) => kept.map((i) => values[i]);
  const { days, minutes, offsets } = table.stamps;
  const observations = {
    symbol,
    columns,
    rows: pick(table.rows),
    days: pick(days),
    minutes: pick(minutes),
    offsets: pick(offsets),
  };
  checkShortRows(observations, notices);
  return observations;
}

/** But for the last digits, in which two downloads of an adjusted close differ. */
const isSame = (a: number, b: number) => Object.is(a, b) || Math.abs(a - b) <= 1e-6 * Math.abs(a);

/** The positions of the observations in order of `times`, less repeats. Two that differ in `compared` are refused. */
export function inTimeOrder(
  observations: Observations,
  times: readonly number[],
  describe: (i: number) => string,
  compared: readonly ColumnName[] = COLUMN_NAMES,
): number[] {
  const { symbol, rows } = observations;
  const columns = compared.map((name) => observations.columns[name]).filter((values) => values !== undefined);
  const order = [...times.keys()].sort((a, b) => times[a] - times[b]);
  return order.filter((i, at) => {
    const before = order[at - 1];
    if (times[i] !== times[before]) return true;
    if (columns.every((values) => isSame(values[i], values[before]))) return false;
    throw faultAt(
      rows[i],
      "CONFLICTING_DUPLICATE",
      `${symbol} has other values for ${describe(i)} on line ${rows[before].line}. Remove the wrong line, or, if ` +
        "they belong to two series, set `symbolColumn` (--symbol-column).",
    );
  });
}
