import { countBefore, type Day } from "../calendar/day.ts";
import { DomainError } from "../errors.ts";
import { column, type DayRange, type History, historyOf, type InputName, sliceHistory } from "../series/history.ts";
import { returnPrices, type Series } from "../series/series.ts";
import type { FactorId } from "./layout.ts";
import { type BookCalendar, isBookDay } from "./positions.ts";

/** A book's days from `first` on, up to the first of them that is not before `last`. */
export function bookDays(calendar: BookCalendar, first: Day, last: Day): Int32Array {
  const days: Day[] = [];
  // An exchange's own list could hold any number of holidays in a row.
  for (let day = first; !(days[days.length - 1] >= last) && day <= last + 366; day++) {
    if (isBookDay(calendar, day)) days.push(day);
  }
  return Int32Array.from(days);
}

/** A series as a risk factor reads it. NaN marks a row without a usable close. */
export interface Levels {
  /** What positions are valued at. Null for a series of returns. */
  readonly closes: Float64Array | null;
  /** What moves are taken from: adjusted prices, yields in percent, or the returns themselves. */
  readonly values: Float64Array;
  isUsable(row: number): boolean;
  /** To a usable row from the usable one before. */
  move(before: number, row: number): number;
}

export function levelsOf(series: Series, kind: FactorId["kind"]): Levels {
  const { close, logReturn } = series.columns;
  const values = kind === "YIELD" ? close : (returnPrices(series) ?? logReturn ?? close);
  if (!values) throw new DomainError("MISSING_COLUMN", `${series.symbol} has no closes or returns. Import its prices.`);
  const isPresent = (row: number) => !Number.isNaN(values[row]);
  if (values === logReturn) return { closes: null, values, isUsable: isPresent, move: (_, row) => values[row] };
  const closes = close ?? values;
  if (kind === "YIELD") {
    return { closes, values, isUsable: isPresent, move: (before, row) => (values[row] - values[before]) / 100 };
  }
  return {
    closes,
    values,
    isUsable: (row) => values[row] > 0 && closes[row] > 0,
    move: (before, row) => Math.log(values[row] / values[before]),
  };
}

/** A factor's moves on a book's calendar. */
export interface FactorHistory extends FactorId {
  /**
   * A row for each book day on which it has a new close, whose `returns` hold the whole move since the row before.
   * So a holiday is no day of zero return, and what a weekend brought belongs to Monday.
   */
  readonly history: History;
  /** The close before the first row, then that of each row. NaN for a series of returns. */
  readonly closes: Float64Array;
  /** The book days that were left out since the close had long stood still. */
  readonly flatDays: Int32Array;
  /** The dates whose price is zero or less, which has no return. The move across them counts. */
  readonly unpricedDays: readonly Day[];
}

/** From this many equal closes in a row on, they are filling or a peg, on which a model's variance would collapse. */
export const FLAT_RUN = 10;

export interface FactorHistoryOptions extends DayRange {
  readonly kind: FactorId["kind"];
  readonly calendar: Int32Array;
  /** What the model reads. */
  readonly inputs: readonly InputName[];
  readonly impliedVolatility?: Series | null;
}

/** Each row's move, and the first and last row of the series that it covers. */
function movesOnCalendar({ days }: Series, levels: Levels, { calendar, from, to }: FactorHistoryOptions) {
  const end = to == null ? days.length : countBefore(days, to + 1);
  const [rowDays, firsts, lasts] = [0, 0, 0].map(() => new Int32Array(end));
  const moves = new Float64Array(end);
  const unpricedDays: Day[] = [];
  let [count, base] = [0, -1];
  for (let row = 0, before = -1, at = 0; row < end; row++) {
    while (calendar[at] < days[row]) at++;
    if (at === calendar.length) break;
    const inRange = calendar[at] >= (from ?? -Infinity);
    if (!levels.isUsable(row)) {
      if (inRange && levels.values[row] <= 0) unpricedDays.push(days[row]);
      continue;
    }
    // What comes before the calendar's first day has no close of the calendar to start from.
    const starts = levels.closes ? before < 0 || at === 0 : days[row] < calendar[0];
    if (starts || !inRange) base = row;
    else {
      if (count === 0 || rowDays[count - 1] !== calendar[at]) {
        rowDays[count] = calendar[at];
        firsts[count++] = row;
      }
      moves[count - 1] += levels.move(before, row);
      lasts[count - 1] = row;
    }
    before = row;
  }
  return { count, base, rowDays, firsts, lasts, moves, unpricedDays };
}

export function factorHistory(series: Series, options: FactorHistoryOptions): FactorHistory {
  const { symbol } = series;
  const { kind, inputs: wanted, impliedVolatility } = options;
  const levels = levelsOf(series, kind);
  const { count, base, rowDays, firsts, lasts, moves, unpricedDays } = movesOnCalendar(series, levels, options);

  // Whether a row is kept depends on earlier rows alone, so a longer history begins with a shorter one.
  const flatDays: Day[] = [];
  let kept = 0;
  for (let t = 0, run = 0; t < count; t++) {
    run = moves[t] === 0 ? run + 1 : 0;
    if (run === FLAT_RUN && kept === t && t === run - 1) {
      flatDays.push(...rowDays.subarray(0, kept));
      kept = 0;
    }
    if (run >= FLAT_RUN) flatDays.push(rowDays[t]);
    else {
      rowDays[kept] = rowDays[t];
      firsts[kept] = firsts[t];
      lasts[kept] = lasts[t];
      moves[kept++] = moves[t];
    }
  }

  const inputs: History["inputs"] = { returns: moves.slice(0, kept) };
  const others = kind === "PRICE" ? wanted.filter((name) => name !== "returns") : [];
  const own = others.length > 0 ? historyOf(series, { needs: [], impliedVolatility }).inputs : {};
  for (const name of others) {
    const values = own[name];
    if (!values) continue;
    const onRows = new Float64Array(kept);
    // A measure from within one day says nothing of a move over several.
    for (let t = 0; t < kept; t++) {
      onRows[t] = firsts[t] === lasts[t] || name === "impliedVolatility" ? values[lasts[t]] : NaN;
    }
    inputs[name] = onRows;
  }
  const closes = new Float64Array(kept + 1);
  for (let t = 0; t <= kept; t++) closes[t] = levels.closes?.[t === 0 ? base : lasts[t - 1]] ?? NaN;
  const history = { symbol, days: rowDays.slice(0, kept), inputs };
  return { symbol, kind, history, closes, flatDays: Int32Array.from(flatDays), unpricedDays };
}

export const movesOf = ({ history }: Pick<FactorHistory, "history">): Float64Array => column(history, "returns");

/** How many of its rows are known at the close of a book day. */
export const rowsKnownOn = ({ history }: Pick<FactorHistory, "history">, day: Day): number =>
  countBefore(history.days, day + 1);

export const historyOn = (factor: Pick<FactorHistory, "history">, day: Day): History =>
  sliceHistory(factor.history, 0, rowsKnownOn(factor, day));
