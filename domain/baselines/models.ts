import type { Forecaster, ModelDefinition, Registry } from "../forecasting/forecaster.ts";

export const baselineDefinitions: ModelDefinition[] = [];

export function baselineForecasters(_registry: Registry): Forecaster[] {
  return [];
}
