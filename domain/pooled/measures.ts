import { clamp, Means, rateOf } from "./means.ts";

// What a series may have besides its closes. Each comes with a `trust` from 0 to 1, by which its part of the forecast
// is multiplied, so that the model falls back on closes wherever the input is missing or unsound.

export const MEASURE_HALF_LIVES = [0.3, 1.5, 5, 20];

/** How one kind of measure is told from a bad print. Each is a multiple of its usual value, on top of the day's return. */
interface Limits {
  /** What a reading counts for at most. */
  readonly cap: number;
  /** Beyond this it is left out. */
  readonly reject: number;
}

export const RANGE_LIMITS: Limits = { cap: 1.3, reject: 3 };
export const REALIZED_LIMITS: Limits = { cap: 3, reject: 8 };
/** A reading below this share of the usual is left out too. */
const LEAST_READING = 0.02;
const RATIO_HALF_LIFE = 250;
const PRESENCE_RATE = rateOf(3);
/** After this many readings in a row are left out, the measure has changed its unit, and is learned afresh. */
const LOST_AFTER = 5;
const DAYS_TO_TRUST = 20;

/** A day's return, by its size. */
export interface DayMove {
  whole: number;
  /** What it counts for. */
  capped: number;
}

/** A measure of volatility from within each day, put on the scale of the returns by its long-run ratio to them. */
export class DailyMeasure {
  /** At each of MEASURE_HALF_LIVES. */
  readonly recent = new Means(MEASURE_HALF_LIVES);
  /** What the last day counted for. */
  latest = NaN;
  readonly #limits: Limits;
  readonly #ofReturns = new Means([RATIO_HALF_LIFE]);
  readonly #ofReadings = new Means([RATIO_HALF_LIFE]);
  #readings = 0;
  #rejected = 0;
  #presence = 0;

  constructor(limits: Limits) {
    this.#limits = limits;
  }

  /** Starts from the mean size of a return, and learns its ratio to the returns afresh. */
  restart(size: number): void {
    this.recent.restart(size, 5);
    this.#readings = 0;
  }

  get trust(): number {
    return this.#presence < 0.01 ? 0 : this.#presence * Math.min(1, this.#readings / DAYS_TO_TRUST);
  }

  /** `size` is the recent mean size of a return. A day without a sound reading takes one from the days before. */
  add(reading: number, move: DayMove, size: number): void {
    const { values } = this.recent;
    const scaled = reading > 0 ? this.#scaled(reading, move, Math.max(values[2], 0.5 * size)) : NaN;
    const isSound = scaled >= 0;
    this.latest = isSound ? scaled : (2 * values[1] + move.capped) / 3;
    this.recent.add(this.latest);
    this.#presence += PRESENCE_RATE * (Number(isSound) - this.#presence);
  }

  /** NaN for a bad print. */
  #scaled(reading: number, move: DayMove, usual: number): number {
    const { cap, reject } = this.#limits;
    if (this.#readings === 0) {
      this.#ofReturns.restart(usual, 3);
      this.#ofReadings.restart(reading, 3);
    }
    const ratio = this.#ofReturns.values[0] / this.#ofReadings.values[0];
    const scaled = reading * ratio;
    if (!(scaled <= move.whole + reject * usual && scaled >= LEAST_READING * usual)) {
      if (++this.#rejected >= LOST_AFTER) this.#readings = 0;
      return NaN;
    }
    const capped = Math.min(scaled, move.capped + cap * usual);
    this.#ofReturns.add(move.capped);
    this.#ofReadings.add(capped / ratio);
    this.#readings++;
    this.#rejected = 0;
    return capped;
  }
}

/** A quote that has stood for this many days is that of a series which has ended. */
const STALE_QUOTE_DAYS = 4;
/** A quote that falls below this share of the day before's, or rises beyond its inverse squared, is a bad print. */
const STEEPEST_FALL = 0.65;

/** Implied variance, put on the scale of the returns by its long-run ratio to their squares. */
export class Implied {
  readonly #ofReturns = new Means([1000]);
  readonly #ofQuotes = new Means([1000, 5]);
  #quote = NaN;
  #quotes = 0;
  #unchanged = 0;
  #isSound = false;

  get trust(): number {
    return this.#isSound && this.#ofReturns.values[0] > 0 ? Math.min(1, this.#quotes / 250) : 0;
  }

  get variance(): number {
    return (this.#quote ** 2 * this.#ofReturns.values[0]) / this.#ofQuotes.values[0];
  }

  /** The log of the implied variance over its mean of the last week or so. */
  get rise(): number {
    return clamp(Math.log(this.#quote ** 2 / this.#ofQuotes.values[1]), -1, 1);
  }

  add(quote: number, move: number): void {
    const change = quote / this.#quote;
    this.#unchanged = change === 1 ? this.#unchanged + 1 : 0;
    this.#quote = quote;
    this.#isSound = change > STEEPEST_FALL && change < STEEPEST_FALL ** -2 && this.#unchanged < STALE_QUOTE_DAYS;
    if (!this.#isSound) return;
    this.#ofReturns.add(move * move);
    this.#ofQuotes.add(quote * quote);
    this.#quotes++;
  }
}
