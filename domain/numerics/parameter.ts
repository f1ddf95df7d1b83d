import type { Problem } from "./problem.ts";
import type { Vector } from "./small-matrix.ts";

/** A parameter as the optimiser sees it. */
export interface ParameterRange {
  readonly name: string;
  readonly lower: number;
  readonly upper: number;
  /** Search over 1/value, in which the likelihood of degrees of freedom is far closer to a parabola. */
  readonly reciprocal?: boolean;
}

/** Maps parameters to search coordinates, and back: the map is its own inverse. */
export function flip(ranges: readonly ParameterRange[], values: Vector): number[] {
  const out = values.slice();
  for (let i = 0; i < out.length; i++) if (ranges[i].reciprocal) out[i] = 1 / out[i];
  return out;
}

/** The problem of maximising a log-likelihood, which fills `gradient` with its own derivatives when given one. */
export function likelihoodProblem(
  ranges: readonly ParameterRange[],
  logLikelihood: (params: Vector, gradient?: number[]) => number,
): Problem {
  return {
    lower: ranges.map((range) => (range.reciprocal ? 1 / range.upper : range.lower)),
    upper: ranges.map((range) => (range.reciprocal ? 1 / range.lower : range.upper)),
    evaluate(x, gradient) {
      const params = flip(ranges, x);
      const value = logLikelihood(params, gradient);
      if (gradient) {
        for (let i = 0; i < x.length; i++) gradient[i] *= ranges[i].reciprocal ? params[i] * params[i] : -1;
      }
      return Number.isFinite(value) ? -value : Infinity;
    },
  };
}
