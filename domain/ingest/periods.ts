import { dayOf, formatDay } from "../calendar/day.ts";
import type { Notice } from "../errors.ts";
import { calendarWord } from "./calendar-words.ts";
import { isBareNumber, readWrittenDate } from "./date-text.ts";
import { type Cell, cellAt, folded, type Grid, quoted, type Row, sampleOf, westernised } from "./grid.ts";
import { headingOf } from "./headers.ts";
import { isNumber } from "./numbers.ts";
import type { ReadOptions } from "./options.ts";

// Months, and years of an era, are dates only where a whole column is written so: alone, 201501 or 1140529 is any
// number, and "May 2020" a title. Such a column is rewritten in ISO dates before the table is looked for.

const COLUMNS_SEARCHED = 12;
const TITLE_ROWS = 50;
/** The year before the first of the Republic of China, and of Japan's Showa, Heisei and Reiwa eras. */
const REPUBLIC = 1911;
const JAPANESE_ERAS: Readonly<Record<string, number>> = { S: 1925, H: 1988, R: 2018 };
const MONTH_TITLE = /^(month|months|yyyymm|yearmonth|year_month|ym|period|trdmnt|monat|mois|mes|月份|年月)$/i;
/** Headers that only Taiwan's exchanges write. */
const TAIWANESE_TITLE = /^(成交股數|成交仟股|漲跌價差|收盤指數|發行量加權股價指數)$/;

/** A date that does not exist comes out as written, to be refused with its line. */
const isoDate = (year: number, month: string, day: string) =>
  `${year}-${month.padStart(2, "0")}-${day.padStart(2, "0")}`;

/** 114/05/29 or 1140529 in Taiwan, and R7.5.29 in Japan. */
export function readEraDate(cell: Cell): string | null {
  const text = westernised(String(cell));
  const japanese = /^([SHR])(\d\d?)\.(\d\d?)\.(\d\d?)$/.exec(text);
  if (japanese) return isoDate(JAPANESE_ERAS[japanese[1]] + Number(japanese[2]), japanese[3], japanese[4]);
  // The Taipei Exchange stars the first days of a listing.
  const parts =
    /^(?:民國)?\s*([01]?\d\d)[/.年-](\d\d?)[/.月-](\d\d?)日?\*?$/.exec(text) ??
    /^(09\d|1[0-4]\d)(0[1-9]|1[0-2])([0-3]\d)$/.exec(text);
  return parts && isoDate(REPUBLIC + Number(parts[1]), parts[2], parts[3]);
}

/** The last day of a month written as 201501, 2015-01, 2015M01, 2015年1月, 01/2015 or Jan 2015. */
export function readMonth(cell: Cell): string | null {
  const text = folded(String(cell).slice(0, 30));
  const yearFirst = /^(\d{4})(\d\d)(?:\.0)?$/.exec(text) ?? /^(\d{4})(?:[-/ m年]|-m)(\d\d?|\p{L}{3,})月?$/u.exec(text);
  const monthFirst = /^(\d\d?|\p{L}{3,}\.?)[-/ ](\d{4})$/u.exec(text);
  const [year, name] = yearFirst ? [yearFirst[1], yearFirst[2]] : [monthFirst?.[2], monthFirst?.[1]];
  if (name === undefined || !/^(1[789]|20)/.test(year ?? "")) return null;
  const month = Number(name) || (calendarWord(name.replace(".", "")) ?? 0);
  if (month < 1 || month > 12) return null;
  const next = dayOf(Number(year) + Math.floor(month / 12), (month % 12) + 1, 1);
  return next === null ? null : formatDay(next - 1);
}

/** 200102 is also 2 January 2020. Months show in a pair that is no month, or in a December beside a January. */
function cannotBeDays(cells: readonly Cell[]): boolean {
  const pairs = (at: number) => cells.map((cell) => Number(String(cell).slice(at, at + 2)));
  return pairs(2).some((pair) => pair < 1 || pair > 12) || (pairs(4).includes(1) && pairs(4).includes(12));
}

type Reader = (cell: Cell) => string | null;

function readerOf(rows: readonly Row[], sample: readonly Row[], column: number, options: ReadOptions): Reader | null {
  const written = (from: readonly Row[]) =>
    from.map((row) => cellAt(row, column)).filter((cell) => /\d/.test(String(cell)));
  const cells = written(sample);
  const fits = (read: Reader) => cells.length > 0 && cells.filter(read).length >= 0.9 * cells.length;
  const [isEra, isMonth] = [fits(readEraDate), fits(readMonth)];
  if (!isEra && !isMonth) return null;
  const top = rows.slice(0, TITLE_ROWS);
  const isTitled = top.some(
    (row) => headingOf(cellAt(row, column))?.role === "date" || MONTH_TITLE.test(String(cellAt(row, column))),
  );
  const isWholeDate = (cell: Cell) =>
    readWrittenDate(cell) && (!isBareNumber(cell) || /^(19|20)\d{6}$/.test(`${cell}`));
  const hasOtherDates = sample.every((row) => row.cells.some((cell, i) => i !== column && isWholeDate(cell)));
  const isBare = cells.some(isBareNumber);
  if (!isTitled && (hasOtherDates || (isBare && column > 0))) return null;
  if (isMonth)
    return !isBare || (!options.dateOrder && cannotBeDays(written(rows).filter(readMonth))) ? readMonth : null;
  // 99/01/04 is of the Republic only beside a year of three digits, or under Taiwan's headers.
  const isOfEra =
    cells.some((cell) => /^([SHR]|民國|\d{3})/.test(String(cell))) ||
    (top.some((row) => row.cells.some((cell) => TAIWANESE_TITLE.test(String(cell)))) &&
      cells.every((cell) => /^[7-9]\d/.test(String(cell))));
  return isOfEra ? readEraDate : null;
}

export function withPlainDates(grid: Grid, options: ReadOptions, notices: Notice[]): Grid {
  const sample = sampleOf(grid.rows, 60).filter(({ cells }) => cells.length > 1 && cells.some(isNumber));
  for (let column = 0; column < COLUMNS_SEARCHED; column++) {
    const read = readerOf(grid.rows, sample, column, options);
    if (!read) continue;
    const example = sample.map((row) => cellAt(row, column)).find(read) ?? "";
    const what =
      read === readMonth ? "The dates are months, and each was given its last day" : "The years are those of an era";
    notices.push({ code: "DATES_CONVERTED", message: `${what}: ${quoted(example)} was read as ${read(example)}.` });
    const rows = grid.rows.map((row) => {
      const date = read(cellAt(row, column));
      return date ? { ...row, cells: row.cells.with(column, date) } : row;
    });
    return { ...grid, rows };
  }
  return grid;
}
