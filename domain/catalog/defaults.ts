import type { ModelSpec, Target } from "../forecasting/forecaster.ts";
import { pooledDefinition } from "../pooled/model.ts";
import { extendedHarDefinition } from "../realized/models.ts";
import type { TailMethod } from "../risk/tail.ts";

export const DEFAULT_SEED = 1;

/** The model used where none is named. docs/studies/pooled.md has the evidence. */
export function defaultModel(target: Target): ModelSpec {
  return (target === "REALIZED_VARIANCE" ? extendedHarDefinition : pooledDefinition).resolve({});
}

/** The tail of that model. */
export function defaultTail(target: Target): TailMethod {
  return target === "REALIZED_VARIANCE" ? "AGE_WEIGHTED" : "BLENDED";
}
