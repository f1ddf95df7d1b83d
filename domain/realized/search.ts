import { estimationNotices } from "../forecasting/fit-notices.ts";
import type { Fit } from "../forecasting/forecaster.ts";
import { isBetter } from "../garch/estimate.ts";
import { type Minimum, minimize } from "../numerics/minimize.ts";
import { flip, likelihoodProblem, type ParameterRange } from "../numerics/parameter.ts";
import { type Constraint, type Problem, shifted } from "../numerics/problem.ts";
import type { Vector } from "../numerics/small-matrix.ts";
import { heldCoordinates, standardErrorsAt } from "../numerics/standard-errors.ts";

/** A likelihood of data scaled to be of order one. */
export interface ScaledLikelihood {
  readonly ranges: readonly ParameterRange[];
  readonly constraints: readonly Constraint[];
  readonly kinked?: readonly number[];
  readonly starts: readonly Vector[];
  /** Fills `gradient` if one is given. */
  evaluate(params: Vector, gradient?: number[]): number;
  /** Each day's term of the log-likelihood. */
  daily(params: Vector): Float64Array;
  /** The parameters for the data as they were given. */
  natural(params: Vector): number[];
}

export interface Search {
  readonly likelihood: ScaledLikelihood;
  readonly problem: Problem;
  readonly optimum: Minimum;
  readonly params: Vector;
}

export function maximise(likelihood: ScaledLikelihood): Search {
  const { ranges, constraints, kinked, starts, evaluate } = likelihood;
  const problem = { ...likelihoodProblem(ranges, evaluate), constraints, kinked };
  const optimum = starts
    .map((start) => minimize(problem, flip(ranges, start)))
    .reduce((best, candidate) => (isBetter(candidate, best) ? candidate : best));
  return { likelihood, problem, optimum, params: flip(ranges, optimum.x) };
}

/** Each day's contribution to the gradient: one column per parameter. */
export function scoresOf({ daily }: Pick<ScaledLikelihood, "daily">, params: Vector): Float64Array[] {
  return params.map((_, i) => {
    const below = daily(shifted(params, i, -1e-6));
    return daily(shifted(params, i, 1e-6)).map((value, t) => (value - below[t]) / 2e-6);
  });
}

/** The estimates of a search as a fit reports them. */
export function estimatesOf(search: Search, inference = true): Pick<Fit, "converged" | "parameters" | "notices"> {
  const { likelihood, problem, optimum, params } = search;
  const { ranges, natural } = likelihood;
  const { converged } = optimum;
  const held = heldCoordinates(problem, optimum.x);
  const errors =
    converged && inference
      ? standardErrorsAt({ problem, optimum, ranges, held, natural, scores: scoresOf(likelihood, params) })
      : null;
  const onBound = held.map((i) => ranges[i].name);
  return {
    converged,
    parameters: natural(params).map((estimate, i) => ({
      name: ranges[i].name,
      estimate,
      standardError: errors?.classic[i] ?? null,
      robustStandardError: errors?.robust[i] ?? null,
    })),
    notices: estimationNotices({ converged, onBound, singular: errors?.singular ?? false }),
  };
}

/** Every pair of orders; one that is null ranges over `choices`. */
export function orderPairs(first: number | null, second: number | null, choices: Vector): [number, number][] {
  const range = (order: number | null) => (order === null ? choices : [order]);
  return range(first).flatMap((a) => range(second).map((b): [number, number] => [a, b]));
}
