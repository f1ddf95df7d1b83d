import digamma from "@stdlib/math-base-special-digamma";
import gammaln from "@stdlib/math-base-special-gammaln";
import { type Breaks, StepJournal } from "../breaks.ts";
import { degreesOfFreedom } from "../distributions/student.ts";
import { kernels, loaded, scratch, totals } from "../numerics/kernels.ts";
import { maximise } from "../numerics/likelihood.ts";
import { type Matrix, type Vector, zeros } from "../numerics/small-matrix.ts";
import { dot, mean } from "../numerics/statistics.ts";

export type JointDistribution = "NORMAL" | "STUDENT_T";

/** `Q[t] = (1 - a - b) target + a z[t-1] z[t-1]' + b Q[t-1]`, started at the target. Matrices are flat, by row. */
export interface Dcc {
  readonly a: number;
  readonly b: number;
  /** The degrees of freedom of the multivariate t; null for the normal. */
  readonly shape: number | null;
  readonly target: Float64Array;
  /** Q of the day after the sample. */
  readonly next: Float64Array;
  readonly converged: boolean;
  /** Of the standardised residuals; null where pairs stood in for the joint likelihood. */
  readonly logLikelihood: number | null;
}

/** The joint likelihood costs the cube of the size each day. Beyond this, that of neighbouring pairs is summed. */
const MAX_JOINT_SIZE = 5;
const MAX_PERSISTENCE = 0.9999;
const STARTS = [
  [0.02, 0.95],
  [0.005, 0.99],
  [0.08, 0.7],
];

/** With the divisor n - 1. */
export function covarianceOf(columns: readonly Float64Array[]): Float64Array {
  const size = columns.length;
  const centres = columns.map(mean);
  const covariance = new Float64Array(size * size);
  columns.forEach((values, i) => {
    const n = values.length;
    for (let j = 0; j <= i; j++) {
      covariance[i * size + j] = (dot(values, columns[j]) - n * centres[i] * centres[j]) / (n - 1);
      covariance[j * size + i] = covariance[i * size + j];
    }
  });
  return covariance;
}

export function correlationOf(q: Float64Array): Matrix {
  const size = Math.sqrt(q.length);
  const entry = (i: number, j: number) => q[i * size + j] / Math.sqrt(q[i * size + i] * q[j * size + j]);
  return zeros(size).map((_, i) => zeros(size).map((_, j) => (i === j ? 1 : entry(i, j))));
}

/** Moves `q` on by the day's standardised residuals, in place. */
export function advance(q: Float64Array, z: Float64Array, { a, b, target }: Pick<Dcc, "a" | "b" | "target">): void {
  for (let i = 0, at = 0; i < z.length; i++) {
    for (let j = 0; j < z.length; j++, at++) q[at] = (1 - a - b) * target[at] + a * z[i] * z[j] + b * q[at];
  }
}

/** The DCC after further days of standardised residuals. */
export function advanced(dcc: Dcc, columns: readonly Float64Array[]): Dcc {
  const next = dcc.next.slice();
  const z = new Float64Array(columns.length);
  for (let t = 0; t < columns[0].length; t++) {
    for (let i = 0; i < z.length; i++) z[i] = columns[i][t];
    advance(next, z, dcc);
  }
  return { ...dcc, next };
}

/** Inverts a positive definite matrix in place by Gauss-Jordan, and returns its determinant, or NaN. */
function invert(matrix: Float64Array, size: number): number {
  let determinant = 1;
  for (let k = 0; k < size; k++) {
    const pivot = matrix[k * size + k];
    if (!(pivot > 0)) return NaN;
    determinant *= pivot;
    matrix[k * size + k] = 1;
    for (let j = 0; j < size; j++) matrix[k * size + j] /= pivot;
    for (let i = 0; i < size; i++) {
      if (i === k) continue;
      const factor = matrix[i * size + k];
      matrix[i * size + k] = 0;
      for (let j = 0; j < size; j++) matrix[i * size + j] -= factor * matrix[k * size + j];
    }
  }
  return determinant;
}

/**
 * The log-likelihood of standardised residuals at `[a, b]`, or at `[a, b, shape]` under a unit-variance t.
 * Its derivatives are added to `gradient`; those of Q are carried forward beside Q itself.
 */
export function dccLogLikelihood(
  columns: readonly Float64Array[],
  params: Vector,
  gradient = zeros(3),
  target = covarianceOf(columns),
): number {
  const [a, b, shape] = params;
  const size = columns.length;
  const days = columns[0].length;
  const recursion = { a, b, target };
  const q = target.slice();
  const [byA, byB, inverse] = [0, 0, 0].map(() => new Float64Array(size * size));
  const [z, scaled, solved] = [0, 0, 0].map(() => new Float64Array(size));
  let total = 0;
  for (let t = 0; t < days; t++) {
    inverse.set(q);
    let determinant = invert(inverse, size);
    for (let i = 0; i < size; i++) {
      z[i] = columns[i][t];
      scaled[i] = z[i] * Math.sqrt(q[i * size + i]);
      determinant /= q[i * size + i];
    }
    let distance = 0;
    for (let i = 0; i < size; i++) {
      solved[i] = 0;
      for (let j = 0; j < size; j++) solved[i] += inverse[i * size + j] * scaled[j];
      distance += solved[i] * scaled[i];
    }
    let pull = 1;
    if (shape === undefined) {
      total -= 0.5 * (Math.log(determinant) + distance);
    } else {
      const logKernel = Math.log1p(distance / (shape - 2));
      pull = (shape + size) / (shape - 2 + distance);
      total -= 0.5 * (Math.log(determinant) + (shape + size) * logKernel);
      gradient[2] += 0.5 * ((pull * distance) / (shape - 2) - logKernel);
    }
    for (let i = 0, at = 0; i < size; i++) {
      for (let j = 0; j < size; j++, at++) {
        const own = i === j ? (1 - pull * solved[i] * scaled[i]) / q[at] : 0;
        const byQ = 0.5 * (pull * solved[i] * solved[j] - inverse[at] + own);
        gradient[0] += byQ * byA[at];
        gradient[1] += byQ * byB[at];
        byA[at] = z[i] * z[j] - target[at] + b * byA[at];
        byB[at] = q[at] - target[at] + b * byB[at];
      }
    }
    advance(q, z, recursion);
  }
  return total + constantTerm(days, size, shape, gradient);
}

function constantTerm(days: number, size: number, shape: number | undefined, gradient: number[]): number {
  if (shape === undefined) return -0.5 * days * size * Math.log(2 * Math.PI);
  gradient[2] += 0.5 * days * (digamma((shape + size) / 2) - digamma(shape / 2) - size / (shape - 2));
  return days * (gammaln((shape + size) / 2) - gammaln(shape / 2) - 0.5 * size * Math.log(Math.PI * (shape - 2)));
}

/** The same for two columns, far faster, since a large book sums many pairs. For three, the sum over both neighbouring pairs. */
export function pairLogLikelihood(
  columns: readonly Float64Array[],
  params: Vector,
  gradient = zeros(3),
  target = covarianceOf(columns),
): number {
  const [a, b, shape] = params;
  const size = columns.length;
  const days = columns[0].length;
  // The kernel takes two pairs at once. A lone one is taken twice, and halved.
  const places = size === 2 ? [0, 1, 0] : [0, 1, 2];
  const [targets, ...copies] = scratch(4, Math.max(days, 9));
  targets.set(places.flatMap((i) => places.map((j) => target[i * size + j])));
  const [left, middle, right] = places.map((i, at) => loaded(copies[at].subarray(0, days), columns[i]));
  if (!kernels.pairTerms(left, middle, right, days, targets.byteOffset, a, b, shape ?? 0)) return NaN;
  const pairs = size - 1;
  const [logDeterminants, unscaledKernels, distances, byA, byB] = totals().map((total) => (total * pairs) / 2);
  gradient[0] += byA;
  gradient[1] += byB;
  const constant = constantTerm(pairs * days, 2, shape, gradient);
  if (shape === undefined) return constant - 0.5 * (logDeterminants + distances);
  const logKernels = unscaledKernels - pairs * days * Math.log(shape - 2);
  gradient[2] += 0.5 * (distances / (shape - 2) - logKernels);
  return constant - 0.5 * (logDeterminants + (shape + 2) * logKernels);
}

/** The second step of Engle's dynamic conditional correlation, on columns of standardised residuals. */
export function fitDcc(columns: readonly Float64Array[], distribution: JointDistribution, breaks?: Breaks): Dcc {
  const joint = columns.length <= MAX_JOINT_SIZE;
  const groups = joint ? [columns] : columns.slice(1).flatMap((_, i) => (i % 2 === 0 ? [columns.slice(i, i + 3)] : []));
  const logLikelihoodOf = joint && columns.length !== 2 ? dccLogLikelihood : pairLogLikelihood;
  const targets = groups.map(covarianceOf);
  // One market has no correlation to move.
  const weights = ["a", "b"].map((name) => ({ name, lower: 0, upper: columns.length === 1 ? 0 : 1 }));
  const ranges = distribution === "NORMAL" ? weights : [...weights, degreesOfFreedom];
  const steps = new StepJournal(breaks);
  const evaluate = (at: Vector, gradient = zeros(3)) => {
    const [value, ...slopes] = steps.take(() => {
      gradient.fill(0);
      return [
        groups.reduce((total, group, g) => total + logLikelihoodOf(group, at, gradient, targets[g]), 0),
        ...gradient,
      ];
    });
    Object.assign(gradient, slopes);
    return value;
  };
  const starts = STARTS.map((start) => [...start, 7].slice(0, ranges.length));
  const values = joint ? [] : starts.map((start) => evaluate(start) || -Infinity);
  const { params, converged, logLikelihood } = maximise({
    ranges,
    // A sum over many pairs is smooth enough for the best start alone.
    starts: joint ? starts : [starts[values.indexOf(Math.max(...values))]],
    constraints: [([a, b]) => MAX_PERSISTENCE - a - b],
    evaluate,
  });
  const [a, memory, shape = null] = params;
  const target = steps.take(() => covarianceOf(columns));
  // Without news Q never leaves its target, and b means nothing.
  const recursion = { a, b: a === 0 ? 0 : memory, target, next: target };
  return steps.take(() =>
    advanced({ ...recursion, shape, converged, logLikelihood: joint ? logLikelihood : null }, columns),
  );
}
