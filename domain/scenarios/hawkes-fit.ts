import { freeCoordinates, minimize } from "../numerics/minimize.ts";
import { hessianAt, type Problem } from "../numerics/problem.ts";
import { inner, invertPositive, multiply, type Vector } from "../numerics/small-matrix.ts";
import { type Events, type HawkesProcess, hawkesLogLikelihood, rescaledGaps } from "./hawkes.ts";
import { MAX_BRANCHING, MAX_DECAY, profileOverDecay } from "./hawkes-profile.ts";

/** Fewer say nothing of three parameters. */
export const MIN_EVENTS = 5;

export interface HawkesEstimate extends HawkesProcess {
  readonly logLikelihood: number;
  readonly converged: boolean;
  /** Null on a bound, where the usual theory does not hold. */
  readonly standardErrors: Readonly<Record<keyof HawkesProcess | "branchingRatio", number>> | null;
}

/** The process without excitation. Its decay has no effect. */
export function poissonEstimate(events: Events): HawkesEstimate {
  const process = { baseline: events.times.length / events.days, excitation: 0, decay: 1 };
  return { ...process, logLikelihood: hawkesLogLikelihood(process, events), converged: true, standardErrors: null };
}

/** Maximum likelihood, from every peak of the profile over the decay, since there are often several. */
export function estimateHawkes(events: Events): HawkesEstimate {
  const poisson = poissonEstimate(events);
  if (events.times.length < MIN_EVENTS) return poisson;
  // The search is over the baseline as a share of the event rate, the branching ratio and the log of the decay.
  const rate = poisson.baseline;
  const processAt = ([share, ratio, logDecay]: Vector): HawkesProcess => {
    const decay = Math.exp(logDecay);
    return { baseline: share * rate, excitation: ratio * decay, decay };
  };
  const problem: Problem = {
    lower: [1e-6, 0, -Math.log(events.days)],
    upper: [2, MAX_BRANCHING, Math.log(MAX_DECAY)],
    evaluate(x, gradient = []) {
      const process = processAt(x);
      const value = hawkesLogLikelihood(process, events, gradient);
      const [byBaseline, byExcitation, byDecay] = gradient;
      gradient[0] = -rate * byBaseline;
      gradient[1] = -process.decay * byExcitation;
      gradient[2] = -process.decay * byDecay - process.excitation * byExcitation;
      return -value;
    },
  };
  const profile = profileOverDecay(events);
  const [best] = profile
    .filter(({ gain }, k) => gain > 0 && [k - 1, k + 1].every((side) => gain >= (profile[side]?.gain ?? 0)))
    .map(({ baseline, excitation, decay }) => minimize(problem, [baseline / rate, excitation / decay, Math.log(decay)]))
    .sort((a, b) => a.value - b.value);
  if (!best || best.x[1] === 0) return poisson;

  const process = processAt(best.x);
  const covariance = freeCoordinates(problem, best.x).length === 3 && invertPositive(hessianAt(problem, best, true));
  const errorsFrom = (matrix: readonly Vector[]) => {
    const along = (...slopes: number[]) => Math.sqrt(inner(slopes, multiply(matrix, slopes)));
    return {
      baseline: along(rate, 0, 0),
      excitation: along(0, process.decay, process.excitation),
      decay: along(0, 0, process.decay),
      branchingRatio: along(0, 1, 0),
    };
  };
  const standardErrors = covariance ? errorsFrom(covariance) : null;
  return { ...process, logLikelihood: -best.value, converged: best.converged, standardErrors };
}

/**
 * Ogata's (1988) check: if the intensity is right, its integrals between events are unit exponential. Kolmogorov and
 * Smirnov's statistic, with Stephens's (1970) correction for small samples.
 */
export function timeRescalingTest(process: HawkesProcess, events: Events): { statistic: number; pValue: number } {
  const gaps = rescaledGaps(process, events).sort();
  const count = gaps.length;
  const statistic = gaps.reduce((most, gap, i) => {
    const expected = -Math.expm1(-gap);
    return Math.max(most, expected - i / count, (i + 1) / count - expected);
  }, 0);
  const x = statistic * (Math.sqrt(count) + 0.12 + 0.11 / Math.sqrt(count));
  let tail = 0;
  for (let k = 100; k >= 1; k--) tail = 2 * Math.exp(-2 * (k * x) ** 2) - tail;
  return { statistic, pValue: x < 0.2 ? 1 : Math.min(tail, 1) };
}
