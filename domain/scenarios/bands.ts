import { type Futures, type PathRange, walkPaths } from "../risk/engine.ts";

// Exact quantiles of every day without keeping the paths. A first pass counts the paths in each day's bins; a second keeps
// only the values in the bins that hold a wanted rank. Both add up over ranges of paths. A cell is one day's bin.

const BINS = 512;
const PILOT_PATHS = 64;

/** Finds the cell of a value. The bins follow the first paths, so they are the same for every range. */
function binner(futures: Futures): (value: number, day: number) => number {
  const [centres, spreads] = [new Float64Array(futures.horizon), new Float64Array(futures.horizon)];
  walkPaths(futures, { first: 0, end: PILOT_PATHS }, ({ sums: [sums], day }) => {
    const sorted = sums.slice().sort();
    centres[day] = sorted[PILOT_PATHS / 2];
    spreads[day] = sorted[(3 * PILOT_PATHS) / 4] - sorted[PILOT_PATHS / 4] || 1;
  });
  return (value, day) => {
    const distance = value - centres[day];
    // Every step is monotonic in floating point too, so the order of the bins is the order of the values.
    const outward = Math.min((BINS / 2) * (1 - 1 / (1 + Math.abs(distance) / spreads[day])), BINS / 2 - 1) | 0;
    return day * BINS + BINS / 2 + (outward ^ -Number(distance < 0));
  };
}

export function countCells(futures: Futures, range: PathRange): Int32Array {
  const cellOf = binner(futures);
  const counts = new Int32Array(futures.horizon * BINS);
  walkPaths(futures, range, ({ sums: [sums], day }) => {
    for (let i = 0; i < sums.length; i++) counts[cellOf(sums[i], day)]++;
  });
  return counts;
}

/** Where the two order statistics around each quantile lie: by probability, then day, then the lower and the upper. */
export interface Ranks {
  readonly cells: Int32Array;
  /** From 0, among the values of the cell. */
  readonly places: Int32Array;
  /** For each probability, the weight of the upper. */
  readonly weights: readonly number[];
}

export function locateRanks(counts: Int32Array, paths: number, probabilities: readonly number[]): Ranks {
  const days = counts.length / BINS;
  const cells = new Int32Array(2 * days * probabilities.length);
  const places = new Int32Array(cells.length);
  let entry = 0;
  const weights = probabilities.map((probability) => {
    const position = (paths - 1) * probability;
    for (let day = 0; day < days; day++) {
      let [cell, before] = [day * BINS, 0];
      for (const rank of [Math.floor(position), Math.ceil(position)]) {
        while (before + counts[cell] <= rank) before += counts[cell++];
        cells[entry] = cell;
        places[entry++] = rank - before;
      }
    }
    return position - Math.floor(position);
  });
  return { cells, places, weights };
}

export interface Gathered {
  readonly cells: Int32Array;
  readonly values: Float64Array;
}

export function gatherCells(futures: Futures, range: PathRange, wanted: Int32Array): Gathered {
  const cellOf = binner(futures);
  const isWanted = new Uint8Array(futures.horizon * BINS);
  for (const cell of wanted) isWanted[cell] = 1;
  const [cells, values]: number[][] = [[], []];
  walkPaths(futures, range, ({ sums: [sums], day }) => {
    for (let i = 0; i < sums.length; i++) {
      const cell = cellOf(sums[i], day);
      if (!isWanted[cell]) continue;
      cells.push(cell);
      values.push(sums[i]);
    }
  });
  return { cells: Int32Array.from(cells), values: Float64Array.from(values) };
}

/** For each probability, the quantile on each day, interpolated as `sortedQuantile` does. */
export function pickQuantiles({ cells, places, weights }: Ranks, parts: readonly Gathered[]): Float64Array[] {
  const byCell = new Map(Array.from(cells, (cell) => [cell, [] as number[]]));
  for (const part of parts) part.cells.forEach((cell, i) => void byCell.get(cell)?.push(part.values[i]));
  const ranked = Float64Array.from(
    cells,
    (cell, entry) => Float64Array.from(byCell.get(cell) ?? []).sort()[places[entry]],
  );
  const days = cells.length / 2 / weights.length;
  return weights.map((weight, k) =>
    Float64Array.from({ length: days }, (_, day) => {
      const lower = 2 * (k * days + day);
      return ranked[lower] + weight * (ranked[lower + 1] - ranked[lower]);
    }),
  );
}
