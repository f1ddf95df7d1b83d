import type { Vector } from "../numerics/small-matrix.ts";

/** In place from day `first`: `x[t] += sum weights[j] x[t-1-j]`, with `before` for the days before the sample. */
export function recurForward(x: Float64Array, weights: Vector, before: number, first = 0): void {
  if (weights.length === 1) {
    // The usual case keeps its state in a register, which is twice as fast.
    const weight = weights[0];
    let last = first > 0 ? x[first - 1] : before;
    for (let t = first; t < x.length; t++) {
      last = x[t] + weight * last;
      x[t] = last;
    }
  } else if (weights.length > 1) {
    for (let t = first; t < x.length; t++) {
      let total = x[t];
      for (let j = 0; j < weights.length; j++) total += weights[j] * (t > j ? x[t - 1 - j] : before);
      x[t] = total;
    }
  }
}

/**
 * The reverse of `recurForward`, whose result was `x`. Turns `by` from direct into total derivatives by each
 * `x[t]`, writes those by the weights into `byParams` from `offset`, and returns the one by `before`.
 */
export function recurBackward(
  by: Float64Array,
  x: Float64Array,
  weights: Vector,
  before: number,
  first: number,
  byParams: number[],
  offset: number,
): number {
  let byBefore = 0;
  if (weights.length === 1) {
    const weight = weights[0];
    const stop = Math.max(first, 1);
    let later = 0;
    let byWeight = 0;
    for (let t = by.length - 1; t >= stop; t--) {
      later = by[t] + weight * later;
      by[t] = later;
      byWeight += later * x[t - 1];
    }
    by[stop - 1] += weight * later;
    byParams[offset] = first > 0 ? byWeight : byWeight + by[0] * before;
    return first > 0 ? 0 : weight * by[0];
  }
  if (weights.length === 0) return 0;
  byParams.fill(0, offset, offset + weights.length);
  for (let t = by.length - 1; t >= first; t--) {
    for (let j = 0; j < weights.length; j++) {
      byParams[offset + j] += by[t] * (t > j ? x[t - 1 - j] : before);
      if (t > j) by[t - 1 - j] += weights[j] * by[t];
      else byBefore += weights[j] * by[t];
    }
  }
  return byBefore;
}

/** The response of `recurForward` to `impulse`, over `length` days. */
export function impulseResponse(impulse: Vector, weights: Vector, length: number): Float64Array {
  const response = new Float64Array(length);
  response.set(impulse.slice(0, length));
  recurForward(response, weights, 0);
  return response;
}

/** The latest values of a quantity on many paths: `lags[0]` holds the newest day. */
export class LagWindow {
  readonly lags: Float64Array[];

  /** Every path starts from the same past: `valueAt(0)` is the newest value. */
  constructor(count: number, paths: number, valueAt: (lag: number) => number) {
    this.lags = Array.from({ length: Math.max(count, 1) }, (_, lag) => new Float64Array(paths).fill(valueAt(lag)));
  }

  push(values: Float64Array): void {
    const oldest = this.lags[this.lags.length - 1];
    this.lags.copyWithin(1, 0);
    this.lags[0] = oldest;
    oldest.set(values);
  }

  /** Adds the weighted lags to `out`. */
  addTo(out: Float64Array, weights: Vector): void {
    for (let lag = 0; lag < weights.length; lag++) {
      const weight = weights[lag];
      const values = this.lags[lag];
      for (let i = 0; i < out.length; i++) out[i] += weight * values[i];
    }
  }
}

/** The value `lag` days before the last one. */
export function back(values: Float64Array, lag: number): number {
  return values[values.length - 1 - lag];
}

/**
 * Positive exactly when the autoregression with these weights is stationary: one less the largest partial
 * autocorrelation in size, by the Durbin-Levinson recursion run backwards.
 */
export function stationarityMargin(weights: Vector): number {
  let margin = 1;
  for (let rest = weights; rest.length > 0 && margin > 0; ) {
    const current = rest;
    const order = current.length - 1;
    const partial = current[order];
    margin = Math.min(margin, 1 - Math.abs(partial));
    rest = current.slice(0, order).map((weight, i) => (weight + partial * current[order - 1 - i]) / (1 - partial ** 2));
  }
  return margin;
}
