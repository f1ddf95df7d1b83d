import { DomainError } from "../errors.ts";
import type { Prediction, Registry } from "../forecasting/forecaster.ts";
import { Random } from "../numerics/random.ts";
import { column } from "../series/history.ts";
import type { ExtremeDays } from "./extreme-days.ts";
import { thinOneDay } from "./hawkes.ts";
import type { Scenario } from "./scenario.ts";
import { independentShocks, timedShocks } from "./shocks.ts";

/**
 * Paths are made in whole blocks, each from its own stream of the seed. So path k is the same however the work is split,
 * and whatever the horizon or the number of paths. Changing this changes every stored simulation.
 */
export const BLOCK = 1_000;

/** The paths from `first`, a multiple of BLOCK, up to but not including `end`. */
export interface PathRange {
  readonly first: number;
  readonly end: number;
}

/** Each call writes the next day's returns of a block. */
type NextDay = (returns: Float64Array) => void;
type BlockSource = (random: Random) => NextDay;

/** Every shock goes through the model's own recursion. */
function withFeedback(scenario: Scenario, registry: Registry, { mean, variance }: Prediction): BlockSource {
  const { spec, fit, history, stress, extremeDays } = scenario;
  const forecaster = registry(spec);
  const source = extremeDays ? timedShocks(scenario, extremeDays) : independentShocks(scenario);
  const firstVariance = stress.volatility === null ? undefined : stress.volatility ** 2;
  const shocks = new Float64Array(BLOCK);
  return (random) => {
    const futures = forecaster.simulate?.(spec, fit.state, history, BLOCK, firstVariance);
    if (!futures) throw new Error(`A ${spec.kind} model cannot be simulated`);
    const innovations = source(random, BLOCK);
    let forced = stress.shock;
    return (returns) => {
      if (forced === null) {
        innovations.draw(shocks);
      } else {
        const shock = (forced - mean[0]) / Math.sqrt(firstVariance ?? variance[0]);
        innovations.force(shock);
        shocks.fill(shock);
        forced = null;
      }
      futures.step(shocks, returns);
    };
  };
}

/** Ozon's method: independent returns with the forecast mean and variance, plus a past extreme return for each event. */
function withAddedJumps(scenario: Scenario, extremeDays: ExtremeDays, { mean, variance }: Prediction): BlockSource {
  const past = column(scenario.history, "returns").subarray(-extremeDays.days);
  const jumps = Float64Array.from(extremeDays.times, (time) => past[time - 1]);
  const source = independentShocks(scenario);
  const counts = new Int32Array(BLOCK);
  return (random) => {
    const innovations = source(random, BLOCK);
    const excess = new Float64Array(BLOCK).fill(extremeDays.excess);
    let day = 0;
    return (returns) => {
      innovations.draw(returns);
      thinOneDay(extremeDays, excess, counts, random);
      const volatility = Math.sqrt(variance[day]);
      for (let i = 0; i < BLOCK; i++) {
        returns[i] = mean[day] + volatility * returns[i];
        for (let k = 0; k < counts[i]; k++) returns[i] += jumps[random.integer(jumps.length)];
      }
      day++;
    };
  };
}

/** Is given the summed log returns of consecutive paths after a day, counted from 0. `offset` is the first's place in the range. */
export type Visitor = (sums: Float64Array, day: number, offset: number) => void;
export type Walk = (range: PathRange, visit: Visitor) => void;

function addTo(sums: Float64Array, returns: Float64Array): void {
  for (let i = 0; i < sums.length; i++) sums[i] += returns[i];
}

/** Goes through paths block by block and day by day, keeping none: memory does not grow with their number. */
export async function pathWalker(scenario: Scenario, registry: Registry): Promise<Walk> {
  const { spec, fit, history, horizon, extremeDays, seed } = scenario;
  const added = scenario.jumps === "HAWKES_ADDED" && extremeDays;
  const prediction = await registry(spec).forecast(spec, fit.state, history, added ? horizon : 1);
  const source = added ? withAddedJumps(scenario, added, prediction) : withFeedback(scenario, registry, prediction);
  const returns = new Float64Array(BLOCK);
  return ({ first, end }, visit) => {
    for (let start = first; start < end; start += BLOCK) {
      const nextDay = source(new Random(seed, start / BLOCK));
      const sums = new Float64Array(Math.min(BLOCK, end - start));
      for (let day = 0; day < horizon; day++) {
        nextDay(returns);
        addTo(sums, returns);
        visit(sums, day, start - first);
      }
      if (sums.every(Number.isFinite)) continue;
      throw new DomainError(
        "SIMULATION_NOT_FINITE",
        `Simulated returns of ${history.symbol} overflow within ${horizon} days. Choose a shorter horizon, a milder stress or another model.`,
      );
    }
  };
}
