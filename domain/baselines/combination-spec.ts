import type { ModelSpec } from "../forecasting/forecaster.ts";

export type Weighting = "LEAST_LOSS" | "INVERSE_MSE" | "EQUAL";

export interface CombinationSpec {
  readonly kind: "combination";
  readonly members: readonly ModelSpec[];
  readonly weighting: Weighting;
  /** The most days that weights are learned on; 0 with equal weights. */
  readonly holdOut: number;
}

export function isCombination(spec: ModelSpec): spec is CombinationSpec {
  return spec.kind === "combination";
}

/** How many single models a spec holds. */
export function modelCount(spec: ModelSpec): number {
  return isCombination(spec) ? spec.members.reduce((total, member) => total + modelCount(member), 0) : 1;
}
