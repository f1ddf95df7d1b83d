import { type Day, dayOf, formatDay, yearOf } from "../calendar/day.ts";
import type { DomainError, Notice } from "../errors.ts";
import { quantile } from "../numerics/statistics.ts";
import { readClock, readWrittenDate, type WrittenDate } from "./date-text.ts";
import { cellAt, faultAt, quoted, type Row } from "./grid.ts";
import { DATE_ORDERS, type DateOrder, option } from "./options.ts";

/** When each row is, on the clock that the file was written by. */
export interface Stamps {
  readonly days: readonly Day[];
  readonly minutes: readonly number[];
  /** Minutes ahead of UTC, or NaN. */
  readonly offsets: readonly number[];
}

const ORDER_NAMES = { DMY: "day first", MDY: "month first", YMD: "year first" };
/** A two-digit year below this is in the 2000s. */
const CENTURY_PIVOT = 50;
const CENTURY_DAYS = 36_525;

/** The places of the year, the month and the day. */
const PLACES = { YMD: [0, 1, 2], DMY: [2, 1, 0], MDY: [2, 0, 1] };

/** 0 is the year, 1 the month and 2 the day. */
function partOf({ numbers, order, namedMonth }: WrittenDate, chosen: DateOrder, part: number): number {
  return numbers[PLACES[order ?? (namedMonth && chosen === "MDY" ? "DMY" : chosen)][part]];
}

/** NaN where there is no such date. */
function dayIn(date: WrittenDate, order: DateOrder, centuries = 0): Day {
  const written = partOf(date, order, 0);
  const year = written < 100 ? written + (written < CENTURY_PIVOT ? 2000 : 1900) + 100 * centuries : written;
  return year >= 1600 && year < 2200 ? (dayOf(year, partOf(date, order, 1), partOf(date, order, 2)) ?? NaN) : NaN;
}

const stepsOf = (days: readonly Day[]) =>
  days
    .slice(1)
    .map((day, i) => day - days[i])
    .filter((step) => step !== 0);

/** Rising or falling throughout, but for the few turns where a long file starts on its next symbol. */
function isOrdered(days: readonly Day[]): boolean {
  const steps = stepsOf(days);
  const rising = steps.filter((step) => step > 0).length;
  return Math.min(rising, steps.length - rising) <= Math.floor(steps.length / 50);
}

interface Reading {
  readonly order: DateOrder;
  readonly days: Day[];
}

function noSuchDate(readings: readonly Reading[], rows: readonly Row[], column: number): DomainError {
  const faults = ({ days }: Reading) => days.filter(Number.isNaN).length;
  const [best, ...rest] = readings.toSorted((a, b) => faults(a) - faults(b));
  const at = best.days.findIndex(Number.isNaN);
  const text = (i: number) => quoted(cellAt(rows[i], column));
  const rival = rest.find(({ days }) => !Number.isNaN(days[at]));
  if (!rival) {
    const order = readings.length === 1 && best.order !== "YMD" ? ` with the ${ORDER_NAMES[best.order]}` : "";
    return faultAt(rows[at], "BAD_DATE", `${text(at)} is not a date${order}. Correct it, or remove the line.`);
  }
  const other = rival.days.findIndex(Number.isNaN);
  return faultAt(
    rows[at],
    "MIXED_DATES",
    `${text(at)} has the ${ORDER_NAMES[rival.order]}, but ${text(other)} on line ${rows[other].line} cannot have. ` +
      "Write all dates in one order.",
  );
}

function settle(dates: readonly WrittenDate[], rows: readonly Row[], column: number, given?: DateOrder | null) {
  const open = dates.findIndex(({ order }) => order === null);
  const orders: readonly DateOrder[] = open < 0 ? ["YMD"] : given ? [given] : DATE_ORDERS;
  const readings = orders.map((order) => ({ order, days: dates.map((date) => dayIn(date, order)) }));
  const possible = readings
    .filter(({ days }) => !days.some(Number.isNaN))
    .filter(({ days }, i, all) => !all.slice(0, i).some((other) => other.days.every((day, t) => day === days[t])));
  if (possible.length === 0) throw noSuchDate(readings, rows, column);

  const text = String(cellAt(rows[Math.max(open, 0)], column));
  const isYearly = ({ days }: Reading) => !(quantile(stepsOf(days).map(Math.abs), 0.5) < 300);
  // Two-digit years leave a reading in which the days are years. It must not win because of one mistyped date.
  const plausible = readings.find((each) => !isYearly({ ...each, days: each.days.filter(Number.isFinite) }));
  if (plausible && possible.every(isYearly)) throw noSuchDate([plausible], rows, column);

  let left = possible;
  const narrow = (fits: (reading: Reading) => boolean) => {
    if (left.length > 1 && left.some(fits)) left = left.filter(fits);
  };
  narrow((reading) => !isYearly(reading));
  narrow(({ days }) => isOrdered(days));
  // No country writes the month first with points.
  narrow(({ order }) => order !== "MDY" || !/^\d+\.\s?\d+\./.test(text));
  narrow(({ order }) => order !== "YMD" || !dates[open].namedMonth);
  if (left.length === 1) return { ...left[0], wasAmbiguous: possible.filter((each) => !isYearly(each)).length > 1 };
  const differing = left[0].days.findIndex((day, t) => day !== left[1].days[t]);
  throw faultAt(
    rows[differing],
    "AMBIGUOUS_DATES",
    `${quoted(cellAt(rows[differing], column))} is ambiguous, and no other date settles the order of day and month. ` +
      `Set ${option("dateOrder")} to ${left.map(({ order, days }) => `${order} for ${formatDay(days[differing])}`).join(" or ")}.`,
  );
}

/** Where rows run from '49 to '50, the years below 50 on that side are in the 1900s too. */
function joinCenturies(dates: readonly WrittenDate[], { order, days }: Reading): Day[] {
  const turn = days.findIndex((day, t) => Math.abs(day - days[t - 1]) > CENTURY_DAYS - 366);
  if (turn < 0) return days;
  const isEarly = (t: number) => (days[turn] < days[turn - 1] ? t < turn : t >= turn);
  return days.map((day, t) => (isEarly(t) && yearOf(day) >= 2000 ? dayIn(dates[t], order, -1) : day));
}

/** Reads the dates of `rows`, all of which have the shape of one. */
export function readStamps(
  rows: readonly Row[],
  columns: { readonly date: number; readonly time?: number },
  given: DateOrder | null | undefined,
  notices: Notice[],
): Stamps {
  const dates = rows.map((row) => readWrittenDate(cellAt(row, columns.date)) as WrittenDate);
  const reading = settle(dates, rows, columns.date, given);
  const shortYears = dates.some((date) => partOf(date, reading.order, 0) < 100);
  const days = shortYears ? joinCenturies(dates, reading) : reading.days;
  const example = `${quoted(cellAt(rows[0], columns.date))} as ${formatDay(days[0])}`;
  if (reading.wasAmbiguous) {
    const message = `The dates were read with the ${ORDER_NAMES[reading.order]}: ${example}. If not, set ${option("dateOrder")}.`;
    notices.push({ code: "DATE_ORDER_INFERRED", message });
  } else if (shortYears) {
    notices.push({
      code: "TWO_DIGIT_YEARS",
      message: `The years have two digits, and were read like this: ${example}.`,
    });
  }
  const stray = dates.findIndex(
    ({ count }, t) => t > 0 && count !== dates[t - 1].count && Math.abs(days[t] - days[t - 1]) > 366,
  );
  if (stray >= 0) {
    const row = rows[dates[stray].count ? stray : stray - 1];
    throw faultAt(
      row,
      "BAD_DATE",
      `${quoted(cellAt(row, columns.date))} is not a date like the others. Correct it, or remove the line.`,
    );
  }
  const unlike = dates.findIndex(({ order }) => (order === "YMD") !== (dates[0].order === "YMD"));
  if (unlike >= 0 && !isOrdered(days)) {
    throw faultAt(
      rows[unlike],
      "MIXED_DATES",
      "the dates are written in two ways and are out of order, as when a spreadsheet has swapped day and month in " +
        "some. Export the file again, or write all dates in one way.",
    );
  }
  const { time } = columns;
  const minutes = rows.map((row, i) => {
    if (time === undefined || cellAt(row, time) === "") return dates[i].minute;
    const minute = readClock(cellAt(row, time));
    if (Number.isNaN(minute)) throw faultAt(row, "BAD_TIME", `${quoted(cellAt(row, time))} is not a time of day.`);
    return minute;
  });
  return { days, minutes, offsets: dates.map(({ offset }) => offset) };
}
