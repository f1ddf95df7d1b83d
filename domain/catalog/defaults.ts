import type { ModelSpec, Target } from "../forecasting/forecaster.ts";
import { garchSpec } from "../garch/spec.ts";
import { extendedHarDefinition } from "../realized/models.ts";
import type { TailMethod } from "../risk/tail.ts";

export const DEFAULT_SEED = 1;

/** The tail of the default model. docs/studies/calibration.md has the evidence. */
export const DEFAULT_TAIL: TailMethod = "AGE_WEIGHTED";

/** The model used where none is named. */
export function defaultModel(target: Target): ModelSpec {
  if (target === "REALIZED_VARIANCE") return extendedHarDefinition.resolve({});
  return garchSpec({ process: "GJR", distribution: "SKEW_T" });
}
