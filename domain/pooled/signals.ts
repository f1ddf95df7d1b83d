import { sortedQuantile } from "../numerics/statistics.ts";
import { column, type History } from "../series/history.ts";
import { clamp, Means, rateOf } from "./means.ts";
import { DailyMeasure, type DayMove, Implied, MEASURE_HALF_LIVES, RANGE_LIMITS, REALIZED_LIMITS } from "./measures.ts";

// The inputs of the pooled regressions. Each is an exponentially weighted mean over the series' own recent size of
// return, so none has a unit, and weights that were learned on some series apply to any other. Half-lives are in days.
// Stored fits and users' weights rest on these definitions: to change one is to make a new format of weights.

const SIZE_HALF_LIVES = [1, 3, 8, 20, 60, 250, 1500];
const SQUARE_HALF_LIVES = [3, 15, 100, 1000];
const SIGNED_HALF_LIVES = [0.5, 2, 6, 20, 120];
/** Places among the sizes. */
const [THREE_DAYS, EIGHT_DAYS, MONTH, QUARTER, YEAR, YEARS] = [1, 2, 3, 4, 5, 6];
/** Among the signed means. */
const SIX_DAYS = 2;
/** These give each signed mean about the spread of the other inputs, so that one penalty suits all. */
const SIGNED_SCALES = SIGNED_HALF_LIVES.map((halfLife) => 0.25 * Math.sqrt(2 / rateOf(halfLife) - 1));

/** The constant, the sizes, the squares, the signed means alone and times the leverage, and seven of the two traits. */
export const CLOSE_INPUTS = 1 + SIZE_HALF_LIVES.length + SQUARE_HALF_LIVES.length + 2 * SIGNED_HALF_LIVES.length + 7;
export const MEASURE_INPUTS = MEASURE_HALF_LIVES.length;

/** The days from the first move that set the starting size, and on which there is no forecast. */
const WARM_UP = 20;
/** The starting size counts for this many days. */
const STARTING_DAYS = 3;
/**
 * A return counts for at most this many recent sizes, and in the squares for twice as many. Jumps say less of the days
 * to come than their size suggests, and a bad tick or a split is then soon forgotten.
 */
const LARGEST_MOVE = 5;
const JUMP = 2 * LARGEST_MOVE;
/** So many jumps within so many days are a new regime, as when a peg ends or returns change their unit. */
const JUMPS_OF_NEW_REGIME = 3;
const JUMP_DAYS = 7;
/** A jump that takes back an outlier, but for this share, ends a bad tick. */
const TICK_REMAINDER = 0.1;
/** A return of this many recent sizes is far beyond what the inputs can take in. */
const OUTLIER = 25;
/** The variance of a typical market's returns over their squared mean size. It is pi / 2 for a normal. */
const VARIANCE_PER_SIZE = 1.9;

/** A series' traits start at those of a typical one, which count for a year of its own days. */
const TRAIT_HALF_LIFE = 1500;
const TYPICAL_DAYS = 250;
const TYPICAL_LEVERAGE = 0.6;
const TYPICAL_CLUSTERING = 0.6;
/** About the mean of each trait's daily product in a stock index, which scales it. */
const TRAIT_UNIT = 0.06;

/** Bounded, so that a peg or a halt cannot carry a regression far beyond what it was trained on. */
const logRatio = (ratio: number) => Math.log(clamp(ratio + 0.05, 0.15, 8));

/** The size of the first returns, by their median so that one bad tick among them does not set it. */
function startingSize(returns: Float64Array): number {
  const sizes = returns.filter((value) => value !== 0).map(Math.abs);
  return sizes.length === 0 ? 0 : 1.3 * sortedQuantile(sizes.sort(), 0.5);
}

/** Reads a history one day at a time, so that from `firstOrigin` on, what it holds depends on no later day. */
export class Signals {
  /** The first row after which there are inputs; beyond the history if there is none. */
  readonly firstOrigin: number;
  readonly range?: DailyMeasure;
  readonly realized?: DailyMeasure;
  readonly implied?: Implied;
  /** The last row read. */
  row: number;
  /** The last row whose return was an outlier, or began a new regime. */
  lastOutlier = -Infinity;
  readonly #inputs: History["inputs"];
  readonly #returns: Float64Array;
  readonly #sizes = new Means(SIZE_HALF_LIVES);
  readonly #squares = new Means(SQUARE_HALF_LIVES);
  readonly #signed = new Means(SIGNED_HALF_LIVES, 0, Infinity);
  readonly #leverage = new Means([TRAIT_HALF_LIFE], TYPICAL_LEVERAGE * TRAIT_UNIT, TYPICAL_DAYS);
  readonly #clustering = new Means([TRAIT_HALF_LIFE], TYPICAL_CLUSTERING * TRAIT_UNIT, TYPICAL_DAYS);
  readonly #swings = new Means([TRAIT_HALF_LIFE], TRAIT_UNIT, TYPICAL_DAYS);
  readonly #move: DayMove = { whole: NaN, capped: NaN };
  /** The recent mean size of a return. */
  #size = NaN;
  /** The rows of the latest jumps. */
  #jumps: number[] = [];

  constructor(history: History) {
    this.#inputs = history.inputs;
    this.#returns = column(history, "returns");
    const moved = this.#returns.findIndex((value) => value !== 0);
    const start = moved < 0 ? this.#returns.length : moved;
    this.row = start - 1;
    this.firstOrigin = start + WARM_UP - 1;
    if (history.inputs.range) this.range = new DailyMeasure(RANGE_LIMITS);
    if (history.inputs.realizedVariance) this.realized = new DailyMeasure(REALIZED_LIMITS);
    if (history.inputs.impliedVolatility) this.implied = new Implied();
    this.#restart(startingSize(this.#returns.subarray(start, start + WARM_UP)));
  }

  /** What every forecast is relative to, and what weights of zero would forecast. */
  get variance(): number {
    return VARIANCE_PER_SIZE * this.#size * this.#size;
  }

  /** The long-run tendency to grow volatile after falls: about 1 for a stock index and 0 for a currency. */
  get leverage(): number {
    return clamp(this.#leverage.values[0] / TRAIT_UNIT, -1.5, 2);
  }

  /** Reads on up to and including `row`. */
  advanceTo(row: number): void {
    const { range, realizedVariance, impliedVolatility } = this.#inputs;
    const sizes = this.#sizes.values;
    const move = this.#move;
    for (let t = this.row + 1; t <= row; t++) {
      const isJump = Math.abs(this.#returns[t]) > JUMP * Math.max(this.#size, sizes[EIGHT_DAYS]);
      const value = isJump ? this.#readJump(t) : this.#returns[t];
      const size = this.#size;
      const recent = Math.max(size, sizes[EIGHT_DAYS]);
      move.whole = Math.abs(value);
      move.capped = Math.min(move.whole, LARGEST_MOVE * recent);
      const large = Math.min(move.whole, JUMP * recent);
      if (move.whole > OUTLIER * recent) this.lastOutlier = t;
      this.#learnTraits(Math.min(move.capped / size, 4));
      this.#sizes.add(move.capped);
      this.#squares.add(large * large);
      this.#signed.add(value < 0 ? -move.capped : move.capped);
      // A gap overnight belongs to the day's range. No open is read, so a stale one does no harm.
      if (range) this.range?.add(Math.max(range[t], move.capped), move, size);
      if (realizedVariance) this.realized?.add(Math.sqrt(realizedVariance[t]), move, size);
      if (impliedVolatility) this.implied?.add(impliedVolatility[t], large);
      this.#size = 0.4 * sizes[MONTH] + 0.4 * sizes[QUARTER] + 0.2 * sizes[YEAR];
      this.row = t;
    }
  }

  /** What a return that is far beyond the recent ones is taken to be: a jump, the end of a bad tick, or a new regime. */
  #readJump(t: number): number {
    const value = this.#returns[t];
    this.#jumps = this.#jumps.filter((row) => t - row < JUMP_DAYS);
    const tick = this.#jumps.findLast((row) => Math.abs(value + this.#returns[row]) < TICK_REMAINDER * Math.abs(value));
    if (tick !== undefined && tick === this.lastOutlier) {
      this.#jumps = this.#jumps.filter((row) => row !== tick);
      return value + this.#returns[tick];
    }
    this.#jumps.push(t);
    if (this.#jumps.length === JUMPS_OF_NEW_REGIME) {
      this.#restart(Math.min(...this.#jumps.map((row) => Math.abs(this.#returns[row]))));
      this.lastOutlier = t;
    }
    return value;
  }

  /** Forgets how large returns were. The traits stay. */
  #restart(size: number): void {
    this.#size = size;
    this.#jumps = [];
    this.#sizes.restart(size, STARTING_DAYS);
    this.#squares.restart(VARIANCE_PER_SIZE * size * size, STARTING_DAYS);
    this.range?.restart(size);
    this.realized?.restart(size);
  }

  /** Relates today's move, in recent sizes, to the fall and to the swing in size that came before it. */
  #learnTraits(move: number): void {
    const sizes = this.#sizes.values;
    const size = this.#size;
    const fall = -clamp(this.#signed.values[SIX_DAYS] / size, -1, 1);
    const swing = clamp(sizes[EIGHT_DAYS] / size - 1, -1, 1);
    this.#leverage.add(fall * (move - sizes[MONTH] / size));
    this.#clustering.add(swing * (move - 1));
    this.#swings.add(swing * swing);
  }

  /** Writes the inputs that come from closes to the start of `out`. */
  writeCloses(out: Float64Array): void {
    const sizes = this.#sizes.values;
    const squares = this.#squares.values;
    const signed = this.#signed.values;
    const { variance, leverage } = this;
    let at = 0;
    out[at++] = 1;
    for (let i = 0; i < sizes.length; i++) out[at++] = logRatio(sizes[i] / this.#size);
    for (let i = 0; i < squares.length; i++) out[at++] = logRatio(Math.sqrt(squares[i] / variance));
    for (let i = 0; i < signed.length; i++) {
      const trend = clamp((SIGNED_SCALES[i] * signed[i]) / this.#size, -1.5, 1.5);
      out[at++] = trend;
      out[at++] = trend * leverage;
    }
    // The traits, as departures from the typical, set how fast this series reacts and reverts.
    const levered = leverage - TYPICAL_LEVERAGE;
    const clustered = clamp(this.#clustering.values[0] / this.#swings.values[0] / TYPICAL_CLUSTERING - 1, -1, 1);
    out[at++] = 0.25 * levered;
    out[at++] = levered * out[1 + THREE_DAYS];
    out[at++] = levered * out[1 + MONTH];
    out[at++] = levered * out[1 + YEARS];
    out[at++] = 0.5 * clustered;
    out[at++] = clustered * out[1 + THREE_DAYS];
    out[at++] = clustered * out[1 + EIGHT_DAYS];
  }

  /** Writes those of a measure after them. */
  writeMeasure({ recent: { values } }: DailyMeasure, out: Float64Array): void {
    for (let i = 0; i < values.length; i++) out[CLOSE_INPUTS + i] = logRatio(values[i] / this.#size);
  }
}
