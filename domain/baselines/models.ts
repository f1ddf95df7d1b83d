import type { Forecaster, ModelDefinition, Registry } from "../forecasting/forecaster.ts";
import { arimaDefinition, arimaForecaster } from "./arima.ts";
import { combinationForecaster } from "./combination.ts";
import { combinationDefinition } from "./combination-definition.ts";
import { ewmaDefinition, ewmaForecaster } from "./ewma.ts";
import { historicalDefinition, historicalForecaster } from "./historical.ts";

export const baselineDefinitions: ModelDefinition[] = [
  ewmaDefinition,
  historicalDefinition,
  arimaDefinition,
  combinationDefinition,
];

export function baselineForecasters(registry: Registry): Forecaster[] {
  return [ewmaForecaster, historicalForecaster, arimaForecaster, combinationForecaster(registry)];
}
