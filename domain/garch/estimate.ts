import { likelihoodProblem, type Maximum, maximumAt } from "../numerics/likelihood.ts";
import { bestMinimum, type Curvature, type Minimum, minimize, minimizeAgain } from "../numerics/minimize.ts";
import { flip } from "../numerics/parameter.ts";
import { feasibleAt } from "../numerics/problem.ts";
import type { Vector } from "../numerics/small-matrix.ts";
import { peaksAlongMean } from "./cusps.ts";
import { impliedReversion } from "./implied.ts";
import { GarchLikelihood } from "./likelihood.ts";
import type { GarchModel, GarchState } from "./model.ts";

export interface EstimateOptions {
  /** Parameters of an earlier fit to nearly the same days, in the units of the returns. */
  readonly warmStart?: Vector;
  /** Of that earlier fit. */
  readonly curvature?: Curvature;
  /** The implied volatility on the days of the returns, annualised and in percent, for a spec that uses it. */
  readonly impliedVolatility?: Float64Array;
  /** False stops at the first checked optimum, for searches over many models where speed matters most. */
  readonly restarts?: boolean;
}

export interface Estimate extends Maximum {
  readonly model: GarchModel;
  readonly state: GarchState;
}

/** Below this many days, the likelihood often has several peaks. */
const SHORT_SAMPLE = 1000;
/** So has one that gains less than this over constant variance. */
const CLEAR_CLUSTERING = 50;
/** A standardised residual beyond this size can hold up a peak of its own. */
const OUTLIER = 10;

/**
 * Maximum likelihood. The search runs on returns scaled to unit variance, from the best of several starting
 * values, and again from all the others wherever a second peak is plausible.
 */
export function estimate(model: GarchModel, returns: Float64Array, options: EstimateOptions = {}): Estimate {
  const { parameters, process } = model;
  const likelihood = GarchLikelihood.scaled(model, returns, options.impliedVolatility);
  const { scale } = likelihood;
  const problem = likelihoodProblem(likelihood);

  const [plainMean, ...otherMeans] = likelihood.meanStarts;
  const coldStarts = likelihood.starts.map((start) => flip(parameters, start));
  const valueAt = (start: Vector) => feasibleAt(problem, start).value;
  const queue = options.warmStart
    ? [flip(parameters, model.rescale(options.warmStart, 1 / scale)), ...coldStarts]
    : coldStarts
        .map((start) => ({ start, value: valueAt(start) }))
        // Within rounding of each other, the more usual start comes first.
        .sort((a, b) => (Math.abs(a.value - b.value) < 1e-7 ? 0 : a.value - b.value))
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

  const known = options.warmStart && options.curvature;
  let optimum = known ? minimizeAgain(problem, queue[0], known) : minimize(problem, queue[0]);
  if (!isBeyondDoubt(optimum)) optimum = bestMinimum(problem, queue.slice(1), optimum);
  if (options.restarts !== false) {
    const means = options.warmStart && otherMeans.length > 0 ? [plainMean, ...otherMeans] : otherMeans;
    const withOtherMeans = means.map((start) => [...start, ...optimum.x.slice(model.processOffset)]);
    optimum = bestMinimum(problem, withOtherMeans, optimum);
    if (likelihood.cusped(optimum.x)) {
      optimum = bestMinimum(problem, peaksAlongMean(problem, optimum.x, 1 / Math.sqrt(returns.length)), optimum);
    }
  }

  const maximum = maximumAt(likelihood, optimum);
  const implied = model.lagImplied(options.impliedVolatility, returns.length);
  const state = {
    params: likelihood.natural(maximum.params),
    level: likelihood.level(maximum.params) * scale * scale,
    ...(implied && { implied: impliedReversion(implied) }),
  };
  return { ...maximum, model, state };
}
