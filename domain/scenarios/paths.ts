import { DomainError } from "../errors.ts";
import type { Prediction, Registry } from "../forecasting/forecaster.ts";
import { corrected } from "../forecasting/simulator.ts";
import { driven, type Futures, type NextDay } from "../risk/engine.ts";
import { column } from "../series/history.ts";
import type { ExtremeDays } from "./extreme-days.ts";
import { thinOneDay } from "./hawkes.ts";
import type { Scenario } from "./scenario.ts";
import { independentShocks, timedShocks } from "./shocks.ts";

/** A stored simulation redraws its paths from its seed, so this and the order of the draws below can never change. */
export const BLOCK = 1_000;

type BlockSource = Futures["start"];

/** Every shock goes through the model's own recursion. */
function withFeedback(scenario: Scenario, registry: Registry, { mean, variance }: Prediction): BlockSource {
  const { spec, fit, history, stress, extremeDays, corrections } = scenario;
  const forecaster = registry(spec);
  const source = extremeDays ? timedShocks(scenario, extremeDays) : independentShocks(scenario);
  const firstVariance = stress.volatility === null ? undefined : stress.volatility ** 2;
  const uncorrected = firstVariance && firstVariance / (corrections?.[0] ?? 1);
  return (random) => {
    const model = forecaster.simulate?.(spec, fit.state, history, BLOCK, uncorrected);
    if (!model) throw new Error(`A ${spec.kind} model cannot be simulated`);
    const innovations = source(random, BLOCK);
    let forced = stress.shock;
    const draw: NextDay = ([shocks]) => {
      if (forced === null) {
        innovations.draw(shocks);
      } else {
        const shock = (forced - mean[0]) / Math.sqrt(firstVariance ?? variance[0]);
        innovations.force(shock);
        shocks.fill(shock);
        forced = null;
      }
    };
    return driven([corrected(model, { mean, corrections })], draw, BLOCK);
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
    return ([returns]) => {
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

/** The futures of a scenario's one series. */
export async function scenarioFutures(scenario: Scenario, registry: Registry): Promise<Futures> {
  const { spec, fit, history, horizon, extremeDays, seed, corrections } = scenario;
  const added = scenario.jumps === "HAWKES_ADDED" && extremeDays;
  const own = await registry(spec).forecast(spec, fit.state, history, added ? horizon : (corrections?.length ?? 1));
  const prediction = { ...own, variance: own.variance.map((value, day) => value * (corrections?.[day] ?? 1)) };
  const start = added ? withAddedJumps(scenario, added, prediction) : withFeedback(scenario, registry, prediction);
  const overflow = () =>
    new DomainError(
      "SIMULATION_NOT_FINITE",
      `Simulated returns of ${history.symbol} overflow within ${horizon} days. Choose a shorter horizon, a milder stress or another model.`,
    );
  return { seriesCount: 1, horizon, block: BLOCK, seed, start, overflow };
}
