import type { Forecaster, ModelDefinition, ModelSpec } from "../forecasting/forecaster.ts";
import { garchSpec } from "../garch/spec.ts";

export function defaultRealizedModel(): ModelSpec {
  return garchSpec({ process: "GJR", distribution: "SKEW_T" });
}

export const realizedDefinitions: ModelDefinition[] = [];
export const realizedForecasters: Forecaster[] = [];
