import type { Innovations } from "../distributions/distribution.ts";
import type { Prediction, ReturnPaths } from "../forecasting/forecaster.ts";
import { Random } from "../numerics/random.ts";
import { sortedQuantile, sortedTailMean } from "../numerics/statistics.ts";

/** What risk h days ahead is of: the sum of the h returns, or the last of them alone. */
export type RiskBasis = "SUMMED" | "SINGLE_DAY";

export interface HorizonRiskOptions {
  readonly horizons: readonly number[];
  readonly confidences: readonly number[];
  readonly riskBasis: RiskBasis;
  readonly paths: number;
  readonly seed: number;
}

/** At each confidence. Losses are positive. */
export type TailLosses = readonly { readonly valueAtRisk: number; readonly expectedShortfall: number }[];

/** The shocks of each simulated day are a stretch of one pool, since drawing costs ten times as much as a step. */
const POOL = 2 ** 16;

/** Entry k is the effect of day k's unit shock on the return at `horizon`. */
export function shockEffects({ shockResponse }: Prediction, horizon: number, basis: RiskBasis): Float64Array {
  const effects = new Float64Array(horizon);
  for (let lag = 0, total = 0; lag < horizon; lag++) {
    const response = shockResponse?.[lag] ?? (lag === 0 ? 1 : 0);
    total += response;
    effects[horizon - 1 - lag] = basis === "SUMMED" ? total : response;
  }
  return effects;
}

/** The standard deviation of the return at `horizon`. */
export function horizonVolatility(prediction: Prediction, horizon: number, basis: RiskBasis): number {
  const effects = shockEffects(prediction, horizon, basis);
  return Math.sqrt(effects.reduce((total, effect, k) => total + effect * effect * prediction.variance[k], 0));
}

/** Puts the lowest `count` values first and in order, by Hoare's selection: a fifth of the time of a full sort. */
function sortLowest(values: Float64Array, count: number): void {
  const k = Math.min(count, values.length) - 1;
  for (let low = 0, high = values.length - 1; low < high; ) {
    const pivot = values[k];
    let [i, j] = [low, high];
    while (i <= j) {
      while (values[i] < pivot) i++;
      while (values[j] > pivot) j--;
      if (i > j) break;
      const swapped = values[i];
      values[i++] = values[j];
      values[j--] = swapped;
    }
    if (j < k) low = i;
    if (k < i) high = j;
  }
  values.subarray(0, k + 1).sort();
}

/** VaR and ES at several horizons from origin after origin, under one distribution of the shocks. */
export class HorizonRisk {
  readonly #options: HorizonRiskOptions;
  readonly #innovations: Innovations;
  readonly #stream: number;
  readonly #unit: readonly { quantile: number; tailMean: number }[];
  #pool?: Float64Array;

  /** `stream` sets these shocks apart from those of other fits under the same seed. */
  constructor(innovations: Innovations, options: HorizonRiskOptions, stream: number) {
    this.#options = options;
    this.#innovations = innovations;
    this.#stream = stream;
    this.#unit = options.confidences.map((confidence) => ({
      quantile: innovations.quantile(1 - confidence),
      tailMean: innovations.tailMean(1 - confidence),
    }));
  }

  /** For each horizon: exact at one day, and simulated beyond it, through the model's dynamics if it has any. */
  measure(originDay: number, prediction: Prediction, simulate?: (paths: number) => ReturnPaths): TailLosses[] {
    const { horizons, paths } = this.#options;
    const longest = Math.max(...horizons);
    const shocks = longest > 1 ? this.#shocks(originDay, longest) : [];
    const simulated = longest > 1 && simulate ? this.#simulate(simulate(paths), shocks) : undefined;
    return horizons.map((horizon) => {
      if (horizon > 1) return simulated?.get(horizon) ?? this.#tailOf(this.#follow(prediction, horizon, shocks));
      const [mean, size] = [prediction.mean[0], Math.sqrt(prediction.variance[0])];
      return this.#unit.map(({ quantile, tailMean }) => ({
        valueAtRisk: -(mean + size * quantile),
        expectedShortfall: -(mean + size * tailMean),
      }));
    });
  }

  #shocks(originDay: number, days: number): Float64Array[] {
    const { paths, seed } = this.#options;
    const pool = this.#pool ?? new Float64Array(POOL + paths);
    if (!this.#pool) this.#innovations.sample(new Random(seed, 2 * this.#stream), pool);
    this.#pool = pool;
    const random = new Random(seed, 2 * originDay + 1);
    // Two days at one offset would share every shock.
    const offsets = new Set<number>();
    while (offsets.size < Math.min(days, POOL / 2)) offsets.add(random.integer(POOL));
    const starts = [...offsets];
    return Array.from({ length: days }, (_, day) => pool.subarray(starts[day % starts.length]).subarray(0, paths));
  }

  /** Leaves out a horizon by which some path has overflowed. */
  #simulate(futures: ReturnPaths, shocks: readonly Float64Array[]): Map<number, TailLosses> {
    const { horizons, paths, riskBasis } = this.#options;
    const returns = new Float64Array(paths);
    const sums = new Float64Array(paths);
    const losses = new Map<number, TailLosses>();
    for (let day = 0; day < shocks.length; day++) {
      futures.step(shocks[day], returns);
      let total = 0;
      for (let i = 0; i < paths; i++) {
        sums[i] += returns[i];
        total += returns[i];
      }
      if (!Number.isFinite(total)) break;
      if (day === 0 || !horizons.includes(day + 1)) continue;
      losses.set(day + 1, this.#tailOf((riskBasis === "SUMMED" ? sums : returns).slice()));
    }
    return losses;
  }

  /** Independent shocks on the forecast variances. */
  #follow(prediction: Prediction, horizon: number, shocks: readonly Float64Array[]): Float64Array {
    const { paths, riskBasis } = this.#options;
    const outcomes = new Float64Array(paths);
    shockEffects(prediction, horizon, riskBasis).forEach((effect, day) => {
      const mean = riskBasis === "SUMMED" || day === horizon - 1 ? prediction.mean[day] : 0;
      const size = effect * Math.sqrt(prediction.variance[day]);
      const z = shocks[day];
      for (let i = 0; i < paths; i++) outcomes[i] += mean + size * z[i];
    });
    return outcomes;
  }

  #tailOf(outcomes: Float64Array): TailLosses {
    const { confidences } = this.#options;
    sortLowest(outcomes, Math.ceil((1 - Math.min(...confidences)) * outcomes.length) + 2);
    return confidences.map((confidence) => ({
      valueAtRisk: -sortedQuantile(outcomes, 1 - confidence),
      expectedShortfall: -sortedTailMean(outcomes, 1 - confidence),
    }));
  }
}
