import { inner, type Vector, zeros } from "./small-matrix.ts";

/** Feasible where it is not negative. */
export type Constraint = (x: Vector) => number;

/** Minus a log-likelihood to minimise, in coordinates scaled to be of order one. */
export interface Problem {
  /** The value at `x`, not finite where undefined. Fills `gradient` if one is given. */
  evaluate(x: Vector, gradient?: number[]): number;
  readonly lower: Vector;
  readonly upper: Vector;
  readonly constraints?: readonly Constraint[];
  /** Coordinates along which the value has kinks, as |residual| has along the mean. */
  readonly kinked?: readonly number[];
}

export interface Point {
  readonly x: number[];
  readonly value: number;
  readonly gradient: number[];
}

/** How far a constraint may be overstepped by rounding. */
export const CONSTRAINT_TOLERANCE = 1e-10;

export function pointAt(problem: Problem, x: number[]): Point {
  const gradient = zeros(x.length);
  const value = problem.evaluate(x, gradient);
  return { x, gradient, value: Number.isFinite(value + inner(gradient, gradient)) ? value : Infinity };
}

export function shifted(x: Vector, index: number, by: number): number[] {
  const out = x.slice();
  out[index] += by;
  return out;
}

export function constraintNormal(constraint: Constraint, x: Vector): number[] {
  const here = constraint(x);
  return x.map((_, i) => (constraint(shifted(x, i, 1e-7)) - here) / 1e-7);
}

/** A feasible point close to `x`, or null. Coordinates that sit on a bound stay there. */
export function makeFeasible({ lower, upper, constraints = [] }: Problem, x: Vector): number[] | null {
  const clamp = (value: number, i: number) =>
    value < lower[i] + 1e-13 ? lower[i] : value > upper[i] - 1e-13 ? upper[i] : value;
  let point = x.map(clamp);
  for (let round = 0; round < 8; round++) {
    const broken = constraints.find((constraint) => !(constraint(point) >= -CONSTRAINT_TOLERANCE));
    if (!broken) return point;
    const normal = constraintNormal(broken, point).map((slope, i) =>
      point[i] === lower[i] || point[i] === upper[i] ? 0 : slope,
    );
    const distance = -broken(point) / inner(normal, normal);
    if (!Number.isFinite(distance)) return null;
    point = point.map((value, i) => clamp(value + distance * normal[i], i));
  }
  return null;
}

/** The feasible point close to `x` and its value, which is infinite where there is none. */
export function feasibleAt(problem: Problem, x: Vector): { x: number[]; value: number } {
  const feasible = makeFeasible(problem, x);
  return { x: feasible ?? x.slice(), value: feasible ? problem.evaluate(feasible) : Infinity };
}

/** The Hessian, from differences of the gradient. Central differences cost twice as much as forward ones. */
export function hessianAt(problem: Problem, { x, gradient }: Point, central: boolean): number[][] {
  const gradientAt = (i: number, by: number) => pointAt(problem, shifted(x, i, by)).gradient;
  const slope = (from: Vector, to: Vector, width: number) => to.map((value, j) => (value - from[j]) / width);

  const columns = x.map((value, i) => {
    if (problem.lower[i] === problem.upper[i]) return zeros(x.length);
    const size = (central ? 1e-5 : 1e-6) * Math.max(Math.abs(value), 0.01);
    const step = value + size > problem.upper[i] ? -size : size;
    if (problem.kinked?.includes(i)) {
      // A kink inside an interval would pass for enormous curvature. Of two intervals side by side,
      // at most one holds it: take the flatter.
      const near = gradientAt(i, step);
      const [a, b] = [slope(gradient, near, step), slope(near, gradientAt(i, 2 * step), step)];
      return Math.abs(a[i]) < Math.abs(b[i]) ? a : b;
    }
    return central && step > 0 && value - step >= problem.lower[i]
      ? slope(gradientAt(i, -step), gradientAt(i, step), 2 * step)
      : slope(gradient, gradientAt(i, step), step);
  });
  return columns.map((column, i) => column.map((value, j) => (value + columns[j][i]) / 2));
}
