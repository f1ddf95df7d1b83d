import { type Minimum, minimize } from "../numerics/minimize.ts";
import { flip } from "../numerics/parameter.ts";
import { makeFeasible, type Problem } from "../numerics/problem.ts";
import type { Vector } from "../numerics/small-matrix.ts";
import { mean, variance } from "../numerics/statistics.ts";
import { peaksAlongMean } from "./cusps.ts";
import { impliedReversion, lagImplied } from "./implied.ts";
import { GarchLikelihood } from "./likelihood.ts";
import type { GarchModel, GarchState } from "./model.ts";

export interface EstimateOptions {
  /** Parameters of an earlier fit to nearly the same days, in the units of the returns. */
  readonly warmStart?: Vector;
  /** The implied volatility on the days of the returns, annualised and in percent, for a spec that uses it. */
  readonly impliedVolatility?: Float64Array;
  /** False stops at the first checked optimum, for searches over many models where speed matters most. */
  readonly restarts?: boolean;
}

export interface Estimate {
  readonly state: GarchState;
  /** In the units of the returns, every constant included. */
  readonly logLikelihood: number;
  readonly converged: boolean;
  /** The search itself, on the returns divided by `scale`. */
  readonly search: { likelihood: GarchLikelihood; problem: Problem; optimum: Minimum; scale: number };
}

/** Below this many days, the likelihood often has several peaks. */
const SHORT_SAMPLE = 1000;
/** So has one that gains less than this over constant variance. */
const CLEAR_CLUSTERING = 50;
/** A standardised residual beyond this size can hold up a peak of its own. */
const OUTLIER = 10;

export function isBetter(candidate: Minimum, best: Minimum): boolean {
  // Within rounding of each other, the checked optimum wins.
  const margin = candidate.converged === best.converged ? 1e-7 : candidate.converged ? -1e-4 : 1e-4;
  return candidate.value < best.value - margin;
}

/**
 * Maximum likelihood. The search runs on returns scaled to unit variance, from the best of several starting
 * values, and again from all the others wherever a second peak is plausible.
 */
export function estimate(model: GarchModel, returns: Float64Array, options: EstimateOptions = {}): Estimate {
  const { parameters, process, distribution } = model;
  const scale = Math.sqrt(variance(returns, 0));
  const scaled = new Float64Array(returns.length);
  for (let t = 0; t < scaled.length; t++) scaled[t] = returns[t] / scale;
  const implied = model.lagImplied(options.impliedVolatility, returns.length, scale);
  const likelihood = new GarchLikelihood(model, scaled, implied);
  const problem = likelihood.problem();

  const [plainMean, ...otherMeans] = model.mean.starts(mean(scaled));
  const coldStarts = process.starts.map((start) => flip(parameters, [...plainMean, ...start, ...distribution.start]));
  const valueAt = (start: Vector) => {
    const x = makeFeasible(problem, start);
    return x ? problem.evaluate(x) : Infinity;
  };
  const queue = options.warmStart
    ? [flip(parameters, model.rescale(options.warmStart, 1 / scale)), ...coldStarts]
    : coldStarts
        .map((start) => ({ start, value: valueAt(start) }))
        .sort((a, b) => a.value - b.value)
        .map(({ start }) => start);

  const isBeyondDoubt = ({ x, value, converged }: Minimum): boolean => {
    if (!converged || options.restarts === false) return converged;
    if (returns.length < SHORT_SAMPLE || likelihood.largestShock(flip(parameters, x)) > OUTLIER) return false;
    const constant = process.starts[process.starts.length - 1];
    return (
      valueAt([...x.slice(0, model.processOffset), ...constant, ...x.slice(model.shapeOffset)]) - value >
      CLEAR_CLUSTERING
    );
  };

  let optimum = minimize(problem, queue[0]);
  const tryFrom = (start: Vector) => {
    const candidate = minimize(problem, start);
    if (isBetter(candidate, optimum)) optimum = candidate;
  };
  if (!isBeyondDoubt(optimum)) queue.slice(1).forEach(tryFrom);
  if (options.restarts !== false) {
    const rest = optimum.x.slice(model.processOffset);
    for (const start of options.warmStart && otherMeans.length > 0 ? [plainMean, ...otherMeans] : otherMeans) {
      tryFrom([...start, ...rest]);
    }
    if (process.cusped?.(model.processParams(optimum.x))) {
      peaksAlongMean(problem, optimum.x, 1 / Math.sqrt(returns.length)).forEach(tryFrom);
    }
  }

  const params = flip(parameters, optimum.x);
  return {
    state: {
      params: model.rescale(params, scale),
      level: likelihood.level(params) * scale * scale,
      ...(implied && { implied: impliedReversion(lagImplied(options.impliedVolatility, returns.length)) }),
    },
    logLikelihood: -optimum.value - returns.length * Math.log(scale),
    converged: optimum.converged,
    search: { likelihood, problem, optimum, scale },
  };
}
