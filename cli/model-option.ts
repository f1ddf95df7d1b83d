import { InvalidArgumentError } from "commander";
import { DEFINITIONS, definitionOf, type ModelInput, resolveModel } from "../domain/catalog/catalog.ts";
import { DomainError } from "../domain/errors.ts";
import type { Setting, SettingGroup } from "../domain/forecasting/settings.ts";
import { readText } from "./files.ts";

function settingValue(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

/** A name such as 2024 stays text, and the names in a list are joined by plus signs. */
function valueFor(setting: Setting | undefined, text: string): unknown {
  const value = settingValue(text);
  if (setting?.type?.name !== "String") return value;
  if (setting.type.isList) return Array.isArray(value) ? value : text.split("+");
  return typeof value === "string" || value === null ? value : text;
}

export const MODEL_HELP =
  "KIND[:SETTING=VALUE,...] as in gjr:distribution=SKEW_T or har:log=true, or a ModelSpec as JSON";

/**
 * Reads a model as `ModelSpec` variables. A dot reaches into a nested setting, as in `training.epochs=20`, and the
 * value `@FILE` stands for a file's text.
 */
export function modelValue(text: string): Record<string, unknown> {
  if (text.trimStart().startsWith("{")) {
    const spec = settingValue(text);
    if (typeof spec === "string") throw new InvalidArgumentError("It is not valid JSON.");
    return spec as Record<string, unknown>;
  }
  const [name, list = ""] = text.split(/:(.*)/s);
  const alias = name.toLowerCase();
  const known = DEFINITIONS.find(({ aliases = {} }) => Object.hasOwn(aliases, alias));
  const definition = known ?? DEFINITIONS.find(({ kind }) => kind === name);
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
    // A file is read when the command runs, as its other files are, and not while its flags are parsed.
    const held = value.startsWith("@")
      ? { get: () => readText(value.slice(1)) }
      : { value: valueFor(definition?.settings[path], value), writable: true };
    Object.defineProperty(owner, keys[keys.length - 1], { ...held, enumerable: true, configurable: true });
  }
  return { [known?.kind ?? name]: settings };
}

const SCALARS: Readonly<Record<string, (value: unknown) => boolean>> = {
  Int: Number.isInteger,
  Float: Number.isFinite,
  Boolean: (value) => typeof value === "boolean",
  String: (value) => typeof value === "string",
};

const badSetting = (message: string) => new DomainError("UNSUPPORTED_OPTION", message);

function checkSettings(settings: SettingGroup, given: unknown): void {
  if (typeof given !== "object") throw badSetting(`${JSON.stringify(given)} is not a group of settings.`);
  for (const [name, value] of Object.entries(given ?? {})) {
    if (!Object.hasOwn(settings, name)) {
      throw badSetting(`There is no setting ${name}. Choose from: ${Object.keys(settings).join(", ")}.`);
    }
    const { name: type, choices, settings: inner, isList } = settings[name].type;
    if (value === null) continue;
    if (isList && !Array.isArray(value)) throw badSetting(`${name} must be a list.`);
    for (const each of isList ? value : [value]) {
      if (inner) checkSettings(inner, each);
      if (choices ? Object.hasOwn(choices, each) : (SCALARS[type]?.(each) ?? true)) continue;
      throw badSetting(`${name} must be ${choices ? Object.keys(choices).join(" or ") : `of type ${type}`}.`);
    }
  }
}

/** For a command without a server, where no schema checks the names and types of the settings. */
export function checkModel(model: ModelInput): ModelInput {
  for (const [kind, given] of Object.entries(model)) checkSettings(definitionOf({ kind }).settings, given);
  return model;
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
