import {
  CONSTRAINT_TOLERANCE,
  constraintNormal,
  feasibleAt,
  hessianAt,
  makeFeasible,
  type Point,
  type Problem,
  pointAt,
  shifted,
} from "./problem.ts";
import { type HalfSpace, quadraticStep } from "./quadratic-step.ts";
import { inner, invertPositive, type Matrix, multiply, unitVector, type Vector } from "./small-matrix.ts";

/** A positive definite Hessian that was measured at a minimum. Plain data, for the next of a run of like problems. */
export interface Curvature {
  readonly at: Vector;
  readonly inverse: Matrix;
  /** The coordinates that a bound held, which the Hessian leaves out. */
  readonly pinned: readonly boolean[];
  /** How many later minima it has checked. */
  readonly reuses: number;
}

export interface Minimum extends Point {
  /**
   * True when, with a measured Hessian, no feasible Newton step promises a gain and no free direction curves
   * downwards; at a kink, when no probe along it gains either. The Hessian is fresh, except as `minimizeAgain` says.
   */
  readonly converged: boolean;
  readonly curvature?: Curvature;
}

/** A gain in log-likelihood below which the search ends. Estimates are then within 1e-4 standard errors. */
const DONE = 1e-9;
/** The largest gain that may remain at a point that is called an optimum. */
const ACCEPTABLE = 1e-6;
const MAX_STEPS = 60;
const MAX_ROUNDS = 6;
/** After checking so many minima, a Hessian is measured anew. */
const MAX_REUSES = 20;

/** The normals of the walls that hold the point back. In a corner only their multipliers can tell which do. */
function bindingWalls({ lower, upper, constraints = [] }: Problem, { x, gradient }: Point, hessian: Matrix): Vector[] {
  const normals = [
    ...x.flatMap((value, i) => (value <= lower[i] ? [unitVector(x.length, i)] : [])),
    ...x.flatMap((value, i) => (value >= upper[i] ? [unitVector(x.length, i, -1)] : [])),
    ...constraints.filter((constraint) => constraint(x) <= 1e-8).map((constraint) => constraintNormal(constraint, x)),
  ];
  const diagonalInverse = hessian.map((row, i) => unitVector(x.length, i, 1 / (Math.abs(row[i]) + 1)));
  const walls = normals.map((normal) => ({ normal, slack: 0 }));
  return quadraticStep(diagonalInverse, gradient, walls).active.map((wall) => normals[wall]);
}

function pinnedAt({ lower, upper }: Problem, { x, gradient }: Point): boolean[] {
  return x.map((value, i) => (value <= lower[i] && gradient[i] >= 0) || (value >= upper[i] && gradient[i] <= 0));
}

interface Inverted {
  readonly inverse: number[][];
  readonly convex: boolean;
  /** Where the Hessian needed no mending. */
  readonly curvature?: Curvature;
}

const copyOf = (matrix: Matrix) => matrix.map((row) => row.slice());

/**
 * Inverts a Hessian, first adding the least ridge that makes it positive definite. Curvature across a wall
 * that the gradient pushes against says nothing about the optimum, so those directions are stiffened first.
 */
function invertCurvature(problem: Problem, point: Point): Inverted | null {
  const pinned = pinnedAt(problem, point);
  const hessian = hessianAt(problem, point, false).map((row, i) =>
    row.map((value, j) => (i === j ? (pinned[i] ? Math.abs(value) + 1 : value) : pinned[i] || pinned[j] ? 0 : value)),
  );
  const exact = invertPositive(hessian);
  if (exact)
    return { inverse: copyOf(exact), convex: true, curvature: { at: point.x, inverse: exact, pinned, reuses: 0 } };

  const stiffness = 10 * Math.max(...hessian.map((row, i) => Math.abs(row[i])));
  for (const wall of bindingWalls(problem, point, hessian)) {
    // A pinned coordinate cannot move, so it must not offer a way round the stiffening.
    const normal = wall.map((slope, i) => (pinned[i] ? 0 : slope));
    hessian.forEach((row, i) => {
      for (let j = 0; j < row.length; j++) row[j] += stiffness * normal[i] * normal[j];
    });
  }
  for (let ridge = 1e-6; ridge < 1e4; ridge *= 4) {
    const damped = (by: number) =>
      invertPositive(hessian.map((row, i) => shifted(row, i, by * Math.max(Math.abs(row[i]), 1))));
    // Twice the ridge that just suffices, or the step would run off along the direction that was mended.
    const inverse = damped(ridge) && damped(2 * ridge);
    if (inverse) return { inverse, convex: ridge < 1e-4 };
  }
  return null;
}

type Proposal = ReturnType<typeof proposeStep>;

/** The best feasible step under the quadratic model, and about how much it should gain. */
function proposeStep(problem: Problem, { x, gradient }: Point, inverse: Matrix, bounds: readonly Vector[]) {
  const walls: HalfSpace[] = bounds.map((normal, wall) => {
    const i = wall >> 1;
    return { normal, slack: wall % 2 === 0 ? x[i] - problem.lower[i] : problem.upper[i] - x[i] };
  });
  let waiting = problem.constraints ?? [];
  for (;;) {
    const { step } = quadraticStep(inverse, gradient, walls);
    const end = x.map((value, i) => value + step[i]);
    // Constraints can be costly to differentiate, so each is linearised only once a step crosses it.
    const crossed = waiting.find((constraint) => !(constraint(end) >= -CONSTRAINT_TOLERANCE));
    if (!crossed) return { step, gain: -inner(gradient, step) / 2 };
    walls.push({ normal: constraintNormal(crossed, x), slack: Math.max(crossed(x), 0) });
    waiting = waiting.filter((constraint) => constraint !== crossed);
  }
}

/** Backtracks along `step` until the value falls enough (Armijo). */
function searchLine(problem: Problem, from: Point, step: Vector): Point | null {
  const slope = inner(from.gradient, step);
  for (let length = 1, trial = 0; trial < 14; trial++) {
    const x = makeFeasible(
      problem,
      from.x.map((value, i) => value + length * step[i]),
    );
    const to = x && pointAt(problem, x);
    if (to && to.value < from.value + 1e-4 * length * slope) return to;
    const rise = to ? to.value - from.value - length * slope : Infinity;
    length *= Math.min(0.5, Math.max(0.1, (-length * slope) / (2 * rise)));
  }
  return null;
}

/** The BFGS update of an inverse Hessian, in place; skipped where the step met no upward curvature. */
function updateInverse(inverse: number[][], from: Point, to: Point): void {
  const s = to.x.map((value, i) => value - from.x[i]);
  const y = to.gradient.map((value, i) => value - from.gradient[i]);
  const curvature = inner(s, y);
  if (!(curvature > 1e-14)) return;
  const predicted = multiply(inverse, y);
  const weight = (1 + inner(y, predicted) / curvature) / curvature;
  for (let i = 0; i < s.length; i++) {
    for (let j = 0; j < s.length; j++) {
      inverse[i][j] += weight * s[i] * s[j] - (predicted[i] * s[j] + s[i] * predicted[j]) / curvature;
    }
  }
}

function boundNormals(size: number): Vector[] {
  const normals: Vector[] = [];
  for (let i = 0; i < size; i++) normals.push(unitVector(size, i), unitVector(size, i, -1));
  return normals;
}

/** Quasi-Newton steps from `proposal` on, until one promises less than `enough`. They update `inverse`. */
function takeSteps(problem: Problem, start: Point, inverse: number[][], enough: number, proposal?: Proposal): Point {
  const bounds = boundNormals(start.x.length);
  let point = start;
  let { step, gain } = proposal ?? proposeStep(problem, point, inverse, bounds);
  for (let steps = 0; steps < MAX_STEPS && gain >= enough; steps++) {
    const next = searchLine(problem, point, step);
    if (!next) break;
    updateInverse(inverse, point, next);
    const stalled = point.value - next.value < DONE / 10;
    point = next;
    if (stalled) break;
    ({ step, gain } = proposeStep(problem, point, inverse, bounds));
  }
  return point;
}

/** Rounds of quasi-Newton steps. Each starts from a measured Hessian, which also checks where the last one ended. */
function descend(problem: Problem, start: Point): Minimum {
  const bounds = boundNormals(start.x.length);
  let point = start;
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const inverted = invertCurvature(problem, point);
    if (!inverted) break;
    const { inverse, convex, curvature } = inverted;
    const before = point;
    const proposal = proposeStep(problem, point, inverse, bounds);
    const checked = convex && Math.abs(proposal.gain) < ACCEPTABLE;
    if (checked && (round > 0 || proposal.gain < DONE)) return { ...point, converged: true, curvature };

    point = takeSteps(problem, point, inverse, DONE, proposal);
    if (before.value - point.value < ACCEPTABLE)
      return { ...point, converged: checked, curvature: checked ? curvature : undefined };
  }
  return { ...point, converged: false };
}

/** Tries ever smaller moves along each kinked coordinate, using values alone. */
function probeKinks(problem: Problem, start: Point, kinked: Vector): Point {
  let best: Omit<Point, "gradient"> = start;
  for (let size = 1e-2; size > 1e-7; size /= 4) {
    for (const i of kinked) {
      for (const move of [size, -size]) {
        for (let moves = 0; moves < 20; moves++) {
          const trial = feasibleAt(problem, shifted(best.x, i, move));
          if (!(trial.value < best.value)) break;
          best = trial;
        }
      }
    }
  }
  return best === start ? start : pointAt(problem, best.x);
}

/** At a kink the gradient never vanishes: alternate between the smooth coordinates and probes along the others. */
function settleAtKink(problem: Problem, start: Point, kinked: Vector): Minimum {
  let point = start;
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const hold = (bound: number, i: number) => (kinked.includes(i) ? point.x[i] : bound);
    const smooth = descend({ ...problem, lower: problem.lower.map(hold), upper: problem.upper.map(hold) }, point);
    point = probeKinks(problem, smooth, kinked);
    // A Hessian with the kinked coordinates held says nothing of the whole problem.
    if (smooth.value - point.value < 10 * ACCEPTABLE)
      return { ...point, converged: smooth.converged, curvature: undefined };
  }
  return { ...point, converged: false, curvature: undefined };
}

/**
 * Finds the local minimum that `start` leads to, by sequential quadratic programming with BFGS updates
 * (Nocedal and Wright 2006, chapter 18). Every iterate is feasible.
 */
export function minimize(problem: Problem, start: Vector): Minimum {
  const x = makeFeasible(problem, start);
  const first = x ? pointAt(problem, x) : { x: start.slice(), gradient: start.map(() => NaN), value: Infinity };
  if (first.value === Infinity) return { ...first, converged: false };
  const found = descend(problem, first);
  return found.converged || !problem.kinked?.length ? found : settleAtKink(problem, found, problem.kinked);
}

/**
 * The same from the minimum of a problem that differs little, such as yesterday's window, and with its Hessian. That also
 * checks the result, a hundred times as strictly as a fresh one would, while the same bounds hold and every coordinate is
 * within a standard error of where it was measured. Otherwise the search goes on with a fresh one.
 */
export function minimizeAgain(problem: Problem, start: Vector, known: Curvature): Minimum {
  const near = approach(problem, start, DONE, known.inverse);
  if (!near) return minimize(problem, start);
  const { inverse, ...point } = near;
  const bounds = boundNormals(start.length);
  const pinned = pinnedAt(problem, point);
  const isChecked =
    known.reuses < MAX_REUSES &&
    point.x.every((value, i) => pinned[i] === known.pinned[i] && (value - known.at[i]) ** 2 <= known.inverse[i][i]) &&
    [known.inverse, inverse].every((by) => Math.abs(proposeStep(problem, point, by, bounds).gain) < ACCEPTABLE / 100);
  if (!isChecked) return minimize(problem, point.x);
  return { ...point, converged: true, curvature: { ...known, reuses: known.reuses + 1 } };
}

function isBetter(candidate: Minimum, best: Minimum): boolean {
  // Within rounding of each other, the checked optimum wins.
  const margin = candidate.converged === best.converged ? 1e-7 : candidate.converged ? -1e-4 : 1e-4;
  return candidate.value < best.value - margin;
}

/** The best of the minima that `starts` lead to, and of one `known` from earlier starts. Of equals, the first. */
export function bestMinimum(problem: Problem, starts: readonly Vector[], known?: Minimum): Minimum {
  const found = starts.map((start) => minimize(problem, start));
  return found.reduce((best, candidate) => (isBetter(candidate, best) ? candidate : best), known ?? found[0]);
}

/**
 * Goes towards a minimum until a step promises less than `enough`, and checks nothing: for ranking many models, of
 * which only the best is then minimised. `known` is an inverse Hessian to start from, which saves measuring one.
 */
export function approach(problem: Problem, start: Vector, enough: number, known?: Matrix) {
  const x = makeFeasible(problem, start);
  const first = x && pointAt(problem, x);
  if (!first || first.value === Infinity) return null;
  const inverse = known ? copyOf(known) : invertCurvature(problem, first)?.inverse;
  return inverse ? { ...takeSteps(problem, first, inverse, enough), inverse } : null;
}
