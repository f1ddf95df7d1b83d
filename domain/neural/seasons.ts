import { DAY_MS, type Day, weekdayOf } from "../calendar/day.ts";
import { Means, rateOf } from "../pooled/means.ts";

// What the calendar says of a coming day: the pooled model knows no dates, so this is what it misses most. Companies
// report every 13 weeks, mostly on the same weekday, and many markets have a weekday of their own for news.
// Stored networks rest on these definitions.

/** The weight of the days 1, 2, 3... quarters ago. Those a whole year ago say most. */
const QUARTER_WEIGHTS = [1, 1, 1, 2, 0.7, 0.7, 0.7, 1.2, 0, 0, 0, 0.7];
const QUARTER = 91;
/** A report may move by a day, by a week, or by some other few days. */
const SHIFTS = [[0], [-1, 1], [-7, 7], [-8, -6, -5, -4, -3, -2, 2, 3, 4, 5, 6, 8]];
const MARGIN = 8;
/** So far beyond the last row, the echoes still come from rows before it. */
const REACH = QUARTER - MARGIN;

/** Each is 0 on average. A jump counts from two volatilities on; a surprise is any size of return. */
const jumpOf = (square: number) => Math.log1p(Math.max(square - 4, 0) / 4) - 0.035;
const surpriseOf = (square: number) => Math.log1p(square / 3) - 0.2;
const excessOf = (square: number) => Math.min(square, 9) - 0.92;

/** A weekday's own mean starts at the usual, which counts for so many weeks. */
const TYPICAL_WEEKS = 40;
const WEEKDAY_RATE = rateOf(140);
const RECENT_JUMP_DAYS = 10;

const ECHOES = SHIFTS.length + 1;
const TRAITS = 4;
/** The echoes, the traits, the weekday, and three times of the year or month. */
export const SEASON_INPUTS = ECHOES + TRAITS + 4;

/** By calendar day from `days[0]`: the mean of the values whole quarters earlier. A day without a row counts as 0. */
function quarterly(days: Int32Array, values: ArrayLike<number>, length: number): Float32Array {
  const means = new Float32Array(length);
  QUARTER_WEIGHTS.forEach((weight, quarter) => {
    const shift = QUARTER * (quarter + 1) - days[0];
    for (let t = 0; t < days.length && days[t] + shift < length; t++)
      means[days[t] + shift] += (weight * values[t]) / 3;
  });
  return means;
}

function echoesOf(days: Int32Array, jumps: Float64Array, squares: Float64Array): Float32Array {
  const length = days[days.length - 1] - days[0] + 1 + REACH;
  const ofJumps = quarterly(days, jumps, length + MARGIN);
  const ofSurprises = quarterly(days, squares.map(surpriseOf), length);
  const echoes = new Float32Array(length * ECHOES);
  for (let day = MARGIN; day < length; day++) {
    for (let i = 0; i < SHIFTS.length; i++) {
      let total = 0;
      for (const shift of SHIFTS[i]) total += ofJumps[day + shift];
      echoes[day * ECHOES + i] = total / Math.sqrt(SHIFTS[i].length);
    }
    echoes[day * ECHOES + SHIFTS.length] = ofSurprises[day];
  }
  return echoes;
}

/** For each row, a bit for each weekday that had a row in two of the last four weeks; 0 unless the rows are daily. */
function tradedWeekdays(days: Int32Array): Uint8Array {
  const counts = new Int32Array(7);
  const masks = new Uint8Array(days.length);
  for (let t = 0, first = 0; t < days.length; t++) {
    counts[weekdayOf(days[t])]++;
    for (; days[first] <= days[t] - 28; first++) counts[weekdayOf(days[first])]--;
    let traded = 0;
    for (let weekday = 0; weekday < 7; weekday++) {
      if (counts[weekday] < 2) continue;
      masks[t] |= 1 << weekday;
      traded++;
    }
    if (traded < 4) masks[t] = 0;
  }
  return masks;
}

/** 1 for the last days of the year, 2 for its first, 3 for the first of another month, and else 0. */
const timesOfYear = new Map<Day, number>();
function timeOfYear(day: Day): number {
  let time = timesOfYear.get(day);
  if (time !== undefined) return time;
  const date = new Date(day * DAY_MS);
  const [month, ofMonth] = [date.getUTCMonth() + 1, date.getUTCDate()];
  time = month === 12 && ofMonth >= 22 ? 1 : month === 1 && ofMonth <= 3 ? 2 : ofMonth <= 2 ? 3 : 0;
  timesOfYear.set(day, time);
  return time;
}

/** The seasons of one series. What it says from an origin rests on no later row. */
export class Seasons {
  readonly #days: Int32Array;
  readonly #echoes: Float32Array;
  readonly #traded: Uint8Array;
  /** For each row: how each weekday's squares have exceeded those of all days. */
  readonly #weekdays: Float32Array;
  /** For each row: how often it jumps, how well echoes have foretold that, its latest jump, and the base's bias. */
  readonly #traits: Float32Array;

  /** `squares` are the squared returns over their forecast variances. */
  constructor(days: Int32Array, squares: Float64Array) {
    const jumps = squares.map(jumpOf);
    this.#days = days;
    this.#echoes = echoesOf(days, jumps, squares);
    this.#traded = tradedWeekdays(days);
    this.#weekdays = new Float32Array(7 * days.length);
    this.#traits = new Float32Array(TRAITS * days.length);

    const [ofWeekday, weeks] = [new Float64Array(7), new Int32Array(7)];
    const [jumpiness, foretold, bias] = [new Means([500], 0, 100), new Means([750], 0, 250), new Means([250], 0, 100)];
    for (let t = 0; t < days.length; t++) {
      const [weekday, excess] = [weekdayOf(days[t]), excessOf(squares[t])];
      const rate = Math.max(1 / (++weeks[weekday] + TYPICAL_WEEKS), WEEKDAY_RATE);
      ofWeekday[weekday] += rate * (excess - ofWeekday[weekday]);
      const usual = (ofWeekday[1] + ofWeekday[2] + ofWeekday[3] + ofWeekday[4] + ofWeekday[5]) / 5;
      for (let each = 0; each < 7; each++) this.#weekdays[7 * t + each] = weeks[each] && 3 * (ofWeekday[each] - usual);

      const at = (days[t] - days[0]) * ECHOES;
      jumpiness.add(jumps[t]);
      foretold.add((this.#echoes[at] + 0.5 * (this.#echoes[at + 1] + this.#echoes[at + 2])) * jumps[t]);
      bias.add(excess);
      let latest = 0;
      for (let row = Math.max(0, t + 1 - RECENT_JUMP_DAYS); row <= t; row++) latest = Math.max(latest, jumps[row]);
      this.#traits[TRAITS * t] = Math.tanh(15 * jumpiness.values[0]);
      this.#traits[TRAITS * t + 1] = Math.tanh(25 * foretold.values[0]);
      this.#traits[TRAITS * t + 2] = Math.min(latest, 1.5);
      this.#traits[TRAITS * t + 3] = Math.tanh(3 * bias.values[0]);
    }
  }

  get bytes(): number {
    return this.#echoes.byteLength + this.#traded.byteLength + this.#weekdays.byteLength + this.#traits.byteLength;
  }

  /** A row of inputs for each of the next days, which are taken to be the weekdays lately traded. Up to 22 days. */
  ahead(origin: number, horizon: number): Float32Array {
    const rows = new Float32Array(horizon * SEASON_INPUTS);
    const traded = this.#traded[origin];
    for (let k = 0, day = this.#days[origin]; k < horizon; k++) {
      const at = k * SEASON_INPUTS;
      for (let i = 0; i < TRAITS; i++) rows[at + i] = this.#traits[TRAITS * origin + i];
      if (traded === 0) continue;
      do day++;
      while ((traded & (1 << weekdayOf(day))) === 0);
      for (let i = 0; i < ECHOES; i++) rows[at + TRAITS + i] = this.#echoes[(day - this.#days[0]) * ECHOES + i];
      rows[at + TRAITS + ECHOES] = this.#weekdays[7 * origin + weekdayOf(day)];
      const time = timeOfYear(day);
      if (time > 0) rows[at + TRAITS + ECHOES + time] = 1;
    }
    return rows;
  }
}
