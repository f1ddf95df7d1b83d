import { sortedQuantile } from "../numerics/statistics.ts";
import { column, type History } from "../series/history.ts";

// The inputs of the pooled regressions. Each is an exponentially weighted mean over the series' own recent size of
// return, so none has a unit, and weights that were learned on some series apply to any other. Half-lives are in days.

const SIZE_HALF_LIVES = [1, 3, 8, 20, 60, 250, 1500];
const SQUARE_HALF_LIVES = [3, 15, 100, 1000];
const SIGNED_HALF_LIVES = [0.5, 2, 6, 20, 120];
const MEASURE_HALF_LIVES = [0.3, 1.5, 5, 20];

/** A constant, the leverage, the sizes, the squares, and the signed means alone and times the leverage. */
export const CLOSE_INPUTS = 2 + SIZE_HALF_LIVES.length + SQUARE_HALF_LIVES.length + 2 * SIGNED_HALF_LIVES.length;
export const MEASURE_INPUTS = MEASURE_HALF_LIVES.length;

/** The days from the first move that set the starting size, and on which there is no forecast. */
const WARM_UP = 20;
/** A return counts for no more than this many recent sizes, so that a bad tick or a split is soon forgotten. */
export const LARGEST_MOVE = +(process.env.LM ?? 10);
/** The variance of a typical market's returns over their squared mean size. It is π/2 for a normal. */
const VARIANCE_PER_SIZE = 1.9;

/** The leverage of a typical stock index before scaling, and what a series starts with, worth so many days. */
const INDEX_LEVERAGE = 0.06;
const STARTING_LEVERAGE = 0.6;
const STARTING_LEVERAGE_DAYS = 250;

export const clamp = (value: number, low: number, high: number) => (value < low ? low : value > high ? high : value);
const rateOf = (halfLife: number) => 1 - 0.5 ** (1 / halfLife);
/** Bounded, so that a peg or a halt cannot carry a regression far beyond what it was trained on. */
const logRatio = (ratio: number) => Math.log(clamp(ratio + 0.05, 0.15, 8));

/** Exponentially weighted means of one quantity. Each is a plain mean until it has seen enough days. */
class Means {
  readonly values: Float64Array;
  readonly #rates: Float64Array;
  #days: number;

  /** `start` counts for `days` days. */
  constructor(halfLives: readonly number[], start = 0, days = 0) {
    this.values = new Float64Array(halfLives.length).fill(start);
    this.#rates = Float64Array.from(halfLives, rateOf);
    this.#days = days;
  }

  add(value: number): void {
    const [values, rates] = [this.values, this.#rates];
    const even = 1 / ++this.#days;
    for (let i = 0; i < values.length; i++) values[i] += (value - values[i]) * (rates[i] > even ? rates[i] : even);
  }
}

/** How one kind of measure is told from a bad print. The limits are multiples of its usual value. */
interface Limits {
  /** What a reading counts for at most, on top of the day's own return. */
  readonly cap: number;
  /** Beyond this on top of the return, or below the floor, it is left out. */
  readonly reject: number;
  readonly floor: number;
}

const RANGE_LIMITS: Limits = { cap: +(process.env.RC ?? 2), reject: 4, floor: 0.02 };
const REALIZED_LIMITS: Limits = { cap: 3, reject: 8, floor: 0.02 };
const PRESENCE_RATE = rateOf(3);
/** After this many readings in a row are left out, the measure has changed its unit, and is learned afresh. */
const LOST_AFTER = 5;
const DAYS_TO_TRUST = 20;

/** A daily measure of volatility from within the day, put on the scale of the returns by its long-run ratio to them. */
export class Measure {
  readonly #limits: Limits;
  readonly #recent: Means;
  #ofReturns = new Means([+(process.env.RH ?? 250)]);
  #ofReadings = new Means([+(process.env.RH ?? 250)]);
  #readings = 0;
  #rejected = 0;
  #presence = 0;

  constructor(limits: Limits, size: number) {
    this.#limits = limits;
    this.#recent = new Means(MEASURE_HALF_LIVES, size, 5);
  }

  /** From 0 to 1: how far the last days had sound readings. */
  get trust(): number {
    return this.#presence < 0.01 ? 0 : this.#presence * Math.min(1, this.#readings / DAYS_TO_TRUST);
  }

  /** `move` is the size of the day's return, and `size` that of recent ones. */
  add(reading: number, move: number, size: number): void {
    const usual = Math.max(this.#recent.values[2], 0.5 * size);
    const scaled = reading > 0 ? this.#scaled(reading, move, usual) : NaN;
    const isSound = scaled >= 0;
    this.#recent.add(isSound ? scaled : (2 * this.#recent.values[1] + move) / 3);
    this.#presence += PRESENCE_RATE * (Number(isSound) - this.#presence);
  }

  /** NaN for a bad print. */
  #scaled(reading: number, move: number, usual: number): number {
    const { cap, reject, floor } = this.#limits;
    const ratio = this.#readings === 0 ? usual / reading : this.#ofReturns.values[0] / this.#ofReadings.values[0];
    const scaled = reading * ratio;
    if (!(scaled <= move + reject * usual && scaled >= floor * usual)) {
      if (++this.#rejected >= LOST_AFTER) this.#readings = 0;
      return NaN;
    }
    if (this.#readings === 0) {
      this.#ofReturns = new Means([+(process.env.RH ?? 250)], usual, 3);
      this.#ofReadings = new Means([+(process.env.RH ?? 250)], reading, 3);
    }
    const capped = Math.min(scaled, move + cap * usual);
    this.#ofReturns.add(move);
    this.#ofReadings.add(capped / ratio);
    this.#readings++;
    this.#rejected = 0;
    return capped;
  }

  write(out: Float64Array, size: number): void {
    const { values } = this.#recent;
    for (let i = 0; i < values.length; i++) out[CLOSE_INPUTS + i] = logRatio(values[i] / size);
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

/** The size of the first returns, by their median so that one bad tick among them does not set it. */
function startingSize(returns: Float64Array): number {
  const sizes = returns.filter((value) => value !== 0).map(Math.abs);
  return sizes.length === 0 ? 0 : 1.3 * sortedQuantile(sizes.sort(), 0.5);
}

/** Reads a history one day at a time, so what it holds never depends on a later day. */
export class Signals {
  /** The first row after which there are inputs; beyond the history if there is none. */
  readonly firstOrigin: number;
  readonly range?: Measure;
  readonly realized?: Measure;
  readonly implied?: Implied;
  /** The last row read. */
  row: number;
  /** The last row whose return was over twice what it counted for. */
  lastOutlier = -Infinity;
  readonly #inputs: History["inputs"];
  readonly #returns: Float64Array;
  readonly #sizes: Means;
  readonly #squares: Means;
  readonly #signed = new Means(SIGNED_HALF_LIVES, 0, Infinity);
  readonly #leverage = new Means([1500], STARTING_LEVERAGE * INDEX_LEVERAGE, STARTING_LEVERAGE_DAYS);
  /** The recent mean size of a return. */
  #size: number;

  constructor(history: History) {
    this.#inputs = history.inputs;
    this.#returns = column(history, "returns");
    const moved = this.#returns.findIndex((value) => value !== 0);
    const start = moved < 0 ? this.#returns.length : moved;
    this.row = start - 1;
    this.firstOrigin = start + WARM_UP - 1;
    const size = startingSize(this.#returns.subarray(start, start + WARM_UP));
    this.#size = size;
    this.#sizes = new Means(SIZE_HALF_LIVES, size, 3);
    this.#squares = new Means(SQUARE_HALF_LIVES, VARIANCE_PER_SIZE * size * size, 3);
    if (history.inputs.range) this.range = new Measure(RANGE_LIMITS, size);
    if (history.inputs.realizedVariance) this.realized = new Measure(REALIZED_LIMITS, size);
    if (history.inputs.impliedVolatility) this.implied = new Implied();
  }

  /** What every forecast is relative to, and what weights of zero would forecast. */
  get variance(): number {
    return VARIANCE_PER_SIZE * this.#size * this.#size;
  }

  /** The long-run tendency to grow volatile after falls: about 1 for a stock index and 0 for a currency. */
  get leverage(): number {
    return clamp(this.#leverage.values[0] / INDEX_LEVERAGE, -1.5, 2);
  }

  /** Reads on up to and including `row`. */
  advanceTo(row: number): void {
    const { range, realizedVariance, impliedVolatility } = this.#inputs;
    const sizes = this.#sizes.values;
    for (let t = this.row + 1; t <= row; t++) {
      const size = this.#size;
      const limit = LARGEST_MOVE * Math.max(size, sizes[2]);
      const value = clamp(this.#returns[t], -limit, limit);
      const move = Math.abs(value);
      if (Math.abs(this.#returns[t]) > 2 * limit) this.lastOutlier = t;
      const surprise = Math.min(move / size, 4) - Math.min(sizes[3] / size, 4);
      this.#leverage.add(-clamp(this.#signed.values[2] / size, -1, 1) * surprise);
      this.#sizes.add(move);
      this.#squares.add(move * move);
      this.#signed.add(value);
      if (range) this.range?.add(range[t], move, size);
      if (realizedVariance) this.realized?.add(Math.sqrt(realizedVariance[t]), move, size);
      if (impliedVolatility) this.implied?.add(impliedVolatility[t], move);
      this.#size = 0.4 * sizes[3] + 0.4 * sizes[4] + 0.2 * sizes[5];
      this.row = t;
    }
  }

  /** Writes the inputs that come from closes to the start of `out`. */
  writeCloses(out: Float64Array): void {
    const [size, leverage] = [this.#size, this.leverage];
    const [sizes, squares, signed] = [this.#sizes.values, this.#squares.values, this.#signed.values];
    const { variance } = this;
    let at = 0;
    out[at++] = 1;
    out[at++] = 0.25 * leverage;
    for (let i = 0; i < sizes.length; i++) out[at++] = logRatio(sizes[i] / size);
    for (let i = 0; i < squares.length; i++) out[at++] = logRatio(Math.sqrt(squares[i] / variance));
    for (let i = 0; i < signed.length; i++) {
      const trend = clamp((SIGNED_SCALES[i] * signed[i]) / size, -1.5, 1.5);
      out[at++] = trend;
      out[at++] = trend * leverage;
    }
  }

  /** Writes those of a measure after them. */
  writeMeasure(measure: Measure, out: Float64Array): void {
    measure.write(out, this.#size);
  }
}

/** These give each signed mean about the spread of the other inputs, so that one penalty suits all. */
const SIGNED_SCALES = SIGNED_HALF_LIVES.map((halfLife) => 0.25 * Math.sqrt(2 / rateOf(halfLife) - 1));
