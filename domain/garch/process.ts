import type { Law, Shocks } from "../distributions/distribution.ts";
import type { ParameterRange } from "../numerics/parameter.ts";
import { type Vector, zeros } from "../numerics/small-matrix.ts";
import type { LaggedImplied } from "./implied.ts";

/** What a recursion takes from outside its own parameters. */
export interface Inputs {
  /** The variance that starts it: the mean squared residual of the estimation sample. */
  readonly level: number;
  /** The value of the process's `moment`, or 0 where it has none. */
  readonly moment: number;
  readonly implied?: LaggedImplied;
}

/** The sample up to a forecast origin. `variances` has one entry more than `residuals`: tomorrow's. */
export interface Filtered {
  readonly residuals: Float64Array;
  readonly variances: Float64Array;
  /** The variance that started the recursion. */
  readonly level: number;
  /** The implied variance expected `days` after the origin, in a model that uses it. */
  impliedAhead?(days: number): number;
}

/** Many futures of the variance, moved a day at a time. */
export interface VariancePaths {
  /** The coming day's variance on each path. Read it anew after each `advance`. */
  readonly variances: Float64Array;
  /** Moves on a day, given that day's residual on each path. */
  advance(residuals: Float64Array): void;
}

/** A conditional variance recursion of fixed orders. Ranges and starts are for returns of unit variance. */
export interface VarianceProcess {
  readonly parameters: readonly ParameterRange[];
  /** The parameters as the literature writes them, where the search runs over others. */
  readonly reported?: { readonly names: readonly string[]; values(params: Vector): number[] };
  /** Candidate starting values, the most usual first. The last gives constant variance. */
  readonly starts: readonly Vector[];
  /** Conditions beyond the ranges; each is not negative where the parameters are admissible. */
  readonly constraints: readonly ((params: Vector, law: Law) => number)[];
  /** Whether the variance has a kink where a residual is zero. */
  readonly kinked?: boolean;
  /** Whether that kink is a cusp, with an infinite slope. */
  cusped?(params: Vector): boolean;
  /** Whether shocks fade by a power of time, so that there is no one rate of decay. */
  readonly longMemory?: boolean;
  /** The starting variance, where it is not the mean squared residual. `backpropagate` then accounts for it. */
  level?(params: Vector, residuals: Float64Array): number;
  /** The moment of the error distribution that the recursion uses, if any. */
  moment?(law: Law): number;
  /** Fills `variances`, which may be one day longer than `residuals`. */
  filter(params: Vector, inputs: Inputs, residuals: Float64Array, variances: Float64Array): void;
  /**
   * Reverse-mode differentiation of `filter`, at one pass however many parameters there are. Consumes
   * `byVariance`, adds to `byResidual`, overwrites `byParams`, and returns the derivatives by the inputs.
   */
  backpropagate(params: Vector, inputs: Inputs, shocks: Shocks, byParams: number[]): Inputs;
  /** The parameters of the same model for returns multiplied by `scale`. */
  rescale(params: Vector, scale: number): number[];
  /** The share of a variance shock that is left a day later, summed over the lags. */
  persistence(params: Vector, law: Law): number;
  /** The limit of the forecast at a persistence below 1, where it has a closed form. */
  longRunVariance?(params: Vector, law: Law, meanImplied: number): number;
  /** The expected variance on each of the next `horizon` days. */
  forecast(params: Vector, law: Law, past: Filtered, horizon: number): Float64Array;
  simulate(params: Vector, law: Law, past: Filtered, paths: number): VariancePaths;
}

/** `name1`, `name2`, ... with one range. */
export function lagged(name: string, count: number, lower: number, upper: number): ParameterRange[] {
  return Array.from({ length: count }, (_, i) => ({ name: `${name}${i + 1}`, lower, upper }));
}

/** A total shared among `count` lags, halving from each to the next. */
export function spreadOverLags(total: number, count: number): number[] {
  return Array.from({ length: count }, (_, i) => (total * 2 ** -(i + 1)) / (1 - 2 ** -count));
}

/** The parts of parameters that are laid out as omega, alphas, betas, gammas and the regressor's weight. */
export function splitByLag(params: Vector, p: number, q: number, gammaCount: number) {
  const [gammaAt, thetaAt] = [1 + p + q, 1 + p + q + gammaCount];
  const gammas = gammaCount > 0 ? params.slice(gammaAt, thetaAt) : zeros(p);
  const [alphas, betas] = [params.slice(1, 1 + p), params.slice(1 + p, gammaAt)];
  return { omega: params[0], alphas, betas, gammas, theta: thetaAt < params.length ? params[thetaAt] : 0 };
}
