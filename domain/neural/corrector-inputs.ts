import { weekdayOf } from "../calendar/day.ts";
import { DomainError } from "../errors.ts";
import { PooledForecasts, type PooledState } from "../pooled/forecast.ts";
import { clamp } from "../pooled/means.ts";
import { LARGEST_RATIO } from "../pooled/training.ts";
import { SHIPPED_WEIGHTS } from "../pooled/weights.ts";
import { column, type History, type OtherMarket, TIMING } from "../series/history.ts";
import { type CorrectorSpec, type CorrectorState, marketsOf, seenBy } from "./corrector.ts";
import { Seasons } from "./seasons.ts";

// What a corrector reads of each past day, all of it relative to the base's forecast for that day. Stored networks rest
// on these definitions. The shock comes first, where the GARCH part of a recurrent cell looks for it.

const OWN_CHANNELS = 6;
/** Its shock and the rise of its variance, apart for a close after the series' own and for an earlier one. */
const MARKET_CHANNELS = 4;
/** In volatilities. A crash must not carry a network beyond what it has seen; the base reacts to it anyway. */
const LARGEST_SHOCK = 5;
/** A day's volatility over the mean size of its return, in a typical market. */
const VOLATILITY_PER_SIZE = 1.38;

export const channelCount = (spec: CorrectorSpec): number => OWN_CHANNELS + MARKET_CHANNELS * marketsOf(spec).length;

/** In the order of the spec. A history may hold others too, for another model's sake. */
export function marketsIn(spec: CorrectorSpec, history: History): OtherMarket[] {
  return marketsOf(spec).map((symbol) => {
    const market = history.markets?.find((each) => each.symbol === symbol);
    if (market) return market;
    throw new DomainError(
      "MISSING_COLUMN",
      `The model reads ${symbol} beside ${history.symbol}, and it was not given.`,
    );
  });
}

/** A series as a corrector reads it. What it gives for an origin rests on no later row. */
export class CorrectorSample {
  readonly seasons: Seasons;
  readonly #window: number;
  readonly #channels: number;
  /** A row for each day, after rows of zeros that fill the first windows. */
  readonly #past: Float32Array;
  /** For each origin: the squared shocks of the next `horizon` days, over the base's forecasts of them. */
  readonly #outcomes: Float32Array;
  readonly #horizon: number;

  /** `horizon` is that of the outcomes, which only training needs. */
  constructor(spec: CorrectorSpec, base: PooledState, history: History, horizon = 1) {
    const { days } = history;
    const shocks = column(history, "returns").map((value) => value - base.mean);
    const markets = marketsIn(spec, history);
    this.#window = spec.window;
    this.#channels = channelCount(spec);
    this.#horizon = horizon;
    this.#past = new Float32Array((spec.window - 1 + days.length) * this.#channels);
    this.#outcomes = new Float32Array(days.length * horizon);

    const forecasts = new PooledForecasts(SHIPPED_WEIGHTS, base, seenBy(spec, history));
    const from = forecasts.ahead(horizon);
    const squares = new Float64Array(days.length);
    for (let t = 0, forecast = NaN; t < days.length; t++) {
      const ahead = from(t);
      for (let k = 0; k < horizon && t + 1 + k < days.length; k++) {
        this.#outcomes[t * horizon + k] = Math.min(shocks[t + 1 + k] ** 2 / ahead[k], LARGEST_RATIO);
      }
      const variance = t > 0 ? forecast : ahead[0];
      forecast = ahead[0];
      const z = shocks[t] / Math.sqrt(variance);
      squares[t] = Math.min(z * z, LARGEST_RATIO);
      const { range } = forecasts.signals;
      const trust = range?.trust ?? 0;
      const width = range && trust > 0 ? (VOLATILITY_PER_SIZE * range.recent.values[0]) / Math.sqrt(variance) : 1;
      const afterHoliday = t > 0 && days[t] - days[t - 1] > (weekdayOf(days[t]) === 1 ? 3 : 1);

      let at = (spec.window - 1 + t) * this.#channels;
      this.#past[at++] = clamp(z, -LARGEST_SHOCK, LARGEST_SHOCK);
      this.#past[at++] = Math.log1p(squares[t]) - 0.5;
      this.#past[at++] = 2 * trust * clamp(Math.log(width), -1.5, 1.5);
      this.#past[at++] = trust - 0.5;
      this.#past[at++] = clamp(5 * Math.log(forecast / variance), -3, 3);
      this.#past[at++] = Number(afterHoliday);
      for (const { shocks: theirs, rises, timing } of markets) {
        const place = timing[t] === TIMING.later ? at : at + 2;
        this.#past[place] = clamp(theirs[t], -LARGEST_SHOCK, LARGEST_SHOCK);
        this.#past[place + 1] = clamp(5 * rises[t], -3, 3);
        at += MARKET_CHANNELS;
      }
    }
    this.seasons = new Seasons(days, squares);
  }

  get bytes(): number {
    return this.#past.byteLength + this.#outcomes.byteLength + this.seasons.bytes;
  }

  /** [window, channel], oldest first. */
  past(origin: number): Float32Array {
    return this.#past.subarray(origin * this.#channels, (origin + this.#window) * this.#channels);
  }

  outcomes(origin: number): Float32Array {
    return this.#outcomes.subarray(origin * this.#horizon, (origin + 1) * this.#horizon);
  }
}

/** The inputs of a corrector's ONNX file at the end of a history, by name. */
export function correctorInputs({ base, corrector }: CorrectorState, history: History): Record<string, Float32Array> {
  const { spec, horizon } = corrector;
  const origin = history.days.length - 1;
  const sample = new CorrectorSample(spec, base, history);
  const variances = new PooledForecasts(SHIPPED_WEIGHTS, base, seenBy(spec, history)).ahead(horizon)(origin);
  return {
    past: sample.past(origin).slice(),
    ahead: sample.seasons.ahead(origin, horizon),
    variancesAhead: Float32Array.from(variances),
  };
}
