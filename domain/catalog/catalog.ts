import { DomainError } from "../errors.ts";
import type { ModelDefinition, ModelSpec } from "../forecasting/forecaster.ts";
import { garchDefinition } from "../garch/forecaster.ts";
import { informerDefinitions } from "../neural/informer.ts";
import { recurrentDefinitions } from "../neural/recurrent.ts";
import { timesFmDefinitions } from "../neural/timesfm.ts";
import { realizedDefinitions } from "../realized/models.ts";
import { baselineDefinitions } from "./baselines.ts";

/** Every model that can be asked for. A function, because a combination's definition looks up its members here. */
export function definitions(): readonly ModelDefinition[] {
  return [
    garchDefinition,
    ...baselineDefinitions,
    ...realizedDefinitions,
    ...recurrentDefinitions,
    ...informerDefinitions,
    ...timesFmDefinitions,
  ];
}

export function definitionOf({ kind }: ModelSpec): ModelDefinition {
  const definition = definitions().find((candidate) => candidate.kind === kind);
  if (definition) return definition;
  const known = definitions().map((candidate) => candidate.kind);
  throw new DomainError("UNKNOWN_MODEL", `There is no model "${kind}". Choose from: ${known.join(", ")}.`);
}

/** A model as users write it: one key, the kind, holding the settings. */
export type ModelInput = Readonly<Record<string, object | null | undefined>>;

/** The full spec of a model as users write it. A null setting counts as left out. */
export function resolveModel(input: ModelInput): ModelSpec {
  const given = Object.entries(input).filter(([, settings]) => settings != null);
  if (given.length !== 1) {
    throw new DomainError("UNKNOWN_MODEL", `A model has exactly one kind, such as { garch: {} }; got ${given.length}.`);
  }
  const [kind, settings] = given[0];
  const present = Object.entries(settings ?? {}).filter(([, value]) => value != null);
  return definitionOf({ kind }).resolve(Object.fromEntries(present));
}
