import { WASM_BASE64 } from "./generated/kernels.ts";

// The WebAssembly of kernels/, where each is described. They work on their own memory, which holds nothing from one
// use to the next: a caller copies its columns in and its results out.

/** The `byteOffset` of a column from `scratch` or `resident`. */
export type Address = number;
type Terms = [residuals: Address, variances: Address, byResidual: Address, byVariance: Address, days: number];
type Recursion = [mu: number, omega: number, even: number, odd: number, beta: number];
type Multiplier = [twiceAsymmetry: number, persistence: number, reaction: number, saturation: number];
type Neighbours = [left: Address, middle: Address, right: Address];
type Revaluation = [
  totals: Address,
  shocks: Address,
  scales: Address,
  count: number,
  amount: number,
  mean: number,
  size: number,
];

interface Kernels {
  readonly memory: WebAssembly.Memory;
  readonly FREE: WebAssembly.Global;
  readonly TOTALS: WebAssembly.Global;
  normalTerms(...terms: Terms): void;
  studentTerms(...terms: [...Terms, nu: number]): void;
  skewStudentTerms(...terms: [...Terms, nu: number, s: number, m: number, even: number, odd: number]): void;
  moments(values: Address, days: number): void;
  firstOrderForward(e: Address, h: Address, days: number, unit: number, ...rest: [...Recursion, start: number]): void;
  firstOrderBackward(...terms: [...Terms, even: number, odd: number, beta: number]): void;
  largestSquare(residuals: Address, variances: Address, days: number): number;
  standardise(residuals: Address, variances: Address, days: number): number;
  uniforms(state: Address, out: Address, count: number): void;
  pickAtoms(draws: Address, count: number, table: Address, slots: number): void;
  placeInCells(draws: Address, count: number, table: Address, slots: number): void;
  firstOrderStep(shocks: Address, variances: Address, paths: number, ...recursion: Recursion): void;
  pooledStep(z: Address, m: Address, paths: number, mean: number, variance: number, ...rest: Multiplier): void;
  addGrowth(...revaluation: Revaluation): void;
  addMoves(...revaluation: Revaluation): void;
  addParts(totals: Address, squares: Address, shocks: Address, count: number, size: number, largest: number): void;
  addScaled(totals: Address, values: Address, count: number, scale: number): void;
  clippedProducts(xs: Address, ys: Address, count: number, largest: number): void;
  laggedProducts(shocks: Address, weights: Address, count: number, largest: number): number;
  weightedPowers(values: Address, weights: Address, count: number): void;
  sumOfProducts(a: Address, b: Address, count: number): number;
  pairTerms(...terms: [...Neighbours, days: number, targets: Address, a: number, b: number, shape: number]): 0 | 1;
  accumulate(sums: Address, returns: Address, paths: number): void;
  trackExtremes(sums: Address, lowest: Address, highest: Address, drawdowns: Address, paths: number): void;
}

const binary = Uint8Array.from(atob(WASM_BASE64), (character) => character.charCodeAt(0));
export const kernels = new WebAssembly.Instance(new WebAssembly.Module(binary)).exports as unknown as Kernels;

const PAGE = 65_536;
const FREE: Address = kernels.FREE.value;
export const TOTALS: Address = kernels.TOTALS.value;

let buffer = kernels.memory.buffer;
let totalsView = new Float64Array(buffer, TOTALS, 8);
/** The table at the start of the free memory. Scratch columns come after it. */
let table: Float64Array = new Float64Array(0);

function reserve(end: Address): void {
  if (end <= buffer.byteLength) return;
  kernels.memory.grow(Math.ceil((end - buffer.byteLength) / PAGE));
  buffer = kernels.memory.buffer;
  totalsView = new Float64Array(buffer, TOTALS, 8);
}

/** With room for two more entries, and in whole cache lines. */
const bytesFor = (length: number) => 64 * Math.ceil((length + 2) / 8);

/** The results of the last kernel that has several. */
export const totals = (): Float64Array => totalsView;

/** Columns in the kernels' memory, with anything in them. They are void after the next `scratch` or `resident`. */
export function scratch(count: number, length: number): Float64Array[] {
  const start = FREE + bytesFor(table.length);
  const width = bytesFor(length);
  reserve(start + count * width);
  const columns: Float64Array[] = [];
  for (let i = 0; i < count; i++) columns.push(new Float64Array(buffer, start + i * width, length));
  return columns;
}

/** Fills a scratch column from the start of `values`, and gives its address. */
export function loaded(column: Float64Array, values: Float64Array): Address {
  if (values.length < column.length)
    throw new RangeError(`${values.length} values cannot fill a column of ${column.length}`);
  column.set(values.length > column.length ? values.subarray(0, column.length) : values);
  return column.byteOffset;
}

export const isScratch = (column: Float64Array): boolean => column.buffer === buffer;

/** The address of a table that never changes. It is copied only when the last one was another. */
export function resident(values: Float64Array): Address {
  if (values !== table) {
    reserve(FREE + values.byteLength);
    new Float64Array(buffer, FREE, values.length).set(values);
    table = values;
  }
  return FREE;
}

/** Runs a kernel on copies of columns of one length, then copies each to its place in `outputs`, if it has one. */
export function onCopies(
  inputs: readonly Float64Array[],
  outputs: readonly (Float64Array | null)[],
  run: (...addresses: Address[]) => void,
): void {
  const copies = scratch(inputs.length, inputs[0].length);
  for (let i = 0; i < inputs.length; i++) copies[i].set(inputs[i]);
  run(...copies.map((copy) => copy.byteOffset));
  for (let i = 0; i < outputs.length; i++) outputs[i]?.set(copies[i]);
}
