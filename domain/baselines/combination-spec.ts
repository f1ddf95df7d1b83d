import type { ModelDefinition } from "../forecasting/definition.ts";
import type { ModelSpec, Target } from "../forecasting/forecaster.ts";
import { oneOf, type ValueOf } from "../forecasting/settings.ts";

export const WEIGHTING = oneOf(
  "CombinationWeighting",
  "How a combination weighs its members. Weights are positive and sum to 1.",
  {
    LEAST_LOSS: "The least QLIKE of a variance, or MSE of a volatility, with a pull towards equality.",
    INVERSE_MSE: "In inverse proportion to each member's mean squared error.",
    EQUAL: "All alike. Nothing is learned, so each member is fitted only once.",
  },
);

export interface CombinationSpec {
  readonly kind: "combination";
  readonly members: readonly ModelSpec[];
  readonly weighting: ValueOf<typeof WEIGHTING>;
  /** The most days that weights are learned on; 0 with equal weights. */
  readonly holdOut: number;
}

export function isCombination(spec: ModelSpec): spec is CombinationSpec {
  return spec.kind === "combination";
}

/** The single models that a spec holds. */
export function singlesOf(spec: ModelSpec): ModelSpec[] {
  return isCombination(spec) ? spec.members.flatMap(singlesOf) : [spec];
}

/** How a combination finds its members. The catalog hands it over, since the catalog holds the combination too. */
export interface Catalog {
  definitionOf(spec: ModelSpec): ModelDefinition;
  resolveModel(input: object, target?: Target | null): ModelSpec;
  modelInputOf(spec: ModelSpec): object;
}

/** The fewest days on which every member can be fitted. */
export function memberDays({ definitionOf }: Catalog, { members }: CombinationSpec): number {
  return Math.max(...members.map((member) => definitionOf(member).minimumDays(member)));
}

/** How many of a sample's days the members are fitted to before the rest are held out to learn weights on. */
export function trialDays(catalog: Catalog, spec: CombinationSpec, days: number): number {
  return days - Math.min(spec.holdOut, days - memberDays(catalog, spec), Math.ceil(days / 2));
}
