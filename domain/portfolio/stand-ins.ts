import { standardNormal } from "../distributions/normal.ts";
import { type Address, kernels, loaded, scratch, totals } from "../numerics/kernels.ts";
import { seedOf, uniformAt } from "../numerics/random.ts";
import { mapInSteps, type Steps } from "../numerics/steps.ts";
import { type Factor, isSlow } from "./factors.ts";
import { keyOf } from "./layout.ts";

// Shocks for the days that a factor lacks: its regression on the most related of the book's other factors, plus one of
// its own residuals. The work grows with the number of factors, not with its square.

/** How a factor's missing shocks were made. */
export interface StandIn {
  readonly factor: number;
  readonly days: number;
  /** The factors that it leans on, the closest first. */
  readonly related: readonly number[];
  /** Of its own shocks with their blend, over like periods. */
  readonly correlation: number;
}

export interface StandInsRequest {
  readonly factors: readonly Pick<Factor, "symbol" | "kind" | "pace">[];
  readonly days: Int32Array;
  /** For each factor, with NaN where it lacks a day. They are filled in place. */
  readonly shocks: readonly Float64Array[];
  /** For each factor, the rows on which it has a move of its own, among those that may be learned from. */
  readonly observed: readonly Int32Array[];
  readonly shares: Float64Array;
  readonly materiality: Float64Array;
}

/** The largest factors are compared over the latest days, and the closest few of them are blended. */
export const CANDIDATES = 64;
const COMPARED_DAYS = 250;
const BLENDED = 8;
/** With fewer moves than this a correlation cannot be told, and one that is typical of shares is taken. */
export const LEAST_MOVES = 30;
const TYPICAL_CORRELATION = 0.5;
/** One wild day, such as a split, must not decide a slope. */
export const CLIPPED_AT = 5;

/** On each of `rows`, the sum of `column` since the one before, scaled to one day. */
function overPeriods(column: Float64Array, rows: Int32Array): Float64Array {
  const values = new Float64Array(column.length);
  for (let i = 0; i < rows.length; i++) {
    const first = i > 0 ? rows[i - 1] + 1 : rows[i];
    let total = 0;
    for (let row = first; row <= rows[i]; row++) total += column[row];
    values[rows[i]] = total / Math.sqrt(rows[i] - first + 1);
  }
  return values;
}

/** `loaded`, with the values on some ascending rows. */
function loadedRows(column: Float64Array, values: Float64Array, rows: Int32Array): Address {
  const isUnbroken = rows[rows.length - 1] - rows[0] === rows.length - 1;
  if (isUnbroken) return loaded(column, values.subarray(rows[0], rows[0] + rows.length));
  for (let i = 0; i < rows.length; i++) column[i] = values[rows[i]];
  return column.byteOffset;
}

/** Regresses `own` on one column after another over some rows, both clipped. It lasts until the next `scratch`. */
function linesOf(own: Float64Array, rows: Int32Array) {
  const [ys, xs] = scratch(2, rows.length);
  loadedRows(ys, own, rows);
  return (other: Float64Array): { slope: number; correlation: number } => {
    kernels.clippedProducts(loadedRows(xs, other, rows), ys.byteOffset, rows.length, CLIPPED_AT);
    const sums = totals();
    const [ofOther, ofOwn, ofBoth] = [sums[0], sums[1], sums[2]];
    return { slope: ofBoth / ofOther || 0, correlation: ofBoth / Math.sqrt(ofOwn * ofOther) || 0 };
  };
}

interface Part {
  readonly other: number;
  readonly weight: number;
}

/** The candidates that are blended, the closest first. */
function partsFor(factor: number, candidates: readonly number[], request: StandInsRequest): Part[] {
  const { factors, shocks, observed, materiality } = request;
  const rows = observed[factor].subarray(-COMPARED_DAYS);
  const slow = isSlow(factors[factor]);
  const lineOn = linesOf(shocks[factor], rows);
  const weightOf = (other: number) => {
    if (rows.length < LEAST_MOVES) return Number(factors[other].kind === factors[factor].kind);
    const { correlation } = lineOn(slow ? overPeriods(shocks[other], rows) : shocks[other]);
    // The best weights if all were noisy readings of one common cause: a near twin outweighs many cousins.
    return correlation / Math.max(1 - correlation ** 2, 1e-4);
  };
  return candidates
    .map((other) => ({ other, weight: materiality[other] * weightOf(other) }))
    .filter(({ weight }) => weight !== 0)
    .sort((a, b) => Math.abs(b.weight) - Math.abs(a.weight))
    .slice(0, BLENDED);
}

/** The blend gets a mean square of 1 over the first `fitted` rows. */
function writeBlend(blend: Float64Array, parts: readonly Part[], { shocks }: StandInsRequest, fitted: number): void {
  const count = blend.length;
  const [sums, column] = scratch(2, count);
  sums.fill(0);
  for (const { other, weight } of parts)
    kernels.addScaled(sums.byteOffset, loaded(column, shocks[other]), count, weight);
  const size = Math.sqrt(kernels.sumOfProducts(sums.byteOffset, sums.byteOffset, fitted) / fitted) || 1;
  kernels.addScaled(column.fill(0).byteOffset, sums.byteOffset, count, 1 / size);
  blend.set(column);
}

/** The columns that a relation is written in. A book's stand-ins share one pair, which spares tens of megabytes. */
interface Room {
  readonly blend: Float64Array;
  readonly residuals: Float64Array;
}

const roomFor = ({ days }: StandInsRequest): Room => ({
  blend: new Float64Array(days.length),
  residuals: new Float64Array(days.length),
});

const NORMAL_SHOCKS = new Float64Array(500).map((_, i) => standardNormal.quantile((i + 0.5) / 500));

function regression(own: Float64Array, blend: Float64Array, rows: Int32Array, residuals: Float64Array) {
  const { slope, correlation } = linesOf(own, rows)(blend);
  const [ys, xs] = scratch(2, rows.length);
  kernels.addScaled(loadedRows(ys, own, rows), loadedRows(xs, blend, rows), rows.length, -slope);
  residuals.set(ys);
  return { slope, residuals: residuals.subarray(0, rows.length), correlation };
}

function assumedRegression(hasRelated: boolean) {
  const slope = hasRelated ? TYPICAL_CORRELATION : 0;
  return { slope, residuals: NORMAL_SHOCKS.map((z) => z * Math.sqrt(1 - slope ** 2)), correlation: slope };
}

/** A factor's expected shock on each day is `slope` times `blend`. Only a slow factor's periods span several days. */
export function relationOf(
  factor: number,
  candidates: readonly number[],
  fitted: number,
  request: StandInsRequest,
  { blend, residuals } = roomFor(request),
) {
  const { factors, shocks, observed } = request;
  const rows = observed[factor];
  const parts = partsFor(factor, candidates, request);
  const related = parts.map(({ other }) => other);
  writeBlend(blend, parts, request, fitted);
  const isKnown = rows.length >= LEAST_MOVES;
  const line = isKnown
    ? regression(shocks[factor], isSlow(factors[factor]) ? overPeriods(blend, rows) : blend, rows, residuals)
    : assumedRegression(related.length > 0);
  return { ...line, blend, related, isKnown };
}

function drawMissing(column: Float64Array, days: Int32Array, seed: number, line: ReturnType<typeof relationOf>): void {
  const { slope, blend, residuals } = line;
  for (let row = 0; row < column.length; row++) {
    if (!Number.isNaN(column[row])) continue;
    column[row] = slope * blend[row] + residuals[Math.floor(uniformAt(seed, days[row]) * residuals.length)];
  }
}

function fill(factor: number, candidates: readonly number[], fitted: number, request: StandInsRequest, room: Room) {
  const { factors, shocks, observed, days } = request;
  const [column, rows] = [shocks[factor], observed[factor]];
  const line = relationOf(factor, candidates, fitted, request, room);
  const { slope, blend, residuals, related, correlation, isKnown } = line;
  if (isSlow(factors[factor]) && isKnown) {
    // A week's shock is no day's: only its residual stays with its date.
    column.fill(NaN);
    for (let i = 0; i < rows.length; i++) column[rows[i]] = slope * blend[rows[i]] + residuals[i];
  }
  drawMissing(column, days, seedOf(keyOf(factors[factor])), line);
  return { related, correlation };
}

function countMissing(column: Float64Array, observed: Int32Array, end: number): number {
  // Most factors have every row since their first.
  if (observed.length > 0 && observed.length === end - observed[0]) return observed[0];
  let count = 0;
  for (let row = 0; row < end; row++) if (Number.isNaN(column[row])) count++;
  return count;
}

/** Fills the most complete factors first, and each from those before it. It learns from the first `fitted` rows alone. */
export function* fillStandIns(request: StandInsRequest, fitted: number): Steps<StandIn[]> {
  const { shocks, observed, shares, materiality } = request;
  const missing = yield* mapInSteps(shocks, (column, f) => countMissing(column, observed[f], fitted));
  const room = roomFor(request);
  const standIns: StandIn[] = [];
  const candidates: number[] = [];
  for (const factor of [...missing.keys()].sort((a, b) => missing[a] - missing[b])) {
    yield;
    if (missing[factor] > 0) {
      standIns.push({ factor, days: missing[factor], ...fill(factor, candidates, fitted, request, room) });
    } else if (shocks[factor].subarray(fitted).some(Number.isNaN)) {
      fill(factor, candidates, fitted, request, room);
    }
    if (materiality[factor] === 0) continue;
    const place = candidates.findIndex((other) => shares[other] < shares[factor]);
    candidates.splice(place < 0 ? candidates.length : place, 0, factor);
    candidates.splice(CANDIDATES);
  }
  return standIns;
}
