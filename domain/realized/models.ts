import { DomainError } from "../errors.ts";
import type { ModelDefinition } from "../forecasting/definition.ts";
import type { Target } from "../forecasting/forecaster.ts";
import { BOOLEAN, fill, INT, oneOf, setting } from "../forecasting/settings.ts";
import { DISTRIBUTION } from "../garch/spec.ts";
import type { InputName } from "../series/history.ts";
import { type ArfimaSpec, arfima, describeArfima } from "./arfima.ts";
import type { ExtendedHarSpec } from "./extended-terms.ts";
import { extendedHar, har } from "./har.ts";
import { type HarSpec, type HarVariant, type LogAveraging, longestWindow, MONTH } from "./har-terms.ts";
import { inspectRealizedGarch, measureInspector } from "./inspect.ts";
import { measureForecaster } from "./measure.ts";
import { describeRealizedGarch, type RealizedGarchSpec, realizedGarchForecaster } from "./realized-garch.ts";

const HAR_VARIANTS: Record<HarVariant, { name: string; needs: InputName[] }> = {
  HAR: { name: "HAR", needs: [] },
  CHAR: { name: "CHAR", needs: ["bipowerVariation"] },
  JUMPS: { name: "HAR-J", needs: ["bipowerVariation"] },
  LEVERAGE: { name: "HAR-L", needs: ["returns"] },
  HARQ: { name: "HARQ", needs: ["realizedQuarticity"] },
};

/** Days beyond those that start a HAR's means: with a month's start, 60 in all. */
const LEAST_REGRESSION_DAYS = 38;

const common = {
  targets: (): Target[] => ["REALIZED_VARIANCE", "SQUARED_RETURN", "ABSOLUTE_RETURN", "ROLLING_VOLATILITY"],
  runsOn: () => "functions" as const,
};

function needs(target: Target, more: readonly InputName[] = []): InputName[] {
  const returns: InputName[] = target === "REALIZED_VARIANCE" ? [] : ["returns"];
  return [...new Set<InputName>(["realizedVariance", ...more, ...returns])];
}

const HAR_VARIANT = oneOf<HarVariant>("HarVariant", "The regressors of a HAR model.", {
  HAR: "The day's realized variance, and its means over 5 and 22 days.",
  CHAR: "The same three from bipower variation, which leaves out jumps.",
  JUMPS: "HAR and the day's jump: the excess of realized variance over bipower variation.",
  LEVERAGE: "HAR, a 66-day mean, the day's return, and the negative parts of the 1-, 5- and 22-day mean returns.",
  HARQ: "HAR with a daily weight that falls when realized quarticity says the day is ill measured.",
});

const AVERAGING = oneOf<LogAveraging>("LogAveraging", "How a HAR in logs forms its weekly and monthly terms.", {
  MEAN_OF_LOGS: "The mean of the daily logs.",
  LOG_OF_MEANS: "The log of the mean variance.",
});

const hacLags = setting(
  INT,
  "Lags of the Newey-West errors, which are served as `robustStandardError`; from 0 to 250.",
  { default: 5, range: [0, 250] },
);
const log = setting(
  BOOLEAN,
  "Whether to model the log of realized variance. Forecasts are of the variance itself either way.",
  { default: false },
);

const harSettings = {
  variant: setting(HAR_VARIANT, "The regressors.", { default: "HAR" }),
  log,
  averaging: setting(AVERAGING, "Only with `log`; %s if left out.", { fallback: "MEAN_OF_LOGS" }),
  hacLags,
};

export const harDefinition: ModelDefinition<HarSpec> = {
  ...common,
  kind: "har",
  summary: "A HAR model of realized variance.",
  description: "A heterogeneous autoregression of realized variance, fitted by least squares.",
  settings: harSettings,
  presets: { HAR: { log: true } },
  resolve(given: Partial<HarSpec>) {
    if (given.averaging && !given.log) {
      throw new DomainError("UNSUPPORTED_OPTION", "averaging is for a HAR in logs. Set log: true, or leave it out.");
    }
    const values = fill(harSettings, given);
    return { kind: "har", ...values, averaging: values.log ? values.averaging : null };
  },
  describe: ({ variant, log }) => `${log ? "log-" : ""}${HAR_VARIANTS[variant].name}`,
  needs: ({ variant }, target) => needs(target, HAR_VARIANTS[variant].needs),
  minimumDays: (spec) => longestWindow(spec) + LEAST_REGRESSION_DAYS * (spec.variant === "LEVERAGE" ? 2 : 1),
  forecaster: measureForecaster(har),
  inspect: measureInspector(har),
};

const extendedHarSettings = {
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

export const extendedHarDefinition: ModelDefinition<ExtendedHarSpec> = {
  ...common,
  kind: "extendedHar",
  summary: "The default model of realized variance.",
  description: "A HAR in logs with exponential means, returns measured in sigmas, and the calendar.",
  settings: extendedHarSettings,
  resolve: (given) => ({ kind: "extendedHar", ...fill(extendedHarSettings, given) }),
  describe: () => "Extended HAR",
  needs: (_spec, target) => needs(target),
  minimumDays: () => MONTH + LEAST_REGRESSION_DAYS,
  forecaster: measureForecaster(extendedHar),
  inspect: measureInspector(extendedHar),
};

const arfimaSettings = {
  arOrder: setting(INT, "Autoregressive lags, from 0 to 5.", { range: [0, 5] }),
  maOrder: setting(INT, "Moving-average lags, from 0 to 5.", { range: [0, 5] }),
  log,
};

export const arfimaDefinition: ModelDefinition<ArfimaSpec> = {
  ...common,
  kind: "arfima",
  summary: "A long-memory model of realized variance.",
  description: "A fractionally integrated ARMA model of realized variance. An order left out is 0 or 1, by AIC.",
  settings: arfimaSettings,
  presets: { ARFIMA: { log: true } },
  resolve: (given) => ({ kind: "arfima", ...fill(arfimaSettings, given) }),
  describe: describeArfima,
  needs: (_spec, target) => needs(target),
  minimumDays: () => 100,
  forecaster: measureForecaster(arfima),
  inspect: measureInspector(arfima),
};

const realizedGarchSettings = {
  archOrder: setting(INT, "Lags of realized variance in the variance, from 1 to 5.", { range: [1, 5] }),
  garchOrder: setting(INT, "Lags of the variance itself, from 0 to 5.", { range: [0, 5] }),
  distribution: setting(DISTRIBUTION, "Of the return's errors.", { default: "NORMAL" }),
};

export const realizedGarchDefinition: ModelDefinition<RealizedGarchSpec> = {
  ...common,
  kind: "realizedGarch",
  summary: "A joint model of returns and realized variance.",
  description: "A log-linear Realized GARCH. An order left out is 1 or 2, by AIC.",
  settings: realizedGarchSettings,
  presets: { "Realized GARCH": {} },
  resolve: (given) => ({ kind: "realizedGarch", ...fill(realizedGarchSettings, given) }),
  describe: describeRealizedGarch,
  needs: (_spec, target) => needs(target, ["returns"]),
  minimumDays: () => 100,
  forecaster: realizedGarchForecaster,
  inspect: inspectRealizedGarch,
};
