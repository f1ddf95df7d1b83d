import { checkInteger } from "../checks.ts";
import { DomainError } from "../errors.ts";
import { forecastsFrom } from "../forecasting/batch.ts";
import type { ModelDefinition } from "../forecasting/definition.ts";
import type { Forecaster } from "../forecasting/forecaster.ts";
import { column } from "../series/history.ts";
import { fitGarch } from "./fit.ts";
import { garchPredictor, simulateGarch } from "./forecast.ts";
import { inspectGarch } from "./inspect.ts";
import { fittedSpec, type GarchState, modelOf } from "./model.ts";
import { processes } from "./processes.ts";
import { candidatesOf, combinationsOf, resolveSelection } from "./selection.ts";
import { describeGarch, type GarchSpec, garchSettings, garchSpec, orderFault } from "./spec.ts";

const MAX_ORDER = 10;

export const garchForecaster: Forecaster<GarchSpec, GarchState> = {
  kind: "garch",
  fit: (spec, history, { warmStart, inference }) =>
    fitGarch(spec, column(history, "returns"), {
      warmStart: warmStart?.params,
      curvature: warmStart?.curvature,
      inference,
      impliedVolatility: history.inputs.impliedVolatility,
    }),
  ...forecastsFrom<GarchSpec, GarchState>((spec, state, history, horizon) => {
    const model = modelOf(fittedSpec(spec, state));
    return garchPredictor(model, state, column(history, "returns"), horizon, history.inputs.impliedVolatility);
  }),
  simulate(spec, state, history, paths, firstVariance) {
    const model = modelOf(fittedSpec(spec, state));
    const returns = column(history, "returns");
    return simulateGarch(model, state, returns, paths, firstVariance, history.inputs.impliedVolatility);
  },
};

export const garchDefinition: ModelDefinition<GarchSpec, GarchState> = {
  kind: "garch",
  summary: "A GARCH-family model of returns.",
  description: "An ARMA mean, a GARCH-family variance and an error distribution, fitted by maximum likelihood.",
  settings: garchSettings,
  aliases: Object.fromEntries(Object.keys(processes).map((process) => [process.toLowerCase(), { process }])),
  presets: {
    "GARCH normal": {},
    "GARCH Student-t": { distribution: "STUDENT_T" },
    "EGARCH skew-t": { process: "EGARCH", distribution: "SKEW_T" },
  },
  resolve(input: Partial<GarchSpec>) {
    const spec = garchSpec(input);
    const resolved = input.select ? { ...spec, select: resolveSelection(spec, input.select) } : spec;
    const combinations = combinationsOf(resolved);
    for (const combination of combinations) {
      checkInteger("archOrder", combination.archOrder, spec.select || spec.process === "FIGARCH" ? 0 : 1, MAX_ORDER);
      for (const order of ["garchOrder", "arOrder", "maOrder"] as const)
        checkInteger(order, combination[order], 0, MAX_ORDER);
    }
    const [fault] = combinations.map(orderFault);
    if (fault && combinations.every(orderFault)) throw new DomainError("OUT_OF_RANGE", fault);
    return resolved;
  },
  describe: describeGarch,
  targets: () => ["SQUARED_RETURN", "ABSOLUTE_RETURN", "ROLLING_VOLATILITY", "REALIZED_VARIANCE"],
  needs: ({ impliedVolatility }) => (impliedVolatility ? ["returns", "impliedVolatility"] : ["returns"]),
  needsDaily: ({ impliedVolatility }) =>
    impliedVolatility ? "`impliedVolatility` enters as the variance of one day. Leave it out." : undefined,
  minimumDays: (spec) =>
    Math.max(100, ...(spec.select ? candidatesOf(spec) : [spec]).map((each) => 10 * modelOf(each).parameters.length)),
  runsOn: () => "functions",
  ignored: (spec) =>
    spec.select && candidatesOf(spec).length === 1 ? ["`select.criterion`, since there is one candidate"] : [],
  forecaster: garchForecaster,
  inspect: inspectGarch,
};
