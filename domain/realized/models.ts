import { DomainError } from "../errors.ts";
import type { ModelDefinition } from "../forecasting/definition.ts";
import type { Target } from "../forecasting/forecaster.ts";
import { fill } from "../forecasting/settings.ts";
import type { InputName } from "../series/history.ts";
import { type ArfimaSpec, arfima, arfimaSettings, describeArfima } from "./arfima.ts";
import { type ExtendedHarSpec, extendedHarSettings } from "./extended-terms.ts";
import { extendedHar, har } from "./har.ts";
import { type HarSpec, type HarVariant, harSettings, longestWindow, MONTH } from "./har-terms.ts";
import { measureForecaster, measureInspector } from "./measure.ts";
import {
  describeRealizedGarch,
  inspectRealizedGarch,
  type RealizedGarchSpec,
  realizedGarchForecaster,
  realizedGarchSettings,
} from "./realized-garch.ts";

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

const needsDaily = () => "A HAR's terms are a day, a week and a month of daily rows. Use arfima or realizedGarch.";

export const harDefinition: ModelDefinition<HarSpec> = {
  ...common,
  kind: "har",
  needsDaily,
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

export const extendedHarDefinition: ModelDefinition<ExtendedHarSpec> = {
  ...common,
  kind: "extendedHar",
  needsDaily,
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
