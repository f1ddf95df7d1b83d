import type { Random } from "../numerics/random.ts";

/**
 * Hawkes (1971), with an exponential kernel: the intensity is `baseline + excitation * sum exp(-decay (t - t_i))` over
 * earlier events. Time is in trading days, and the event of day k is at time k.
 */
export interface HawkesProcess {
  readonly baseline: number;
  readonly excitation: number;
  readonly decay: number;
}

/** Ascending times in (0, days]. */
export interface Events {
  readonly times: ArrayLike<number>;
  readonly days: number;
}

/** By Ozaki's (1979) recursion, in linear time. Fills `gradient` in the order baseline, excitation, decay. */
export function hawkesLogLikelihood(process: HawkesProcess, { times, days }: Events, gradient?: number[]): number {
  const { baseline, excitation, decay } = process;
  let [logs, byBaseline, byExcitation, byDecay] = [0, 0, 0, 0];
  // The sum of exp(-decay * age) over earlier events, and the same with each term weighted by its age.
  let [memory, aged] = [0, 0];
  const pass = (gap: number) => {
    const fade = Math.exp(-decay * gap);
    memory = fade * (memory + 1);
    aged = fade * aged + gap * memory;
  };
  for (let i = 0; i < times.length; i++) {
    if (i > 0) pass(times[i] - times[i - 1]);
    const intensity = baseline + excitation * memory;
    logs += Math.log(intensity);
    byBaseline += 1 / intensity;
    byExcitation += memory / intensity;
    byDecay -= (excitation * aged) / intensity;
  }
  if (times.length > 0) pass(days - times[times.length - 1]);
  const exposure = (times.length - memory) / decay;
  if (gradient) {
    gradient[0] = byBaseline - days;
    gradient[1] = byExcitation - exposure;
    gradient[2] = byDecay + (excitation * (exposure - aged)) / decay;
  }
  return logs - baseline * days - excitation * exposure;
}

/** The integral of the intensity from each event to the next, the first from time 0. */
export function rescaledGaps({ baseline, excitation, decay }: HawkesProcess, { times }: Events): Float64Array {
  let excess = 0;
  return Float64Array.from(times, (time, i) => {
    const gap = time - (i > 0 ? times[i - 1] : 0);
    const left = excess * Math.exp(-decay * gap);
    const integral = baseline * gap + (excess - left) / decay;
    excess = left + excitation;
    return integral;
  });
}

/** The intensity just after each day's close, so with that day's own event. Times must be whole days. */
export function intensityByDay({ baseline, excitation, decay }: HawkesProcess, { times, days }: Events): Float64Array {
  const fade = Math.exp(-decay);
  const intensity = new Float64Array(days);
  for (let day = 1, next = 0, excess = 0; day <= days; day++) {
    excess *= fade;
    if (times[next] === day) {
      excess += excitation;
      next++;
    }
    intensity[day - 1] = baseline + excess;
  }
  return intensity;
}

/** No day is certain to be extreme, so that there is always room for an ordinary one. */
const MAX_DAILY_CHANCE = 0.95;

/**
 * The process on whole days: a day is extreme with the probability that the intensity integrates to over it. That keeps
 * the event rate at `baseline / (1 - branching ratio)`, where merging continuous events into days would lower it.
 * `excess` is the intensity above the baseline at the close before.
 */
export class DailyHawkes {
  readonly #process: HawkesProcess;
  readonly #fade: number;
  readonly #meanFade: number;

  constructor(process: HawkesProcess) {
    this.#process = process;
    this.#fade = Math.exp(-process.decay);
    this.#meanFade = -Math.expm1(-process.decay) / process.decay;
  }

  chance(excess: number): number {
    return Math.min(this.#process.baseline + excess * this.#meanFade, MAX_DAILY_CHANCE);
  }

  next(excess: number, extreme: boolean): number {
    return excess * this.#fade + (extreme ? this.#process.excitation : 0);
  }

  /** Of at least one extreme day. Until the first, the intensity only decays. */
  chanceWithin(excess: number, days: number): number {
    let none = 1;
    for (let day = 0, left = excess; day < days; day++, left = this.next(left, false)) none *= 1 - this.chance(left);
    return 1 - none;
  }
}

/**
 * Moves many paths of the continuous process on by a day, and writes each one's number of events to `counts`. Ogata's
 * (1981) thinning: the intensity only falls between events, so its present value is a bound however slow the decay.
 */
export function thinOneDay(process: HawkesProcess, excess: Float64Array, counts: Int32Array, random: Random): void {
  const { baseline, excitation, decay } = process;
  const fade = Math.exp(-decay);
  for (let i = 0; i < excess.length; i++) {
    let level = excess[i];
    let left = 1;
    counts[i] = 0;
    for (;;) {
      const bound = baseline + level;
      const u = random.uniform();
      // 1 - u is at most -ln u, which spares most days the logarithm.
      if (1 - u >= bound * left) break;
      const wait = -Math.log(u) / bound;
      if (wait >= left) break;
      left -= wait;
      level *= Math.exp(-decay * wait);
      if (random.uniform() * bound > baseline + level) continue;
      level += excitation;
      counts[i]++;
    }
    excess[i] = level * (left === 1 ? fade : Math.exp(-decay * left));
  }
}
