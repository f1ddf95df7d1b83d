import type { SpecOf } from "../forecasting/definition.ts";
import { BOOLEAN, INT, oneOf, setting, type ValueOf } from "../forecasting/settings.ts";
import { column, type History } from "../series/history.ts";
import { flooredLogs } from "./measure.ts";

const HAR_VARIANT = oneOf("HarVariant", "The regressors of a HAR model.", {
  HAR: "The day's realized variance, and its means over 5 and 22 days.",
  CHAR: "The same three from bipower variation, which leaves out jumps.",
  JUMPS: "HAR and the day's jump: the excess of realized variance over bipower variation.",
  LEVERAGE: "HAR, a 66-day mean, the day's return, and the negative parts of the 1-, 5- and 22-day mean returns.",
  HARQ: "HAR with a daily weight that falls when realized quarticity says the day is ill measured.",
});
export type HarVariant = ValueOf<typeof HAR_VARIANT>;

const AVERAGING = oneOf("LogAveraging", "How a HAR in logs forms its weekly and monthly terms.", {
  MEAN_OF_LOGS: "The mean of the daily logs.",
  LOG_OF_MEANS: "The log of the mean variance.",
});

export const hacLags = setting(
  INT,
  "Lags of the Newey-West errors, which are served as `robustStandardError`; from 0 to 250.",
  { default: 5, range: [0, 250] },
);
export const log = setting(
  BOOLEAN,
  "Whether to model the log of realized variance. Forecasts are of the variance itself either way.",
  { default: false },
);

export const harSettings = {
  variant: setting(HAR_VARIANT, "The regressors.", { default: "HAR" }),
  log,
  averaging: setting(AVERAGING, "Only with `log`; %s if left out.", { fallback: "MEAN_OF_LOGS" }),
  hacLags,
};

/** `averaging` is null in levels. */
export type HarSpec = Omit<SpecOf<"har", typeof harSettings>, "averaging"> & {
  readonly averaging: ValueOf<typeof AVERAGING> | null;
};

/** Regressors by name. Row t holds what is known at the close of day t. */
export type Terms = Record<string, Float64Array>;

export const WEEK = 5;
export const MONTH = 22;
const QUARTER = 66;

/** How many days the longest term averages. */
export function longestWindow({ variant }: HarSpec): number {
  return variant === "LEVERAGE" ? QUARTER : MONTH;
}

/** Summed afresh each day: a running sum would keep the rounding of a crash for ever. */
function trailingMeans(values: Float64Array, window: number): Float64Array {
  const means = new Float64Array(values.length);
  for (let t = window - 1; t < values.length; t++) {
    let total = 0;
    for (let s = t + 1 - window; s <= t; s++) total += values[s];
    means[t] = total / window;
  }
  return means;
}

/**
 * Corsi's (2009) HAR; CHAR and the jump term of Andersen, Bollerslev and Diebold (2007); the leverage terms of
 * Corsi and Reno (2012); and the HARQ of Bollerslev, Patton and Quaedvlieg (2016). In logs the jump and
 * quarticity terms are ratios, so that the fit does not depend on the unit.
 */
export function harTerms({ variant, log, averaging }: HarSpec, history: History, floor: number): Terms {
  const realized = column(history, "realizedVariance");
  const source = variant === "CHAR" ? column(history, "bipowerVariation") : realized;
  const daily = log ? flooredLogs(source, floor) : source;
  const average = (window: number) =>
    averaging === "LOG_OF_MEANS" ? flooredLogs(trailingMeans(source, window), floor) : trailingMeans(daily, window);
  const terms = { daily, weekly: average(WEEK), monthly: average(MONTH) };
  const positive = (value: number) => (value > 0 ? value : floor);

  if (variant === "JUMPS") {
    const jump = column(history, "bipowerVariation").map((bipower, t) =>
      Math.max(log ? daily[t] - Math.log(positive(bipower)) : realized[t] - bipower, 0),
    );
    return { ...terms, jump };
  }
  if (variant === "HARQ") {
    const quarticity = column(history, "realizedQuarticity").map((value, t) =>
      log ? (Math.sqrt(value) / positive(realized[t])) * (daily[t] - terms.monthly[t]) : Math.sqrt(value) * daily[t],
    );
    return { ...terms, quarticity };
  }
  if (variant === "LEVERAGE") {
    const returns = column(history, "returns");
    const fall = (window: number) => trailingMeans(returns, window).map((mean) => Math.min(mean, 0));
    return {
      ...terms,
      quarterly: average(QUARTER),
      return: returns,
      dailyFall: fall(1),
      weeklyFall: fall(WEEK),
      monthlyFall: fall(MONTH),
    };
  }
  return terms;
}
