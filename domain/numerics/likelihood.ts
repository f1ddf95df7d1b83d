import { bestMinimum, type Minimum } from "./minimize.ts";
import { flip, type ParameterRange } from "./parameter.ts";
import type { Constraint, Problem } from "./problem.ts";
import type { Matrix, Vector } from "./small-matrix.ts";

/** A log-likelihood of data scaled so that the parameters are of order one. */
export interface ScaledLikelihood {
  readonly ranges: readonly ParameterRange[];
  readonly starts: readonly Vector[];
  readonly constraints?: readonly Constraint[];
  /** How many of the parameters, from the first on, a binding constraint can hold. All if left out. */
  readonly constrained?: number;
  /** Parameters along which the value has kinks. */
  readonly kinked?: readonly number[];
  /** What scaling the data added to the log-likelihood: n ln(scale). */
  readonly scalingGain?: number;
  /** Fills `gradient` if one is given. */
  evaluate(params: Vector, gradient?: number[]): number;
  /** The parameters for the data as they were given. */
  natural?(params: Vector): Vector;
  /** What users see in place of the natural parameters. */
  readonly reported?: { readonly names: readonly string[]; values(natural: Vector): Vector };
  /** Each day's term of the log-likelihood. Robust errors need this or `scores`. */
  readonly daily?: (params: Vector) => Float64Array;
  /** Each day's contribution to the gradient, one column per parameter. */
  scores?(params: Vector): Float64Array[];
  /** Stands in for the measured Hessian in the standard errors. */
  information?(params: Vector): Matrix;
  /** Whether the kinks are cusps here. */
  cusped?(params: Vector): boolean;
}

export interface Maximum {
  readonly likelihood: ScaledLikelihood;
  /** In the search coordinates of `flip`. */
  readonly optimum: Minimum;
  /** For the scaled data. */
  readonly params: Vector;
  readonly parameterCount: number;
  /** Of the data as they were given. */
  readonly logLikelihood: number;
  readonly converged: boolean;
}

/** Minus the log-likelihood, in the search coordinates of `flip`. */
export function likelihoodProblem(likelihood: ScaledLikelihood): Problem {
  const { ranges, constraints = [], kinked } = likelihood;
  return {
    lower: ranges.map((range) => (range.reciprocal ? 1 / range.upper : range.lower)),
    upper: ranges.map((range) => (range.reciprocal ? 1 / range.lower : range.upper)),
    constraints: constraints.map((constraint) => (x) => constraint(flip(ranges, x))),
    kinked,
    evaluate(x, gradient) {
      const params = flip(ranges, x);
      const value = likelihood.evaluate(params, gradient);
      if (gradient) {
        for (let i = 0; i < x.length; i++) gradient[i] *= ranges[i].reciprocal ? params[i] * params[i] : -1;
      }
      return Number.isFinite(value) ? -value : Infinity;
    },
  };
}

/** For a model that picks its further starts as it goes, with `bestMinimum`. */
export function maximumAt(likelihood: ScaledLikelihood, optimum: Minimum): Maximum {
  const { x, value, converged } = optimum;
  const logLikelihood = -value - (likelihood.scalingGain ?? 0);
  const params = flip(likelihood.ranges, x);
  return { likelihood, optimum, params, parameterCount: x.length, logLikelihood, converged };
}

/** Maximum likelihood from every start. `estimatesAt` gives the standard errors. */
export function maximise(likelihood: ScaledLikelihood): Maximum {
  const starts = likelihood.starts.map((start) => flip(likelihood.ranges, start));
  return maximumAt(likelihood, bestMinimum(likelihoodProblem(likelihood), starts));
}
