import { arimaDefinition, arimaForecaster } from "../baselines/arima.ts";
import { ewmaDefinition, ewmaForecaster } from "../baselines/ewma.ts";
import { historicalDefinition, historicalForecaster } from "../baselines/historical.ts";
import type { Forecaster, ModelDefinition, Registry } from "../forecasting/forecaster.ts";
import { combinationForecaster } from "./combination.ts";
import { combinationDefinition } from "./combination-definition.ts";

export const baselineDefinitions: ModelDefinition[] = [
  ewmaDefinition,
  historicalDefinition,
  arimaDefinition,
  combinationDefinition,
];

export function baselineForecasters(registry: Registry): Forecaster[] {
  return [ewmaForecaster, historicalForecaster, arimaForecaster, combinationForecaster(registry)];
}
