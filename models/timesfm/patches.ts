import { type Scaler, scalerOf } from "../training/scaler.ts";
import type { TimesFmConfig } from "./config.ts";

/** 2.0 takes its scale from the first patch with this many values. */
const LEAST_FOR_SCALE = 3;

/**
 * Cuts a series into patches that end with its last value, and writes a token for each to the start of `tokens`, which
 * holds zeros: the scaled values, then a flag for each that is 1 where the first patch reaches back before the series.
 * Returns the position and the scale of the last patch.
 */
export function writeTokens(
  config: TimesFmConfig,
  values: Float64Array,
  tokens: Float32Array,
): Scaler & { last: number } {
  const { patchLength, tolerance } = config;
  const patches = Math.ceil(values.length / patchLength);
  const padding = patches * patchLength - values.length;
  const valuesOf = (patch: number) =>
    values.subarray(Math.max(0, patch * patchLength - padding), (patch + 1) * patchLength - padding);

  const isRunning = config.architecture === "timesfm-2.5";
  let scale = scalerOf(valuesOf(patches > 1 && patchLength - padding < LEAST_FOR_SCALE && !isRunning ? 1 : 0));
  if (!isRunning) scale = { ...scale, deviation: Math.max(scale.deviation, tolerance) };
  tokens.fill(1, patchLength, patchLength + padding);
  for (let patch = 0, seen = 0; patch < patches; patch++) {
    const own = valuesOf(patch);
    if (isRunning && patch > 0) scale = pooled(scale, seen, scalerOf(own), own.length);
    seen += own.length;
    const divisor = scale.deviation < tolerance ? 1 : scale.deviation;
    const start = (2 * patch + 1) * patchLength - own.length;
    for (let i = 0; i < own.length; i++) tokens[start + i] = (own[i] - scale.mean) / divisor;
  }
  return { ...scale, last: patches - 1 };
}

/** The scale of two samples together. */
function pooled(a: Scaler, countA: number, b: Scaler, countB: number): Scaler {
  const share = countB / (countA + countB);
  const gap = b.mean - a.mean;
  const within = (1 - share) * a.deviation ** 2 + share * b.deviation ** 2;
  return { mean: a.mean + share * gap, deviation: Math.sqrt(within + share * (1 - share) * gap ** 2) };
}

/** Drops missing values at the start, interpolates those inside, and repeats the last known value over any at the end. */
export function fillGaps(series: Float64Array): Float64Array {
  const first = series.findIndex(Number.isFinite);
  const values = series.slice(first < 0 ? series.length : first);
  for (let t = 1, known = 0; t <= values.length; t++) {
    if (t < values.length && !Number.isFinite(values[t])) continue;
    const slope = t < values.length ? (values[t] - values[known]) / (t - known) : 0;
    for (let gap = known + 1; gap < t; gap++) values[gap] = values[known] + slope * (gap - known);
    known = t;
  }
  return values;
}
