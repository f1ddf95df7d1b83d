import type { FittedLaw } from "../distributions/families.ts";
import type { Notice } from "../errors.ts";
import type { Parameter } from "../numerics/standard-errors.ts";
import type { History } from "../series/history.ts";
import { choicesOf, oneOf, type ValueOf } from "./settings.ts";

export const TARGET = oneOf("Target", "What is forecast.", {
  SQUARED_RETURN: "The day's squared log return.",
  ABSOLUTE_RETURN: "The size of the day's log return.",
  REALIZED_VARIANCE: "The day's realized variance, in squared log-return units.",
  ROLLING_VOLATILITY: "The standard deviation (divisor 5) of the five returns that end on the day.",
});
export type Target = ValueOf<typeof TARGET>;
export const TARGETS = choicesOf(TARGET);

/** The others are volatilities. */
export function isVariance(target: Target): boolean {
  return target === "SQUARED_RETURN" || target === "REALIZED_VARIANCE";
}

/** A model's settings, with every default filled in. Plain data. */
export interface ModelSpec {
  /** The model's field in the GraphQL input `ModelSpec`. */
  readonly kind: string;
}

/** A fitted model, as plain data that can be stored and resumed. */
export interface Fit<State = unknown> {
  /** The model's own: whatever it needs to forecast. */
  readonly state: State;
  readonly observations: number;
  /** Whether the optimum was checked. */
  readonly converged: boolean;
  readonly parameters: readonly Parameter[];
  readonly logLikelihood: number | null;
  /**
   * Each return less its mean, over the volatility forecast made the day before; every tail method rests on
   * these. Empty where the series has no returns.
   */
  readonly residuals: Float64Array;
  /** The model's own error distribution, where it has one. */
  readonly law?: FittedLaw;
  /** Whether the model's own tail is BLENDED, from that law and the residuals, and not the law alone. */
  readonly blendsTail?: boolean;
  readonly notices: readonly Notice[];
}

/** One pass of training over the data. */
export interface Epoch {
  readonly epoch: number;
  readonly epochs: number;
  readonly trainingLoss: number;
  readonly validationLoss: number | null;
}

/** How long training talks to whatever hosts it. */
export interface TrainingMonitor {
  /** The last checkpoint of an attempt that was interrupted. */
  readonly resumeFrom?: unknown;
  /** Reports an epoch with plain data to resume from. Rejects when the work is cancelled. */
  onEpoch(epoch: Epoch, checkpoint: unknown): Promise<void>;
}

export interface FitOptions<State = unknown> {
  readonly target: Target;
  /** The longest horizon that will be asked for. */
  readonly horizon: number;
  readonly seed: number;
  /** The state of the previous fit in a walk-forward run. */
  readonly warmStart?: State;
  /** False leaves out standard errors and the like, which refits do not need. */
  readonly inference?: boolean;
  readonly monitor?: TrainingMonitor;
}

/** Entry k of each column is for the single day k + 1 after the origin. */
export interface Prediction {
  /** The expected log return. */
  readonly mean: Float64Array;
  /** The expected variance of the close-to-close return's shock. */
  readonly variance: Float64Array;
  /** The forecast of the fitted target, from a model that makes it directly and not by way of `variance`. */
  readonly target?: Float64Array;
  /** Entry k is the effect of a unit shock on the return k days later. Left out, a shock moves its own day alone. */
  readonly shockResponse?: Float64Array;
  /** From a model that corrects a base: the factor on the base's variance, which is 1 beyond the last entry. */
  readonly corrections?: Float64Array;
  /** Stands in for the residuals of the fit, from a model whose tail moves with each day. */
  readonly residuals?: Float64Array;
  readonly notices?: readonly Notice[];
}

/** Many futures of the return, moved together a day at a time so that each day is one plain loop. */
export interface ReturnPaths {
  /** Given the next day's standardised shock on each path, writes that day's returns to `out`. */
  step(shocks: Float64Array, out: Float64Array): void;
}

/**
 * The one interface of every model. A history always ends at the origin, so a model cannot look ahead. The
 * history of a forecast begins on the same day as that of its fit, and ends on the same day or a later one.
 */
export interface Forecaster<Spec extends ModelSpec = ModelSpec, State = unknown> {
  readonly kind: Spec["kind"];
  /** Whether it takes this spec, where a kind has several forecasters. The first that does is used. */
  serves?(spec: ModelSpec): boolean;
  fit(spec: Spec, history: History, options: FitOptions<State>): Fit<State> | Promise<Fit<State>>;
  forecast(spec: Spec, state: State, history: History, horizon: number): Prediction | Promise<Prediction>;
  /** The same as `forecast` on each history, where a batch is cheaper. */
  forecastBatch?(spec: Spec, state: State, histories: readonly History[], horizon: number): Promise<Prediction[]>;
  /**
   * Futures in which shocks feed back into the variance. Without it, variances follow the forecast.
   * `firstVariance` replaces the forecast variance of the first day, for stress runs. They are still to be scaled by
   * any `corrections` of the prediction, as `simulatorOf` does.
   */
  simulate?(spec: Spec, state: State, history: History, paths: number, firstVariance?: number): ReturnPaths;
  /** The same from any row of `history`, reading none after it, where rows taken in order share one pass over it. */
  simulateFrom?(spec: Spec, state: State, history: History): (origin: number, paths: number) => ReturnPaths;
}

export interface OnnxForecaster<Spec extends ModelSpec = ModelSpec, State = unknown> extends Forecaster<Spec, State> {
  /** A file that stands alone: raw data in and the forecast out, with weights and scalers inside. */
  toOnnx(spec: Spec, state: State): Uint8Array;
}

/** Finds the implementation of a model among those that a host can run. */
export type Registry = (spec: ModelSpec) => Forecaster;
