import { checkInteger } from "../checks.ts";
import type { Forecaster, ModelDefinition } from "../forecasting/forecaster.ts";
import { column } from "../series/history.ts";
import { fitGarch } from "./fit.ts";
import { forecastGarch, simulateGarch } from "./forecast.ts";
import { GarchModel, type GarchState } from "./model.ts";
import { type GarchSpec, garchSpec } from "./spec.ts";

const MAX_ORDER = 10;

export const garchDefinition: ModelDefinition<GarchSpec> = {
  kind: "garch",
  resolve(input) {
    const spec = garchSpec(input);
    checkInteger("archOrder", spec.archOrder, 1, MAX_ORDER);
    for (const order of ["garchOrder", "arOrder", "maOrder"] as const) checkInteger(order, spec[order], 0, MAX_ORDER);
    return spec;
  },
  describe({ process, distribution, archOrder, garchOrder, arOrder, maOrder }) {
    const mean = arOrder + maOrder > 0 ? `ARMA(${arOrder},${maOrder})-` : "";
    const errors = { NORMAL: "normal", STUDENT_T: "Student-t", SKEW_T: "skew-t", GED: "GED" }[distribution];
    return `${mean}${process}(${archOrder},${garchOrder}) ${errors}`;
  },
  targets: () => ["SQUARED_RETURN", "ABSOLUTE_RETURN", "ROLLING_VOLATILITY", "REALIZED_VARIANCE"],
  needs: () => ["returns"],
  minimumDays: (spec) => Math.max(100, 10 * new GarchModel(spec).parameters.length),
  runsOn: () => "functions",
};

export const garchForecaster: Forecaster<GarchSpec, GarchState> = {
  kind: "garch",
  fit: (spec, history, { warmStart, inference }) =>
    fitGarch(spec, column(history, "returns"), { warmStart: warmStart?.params, inference }),
  forecast: (spec, state, history, horizon) =>
    forecastGarch(new GarchModel(spec), state, column(history, "returns"), horizon),
  simulate: (spec, state, history, paths, firstVariance) =>
    simulateGarch(new GarchModel(spec), state, column(history, "returns"), paths, firstVariance),
};
