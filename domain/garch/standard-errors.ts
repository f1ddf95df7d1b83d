import { freeCoordinates } from "../numerics/minimize.ts";
import { flip } from "../numerics/parameter.ts";
import { constraintNormal, hessianAt, shifted } from "../numerics/problem.ts";
import { invertPositive, sandwich, submatrix } from "../numerics/small-matrix.ts";
import { dot } from "../numerics/statistics.ts";
import type { Estimate } from "./estimate.ts";

export interface StandardErrors {
  /** From the inverse Hessian; null where there is none. In the units of the returns. */
  readonly classic: (number | null)[];
  /** From the sandwich of Bollerslev and Wooldridge (1992), valid when the error distribution is wrong. */
  readonly robust: (number | null)[];
  /** Whether the Hessian of the parameters that are off their bounds could not be inverted. */
  readonly singular: boolean;
}

/** Indices of the parameters that sit on a bound, or enter a constraint that binds. */
export function boundParameters({ search: { problem, optimum }, state }: Estimate, shapeOffset: number): number[] {
  const free = freeCoordinates(problem, optimum.x);
  const normals = (problem.constraints ?? [])
    .filter((constraint) => constraint(optimum.x) < 1e-8)
    .map((constraint) => constraintNormal(constraint, optimum.x));
  return state.params
    .map((_, i) => i)
    .filter((i) => !free.includes(i) || (i < shapeOffset && normals.some((normal) => Math.abs(normal[i]) > 1e-6)));
}

/** Indices of the reported parameters that cannot move while those in `held` stay where they are. */
export function pinnedParameters({ search: { likelihood }, state }: Estimate, held: readonly number[]): number[] {
  const { model } = likelihood;
  if (!model.process.reported) return [...held];
  const here = model.report(state.params);
  const moved = state.params.flatMap((_, j) =>
    held.includes(j) ? [] : [model.report(shifted(state.params, j, 1e-6))],
  );
  return here.map((_, i) => i).filter((i) => moved.every((there) => there[i] === here[i]));
}

/** Standard errors of the reported parameters, with those in `held` treated as known. */
export function standardErrors(found: Estimate, held: readonly number[]): StandardErrors {
  const { likelihood, problem, optimum, scale } = found.search;
  const { model } = likelihood;
  const { x } = optimum;
  const free = x.map((_, i) => i).filter((i) => !held.includes(i));
  const params = flip(model.parameters, x);
  const scores = likelihood.scores(params);
  const chain = (i: number) => (model.parameters[i].reciprocal ? -(params[i] ** 2) : 1);
  const outerProduct = free.map((i) => free.map((j) => (j <= i ? chain(i) * chain(j) * dot(scores[i], scores[j]) : 0)));
  const symmetric = outerProduct.map((row, i) => row.map((value, j) => (j <= i ? value : outerProduct[j][i])));

  // Next to a cusp, as |residual|^delta has for delta below 1, the local curvature along the mean says nothing of
  // the likelihood's breadth. The outer product of the scores estimates the same information, and stands in.
  const measured = submatrix(hessianAt(problem, optimum, true), free);
  const cusped = model.process.cusped?.(model.processParams(params));
  const atCusp = free.map((i, at) => {
    const ratio = measured[at][at] / symmetric[at][at];
    return cusped && i < model.processOffset && !(ratio > 0.5 && ratio < 2);
  });
  const hessian = measured.map((row, i) => row.map((value, j) => (atCusp[i] || atCusp[j] ? symmetric[i][j] : value)));
  const covariance = invertPositive(hessian, 1e-9);
  if (!covariance) return { classic: [], robust: [], singular: true };

  // The delta method, from the search coordinates to the caller's units.
  const natural = (at: number[]) => model.report(model.rescale(flip(model.parameters, at), scale));
  const slopes = free.map((j) => {
    const below = natural(shifted(x, j, -1e-6));
    return natural(shifted(x, j, 1e-6)).map((value, i) => (value - below[i]) / 2e-6);
  });
  const pinned = pinnedParameters(found, held);
  const jacobian = model.names.map((_, i) => slopes.map((column) => column[i]));
  const errors = (matrix: number[][]) =>
    sandwich(jacobian, matrix).map((row, i) => (!pinned.includes(i) && row[i] > 0 ? Math.sqrt(row[i]) : null));
  return { classic: errors(covariance), robust: errors(sandwich(covariance, symmetric)), singular: false };
}
