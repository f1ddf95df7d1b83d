import { quantile } from "../numerics/statistics.ts";
import type { Stamps } from "./dates.ts";
import { type Cell, cellAt, type Row } from "./grid.ts";
import { headingOf } from "./headers.ts";
import { isNumber } from "./numbers.ts";

// What the columns of a long file are, where their headers do not say.

/** The typical size of a price's log change from row to row. A volume's is far above, and a code's is zero. */
const PRICE_MOVE = { least: 1e-4, most: 0.1 };
/** A market value moves with its price, and is at least this many times as large. */
const SHARES = 50;

/** The column with the fewest values that tells apart the rows of one time. None where times seldom repeat. */
export function identifierAmong(rows: readonly Row[], stamps: Stamps, columns: readonly number[]): number | undefined {
  const times = stamps.days.map((day, i) => day * 1440 + stamps.minutes[i]);
  const repeats = rows.length - new Set(times).size;
  if (repeats < Math.max(2, rows.length / 20)) return undefined;
  const isName = (cell: Cell) => cell !== "" && (!isNumber(cell) || /^'?\d+(\.0)?$/.test(String(cell)));
  const candidates = columns.flatMap((column) => {
    const timesOf = new Map<Cell, Set<number>>();
    for (const [i, row] of rows.entries()) {
      const cell = cellAt(row, column);
      const own = timesOf.get(cell);
      if (own) own.add(times[i]);
      else if (isName(cell) && timesOf.size < rows.length / 2) timesOf.set(cell, new Set([times[i]]));
      else return [];
    }
    const left = [...timesOf.values()].reduce((count, { size }) => count - size, rows.length);
    // A column that reads "open", "close" and so on names fields, not series.
    const isOfFields = [...timesOf.keys()].every((cell) => headingOf(cell));
    return left <= repeats / 50 && !isOfFields ? [{ column, count: timesOf.size }] : [];
  });
  return candidates.sort((a, b) => a.count - b.count)[0]?.column;
}

function typicalMove(values: readonly number[]): number {
  const moves = values.slice(1).map((value, t) => Math.abs(Math.log(value / values[t])));
  return quantile(moves, 0.6);
}

/** The positions of those columns that move as prices do. Each is the values of one series, in date order. */
export function pricesAmong(columns: readonly (readonly number[])[]): number[] {
  const prices = columns.flatMap((all, position) => {
    const values = all.filter((value) => value > 0);
    if (values.length < 5 || all.some((value) => value < 0)) return [];
    const move = typicalMove(values);
    return move >= PRICE_MOVE.least && move <= PRICE_MOVE.most
      ? [{ position, move, level: quantile(values, 0.5) }]
      : [];
  });
  const isMarketValue = ({ level, move }: (typeof prices)[number]) =>
    prices.some((price) => level > SHARES * price.level && Math.abs(move / price.move - 1) < 0.05);
  return prices.filter((each) => !isMarketValue(each)).map(({ position }) => position);
}
