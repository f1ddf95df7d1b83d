import { deflateRawSync, inflateRawSync } from "node:zlib";
import type { ColumnName, Series } from "../domain/series/series.ts";

// How one block of a series differs from another, exactly. Patches are stored: later releases must read this layout,
// and repeat its arithmetic, which IEEE 754 fixes to the bit.

export type Block = Pick<Series, "days" | "columns">;

/** The numbers that a column can hold: those with so many decimals, or all of single or double precision. */
type Grid = number | "single" | "double";

interface ColumnPatch {
  /** The rows whose values are given outright. */
  readonly rows: Int32Array;
  readonly values: Float64Array;
  /** For a column that was rescaled, as by a dividend or a split: how far each value is from its guess. */
  readonly rescaled?: { readonly grid: Grid; readonly steps: Uint8Array };
}

export interface Patch {
  readonly length: number;
  /** The stretches of days that both blocks have, three numbers each: first new row, first old row, length. */
  readonly shared: Int32Array;
  /** The other days of the new block. */
  readonly days: Int32Array;
  readonly columns: Partial<Record<ColumnName, ColumnPatch>>;
}

/** A column with no more changes than this is not worth a look for a rescaling. */
const FEW_CHANGES = 16;
/** Coarsest first. */
const GRIDS: readonly Grid[] = [0, 1, 2, 3, 4, 5, 6, "single", 7, 8, 9, 10, 11, 12];

interface Ruler {
  /** The number that lies `steps` places on from the one nearest to `guess`. */
  move(guess: number, steps: number): number;
  /** The inverse of `move`, where there is one. */
  stepsTo(guess: number, value: number): number;
}

const bits = new DataView(new ArrayBuffer(8));

function rulerOf(grid: Grid): Ruler {
  if (typeof grid === "number") {
    const scale = Number(`1e${grid}`);
    return {
      move: (guess, steps) => (Math.round(guess * scale) + steps) / scale,
      stepsTo: (guess, value) => (Math.round(value * scale) - Math.round(guess * scale)) | 0,
    };
  }
  // Neighbouring floating-point numbers differ by one in their last 32 bits, read as an integer.
  const isSingle = grid === "single";
  const lastBits = (value: number) => {
    if (isSingle) bits.setFloat32(4, value);
    else bits.setFloat64(0, value);
    return bits.getInt32(4);
  };
  return {
    move(guess, steps) {
      if (steps === 0 || Number.isNaN(guess)) return isSingle ? Math.fround(guess) : guess;
      bits.setInt32(4, lastBits(guess) + steps);
      return isSingle ? bits.getFloat32(4) : bits.getFloat64(0);
    },
    stepsTo: (guess, value) => (Number.isNaN(guess) ? 0 : (lastBits(value) - lastBits(guess)) | 0),
  };
}

function gridOf(values: readonly number[]): Grid {
  const stride = Math.ceil(values.length / 50);
  const sample = values.filter((_, i) => i % stride === 0);
  const fits = (grid: Grid) => {
    const { move } = rulerOf(grid);
    return sample.filter((value) => Object.is(move(value, 0), value)).length >= 0.9 * sample.length;
  };
  return GRIDS.find(fits) ?? "double";
}

/** Each value is guessed to have changed by the same factor as the one before it. */
function nextFactor(factor: number, old: number, value: number): number {
  const ratio = value / old;
  return ratio > 0 && ratio < Infinity ? ratio : factor;
}

/** All the lowest bytes, then all the next: small steps then leave long runs of zeros. The sign is the lowest bit. */
function packSteps(steps: Int32Array): Uint8Array {
  const planes = new Uint8Array(4 * steps.length);
  steps.forEach((step, t) => {
    const folded = (step << 1) ^ (step >> 31);
    for (let byte = 0; byte < 4; byte++) planes[byte * steps.length + t] = folded >>> (8 * byte);
  });
  return new Uint8Array(deflateRawSync(planes));
}

function unpackSteps(packed: Uint8Array): Int32Array {
  const planes = inflateRawSync(packed);
  const steps = new Int32Array(planes.length / 4);
  for (let t = 0; t < steps.length; t++) {
    let folded = 0;
    for (let byte = 0; byte < 4; byte++) folded |= planes[byte * steps.length + t] << (8 * byte);
    steps[t] = (folded >>> 1) ^ -(folded & 1);
  }
  return steps;
}

const outright = (rows: readonly number[], values: Float64Array): ColumnPatch => ({
  rows: Int32Array.from(rows),
  values: Float64Array.from(rows, (t) => values[t]),
});

function asRescaled(old: Float64Array, values: Float64Array, grid: Grid): ColumnPatch {
  const { move, stepsTo } = rulerOf(grid);
  const steps = new Int32Array(values.length);
  const missed: number[] = [];
  for (let t = 0, factor = 1; t < values.length; t++) {
    const guess = old[t] * factor;
    const step = stepsTo(guess, values[t]);
    if (Object.is(move(guess, step), values[t])) steps[t] = step;
    else missed.push(t);
    factor = nextFactor(factor, old[t], values[t]);
  }
  return { ...outright(missed, values), rescaled: { grid, steps: packSteps(steps) } };
}

const sizeOf = ({ rows, values, rescaled }: ColumnPatch) =>
  rows.byteLength + values.byteLength + (rescaled?.steps.length ?? 0);

function diffColumn(old: Float64Array, values: Float64Array): ColumnPatch {
  const changed: number[] = [];
  for (let t = 0; t < values.length; t++) if (!Object.is(old[t], values[t])) changed.push(t);
  const plain = outright(changed, values);
  const restated = changed.filter((t) => !Number.isNaN(old[t] + values[t])).map((t) => values[t]);
  if (restated.length <= FEW_CHANGES) return plain;
  const rescaled = asRescaled(old, values, gridOf(restated));
  return sizeOf(rescaled) < sizeOf(plain) ? rescaled : plain;
}

/** Turns the old values into the new, in place. */
function patchColumn(column: Float64Array, { rows, values, rescaled }: ColumnPatch): Float64Array {
  if (!rescaled) {
    for (let i = 0; i < rows.length; i++) column[rows[i]] = values[i];
    return column;
  }
  const { move } = rulerOf(rescaled.grid);
  const steps = unpackSteps(rescaled.steps);
  for (let t = 0, given = 0, factor = 1; t < column.length; t++) {
    const old = column[t];
    column[t] = rows[given] === t ? values[given++] : move(old * factor, steps[t]);
    factor = nextFactor(factor, old, column[t]);
  }
  return column;
}

/** An old column on the rows of the new block, with NaN where it has no value. */
function aligned(old: Float64Array | undefined, { length, shared }: Pick<Patch, "length" | "shared">): Float64Array {
  const column = new Float64Array(length).fill(NaN);
  for (let i = 0; old && i < shared.length; i += 3) {
    column.set(old.subarray(shared[i + 1], shared[i + 1] + shared[i + 2]), shared[i]);
  }
  return column;
}

export function diff(old: Block, block: Block): Patch {
  const stretches: number[] = [];
  const added: number[] = [];
  const { length } = block.days;
  for (let row = 0, oldRow = 0; row < length; ) {
    while (old.days[oldRow] < block.days[row]) oldRow++;
    let count = 0;
    while (row + count < length && old.days[oldRow + count] === block.days[row + count]) count++;
    if (count > 0) stretches.push(row, oldRow, count);
    else added.push(block.days[row]);
    row += Math.max(count, 1);
    oldRow += count;
  }
  const rows = { length, shared: Int32Array.from(stretches) };
  const columns: Patch["columns"] = {};
  for (const [name, values] of Object.entries(block.columns) as [ColumnName, Float64Array][]) {
    columns[name] = diffColumn(aligned(old.columns[name], rows), values);
  }
  return { ...rows, days: Int32Array.from(added), columns };
}

/** The block that `patch` was made for. `old` is left as it is. */
export function applyPatch(old: Block, patch: Patch): Block {
  const { length, shared } = patch;
  const days = new Int32Array(length);
  for (let row = 0, added = 0, i = 0; row < length; ) {
    if (shared[i] === row) {
      days.set(old.days.subarray(shared[i + 1], shared[i + 1] + shared[i + 2]), row);
      row += shared[i + 2];
      i += 3;
    } else days[row++] = patch.days[added++];
  }
  const columns: Block["columns"] = {};
  for (const [name, column] of Object.entries(patch.columns) as [ColumnName, ColumnPatch][]) {
    columns[name] = patchColumn(aligned(old.columns[name], patch), column);
  }
  return { days, columns };
}
