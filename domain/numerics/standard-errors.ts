import { likelihoodProblem, type Maximum, type ScaledLikelihood } from "./likelihood.ts";
import { flip } from "./parameter.ts";
import { constraintNormal, hessianAt, pointAt, shifted } from "./problem.ts";
import { neweyWestSum } from "./regression.ts";
import { invertPositive, type Matrix, sandwich, submatrix, type Vector } from "./small-matrix.ts";

export interface Parameter {
  readonly name: string;
  readonly estimate: number;
  /** From the inverse Hessian. */
  readonly standardError: number | null;
  /** From the sandwich of Bollerslev and Wooldridge (1992), valid when the error distribution is wrong. */
  readonly robustStandardError: number | null;
}

export function withoutErrors(name: string, estimate: number): Parameter {
  return { name, estimate, standardError: null, robustStandardError: null };
}

export interface Estimates {
  readonly converged: boolean;
  readonly parameters: readonly Parameter[];
  /** Names of the parameters on the edge of their range, where the usual theory gives no error. */
  readonly onBound: readonly string[];
  /** Whether the Hessian of the other parameters could not be inverted. */
  readonly singular: boolean;
}

/** The derivatives of a list of values by each parameter, from central differences: one column per parameter. */
export function slopesOf(valuesAt: (params: Vector) => ArrayLike<number>, params: Vector): Float64Array[] {
  return params.map((_, i) => {
    const below = valuesAt(shifted(params, i, -1e-6));
    const slopes = new Float64Array(valuesAt(shifted(params, i, 1e-6)));
    for (let t = 0; t < slopes.length; t++) slopes[t] = (slopes[t] - below[t]) / 2e-6;
    return slopes;
  });
}

function scoresAt(likelihood: ScaledLikelihood, params: Vector): Float64Array[] | undefined {
  return likelihood.daily ? slopesOf(likelihood.daily, params) : likelihood.scores?.(params);
}

/** Indices of the coordinates that are neither on a bound nor in a binding constraint. */
function freeCoordinates(likelihood: ScaledLikelihood, x: Vector): number[] {
  const { lower, upper, constraints = [] } = likelihoodProblem(likelihood);
  const { constrained = x.length } = likelihood;
  const normals = constraints.filter((margin) => margin(x) < 1e-8).map((margin) => constraintNormal(margin, x));
  // Within rounding, since estimates that were stored have been through a change of unit.
  const onBound = (i: number) => x[i] < lower[i] + 1e-13 || x[i] > upper[i] - 1e-13;
  const inConstraint = (i: number) => i < constrained && normals.some((normal) => Math.abs(normal[i]) > 1e-6);
  return [...x.keys()].filter((i) => !onBound(i) && !inConstraint(i));
}

/** The scores of the parameters that are free at `params`, for tests of their stability. */
export function freeScores(likelihood: ScaledLikelihood, params: Vector): { name: string; values: Float64Array }[] {
  const { ranges } = likelihood;
  const free = freeCoordinates(likelihood, flip(ranges, params));
  const scores = scoresAt(likelihood, params) ?? [];
  return scores.map((values, i) => ({ name: ranges[i].name, values })).filter((_, i) => free.includes(i));
}

function measureHessian({ likelihood, optimum, params }: Maximum, days?: number): Matrix {
  const problem = likelihoodProblem(likelihood);
  const hessian = hessianAt(problem, optimum, true);
  if (!days || !likelihood.cusped?.(params)) return hessian;
  // Next to a cusp the local curvature says nothing of the likelihood's breadth, so it is measured over a wide step.
  const width = 1 / Math.sqrt(days);
  for (const i of likelihood.kinked ?? []) {
    const [below, above] = [-width, width].map((by) => pointAt(problem, shifted(optimum.x, i, by)));
    for (const j of params.keys())
      hessian[i][j] = hessian[j][i] = (above.gradient[j] - below.gradient[j]) / (2 * width);
    hessian[i][i] = (above.value - 2 * optimum.value + below.value) / width ** 2;
  }
  return hessian;
}

/** The covariances of the free search coordinates, the others being treated as known. Null if singular. */
function covariancesAt(maximum: Maximum, free: Vector): { classic: Matrix; robust?: Matrix } | null {
  const { likelihood, params } = maximum;
  const scores = scoresAt(likelihood, params);
  const hessian = likelihood.information?.(params) ?? measureHessian(maximum, scores?.[0].length);
  const classic = invertPositive(submatrix(hessian, free), 1e-9);
  if (!classic || !scores) return classic && { classic };
  const chain = likelihood.ranges.map(({ reciprocal }, i) => (reciprocal ? -(params[i] ** 2) : 1));
  const outerProduct = neweyWestSum(scores, 0).map((row, i) => row.map((value, j) => value * chain[i] * chain[j]));
  return { classic, robust: sandwich(classic, submatrix(outerProduct, free)) };
}

/** The estimates as users see them. Only a checked optimum has errors, and `inference: false` saves their cost. */
export function estimatesAt(maximum: Maximum, inference = true): Estimates {
  const { likelihood, optimum, params, converged } = maximum;
  const { ranges, reported } = likelihood;
  const natural = (at: Vector) => likelihood.natural?.(at) ?? at;
  const report = (at: Vector) => reported?.values(at) ?? at;
  const names = reported?.names ?? ranges.map(({ name }) => name);
  const estimates = report(natural(params));

  const free = freeCoordinates(likelihood, optimum.x);
  const moved = free.map((j) => report(shifted(natural(params), j, 1e-6)));
  const isFree = (i: number) => (reported ? moved.some((there) => there[i] !== estimates[i]) : free.includes(i));

  const wanted = converged && inference;
  const covariances = wanted ? covariancesAt(maximum, free) : null;
  // The delta method, from the search coordinates to what is reported.
  const slopes = covariances ? slopesOf((x) => report(natural(flip(ranges, x))), optimum.x) : [];
  const errorOf = (i: number, covariance?: Matrix) => {
    if (!covariance || !isFree(i)) return null;
    const [[variance]] = sandwich([free.map((j) => slopes[j][i])], covariance);
    return variance > 0 ? Math.sqrt(variance) : null;
  };
  return {
    converged,
    parameters: names.map((name, i) => ({
      name,
      estimate: estimates[i],
      standardError: errorOf(i, covariances?.classic),
      robustStandardError: errorOf(i, covariances?.robust),
    })),
    onBound: names.filter((_, i) => !isFree(i)),
    singular: wanted && !covariances,
  };
}
