import { checkInteger } from "../checks.ts";
import { DomainError } from "../errors.ts";
import type { Forecaster, ModelDefinition, ModelSpec, Target } from "../forecasting/forecaster.ts";
import type { InputName } from "../series/history.ts";
import { type ArfimaSpec, arfima, describeArfima } from "./arfima.ts";
import type { ExtendedHarSpec } from "./extended-terms.ts";
import { extendedHar, har } from "./har.ts";
import { type HarSpec, type HarVariant, longestWindow, MONTH } from "./har-terms.ts";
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

const checkHacLags = (lags = 5) => checkInteger("hacLags", lags, 0, 250);

const harDefinition: ModelDefinition<HarSpec> = {
  ...common,
  kind: "har",
  resolve({ variant = "HAR", log = false, averaging, hacLags }) {
    if (averaging && !log) {
      throw new DomainError("UNSUPPORTED_OPTION", "averaging is for a HAR in logs. Set log: true, or leave it out.");
    }
    return {
      kind: "har",
      variant,
      log,
      averaging: log ? (averaging ?? "MEAN_OF_LOGS") : null,
      hacLags: checkHacLags(hacLags),
    };
  },
  describe: ({ variant, log }) => `${log ? "log-" : ""}${HAR_VARIANTS[variant].name}`,
  needs: ({ variant }, target) => needs(target, HAR_VARIANTS[variant].needs),
  minimumDays: (spec) => longestWindow(spec) + LEAST_REGRESSION_DAYS * (spec.variant === "LEVERAGE" ? 2 : 1),
};

const extendedHarDefinition: ModelDefinition<ExtendedHarSpec> = {
  ...common,
  kind: "extendedHar",
  resolve: ({ leverage = true, calendar = true, hacLags }) => ({
    kind: "extendedHar",
    leverage,
    calendar,
    hacLags: checkHacLags(hacLags),
  }),
  describe: () => "Extended HAR",
  needs: (_spec, target) => needs(target),
  minimumDays: () => MONTH + LEAST_REGRESSION_DAYS,
};

const MAX_ORDER = 5;

const checkOrder = (name: string, order: number | null | undefined, least: number) =>
  order == null ? null : checkInteger(name, order, least, MAX_ORDER);

const arfimaDefinition: ModelDefinition<ArfimaSpec> = {
  ...common,
  kind: "arfima",
  resolve: ({ arOrder, maOrder, log = false }) => ({
    kind: "arfima",
    arOrder: checkOrder("arOrder", arOrder, 0),
    maOrder: checkOrder("maOrder", maOrder, 0),
    log,
  }),
  describe: describeArfima,
  needs: (_spec, target) => needs(target),
  minimumDays: () => 100,
};

const realizedGarchDefinition: ModelDefinition<RealizedGarchSpec> = {
  ...common,
  kind: "realizedGarch",
  resolve: ({ archOrder, garchOrder, distribution = "NORMAL" }) => ({
    kind: "realizedGarch",
    archOrder: checkOrder("archOrder", archOrder, 1),
    garchOrder: checkOrder("garchOrder", garchOrder, 0),
    distribution,
  }),
  describe: describeRealizedGarch,
  needs: (_spec, target) => needs(target, ["returns"]),
  minimumDays: () => 100,
};

export function defaultRealizedModel(): ModelSpec {
  return extendedHarDefinition.resolve({});
}

export const realizedDefinitions: ModelDefinition[] = [
  harDefinition,
  extendedHarDefinition,
  arfimaDefinition,
  realizedGarchDefinition,
];
export const realizedForecasters: Forecaster[] = [
  measureForecaster(har),
  measureForecaster(extendedHar),
  measureForecaster(arfima),
  realizedGarchForecaster,
];
