import { Random } from "../numerics/random.ts";
import type { Events, HawkesProcess } from "./hawkes.ts";

/** Below 1, so that the process is stationary. */
export const MAX_BRANCHING = 0.999;
/** Excitation that fades faster is gone before the next day. */
export const MAX_DECAY = 8;

export interface ProfilePoint extends HawkesProcess {
  /** The log-likelihood above that of the Poisson process. */
  readonly gain: number;
}

/** The weight in [0, most] that maximises the concave `sum ln(1 + weight * lift)`, by Newton's method in a bracket. */
function bestWeight(lifts: Float64Array, most: number): number {
  let [low, weight, high] = [0, 0, most];
  for (let step = 0; step < 50; step++) {
    let [slope, curvature] = [0, 0];
    for (let i = 0; i < lifts.length; i++) {
      const term = lifts[i] / (1 + weight * lifts[i]);
      slope += term;
      curvature += term * term;
    }
    if (slope > 0) low = weight;
    else high = weight;
    if (high - low < 1e-9 || slope * slope < 1e-6 * curvature) break;
    const next = weight + slope / curvature;
    weight = next > low && next < high ? next : (low + high) / 2;
  }
  return weight;
}

/**
 * The best process with a given decay. At an optimum the intensity integrates to the number of events, which leaves one
 * unknown: the share of that integral that excitation accounts for.
 */
function profileAt({ times, days }: Events, decay: number, lifts: Float64Array): ProfilePoint {
  const count = times.length;
  let memory = 0;
  for (let i = 0; i < count; i++) {
    lifts[i] = memory;
    memory = (memory + 1) * Math.exp(-decay * ((i + 1 < count ? times[i + 1] : days) - times[i]));
  }
  const exposure = (count - memory) / decay;
  for (let i = 0; i < count; i++) lifts[i] = (lifts[i] * days) / exposure - 1;
  const share = bestWeight(lifts, (MAX_BRANCHING * decay * exposure) / count);
  let gain = 0;
  if (share > 0) for (let i = 0; i < count; i++) gain += Math.log(1 + share * lifts[i]);
  return { baseline: ((1 - share) * count) / days, excitation: (share * count) / exposure, decay, gain };
}

/** The profile likelihood over decays that halve, down to a memory as long as the sample. It needs two events. */
export function profileOverDecay(events: Events): ProfilePoint[] {
  const lifts = new Float64Array(events.times.length);
  const points: ProfilePoint[] = [];
  for (let decay = MAX_DECAY / 2; decay >= 1 / events.days; decay /= 2) points.push(profileAt(events, decay, lifts));
  return points;
}

const ENOUGH_EXCEEDANCES = 50;

/**
 * The chance of so large a gain if the same number of events fell on random days. The likelihood ratio is not
 * chi-squared, since without excitation the decay is undefined; so the days are shuffled, stopping early where the
 * answer is plainly large (Besag and Clifford 1991).
 */
export function shuffleTestOfExcitation(events: Events): number {
  const { times, days } = events;
  const bestGain = (of: Events) => Math.max(...profileOverDecay(of).map(({ gain }) => gain));
  const observed = bestGain(events);
  const shuffles = times.length <= 1_000 ? 999 : 99;
  const random = new Random(1);
  const all = Int32Array.from({ length: days }, (_, t) => t + 1);
  let exceedances = 0;
  for (let done = 1; done <= shuffles; done++) {
    for (let i = 0; i < times.length; i++) {
      const j = i + random.integer(days - i);
      [all[i], all[j]] = [all[j], all[i]];
    }
    if (bestGain({ times: all.slice(0, times.length).sort(), days }) >= observed) exceedances++;
    if (exceedances === ENOUGH_EXCEEDANCES) return exceedances / done;
  }
  return (exceedances + 1) / (shuffles + 1);
}
