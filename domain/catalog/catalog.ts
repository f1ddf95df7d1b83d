import { arimaDefinition } from "../baselines/arima.ts";
import { combinationDefinition } from "../baselines/combination-definition.ts";
import { ewmaDefinition } from "../baselines/ewma.ts";
import { historicalDefinition } from "../baselines/historical.ts";
import { DomainError } from "../errors.ts";
import type { ModelDefinition } from "../forecasting/definition.ts";
import type { ModelSpec, Target } from "../forecasting/forecaster.ts";
import { garchDefinition } from "../garch/forecaster.ts";
import { mf2Definition } from "../garch/mf2.ts";
import { informerDefinition } from "../neural/informer.ts";
import { pretrainedDefinition } from "../neural/pretrained.ts";
import { recurrentDefinition, transformerDefinition } from "../neural/recurrent.ts";
import { timesFmDefinition } from "../neural/timesfm.ts";
import { pooledDefinition } from "../pooled/model.ts";
import { arfimaDefinition, extendedHarDefinition, harDefinition, realizedGarchDefinition } from "../realized/models.ts";

/** Every model that can be asked for, in the order of the menus. */
export const DEFINITIONS: readonly ModelDefinition[] = [
  pooledDefinition,
  garchDefinition,
  mf2Definition,
  ewmaDefinition,
  historicalDefinition,
  arimaDefinition,
  combinationDefinition({ definitionOf, resolveModel, modelInputOf }),
  harDefinition,
  extendedHarDefinition,
  arfimaDefinition,
  realizedGarchDefinition,
  recurrentDefinition,
  transformerDefinition,
  informerDefinition,
  pretrainedDefinition,
  timesFmDefinition,
];

export function definitionOf({ kind }: ModelSpec): ModelDefinition {
  const definition = DEFINITIONS.find((candidate) => candidate.kind === kind);
  if (definition) return definition;
  const known = DEFINITIONS.map((candidate) => candidate.kind);
  throw new DomainError("UNKNOWN_MODEL", `There is no model "${kind}". Choose from: ${known.join(", ")}.`);
}

/** A model as users write it: one key, the kind, holding the settings. */
export type ModelInput = Readonly<Record<string, object | null | undefined>>;

/** The full spec of a model as users write it. A null setting counts as left out. */
export function resolveModel(input: ModelInput, target?: Target | null): ModelSpec {
  const given = Object.entries(input).filter(([, settings]) => settings != null);
  if (given.length !== 1) {
    throw new DomainError("UNKNOWN_MODEL", `A model has exactly one kind, such as { garch: {} }; got ${given.length}.`);
  }
  const [kind, settings] = given[0];
  return definitionOf({ kind }).resolve(settings ?? {}, target);
}

/** Without what is null, and without the kinds of the specs that it holds. */
function plainSettings(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(plainSettings);
  if (typeof value !== "object" || value === null) return value;
  const kept = Object.entries(value).filter(([name, each]) => name !== "kind" && each != null);
  return Object.fromEntries(kept.map(([name, each]) => [name, plainSettings(each)]));
}

/** A spec as users write it: the reverse of `resolveModel`. */
export function modelInputOf(spec: ModelSpec): ModelInput {
  return { [spec.kind]: plainSettings(definitionOf(spec).asGiven?.(spec) ?? spec) as object };
}
