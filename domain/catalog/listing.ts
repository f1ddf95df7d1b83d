import type { ModelDefinition } from "../forecasting/definition.ts";
import type { Setting, SettingGroup } from "../forecasting/settings.ts";
import { DEFINITIONS } from "./catalog.ts";
import { createRegistry } from "./registry.ts";

export type NamedSetting = Setting & { readonly name: string };

/** Each setting, followed by those inside it under names such as `training.epochs`. */
function flatten(settings: SettingGroup, prefix = ""): NamedSetting[] {
  return Object.entries(settings).flatMap(([name, setting]) => [
    { ...setting, name: prefix + name },
    ...flatten(setting.type.settings ?? {}, `${prefix}${name}.`),
  ]);
}

function listingOf(definition: ModelDefinition) {
  const { kind, summary, description, settings, example, aliases = {} } = definition;
  const spec = definition.resolve(example ?? {});
  const [targets, host] = [definition.targets(spec), definition.runsOn(spec)];
  const presets = definition.presets ?? (example ? {} : { [definition.describe(spec)]: {} });
  const named = (choices: Readonly<Record<string, object>>) =>
    Object.entries(choices).map(([name, chosen]) => ({ name, model: { [kind]: chosen } }));
  return {
    name: kind,
    summary,
    description,
    settings: flatten(settings),
    example: { [kind]: example ?? {} },
    aliases: named(aliases),
    presets: named(presets),
    targets,
    needs: definition.needs(spec, targets[0]),
    minimumDays: definition.minimumDays(spec),
    host,
    simulates:
      host === "functions"
        ? createRegistry()(spec).simulate !== undefined
        : definition.baseOf !== undefined && !definition.trainsForHorizon?.(spec),
  };
}

export type ModelListing = ReturnType<typeof listingOf>;

/** Every model as users see it. What depends on the settings is given for those of its example. */
export const MODEL_LISTINGS: readonly ModelListing[] = DEFINITIONS.map(listingOf);
