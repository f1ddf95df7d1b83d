import { type Matrix, type Vector, zeros } from "../numerics/small-matrix.ts";
import { dot } from "../numerics/statistics.ts";
import type { VarDynamics, VectorAutoregression } from "./vector-autoregression.ts";

// Running a VAR forward. A path is flat: `path[day * size + variable]`.

/** The coefficients that are not zero, by equation. A penalised VAR of hundreds of markets has a few in each. */
export interface LagTerms {
  readonly size: number;
  readonly lags: number;
  /** Where each equation's terms begin, and last where they all end. */
  readonly starts: Int32Array;
  /** Where a term's variable lies in a path, counted from the start of the equation's day. */
  readonly offsets: Int32Array;
  readonly weights: Float64Array;
}

export function lagTermsOf(coefficients: readonly Matrix[]): LagTerms {
  const size = coefficients[0].length;
  const starts = new Int32Array(size + 1);
  const lags = coefficients.length;
  const offsets: number[] = [];
  const weights: number[] = [];
  for (let equation = 0; equation < size; equation++) {
    for (let lag = 1; lag <= lags; lag++) {
      coefficients[lag - 1][equation].forEach((weight, variable) => {
        if (weight === 0) return;
        offsets.push(variable - lag * size);
        weights.push(weight);
      });
    }
    starts[equation + 1] = offsets.length;
  }
  return { size, lags, starts, offsets: new Int32Array(offsets), weights: new Float64Array(weights) };
}

/** Adds to each day of `out` what the lags of `path` give it, times `sign`. They may be one array, which then unrolls. */
function addLags({ size, lags, starts, offsets, weights }: LagTerms, path: Float64Array, out: Float64Array, sign = 1) {
  for (let dayStart = lags * size; dayStart < path.length; dayStart += size) {
    for (let equation = 0; equation < size; equation++) {
      let total = 0;
      const end = starts[equation + 1];
      for (let term = starts[equation]; term < end; term++) total += weights[term] * path[dayStart + offsets[term]];
      out[dayStart + equation] += sign * total;
    }
  }
}

/** What `impulse` on day 0 does to every variable on each of `days` days, day 0 included. */
export function propagate(terms: LagTerms, impulse: Vector, days: number): Float64Array {
  const { size, lags } = terms;
  const path = new Float64Array((lags - 1 + days) * size);
  path.set(impulse, (lags - 1) * size);
  addLags(terms, path, path);
  return path.subarray((lags - 1) * size);
}

function pathOf(columns: readonly Float64Array[]): Float64Array {
  const size = columns.length;
  const path = new Float64Array(size * columns[0].length);
  columns.forEach((values, i) => {
    for (let day = 0; day < values.length; day++) path[day * size + i] = values[day];
  });
  return path;
}

function columnsOf(path: Float64Array, size: number): Float64Array[] {
  return zeros(size).map((_, i) => {
    const values = new Float64Array(path.length / size);
    for (let day = 0; day < values.length; day++) values[day] = path[day * size + i];
    return values;
  });
}

type Equations = Pick<VectorAutoregression, "intercept" | "coefficients">;

/** A column for each variable, on all but the first `lags` days. */
export function residualsOf({ intercept, coefficients }: Equations, columns: readonly Float64Array[]): Float64Array[] {
  const terms = lagTermsOf(coefficients);
  const errors = pathOf(columns.map((values, i) => values.map((value) => value - intercept[i])));
  addLags(terms, pathOf(columns), errors, -1);
  return columnsOf(errors.subarray(terms.lags * terms.size), terms.size);
}

/** Makes samples that begin as `columns` do and then go on for `days` days, driven by `shock`. */
export function samplerOf({ intercept, coefficients }: Equations, columns: readonly Float64Array[]) {
  const terms = lagTermsOf(coefficients);
  const { size, lags } = terms;
  const start = pathOf(columns.map((values) => values.subarray(0, lags)));
  return (days: number, shock: (variable: number, day: number) => number): Float64Array[] => {
    const path = new Float64Array((lags + days) * size);
    path.set(start);
    for (let i = 0; i < size; i++) {
      for (let day = 0; day < days; day++) path[(lags + day) * size + i] = intercept[i] + shock(i, day);
    }
    addLags(terms, path, path);
    return columnsOf(path, size);
  };
}

/** About the modulus of the largest root: the share of a shock that is left after each further day, in the long run. */
export function longRunDecay({ coefficients, covariance }: VarDynamics): number {
  const impulse = covariance.map((row, i) => Math.sqrt(row[i]) * Math.cos(i + 1));
  const path = propagate(lagTermsOf(coefficients), impulse, 400);
  const energy = (from: number) => {
    const days = path.subarray(from * impulse.length, (from + 100) * impulse.length);
    return dot(days, days);
  };
  const early = energy(200);
  return early === 0 ? 0 : Number.isFinite(early) ? (energy(300) / early) ** (1 / 200) : Infinity;
}

/** A root that this many squarings leave undecided has a modulus of 1 to within 1e-11. */
const SQUARINGS = 40;

/**
 * Whether the companion matrix C has a root of modulus above 1. Its powers settle that without finding any root: a
 * norm below 1 bounds every root of the power, and a trace above the order needs one beyond 1.
 */
export function isExplosive(coefficients: readonly Matrix[]): boolean {
  const size = coefficients[0].length;
  const order = size * coefficients.length;
  let power = new Float64Array(order * order);
  let square = new Float64Array(order * order);
  coefficients.forEach((matrix, lag) => {
    for (let i = 0; i < size; i++) power.set(matrix[i], i * order + lag * size);
  });
  for (let i = size; i < order; i++) power[i * order + i - size] = 1;
  for (let round = 0; round < SQUARINGS; round++) {
    if (dot(power, power) < 1) return false;
    let trace = 0;
    for (let i = 0; i < order; i++) trace += power[i * order + i];
    if (!(Math.abs(trace) <= 2 * order)) return true;
    square.fill(0);
    for (let i = 0; i < order; i++) {
      for (let via = 0; via < order; via++) {
        const factor = power[i * order + via];
        for (let j = 0; j < order; j++) square[i * order + j] += factor * power[via * order + j];
      }
    }
    [power, square] = [square, power];
  }
  return false;
}
