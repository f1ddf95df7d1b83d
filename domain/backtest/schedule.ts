import { ROLLING_DAYS, ROLLING_DRAWS } from "../forecasting/targets.ts";
import type { WalkSettings } from "./settings.ts";

// Days are rows of a history. A fit serves the origins from its own last row on, so it has seen nothing after any of them.

/** From `start` up to, not including, `end`. */
export interface Rows {
  readonly start: number;
  readonly end: number;
}

/** Every row from which one of the horizons reaches a target row. */
export function allOrigins(horizons: readonly number[], targets: Rows): Rows {
  return { start: targets.start - Math.max(...horizons), end: targets.end - 1 };
}

/**
 * The last row of each fit, ascending. `refits` is the days between them, or the target rows that they come before.
 * Regular refits keep to the shortest horizon's first origin, so that asking for a longer horizon as well leaves its
 * forecasts alone.
 */
export function fitEnds(refits: number | readonly number[], horizons: readonly number[], targets: Rows): number[] {
  const { start, end } = allOrigins(horizons, targets);
  const ends: number[] = [];
  if (typeof refits !== "number") {
    ends.push(...new Set(refits.map((row) => row - 1).filter((last) => last < end)));
    ends.sort((a, b) => a - b);
  } else if (refits > 0) {
    const anchor = targets.start - Math.min(...horizons);
    const first = anchor - refits * Math.floor((anchor - start) / refits);
    for (let last = first; last < end; last += refits) ends.push(last);
  }
  return ends[0] <= start ? ends : [start, ...ends];
}

// Work is measured in days filtered, of which a GARCH model does this many in a few tenths of a second.
const CHUNK_WORK = 2e7;
const FIT_PASSES = 100;

function originWork({ horizons, confidences, paths, target }: WalkSettings, rows: number): number {
  const longest = Math.max(...horizons);
  const simulated = longest > 1 && confidences.length > 0 ? paths : 0;
  const rolled = target === "ROLLING_VOLATILITY" ? (ROLLING_DAYS * ROLLING_DRAWS) / 4 : 0;
  // Forecasts share one pass over the history for each batch of origins; a simulation makes its own.
  return (simulated > 0 ? rows : rows / 64) + 1_000 + longest * (10 + simulated + rolled);
}

export interface ChunkOptions {
  readonly settings: WalkSettings;
  readonly fitEnds: readonly number[];
  /** Null where refits are not regular. */
  readonly refitEvery: number | null;
  readonly targets: Rows;
}

/**
 * Splits a walk into pieces that can run side by side. A piece starts cold, so the cuts depend on the request
 * alone, never on the workers or on how far the test goes on. A fit whose origins span several pieces is cold in
 * each of them, and so the same in all.
 */
export function chunksOf({ settings, fitEnds, refitEvery, targets }: ChunkOptions): Rows[] {
  const all = allOrigins(settings.horizons, targets);
  const anchor = targets.start - Math.min(...settings.horizons);
  const chunks: Rows[] = [];
  for (let start = all.start, next = 0; start < all.end; ) {
    while (fitEnds[next] <= start) next++;
    const rows = settings.window ?? start + 1;
    const work = originWork(settings, rows);
    const onFit = fitEnds[next - 1] === start;
    const fits = refitEvery && onFit ? Math.floor(CHUNK_WORK / (FIT_PASSES * rows + refitEvery * work)) : 0;
    const end = Math.min(
      fits > 0
        ? (fitEnds[next + fits - 1] ?? Infinity)
        : Math.min(fitEnds[next] ?? Infinity, start + Math.ceil(CHUNK_WORK / work)),
      refitEvery && start < anchor ? anchor : all.end,
    );
    chunks.push({ start, end });
    start = end;
  }
  return chunks;
}
