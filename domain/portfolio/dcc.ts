import digamma from "@stdlib/math-base-special-digamma";
import gammaln from "@stdlib/math-base-special-gammaln";
import { degreesOfFreedom } from "../distributions/student.ts";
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
export const MAX_JOINT_SIZE = 20;
const MAX_PERSISTENCE = 0.9999;
const STARTS = [
  [0.02, 0.95],
  [0.005, 0.99],
  [0.08, 0.7],
];

/** With the divisor n - 1. */
export function covarianceOf(columns: readonly Float64Array[]): Float64Array {
  const centred = columns.map((values) => {
    const centre = mean(values);
    return values.map((value) => value - centre);
  });
  return Float64Array.from(centred.flatMap((a) => centred.map((b) => dot(a, b) / (a.length - 1))));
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
export function dccLogLikelihood(columns: readonly Float64Array[], params: Vector, gradient = zeros(3)): number {
  const [a, b, shape] = params;
  const size = columns.length;
  const days = columns[0].length;
  const recursion = { a, b, target: covarianceOf(columns) };
  const { target } = recursion;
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
  if (shape === undefined) return total - 0.5 * days * size * Math.log(2 * Math.PI);
  gradient[2] += 0.5 * days * (digamma((shape + size) / 2) - digamma(shape / 2) - size / (shape - 2));
  return (
    total + days * (gammaln((shape + size) / 2) - gammaln(shape / 2) - 0.5 * size * Math.log(Math.PI * (shape - 2)))
  );
}

/** The second step of Engle's dynamic conditional correlation, on columns of standardised residuals. */
export function fitDcc(columns: readonly Float64Array[], distribution: JointDistribution): Dcc {
  const joint = columns.length <= MAX_JOINT_SIZE;
  const groups = joint ? [columns] : columns.slice(1).map((values, i) => [columns[i], values]);
  // One market has no correlation to move.
  const weights = ["a", "b"].map((name) => ({ name, lower: 0, upper: columns.length === 1 ? 0 : 1 }));
  const ranges = distribution === "NORMAL" ? weights : [...weights, degreesOfFreedom];
  const { params, converged, logLikelihood } = maximise({
    ranges,
    starts: STARTS.map((start) => [...start, 7].slice(0, ranges.length)),
    constraints: [([a, b]) => MAX_PERSISTENCE - a - b],
    evaluate(at, gradient = zeros(3)) {
      gradient.fill(0);
      return groups.reduce((total, group) => total + dccLogLikelihood(group, at, gradient), 0);
    },
  });
  const [a, memory, shape = null] = params;
  // Without news Q never leaves its target, and b means nothing.
  const recursion = { a, b: a === 0 ? 0 : memory, target: covarianceOf(columns) };
  const next = recursion.target.slice();
  const z = new Float64Array(columns.length);
  for (let t = 0; t < columns[0].length; t++) {
    for (let i = 0; i < z.length; i++) z[i] = columns[i][t];
    advance(next, z, recursion);
  }
  return { ...recursion, shape, next, converged, logLikelihood: joint ? logLikelihood : null };
}
