import type { ModelDefinition } from "../forecasting/forecaster.ts";

export const recurrentDefinitions: ModelDefinition[] = [];
