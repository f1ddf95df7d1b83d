import { dayOf, weekdayOf, yearOf } from "../calendar/day.ts";
import type { SpecOf } from "../forecasting/definition.ts";
import { BOOLEAN, setting } from "../forecasting/settings.ts";
import { column, type History } from "../series/history.ts";
import { hacLags, type Terms } from "./har-terms.ts";
import { flooredLogs } from "./measure.ts";

export const extendedHarSettings = {
  leverage: setting(BOOLEAN, "Whether to use returns. A sample with fewer than 250 goes without, with a notice.", {
    default: true,
  }),
  calendar: setting(
    BOOLEAN,
    "Whether to use the weekday and the year's end. A sample under 500 days goes without, with a notice.",
    { default: true },
  ),
  hacLags,
};
export type ExtendedHarSpec = SpecOf<"extendedHar", typeof extendedHarSettings>;

/** A return moves the forecast as if it were at most this many sigmas, so that no crash makes it explode. */
const LARGEST_SHOCK = 4;
/** Training days that each group of terms needs; with fewer it would fit noise. */
const LEVERAGE_DAYS = 250;
const CALENDAR_DAYS = 500;

/** The mean so far, with weights that fall by 1 / `days` each day. It passes over NaN, and starts at 0. */
function smooth(values: Float64Array, days: number): Float64Array {
  const keep = 1 - 1 / days;
  const means = new Float64Array(values.length);
  for (let t = 0, total = 0, weight = 0; t < values.length; t++) {
    if (!Number.isNaN(values[t])) {
      total = keep * total + values[t];
      weight = keep * weight + 1;
    }
    if (weight > 0) means[t] = total / weight;
  }
  return means;
}

function leverageTerms(returns: Float64Array, volatility: Float64Array): Terms {
  const [recent, usual] = [smooth(volatility, 12), smooth(volatility, 250)];
  const shocks = returns.map((value, t) =>
    Math.max(-LARGEST_SHOCK, Math.min(LARGEST_SHOCK, value / Math.sqrt(recent[t] * usual[t]))),
  );
  const shock = shocks.map((value) => value || 0);
  return {
    shock,
    fall: shock.map((value) => Math.min(value, 0)),
    weeklyShock: smooth(shocks, 5),
    monthlyShock: smooth(shocks, 22),
    weeklySize: smooth(shocks.map(Math.abs), 5),
  };
}

/** Of the origin: a history does not say on which date the next session falls. */
function calendarTerms(days: Int32Array): Terms {
  const dates = new Float64Array(days);
  const on = (weekday: number) => dates.map((day) => (weekdayOf(day) === weekday ? 1 : 0));
  let newYear = -Infinity;
  const yearEnd = dates.map((day) => {
    if (day >= newYear) newYear = dayOf(yearOf(day) + 1, 1, 1) ?? Infinity;
    // 21 to 29 December.
    return newYear - day >= 3 && newYear - day <= 11 ? 1 : 0;
  });
  return { monday: on(1), tuesday: on(2), wednesday: on(3), thursday: on(4), yearEnd };
}

/** The groups of terms that a training sample can carry. */
export function affordable(spec: ExtendedHarSpec, { days, inputs }: History): ExtendedHarSpec {
  const known = inputs.returns?.filter((value) => !Number.isNaN(value)).length ?? 0;
  return {
    ...spec,
    leverage: spec.leverage && known >= Math.max(LEVERAGE_DAYS, 0.9 * days.length),
    calendar: spec.calendar && days.length >= CALENDAR_DAYS,
  };
}

/**
 * A HAR in logs with exponential means of volatility in place of windows, leverage terms in sigmas, and the
 * calendar. The terms and their spans were settled on the first half of each of 21 indices.
 */
export function extendedTerms({ leverage, calendar }: ExtendedHarSpec, history: History, floor: number): Terms {
  const realized = column(history, "realizedVariance");
  const volatility = realized.map((value) => Math.sqrt(value > 0 ? value : floor));
  const level = (days: number) => smooth(volatility, days).map((mean) => 2 * Math.log(mean));
  const returns = history.inputs.returns ?? new Float64Array(realized.length);
  return {
    daily: flooredLogs(realized, floor),
    short: level(3),
    medium: level(12),
    long: level(60),
    ...(leverage && leverageTerms(returns, volatility)),
    ...(calendar && calendarTerms(history.days)),
  };
}
