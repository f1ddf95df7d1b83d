import type { ModelDefinition } from "../forecasting/forecaster.ts";

export const informerDefinitions: ModelDefinition[] = [];
