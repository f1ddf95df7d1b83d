import { garchPredictor } from "../garch/forecast.ts";
import { GarchModel, type GarchState } from "../garch/model.ts";
import { garchSpec } from "../garch/spec.ts";
import { column, type History } from "../series/history.ts";
import { clamp } from "./means.ts";
import { Signals } from "./signals.ts";
import { forecastSpans, LAST_DAY, logVarianceOn, type Parts, spansFor } from "./spans.ts";

/** The model of the series' own that goes into each forecast. */
export const OWN_SPEC = garchSpec({ process: "GJR", distribution: "SKEW_T" });
const OWN_MODEL = new GarchModel(OWN_SPEC);

export interface PooledState {
  readonly own: GarchState;
  /** The weight of the series' own GJR in the forecast. */
  readonly ownShare: number;
  /** The expected daily return. */
  readonly mean: number;
}

/** The GJR counts as no more than this many times the regression's variance, and no less than the inverse. */
const FURTHEST_APART = 4;

/** Forecasts from the origins of one history. Taken in ascending order, they cost one pass over it in all. */
export class PooledForecasts {
  signals: Signals;
  readonly #parts: Parts;
  readonly #state: PooledState;
  readonly #history: History;

  constructor(parts: Parts, state: PooledState, history: History) {
    this.#parts = parts;
    this.#state = state;
    this.#history = history;
    this.signals = new Signals(history);
  }

  /** Gives the variance of each of the `horizon` days after an origin, and leaves `signals` at that origin. */
  ahead(horizon: number): (origin: number) => Float64Array {
    const days = Math.min(horizon, LAST_DAY);
    const ownFrom = garchPredictor(OWN_MODEL, this.#state.own, column(this.#history, "returns"), days);
    const spans = new Float64Array(spansFor(days));
    return (origin) => {
      const own = ownFrom(origin).variance;
      const variances = new Float64Array(horizon);
      const hasSpans = this.#forecastSpans(origin, spans);
      for (let k = 0; k < days; k++) variances[k] = hasSpans ? this.#blend(logVarianceOn(k, spans), own[k]) : own[k];
      return variances.fill(variances[days - 1], days);
    };
  }

  /** The variance of each day of the history, as forecast the day before. */
  inSample(): Float64Array {
    const variances = OWN_MODEL.filter(this.#state.own, column(this.#history, "returns")).variances.slice(0, -1);
    const spans = new Float64Array(1);
    for (let t = 1; t < variances.length; t++) {
      if (this.#forecastSpans(t - 1, spans)) variances[t] = this.#blend(spans[0], variances[t]);
    }
    return variances;
  }

  /** False in the first days after a series' first move, which are left to the GJR. */
  #forecastSpans(origin: number, spans: Float64Array): boolean {
    if (origin < this.signals.firstOrigin) return false;
    if (origin < this.signals.row) this.signals = new Signals(this.#history);
    this.signals.advanceTo(origin);
    forecastSpans(this.#parts, this.signals, spans);
    return true;
  }

  #blend(logVariance: number, own: number): number {
    const pooled = this.signals.variance * Math.exp(logVariance);
    // An outlier stays in a GJR's variance for months, and in its parameters for good.
    if (this.signals.lastOutlier >= 0) return pooled;
    return pooled + this.#state.ownShare * (clamp(own, pooled / FURTHEST_APART, pooled * FURTHEST_APART) - pooled);
  }
}
