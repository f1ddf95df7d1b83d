import type { Day } from "../calendar/day.ts";
import type { Innovations } from "../distributions/distribution.ts";
import { empirical } from "../distributions/empirical.ts";
import { DomainError, type Notice } from "../errors.ts";
import type { Prediction, ReturnPaths } from "../forecasting/forecaster.ts";
import { Random } from "../numerics/random.ts";
import { horizonVolatility, shockEffects } from "./horizon-risk.ts";
import type { Tail } from "./tail.ts";

/** Of the log return summed over the whole horizon. Losses are positive. */
export interface Risk {
  readonly originDay: Day;
  readonly horizon: number;
  readonly confidence: number;
  readonly volatility: number;
  readonly valueAtRisk: number;
  readonly expectedShortfall: number;
  readonly notices: readonly Notice[];
}

export interface SummedRiskOptions {
  readonly originDay: Day;
  /** Its length is the horizon. */
  readonly prediction: Prediction;
  readonly tail: Tail;
  readonly confidences: readonly number[];
  /** The model's own dynamics, where it has any. */
  readonly simulate?: (paths: number) => ReturnPaths;
  readonly seed: number;
  readonly paths?: number;
}

/** 100,000 paths put the error of a 99% VaR near 0.7%; very long horizons make do with fewer. */
function defaultPaths(horizon: number): number {
  return Math.max(20_000, Math.min(100_000, Math.round(1e7 / horizon)));
}

/** The standard deviation of the summed return. */
export function summedVolatility(prediction: Prediction): number {
  return horizonVolatility(prediction, prediction.variance.length, "SUMMED");
}

/** For a model without dynamics: independent shocks on the forecast variances, each with its effect on the sum. */
function followForecast(prediction: Prediction): ReturnPaths {
  const effects = shockEffects(prediction, prediction.variance.length, "SUMMED");
  let day = 0;
  return {
    step(shocks, out) {
      const mean = prediction.mean[day];
      const size = effects[day] * Math.sqrt(prediction.variance[day]);
      for (let i = 0; i < out.length; i++) out[i] = mean + size * shocks[i];
      day++;
    },
  };
}

function simulateSums({ prediction, tail, simulate, seed, paths }: SummedRiskOptions): Float64Array {
  const horizon = prediction.variance.length;
  const count = paths ?? defaultPaths(horizon);
  const futures = simulate?.(count) ?? followForecast(prediction);
  const random = new Random(seed);
  const shocks = new Float64Array(count);
  const returns = new Float64Array(count);
  const sums = new Float64Array(count);
  for (let day = 0; day < horizon; day++) {
    tail.innovations.sample(random, shocks);
    futures.step(shocks, returns);
    for (let i = 0; i < count; i++) sums[i] += returns[i];
  }
  if (sums.every(Number.isFinite)) return sums;
  throw new DomainError(
    "FORECAST_NOT_FINITE",
    `Simulated returns overflow within ${horizon} days. Choose a shorter horizon or another model.`,
  );
}

/** VaR and ES of `mean + scale * z`. */
export function scaledLoss(innovations: Innovations, confidence: number, mean: number, scale: number) {
  return {
    valueAtRisk: -(mean + scale * innovations.quantile(1 - confidence)),
    expectedShortfall: -(mean + scale * innovations.tailMean(1 - confidence)),
  };
}

export function thinTailNotices(sampleSize: number | undefined, confidence: number, what: string): Notice[] {
  if (sampleSize === undefined || sampleSize * (1 - confidence) >= 2) return [];
  const message =
    `Fewer than 2 of the ${Math.round(sampleSize)} ${what} lie beyond a confidence of ${confidence}, so the loss may be ` +
    "understated. Use a lower confidence, or at one day the EXTREME_VALUE tail.";
  return [{ code: "THIN_TAIL", message }];
}

/** Risk at each confidence: exact at one day, and beyond it from simulated paths, never by a square-root rule. */
export function summedRisk(options: SummedRiskOptions): Risk[] {
  const { originDay, prediction, tail, confidences } = options;
  const horizon = prediction.variance.length;
  const volatility = summedVolatility(prediction);
  const sums = horizon > 1 ? simulateSums(options) : null;
  const simulated = sums && empirical(sums);
  return confidences.map((confidence) => ({
    originDay,
    horizon,
    confidence,
    volatility,
    ...(simulated
      ? scaledLoss(simulated, confidence, 0, 1)
      : scaledLoss(tail.innovations, confidence, prediction.mean[0], volatility)),
    notices: [
      ...(prediction.notices ?? []),
      ...thinTailNotices(tail.sampleSize, confidence, "residuals"),
      ...thinTailNotices(sums?.length, confidence, "simulated paths"),
    ],
  }));
}
