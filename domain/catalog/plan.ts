import { formatDay } from "../calendar/day.ts";
import { DomainError } from "../errors.ts";
import type { ModelSpec, Target } from "../forecasting/forecaster.ts";
import { isConstant } from "../numerics/statistics.ts";
import type { TailMethod } from "../risk/tail.ts";
import { column, type History, type InputName, lastDay } from "../series/history.ts";
import { definitionOf, type ModelInput, resolveModel } from "./catalog.ts";
import { DEFAULT_TAIL, defaultModel } from "./defaults.ts";

/** A request for a model with nothing left open. */
export interface ModelPlan {
  readonly spec: ModelSpec;
  readonly target: Target;
  /** The tail to use where none is asked for; null means the model's own distribution, if it has one. */
  readonly tail: TailMethod | null;
}

/** Settles the model and the target, either of which may be left out. */
export function planModel(model?: ModelInput | null, wanted?: Target | null): ModelPlan {
  const spec = model ? resolveModel(model) : defaultModel(wanted ?? "SQUARED_RETURN");
  const definition = definitionOf(spec);
  const targets = definition.targets(spec);
  const target = wanted ?? targets[0];
  if (!targets.includes(target)) {
    throw new DomainError(
      "UNSUPPORTED_TARGET",
      `${definition.describe(spec)} cannot forecast ${target}. Choose ${targets.join(" or ")}.`,
    );
  }
  return { spec, target, tail: model ? null : DEFAULT_TAIL };
}

/** Every input that a model reads, needed or only wanted. */
export function inputsOf({ spec, target }: Pick<ModelPlan, "spec" | "target">): InputName[] {
  const definition = definitionOf(spec);
  return [...definition.needs(spec, target), ...(definition.wants?.(spec) ?? [])];
}

/** Refuses a sample that the model cannot be fitted to. */
export function checkSample({ spec, target }: Pick<ModelPlan, "spec" | "target">, history: History): void {
  const definition = definitionOf(spec);
  const { symbol, days } = history;
  const needs = definition.needs(spec, target);
  const minimum = definition.minimumDays(spec);
  if (days.length < minimum) {
    const unit = needs.includes("returns") ? "returns" : "days";
    throw new DomainError(
      "SERIES_TOO_SHORT",
      `Cannot fit ${definition.describe(spec)} to ${days.length} ${unit} of ${symbol}: it needs at least ${minimum}. ` +
        "Choose a wider range, or import more history.",
    );
  }
  for (const name of needs) {
    const values = column(history, name);
    if (!isConstant(values)) continue;
    throw new DomainError(
      "CONSTANT_SERIES",
      `${symbol} is constant: its ${name} never change from ${formatDay(days[0])} to ${formatDay(lastDay(history))}, ` +
        `so there is no variance to model. A fit needs at least ${minimum} days on which the values vary.`,
    );
  }
}
