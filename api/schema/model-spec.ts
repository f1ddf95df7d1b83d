import { DEFINITIONS, type ModelInput } from "../../domain/catalog/catalog.ts";
import { TARGET } from "../../domain/forecasting/forecaster.ts";
import {
  group,
  type Setting,
  type SettingGroup,
  type SettingType,
  setting,
  type ValueOf,
} from "../../domain/forecasting/settings.ts";
import { CRITERION, DISTRIBUTION } from "../../domain/garch/spec.ts";
import { builder, type EnumType, type InputType } from "./builder.ts";

/** The types made so far, by name: several models may share one. */
const made = new Map<string, unknown>();

function typeOf(type: SettingType, isOneOf = false): unknown {
  const { name, description, choices, settings } = type;
  if (made.has(name)) return made.get(name);
  if (choices) {
    const values = Object.entries(choices).map(([choice, meaning]) => [choice, { description: meaning }]);
    made.set(name, builder.enumType(name, { description, values: Object.fromEntries(values) }));
  } else if (settings) {
    const fields = Object.entries(settings).map(([field, each]) => [field, fieldOf(each)] as const);
    const input = builder.inputType(name, {
      description,
      isOneOf,
      fields: (t) => Object.fromEntries(fields.map(([field, options]) => [field, t.field(options as never)])),
    });
    made.set(name, input);
  }
  // A scalar, or an input that is described elsewhere, goes by its name.
  return made.get(name) ?? name;
}

function fieldOf({ type, description, required, default: defaultValue }: Setting) {
  return { type: type.isList ? [typeOf(type)] : typeOf(type), description, required, defaultValue };
}

export function enumOf<Type extends SettingType>(type: Type) {
  return typeOf(type) as EnumType<ValueOf<Type>>;
}

export function inputOf<Type extends SettingType>(type: Type, { isOneOf = false } = {}) {
  return typeOf(type, isOneOf) as InputType<ValueOf<Type>>;
}

/** Settings as the arguments of a field. */
export function argumentsOf(settings: SettingGroup) {
  const options = Object.entries(settings).map(([name, each]) => [name, fieldOf(each)] as const);
  return builder.args((t) => Object.fromEntries(options.map(([name, each]) => [name, t.field(each as never)])));
}

const MODEL_SPEC = group(
  "ModelSpec",
  "A model: give exactly one field.",
  Object.fromEntries(
    DEFINITIONS.map(({ kind, summary, description, settings }) => {
      const name = `${kind[0].toUpperCase()}${kind.slice(1)}Spec`;
      return [kind, setting(group(name, description, settings), summary)];
    }),
  ),
);

export const ModelSpecInput = typeOf(MODEL_SPEC, true) as InputType<ModelInput>;
export const GarchSpecInput = made.get("GarchSpec") as InputType<object>;
export const DistributionType = enumOf(DISTRIBUTION);
export const CriterionType = enumOf(CRITERION);

export const TargetType = enumOf(TARGET);
