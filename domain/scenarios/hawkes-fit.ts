import { maximise } from "../numerics/likelihood.ts";
import type { Vector } from "../numerics/small-matrix.ts";
import { estimatesAt } from "../numerics/standard-errors.ts";
import { type Events, type HawkesProcess, hawkesLogLikelihood, rescaledGaps } from "./hawkes.ts";
import { MAX_BRANCHING, MAX_DECAY, profileOverDecay } from "./hawkes-profile.ts";

/** Fewer say nothing of three parameters. */
export const MIN_EVENTS = 5;

export interface HawkesEstimate extends HawkesProcess {
  readonly logLikelihood: number;
  readonly converged: boolean;
  /** Null on a bound or without a checked optimum, where the usual theory does not hold. */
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
  const profile = profileOverDecay(events);
  const starts = profile
    .filter(({ gain }, k) => gain > 0 && [k - 1, k + 1].every((side) => gain >= (profile[side]?.gain ?? 0)))
    .map(({ baseline, excitation, decay }) => [baseline / rate, excitation / decay, Math.log(decay)]);
  if (starts.length === 0) return poisson;

  const best = maximise({
    ranges: [
      { name: "share", lower: 1e-6, upper: 2 },
      { name: "branchingRatio", lower: 0, upper: MAX_BRANCHING },
      { name: "logDecay", lower: -Math.log(events.days), upper: Math.log(MAX_DECAY) },
    ],
    starts,
    reported: {
      names: ["baseline", "excitation", "decay", "branchingRatio"],
      values: (params) => [...Object.values(processAt(params)), params[1]],
    },
    evaluate(params, gradient = []) {
      const process = processAt(params);
      const value = hawkesLogLikelihood(process, events, gradient);
      const [byBaseline, byExcitation, byDecay] = gradient;
      gradient[0] = rate * byBaseline;
      gradient[1] = process.decay * byExcitation;
      gradient[2] = process.decay * byDecay + process.excitation * byExcitation;
      return value;
    },
  });
  const { params, logLikelihood, converged } = best;
  if (params[1] === 0) return poisson;

  const [baseline, excitation, decay, branchingRatio] = estimatesAt(best).parameters.map((each) => each.standardError);
  const standardErrors =
    baseline && excitation && decay && branchingRatio ? { baseline, excitation, decay, branchingRatio } : null;
  return { ...processAt(params), logLikelihood, converged, standardErrors };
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
