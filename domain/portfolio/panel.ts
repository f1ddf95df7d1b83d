import { countBefore, type Day } from "../calendar/day.ts";
import { asChances, momentsOf } from "../numerics/columns.ts";
import { mapInSteps, type Steps } from "../numerics/steps.ts";
import { HALF_LIFE, HALF_LIVES_KEPT } from "../risk/age-weighted.ts";
import { type Factor, isSlow } from "./factors.ts";
import { LEAST_OPEN, materiality } from "./origin.ts";
import { fillStandIns, type StandIn } from "./stand-ins.ts";

/** The factors' shocks side by side, on the past days of a book. */
export interface Panel {
  readonly days: Int32Array;
  /** For each factor. A column may be the factor's own, so never write to one. */
  readonly shocks: readonly Float64Array[];
  /** In proportion to each day's chance under age weights. */
  readonly ageWeights: Float64Array;
  /** The standard deviation of each factor's shocks up to the fit: under equal weights, and under age weights. */
  readonly spreads: readonly number[];
  readonly agedSpreads: readonly number[];
  readonly standIns: readonly StandIn[];
}

/** A market that is shut for up to this many of the book's days has not moved. A longer silence hides moves. */
export const HOLIDAY_ROWS = 3;

/** The days on which some of the book has a close, with how much of it: 1 for all. */
function openDays(factors: readonly Factor[], shares: Float64Array, calendar: Int32Array, fitDay: Day) {
  const [first] = calendar;
  const byDay = new Float64Array(calendar.length > 0 ? calendar[calendar.length - 1] - first + 2 : 0);
  // Each run adds its factor's share where it begins, and takes it away where it ends.
  factors.forEach(({ runs }, f) => {
    for (let i = 0; i < runs.length; i += 2) {
      byDay[runs[i] - first] += shares[f];
      byDay[runs[i + 1] + 1 - first] -= shares[f];
    }
  });
  for (let day = 1; day < byDay.length; day++) byDay[day] += byDay[day - 1];
  const all = calendar.filter((day) => byDay[day - first] > LEAST_OPEN);
  const days = all.subarray(Math.max(countBefore(all, fitDay + 1) - HALF_LIVES_KEPT * HALF_LIFE, 0));
  return { days, open: Float64Array.from(days, (day) => (byDay[day - first] - LEAST_OPEN) / (1 - LEAST_OPEN)) };
}

/**
 * A day counts, and ages those before it, by the share of the book that was open. So a lone holding has exactly the
 * weights of its own age-weighted tail, whatever its holidays, and a stand-in counts for less than a real move.
 */
function weightsByAge(open: Float64Array): Float64Array {
  let age = 0;
  return open.map((share) => {
    age += share;
    return share * 2 ** (age / HALF_LIFE);
  });
}

/** For each date from the first of `days` to the last, its row, or -1. */
function rowsByDay(days: Int32Array): Int32Array {
  const rows = new Int32Array(days.length > 0 ? days[days.length - 1] - days[0] + 1 : 0).fill(-1);
  for (let row = 0; row < days.length; row++) rows[days[row] - days[0]] = row;
  return rows;
}

// A what-if waits for these loops over every day of every factor. Each is a function of its own, free of closures.

/** A factor's shocks on `days`, with NaN where they are unknown, and the rows before `fitted` that are its own. */
function lineUp(factor: Factor, days: Int32Array, rowOfDay: Int32Array, fitted: number) {
  const { shocks, history } = factor;
  const own = history.days;
  const first = days.length > 0 ? days[0] : 0;
  const end = countBefore(own, first + rowOfDay.length);
  const holiday = isSlow(factor) ? 0 : HOLIDAY_ROWS;
  const column = new Float64Array(days.length);
  const observed = new Int32Array(Math.min(fitted, own.length));
  let count = 0;
  let unknownFrom = 0;
  for (let t = countBefore(own, first); t < end; t++) {
    const row = rowOfDay[own[t] - first];
    if (row < 0 || Number.isNaN(shocks[t])) continue;
    if (row > unknownFrom) column.fill(NaN, unknownFrom, row);
    column[row] = shocks[t];
    unknownFrom = row + 1 + holiday;
    if (row < fitted) observed[count++] = row;
  }
  return { column: column.fill(NaN, unknownFrom), observed: observed.subarray(0, count) };
}

/** Whether it has a shock on each of the last `count` days, and on no day between or after them. */
function endsWith({ history: { days: own }, shocks }: Factor, days: Int32Array, count: number): boolean {
  for (let t = own.length - count, row = days.length - count; t < own.length; t++, row++) {
    if (own[t] !== days[row] || Number.isNaN(shocks[t])) return false;
  }
  return true;
}

/**
 * `lineUp` for a factor that has every day since its first, as most have; null for another. One that lacks no day is
 * not even copied: new columns, and collecting them, cost a what-if more than any sum.
 */
function lineUpWhole(factor: Factor, days: Int32Array, fittedRows: Int32Array) {
  const count = Math.min(factor.shocks.length, days.length);
  if (!endsWith(factor, days, count)) return null;
  const start = days.length - count;
  const own = factor.shocks.subarray(factor.shocks.length - count);
  const column = start === 0 ? own : new Float64Array(days.length).fill(NaN, 0, start);
  if (start > 0) column.set(own, start);
  return { column, observed: fittedRows.subarray(start) };
}

/** Rows after `fitDay`, as a backtest has, change nothing before them. */
export function* panelOf(
  factors: readonly Factor[],
  shares: Float64Array,
  calendar: Int32Array,
  fitDay: Day,
): Steps<Panel> {
  const { days, open } = openDays(factors, shares, calendar, fitDay);
  yield;
  const fitted = countBefore(days, fitDay + 1);
  const rowOfDay = rowsByDay(days);
  const fittedRows = new Int32Array(fitted).map((_, row) => row);
  const lined = yield* mapInSteps(
    factors,
    (factor) => lineUpWhole(factor, days, fittedRows) ?? lineUp(factor, days, rowOfDay, fitted),
  );
  const shocks = lined.map(({ column }) => column);
  const observed = lined.map((each) => each.observed);
  const standIns = yield* fillStandIns(
    { factors, days, shocks, observed, shares, materiality: materiality(shares) },
    fitted,
  );
  const ageWeights = weightsByAge(open);
  const spreadsUnder = (chances: Float64Array) => mapInSteps(shocks, (column) => momentsOf(column, chances).spread);
  const spreads = yield* spreadsUnder(asChances(new Float64Array(fitted).fill(1)));
  const agedSpreads = yield* spreadsUnder(asChances(ageWeights.subarray(0, fitted)));
  return { days, shocks, ageWeights, spreads, agedSpreads, standIns };
}
