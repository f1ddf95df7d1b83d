import { mean, variance } from "../../domain/numerics/statistics.ts";

/** What restores a scaled value: `value * deviation + mean`. */
export interface Scaler {
  readonly mean: number;
  readonly deviation: number;
}

export function scalerOf(values: Float64Array): Scaler {
  return { mean: mean(values), deviation: Math.sqrt(variance(values, 0)) };
}

/** From the training days alone. A constant column gets a deviation of 1. */
export function fitScaler(values: Float64Array, trainingDays: number): Scaler {
  const { mean, deviation } = scalerOf(values.subarray(0, trainingDays));
  return { mean, deviation: deviation || 1 };
}

export function scaled(values: Float64Array, { mean, deviation }: Scaler): Float32Array {
  return Float32Array.from(values, (value) => (value - mean) / deviation);
}

/** A feature: the `horizon` values that follow an origin. */
export function stepsAfter(values: Float32Array, horizon: number): (origin: number) => Float32Array {
  return (origin) => values.subarray(origin + 1, origin + 1 + horizon);
}
