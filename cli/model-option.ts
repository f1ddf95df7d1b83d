import { InvalidArgumentError } from "commander";
import { DEFINITIONS, definitionOf, type ModelInput, resolveModel } from "../domain/catalog/catalog.ts";

function settingValue(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

export const MODEL_HELP =
  "KIND[:SETTING=VALUE,...] as in gjr:distribution=SKEW_T or har:log=true, or a ModelSpec as JSON";

/** Reads a model as `ModelSpec` variables. A dot reaches into a nested setting, as in `training.epochs=20`. */
export function modelValue(text: string): Record<string, unknown> {
  if (text.trimStart().startsWith("{")) {
    const spec = settingValue(text);
    if (typeof spec === "string") throw new InvalidArgumentError("It is not valid JSON.");
    return spec as Record<string, unknown>;
  }
  const [name, list = ""] = text.split(/:(.*)/s);
  const alias = name.toLowerCase();
  const known = DEFINITIONS.find(({ aliases = {} }) => Object.hasOwn(aliases, alias));
  const settings: Record<string, unknown> = Object.assign(Object.create(null), known?.aliases?.[alias]);
  for (const pair of list.split(",").filter(Boolean)) {
    const [path, value] = pair.split(/=(.*)/s);
    if (value === undefined) throw new InvalidArgumentError(`Write ${pair} as SETTING=VALUE.`);
    const keys = path.split(".");
    let owner = settings;
    for (const key of keys.slice(0, -1)) {
      if (typeof owner[key] !== "object" || owner[key] === null) owner[key] = Object.create(null);
      owner = owner[key] as Record<string, unknown>;
    }
    owner[keys[keys.length - 1]] = settingValue(value);
  }
  return { [known?.kind ?? name]: settings };
}

/** Also reads "default", as false: commander would turn a missing value into an empty string. */
export function modelOrDefault(text: string): Record<string, unknown> | false {
  return text !== "default" && modelValue(text);
}

/** Whether a fit needs to be told the horizon. True if the model cannot be read here: the API will say why. */
export function trainsForHorizon(model: object): boolean {
  try {
    const spec = resolveModel(model as ModelInput);
    return definitionOf(spec).trainsForHorizon?.(spec) ?? false;
  } catch {
    return true;
  }
}
