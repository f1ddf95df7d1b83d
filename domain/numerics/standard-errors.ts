import { flip, type ParameterRange } from "./parameter.ts";
import { constraintNormal, hessianAt, type Point, type Problem, pointAt, shifted } from "./problem.ts";
import { neweyWestSum } from "./regression.ts";
import { invertPositive, sandwich, submatrix, type Vector } from "./small-matrix.ts";

export interface StandardErrors {
  /** From the inverse Hessian; null or absent where there is none. In the caller's units. */
  readonly classic: (number | null)[];
  /** From the sandwich of Bollerslev and Wooldridge (1992), valid when the error distribution is wrong. */
  readonly robust: (number | null)[];
  /** Whether the Hessian of the parameters that are off their bounds could not be inverted. */
  readonly singular: boolean;
}

/** Indices of the coordinates that sit on a bound, or are among the first `constrained` and in a binding constraint. */
export function heldCoordinates(problem: Problem, x: Vector, constrained = x.length): number[] {
  // Within rounding, since estimates that were stored have been through a change of unit.
  const onBound = (i: number) => x[i] < problem.lower[i] + 1e-13 || x[i] > problem.upper[i] - 1e-13;
  const normals = (problem.constraints ?? [])
    .filter((constraint) => constraint(x) < 1e-8)
    .map((constraint) => constraintNormal(constraint, x));
  return x
    .map((_, i) => i)
    .filter((i) => onBound(i) || (i < constrained && normals.some((normal) => Math.abs(normal[i]) > 1e-6)));
}

export interface Optimum {
  readonly problem: Problem;
  readonly optimum: Point;
  readonly ranges: readonly ParameterRange[];
  /** Each day's contribution to the gradient by each parameter. */
  readonly scores: readonly Float64Array[];
  /** Parameters that are treated as known. */
  readonly held: readonly number[];
  /** The parameters as they are reported. */
  natural(params: Vector): Vector;
  /** The reported parameters that get no error; `held` if left out. */
  readonly pinned?: readonly number[];
  /** Parameters along which the likelihood has cusps. */
  readonly cusped?: readonly number[];
}

/** Next to a cusp the local curvature says nothing of the likelihood's breadth, so it is measured over `width`. */
function measureAcrossCusps(problem: Problem, { x, value }: Point, i: number, width: number, hessian: number[][]) {
  const [below, above] = [-width, width].map((by) => pointAt(problem, shifted(x, i, by)));
  x.forEach((_, j) => {
    hessian[i][j] = hessian[j][i] = (above.gradient[j] - below.gradient[j]) / (2 * width);
  });
  hessian[i][i] = (above.value - 2 * value + below.value) / width ** 2;
}

export function standardErrorsAt(found: Optimum): StandardErrors {
  const { problem, optimum, ranges, scores, held, pinned = held, cusped = [] } = found;
  const { x } = optimum;
  const free = x.map((_, i) => i).filter((i) => !held.includes(i));
  const chain = free.map((i) => (ranges[i].reciprocal ? -(x[i] ** -2) : 1));
  const outerProduct = neweyWestSum(
    free.map((i) => scores[i]),
    0,
  ).map((row, i) => row.map((value, j) => value * chain[i] * chain[j]));

  const hessian = hessianAt(problem, optimum, true);
  for (const i of cusped) measureAcrossCusps(problem, optimum, i, 1 / Math.sqrt(scores[0].length), hessian);
  const covariance = invertPositive(submatrix(hessian, free), 1e-9);
  if (!covariance) return { classic: [], robust: [], singular: true };

  // The delta method, from the search coordinates to the caller's units.
  const natural = (at: Vector) => found.natural(flip(ranges, at));
  const slopes = free.map((j) => {
    const below = natural(shifted(x, j, -1e-6));
    return natural(shifted(x, j, 1e-6)).map((value, i) => (value - below[i]) / 2e-6);
  });
  const jacobian = natural(x).map((_, i) => slopes.map((column) => column[i]));
  const errors = (matrix: number[][]) =>
    sandwich(jacobian, matrix).map((row, i) => (!pinned.includes(i) && row[i] > 0 ? Math.sqrt(row[i]) : null));
  return { classic: errors(covariance), robust: errors(sandwich(covariance, outerProduct)), singular: false };
}
