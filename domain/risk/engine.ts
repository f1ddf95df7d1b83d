import { DomainError } from "../errors.ts";
import type { ReturnPaths } from "../forecasting/forecaster.ts";
import { kernels, onCopies } from "../numerics/kernels.ts";
import { Random } from "../numerics/random.ts";

// The one simulation loop. VaR beyond a day, backtests, price scenarios and portfolios differ only in their `Futures`.

/** Each call writes the next day of a block: [series][path]. */
export type NextDay = (out: readonly Float64Array[]) => void;

/** The joint futures of one or many series. */
export interface Futures {
  readonly seriesCount: number;
  readonly horizon: number;
  /**
   * Paths are made in whole blocks of this many, each from its own stream of the seed. So path k is the same however
   * the work is split, and whatever the horizon.
   */
  readonly block: number;
  readonly seed: number;
  /** The stream of the first block; 0 if left out. */
  readonly firstStream?: number;
  /** Begins a block at the origin, and gives its log returns day by day. */
  start(random: Random): NextDay;
  /** What to throw when a path overflows, in place of FORECAST_NOT_FINITE. */
  overflow?(): DomainError;
}

/** The paths from `first`, a multiple of the block, up to but not including `end`. */
export interface PathRange {
  readonly first: number;
  readonly end: number;
}

/** A block after one more day. Its columns are [series][path], and are overwritten by the next day. */
export interface PathDay {
  /** Counted from 0. */
  readonly day: number;
  /** The place in the range of the block's first path. */
  readonly offset: number;
  readonly returns: readonly Float64Array[];
  /** Of the log returns so far. */
  readonly sums: readonly Float64Array[];
}

const columns = (count: number, length: number) => Array.from({ length: count }, () => new Float64Array(length));

/** Each series moves by its own model, on the standardised shocks that `draw` gives it. */
export function driven(models: readonly ReturnPaths[], draw: NextDay, paths: number): NextDay {
  const shocks = columns(models.length, paths);
  return (returns) => {
    draw(shocks);
    for (let series = 0; series < models.length; series++) models[series].step(shocks[series], returns[series]);
  };
}

function addTo(sums: Float64Array, returns: Float64Array): void {
  onCopies([sums, returns], [sums], (total, today) => kernels.accumulate(total, today, sums.length));
}

/** Goes through paths block by block and day by day, keeping none: memory does not grow with their number. */
export function walkPaths(futures: Futures, { first, end }: PathRange, visit: (today: PathDay) => void): void {
  const { seriesCount, horizon, block, seed, firstStream = 0 } = futures;
  const drawn = columns(seriesCount, block);
  for (let start = first; start < end; start += block) {
    const nextDay = futures.start(new Random(seed, firstStream + start / block));
    const returns = drawn.map((column) => column.subarray(0, end - start));
    const sums = columns(seriesCount, returns[0].length);
    for (let day = 0; day < horizon; day++) {
      nextDay(drawn);
      for (let series = 0; series < seriesCount; series++) addTo(sums[series], returns[series]);
      visit({ day, offset: start - first, returns, sums });
    }
    if (sums.every((column) => column.every(Number.isFinite))) continue;
    const message = `Simulated returns overflow within ${horizon} days. Choose a shorter horizon or another model.`;
    throw futures.overflow?.() ?? new DomainError("FORECAST_NOT_FINITE", message);
  }
}

/** Every path's summed return at each of `horizons`, or with `returns` that of the last day alone: [horizon][series][path]. */
export function outcomesAfter(
  futures: Futures,
  range: PathRange,
  horizons: readonly number[],
  kept: "sums" | "returns" = "sums",
): Float64Array[][] {
  const outcomes = horizons.map(() => columns(futures.seriesCount, range.end - range.first));
  walkPaths(futures, range, (today) => {
    outcomes[horizons.indexOf(today.day + 1)]?.forEach((column, series) => {
      column.set(today[kept][series], today.offset);
    });
  });
  return outcomes;
}

/** Splits paths into ranges of whole blocks, each of at least `size` paths but the last. */
export function pathRanges(paths: number, block: number, size: number): PathRange[] {
  const length = block * Math.ceil(size / block);
  return Array.from({ length: Math.ceil(paths / length) }, (_, k) => ({
    first: k * length,
    end: Math.min((k + 1) * length, paths),
  }));
}
