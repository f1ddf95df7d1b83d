import { DAY_MS, type Day, weekdayOf } from "../../domain/calendar/day.ts";
import { nextPeriods } from "../../domain/calendar/next-periods.ts";
import type { Notice } from "../../domain/errors.ts";
import { fittedSpec, GarchModel, type GarchState } from "../../domain/garch/model.ts";
import type { Filtered } from "../../domain/garch/process.ts";
import type { InformerForm, InformerSpec } from "../../domain/neural/informer.ts";
import { column, type History, sliceHistory } from "../../domain/series/history.ts";
import type { Engine } from "../graph/engine.ts";
import { input } from "../graph/tensor.ts";
import type { Features, Weights } from "../training/network.ts";
import { fitScaler } from "../training/scaler.ts";
import { CHANNELS, channelsOf } from "./network.ts";

/** The fewest training days with an implied volatility that are worth learning from. */
const MIN_QUOTED_DAYS = 60;
const STALE_DAYS = 10;

export type Channels = Record<(typeof CHANNELS)[number], Float64Array>;

/** The weekday from Monday, the day of the month and the day of the year, each from -0.5 to 0.5. */
export function calendarFeatures(day: Day): number[] {
  const date = new Date(day * DAY_MS);
  const sinceNewYear = day - Date.UTC(date.getUTCFullYear(), 0, 1) / DAY_MS;
  return [((weekdayOf(day) + 6) % 7) / 6 - 0.5, (date.getUTCDate() - 1) / 30 - 0.5, sinceNewYear / 365 - 0.5];
}

/** A history with the volatility model run over it. An origin is the row of the last day that may be seen. */
export class InformerSample {
  /**
   * For each day: its return, the variance that is forecast at its close for the next day, and its quote or 0.
   * The first two are in units of the training days' volatility, so that their own unit cannot matter.
   */
  readonly channels: Channels;
  readonly filtered: Filtered;
  readonly #history: History;
  readonly #model: GarchModel;
  readonly #garch: GarchState;
  readonly #window: number;

  constructor(spec: InformerSpec, garch: GarchState, history: History, readsImplied: boolean) {
    const returns = column(history, "returns");
    this.#history = history;
    this.#model = new GarchModel(fittedSpec(spec.volatilityModel, garch));
    this.#garch = garch;
    this.#window = spec.window;
    this.filtered = this.#model.filter(garch, returns, history.inputs.impliedVolatility);
    this.channels = {
      returns: returns.map((value) => value / Math.sqrt(garch.level)),
      variances: this.filtered.variances.subarray(1).map((value) => value / garch.level),
      impliedVolatility: readsImplied
        ? column(history, "impliedVolatility").map((quote) => quote || 0)
        : new Float64Array(returns.length),
    };
  }

  window(channel: keyof Channels, origin: number): Float64Array {
    return this.channels[channel].subarray(origin + 1 - this.#window, origin + 1);
  }

  /** Of the window and the periods ahead. Days are taken to be the next weekdays, in training as in forecasts. */
  calendar(origin: number, horizon: number): number[] {
    const { days } = this.#history;
    const past = days.subarray(origin + 1 - this.#window, origin + 1);
    return [...past, ...nextPeriods(days.subarray(0, origin + 1), horizon)].flatMap(calendarFeatures);
  }

  /** The volatility model's own forecast of the variance, from what was known at the origin. */
  varianceAhead(origin: number, horizon: number): Float64Array {
    const { params } = this.#garch;
    const { residuals, variances, level } = this.filtered;
    if (horizon === 1) return variances.slice(origin + 1, origin + 2);
    // The outlook for a regressor rests on the origin's quote alone, so filtering that one day gives it.
    const today = sliceHistory(this.#history, origin, origin + 1);
    const { impliedAhead } = this.#model.filter(this.#garch, column(today, "returns"), today.inputs.impliedVolatility);
    const past = {
      residuals: residuals.subarray(0, origin + 1),
      variances: variances.subarray(0, origin + 2),
      level,
      impliedAhead,
    };
    return this.#model.process.forecast(this.#model.processParams(params), this.#model.law(params), past, horizon);
  }
}

export function featuresOf(
  locate: (example: number) => { sample: InformerSample; origin: number },
  horizon: number,
): Features {
  const feature = (read: (sample: InformerSample, origin: number) => ArrayLike<number>) => (example: number) => {
    const { sample, origin } = locate(example);
    return read(sample, origin);
  };
  return {
    ...Object.fromEntries(CHANNELS.map((name) => [name, feature((sample, origin) => sample.window(name, origin))])),
    calendar: feature((sample, origin) => sample.calendar(origin, horizon)),
  };
}

/** The network's scaling buffers, from the training days alone. */
export async function fitScalers(
  engine: Engine,
  form: InformerForm,
  sample: InformerSample,
  days: number,
): Promise<Weights> {
  const raw = CHANNELS.map((name) => input(name, [days, 1]));
  const { columns } = await engine.run(
    { key: `informer channels ${form} ${days}`, build: () => ({ columns: channelsOf(form, raw).transpose([1, 0]) }) },
    Object.fromEntries(CHANNELS.map((name) => [name, Float32Array.from(sample.channels[name].subarray(0, days))])),
  );
  const scalers = CHANNELS.map((name, k) => {
    const values = Float64Array.from(columns.subarray(k * days, (k + 1) * days));
    const known = name === "impliedVolatility" ? values.filter((_, day) => sample.channels[name][day] > 0) : values;
    return known.length > 0 ? fitScaler(known, known.length) : { mean: 0, deviation: 1 };
  });
  return {
    "scaler.mean": Float32Array.from(scalers, ({ mean }) => mean),
    "scaler.deviation": Float32Array.from(scalers, ({ deviation }) => deviation),
  };
}

export function readsImplied(spec: InformerSpec, { inputs }: History): boolean {
  const quoted = inputs.impliedVolatility?.filter((quote) => quote > 0).length ?? 0;
  return spec.impliedVolatility && quoted >= MIN_QUOTED_DAYS;
}

/** Quotes are carried forward, so a series that has ended shows as one that stands still. */
export function impliedNotices(history: History): Notice[] {
  const latest = column(history, "impliedVolatility").subarray(-STALE_DAYS);
  if (latest.some((quote) => quote > 0 && quote !== latest[0])) return [];
  const message =
    `The implied volatility of ${history.symbol} has no new value in the last ${STALE_DAYS} days, so the forecast ` +
    "rests on an old one. Bring that series up to date.";
  return [{ code: "STALE_IMPLIED_VOLATILITY", message }];
}
