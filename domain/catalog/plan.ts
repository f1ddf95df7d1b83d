import { singlesOf } from "../baselines/combination-spec.ts";
import { DomainError } from "../errors.ts";
import { checkSampleFor } from "../forecasting/definition.ts";
import type { ModelSpec, Target } from "../forecasting/forecaster.ts";
import type { TailMethod } from "../risk/tail.ts";
import type { History, InputName } from "../series/history.ts";
import { definitionOf, type ModelInput, resolveModel } from "./catalog.ts";
import { defaultModel, defaultTail } from "./defaults.ts";

/** A request for a model with nothing left open. */
export interface ModelPlan {
  readonly spec: ModelSpec;
  readonly target: Target;
  /** The tail to use where none is asked for; null means the model's own distribution, if it has one. */
  readonly tail: TailMethod | null;
}

/** Settles the model and the target, either of which may be left out. */
export function planModel(model?: ModelInput | null, wanted?: Target | null): ModelPlan {
  const spec = model ? resolveModel(model, wanted) : defaultModel(wanted ?? "SQUARED_RETURN");
  const definition = definitionOf(spec);
  const targets = definition.targets(spec);
  const target = wanted ?? targets[0];
  if (!targets.includes(target)) {
    throw new DomainError(
      "UNSUPPORTED_TARGET",
      `${definition.describe(spec)} cannot forecast ${target}. Choose ${targets.join(" or ")}.`,
    );
  }
  return { spec, target, tail: model ? null : defaultTail(target) };
}

/** Every input that a model reads, needed or only wanted. */
export function inputsOf({ spec, target }: Pick<ModelPlan, "spec" | "target">): InputName[] {
  const definition = definitionOf(spec);
  return [...definition.needs(spec, target), ...(definition.wants?.(spec) ?? [])];
}

/** The symbols whose news a model reads, or any of a combination's members. */
export function otherMarketsOf(spec: ModelSpec): string[] {
  return singlesOf(spec).flatMap((single) => definitionOf(single).otherMarkets?.(single) ?? []);
}

export function checkSample({ spec, target }: Pick<ModelPlan, "spec" | "target">, history: History): void {
  checkSampleFor(definitionOf(spec), spec, target, history);
}
