import type { ModelInput } from "../../domain/catalog/catalog.ts";
import { builder, type InputType } from "./builder.ts";

const kinds = new Map<string, { type: InputType<object>; description: string }>();

/** Adds a field to `ModelSpec`. What users give there reaches the `resolve` of the definition of that kind. */
export function addModelInput(kind: string, type: InputType<object>, description: string): void {
  kinds.set(kind, { type, description });
}

export const ModelSpecInput = builder.inputRef<ModelInput>("ModelSpec").implement({
  description: "A model: give exactly one field.",
  isOneOf: true,
  fields: (t) => Object.fromEntries([...kinds].map(([kind, options]) => [kind, t.field(options)])) as never,
});

export const TargetType = builder.enumType("Target", {
  description: "What is forecast.",
  values: {
    SQUARED_RETURN: { description: "The day's squared log return." },
    ABSOLUTE_RETURN: { description: "The size of the day's log return." },
    REALIZED_VARIANCE: { description: "The day's realized variance, in squared log-return units." },
    ROLLING_VOLATILITY: { description: "The standard deviation (divisor 5) of the five returns that end on the day." },
  } as const,
});
