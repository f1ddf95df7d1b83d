import type { Day } from "../calendar/day.ts";
import type { Frequency } from "../calendar/frequency.ts";
import { lowestOfSorted } from "../distributions/samplers.ts";
import type { Notice } from "../errors.ts";
import type { Prediction, ReturnPaths } from "../forecasting/forecaster.ts";
import { driven, type Futures, outcomesAfter } from "./engine.ts";
import { followForecast, horizonVolatility, type RiskBasis } from "./horizon.ts";
import type { Tail } from "./tail.ts";
import { tailAtoms } from "./tail-atoms.ts";
import { type LossShares, lossShares, type TailLoss, tailLosses, thinTailNotices } from "./tail-loss.ts";

/** What a series' moves are measured in: log returns, or the changes of a LEVEL in its own units. */
export type RiskUnit = "LOG_RETURN" | "LEVEL";

/** Of the move summed over the whole horizon. A LEVEL has no value to take a share of. */
export interface Risk extends TailLoss, Readonly<Record<keyof LossShares, number | null>> {
  readonly frequency: Frequency;
  readonly unit: RiskUnit;
  /** The upper tail, of a LEVEL alone. */
  readonly rise: TailLoss | null;
  readonly originDay: Day;
  readonly horizon: number;
  readonly confidence: number;
  readonly volatility: number;
  /** The names of what made it. */
  readonly model: string;
  readonly tail: string;
  readonly notices: readonly Notice[];
}

export interface RiskSettings {
  readonly horizons: readonly number[];
  readonly confidences: readonly number[];
  readonly riskBasis: RiskBasis;
  /** Simulated at each origin, for risk beyond one day. */
  readonly paths: number;
  readonly seed: number;
}

/** What a model says from one origin. */
export interface Outlook {
  readonly originDay: Day;
  readonly prediction: Prediction;
  /** The model's own dynamics, where it has any. */
  readonly simulate?: (paths: number) => ReturnPaths;
}

/** A model filters its history again for each block, and a larger one no longer fits the processor's cache. */
const LARGEST_BLOCK = 5_000;
/** Each origin has streams of its own, so that the error of the paths averages out over a backtest. */
const STREAMS_PER_DAY = 4_096;

/** How `paths` futures from an origin are laid out in blocks and streams. */
export function blocksFrom(originDay: Day, paths: number, seed: number, largest = LARGEST_BLOCK) {
  return { block: Math.ceil(paths / Math.ceil(paths / largest)), seed, firstStream: originDay * STREAMS_PER_DAY };
}

/** 100,000 paths put the error of a 99% VaR near 0.7%; very long horizons make do with fewer. */
export function defaultPaths(horizon: number): number {
  return Math.max(20_000, Math.min(100_000, Math.round(1e7 / horizon)));
}

/**
 * VaR and ES under one tail, from origin after origin. Served risk and backtests both measure with it. Figures are
 * exact at one day, and beyond it come from simulated paths, never from a square-root rule.
 */
export class RiskMeter {
  readonly notices: readonly Notice[];
  readonly #tail: Tail;
  readonly #settings: RiskSettings;
  /** Of a unit shock, at each confidence. */
  readonly #unit: readonly TailLoss[];
  /** The horizons beyond one day. */
  readonly #distant: readonly number[];

  constructor(tail: Tail, settings: RiskSettings) {
    const { horizons, confidences, paths } = settings;
    this.#tail = tail;
    this.#settings = settings;
    this.#distant = horizons.filter((horizon) => horizon > 1);
    this.#unit = confidences.map((confidence) => ({
      valueAtRisk: -tail.innovations.quantile(1 - confidence),
      expectedShortfall: -tail.innovations.tailMean(1 - confidence),
    }));
    const highest = Math.max(...confidences);
    this.notices = [
      ...thinTailNotices(tail.sampleSize ?? Infinity, highest, "residuals"),
      ...thinTailNotices(this.#distant.length > 0 ? paths : Infinity, highest, "paths"),
    ].slice(0, 1);
  }

  /** [horizon][confidence] */
  measure(outlook: Outlook): TailLoss[][] {
    return this.#lossesOf(outlook, this.#simulate(outlook));
  }

  /** The same, and as shares of value. */
  measureWithShares(outlook: Outlook): (TailLoss & LossShares)[][] {
    const { horizons, confidences } = this.#settings;
    const { mean, variance } = outlook.prediction;
    const outcomes = this.#simulate(outlook);
    const inTail = (horizon: number, probability: number) => {
      // Measuring has put the tail of the outcomes first.
      if (horizon > 1) return lowestOfSorted(outcomes[this.#distant.indexOf(horizon)], probability);
      const { values, shares } = tailAtoms(this.#tail.innovations, probability);
      return { values: values.map((z) => mean[0] + Math.sqrt(variance[0]) * z), shares };
    };
    return this.#lossesOf(outlook, outcomes).map((losses, h) =>
      losses.map((loss, i) => ({ ...loss, ...lossShares(loss, inTail(horizons[h], 1 - confidences[i])) })),
    );
  }

  #lossesOf(outlook: Outlook, outcomes: readonly Float64Array[]): TailLoss[][] {
    const { horizons, confidences } = this.#settings;
    const [mean, size] = [outlook.prediction.mean[0], Math.sqrt(outlook.prediction.variance[0])];
    return horizons.map((horizon) =>
      horizon > 1
        ? tailLosses(outcomes[this.#distant.indexOf(horizon)], confidences)
        : this.#unit.map(({ valueAtRisk, expectedShortfall }) => ({
            valueAtRisk: size * valueAtRisk - mean,
            expectedShortfall: size * expectedShortfall - mean,
          })),
    );
  }

  /** The outcome of every path, at each horizon beyond one day. */
  #simulate({ originDay, prediction, simulate }: Outlook): Float64Array[] {
    if (this.#distant.length === 0) return [];
    const { riskBasis, paths, seed } = this.#settings;
    const blocks = blocksFrom(originDay, paths, seed);
    const run = (model: () => ReturnPaths, horizons: readonly number[], kept?: "returns") => {
      const start: Futures["start"] = (random) =>
        driven([model()], ([shocks]) => this.#tail.innovations.sample(random, shocks), blocks.block);
      const futures = { ...blocks, seriesCount: 1, horizon: Math.max(...horizons), start };
      return outcomesAfter(futures, { first: 0, end: paths }, horizons, kept).flat();
    };
    return simulate
      ? run(() => simulate(blocks.block), this.#distant, riskBasis === "SUMMED" ? undefined : "returns")
      : this.#distant.flatMap((horizon) => run(() => followForecast(prediction, horizon, riskBasis), [horizon]));
  }
}

export interface SummedRiskOptions extends Outlook, Pick<RiskSettings, "confidences" | "seed"> {
  readonly tail: Tail;
  readonly paths?: number;
}

/** Risk at each confidence, over all the days of the prediction. */
export function summedRisk(
  options: SummedRiskOptions,
): (Omit<Risk, "model" | "frequency" | "unit" | "rise"> & LossShares)[] {
  const { originDay, prediction, tail, confidences, seed } = options;
  const horizon = prediction.variance.length;
  const paths = options.paths ?? defaultPaths(horizon);
  const meter = new RiskMeter(tail, { horizons: [horizon], confidences, riskBasis: "SUMMED", paths, seed });
  const volatility = horizonVolatility(prediction, horizon, "SUMMED");
  const notices = [...(prediction.notices ?? []), ...meter.notices];
  const [losses] = meter.measureWithShares(options);
  const shared = { originDay, horizon, volatility, tail: tail.method, notices };
  return losses.map((loss, i) => ({ ...shared, confidence: confidences[i], ...loss }));
}
