import { mean, variance } from "../../domain/numerics/statistics.ts";

export interface Scaler {
  readonly mean: number;
  readonly deviation: number;
}

/** From the training days alone. A constant column gets a deviation of 1. */
export function fitScaler(values: Float64Array, trainingDays: number): Scaler {
  const known = values.subarray(0, trainingDays);
  return { mean: mean(known), deviation: Math.sqrt(variance(known, 0)) || 1 };
}

export function scaled(values: Float64Array, { mean, deviation }: Scaler): Float32Array {
  return Float32Array.from(values, (value) => (value - mean) / deviation);
}

/** A feature: the `window` values that end at an origin. */
export function windowOf(values: Float32Array, window: number): (origin: number) => Float32Array {
  return (origin) => values.subarray(origin + 1 - window, origin + 1);
}

/** A feature: the `horizon` values that follow an origin. */
export function stepsAfter(values: Float32Array, horizon: number): (origin: number) => Float32Array {
  return (origin) => values.subarray(origin + 1, origin + 1 + horizon);
}
