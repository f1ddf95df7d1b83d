import { defaultModel } from "../../../domain/catalog/defaults.ts";
import { MODEL_LISTINGS, type ModelListing, type NamedSetting } from "../../../domain/catalog/listing.ts";
import { builder } from "../builder.ts";
import { TargetType } from "../model-spec.ts";

const ModelHost = builder.enumType("ModelHost", {
  description: "Where a model is fitted.",
  values: {
    FUNCTIONS: { value: "functions", description: "In the functions, which every server has." },
    RUNNER: { value: "runner", description: "On a gpu-runner; its jobs wait until one is connected." },
  } as const,
});

const ModelSetting = builder.objectRef<NamedSetting>("ModelSetting").implement({
  description: "A field of a model's input.",
  fields: (t) => ({
    name: t.exposeString("name", { description: "A dot reaches into a group, as in `training.epochs`." }),
    description: t.exposeString("description", { description: "What it does, and which values it takes." }),
    type: t.string({
      description: "Its GraphQL type, such as `Int` or `[Distribution]`.",
      resolve: ({ type }) => (type.isList ? `[${type.name}]` : type.name),
    }),
    required: t.boolean({ description: "Whether it must be given.", resolve: ({ required }) => required ?? false }),
    default: t.field({
      type: "JSON",
      nullable: true,
      description: "Its value if left out. Null if it has none, or one that depends on other settings or on the data.",
      resolve: (setting) => setting.default ?? setting.fallback,
    }),
    choices: t.stringList({
      description: "The values of an enum; empty for any other type.",
      resolve: ({ type }) => Object.keys(type.choices ?? {}),
    }),
  }),
});

const NamedModel = builder.objectRef<ModelListing["presets"][number]>("NamedModel").implement({
  description: "A model with some settings chosen, under a name of its own.",
  fields: (t) => ({
    name: t.exposeString("name", { description: "What it is called." }),
    model: t.expose("model", { type: "JSON", description: "The `ModelSpec` that it stands for." }),
  }),
});

const ModelKind = builder.objectRef<ModelListing>("ModelKind").implement({
  description:
    "A kind of model. Its targets, needs, least days and host are those of `example`: settings may change them.",
  fields: (t) => ({
    name: t.exposeString("name", { description: "Its field in `ModelSpec`." }),
    isDefault: t.boolean({
      description: "Whether it is the kind that forecasts returns where no model is named.",
      resolve: ({ name }) => name === defaultModel("SQUARED_RETURN").kind,
    }),
    summary: t.exposeString("summary", { description: "What it is, in a few words." }),
    description: t.exposeString("description", { description: "What it is, more fully." }),
    settings: t.expose("settings", { type: [ModelSetting], description: "All that can be set." }),
    example: t.expose("example", { type: "JSON", description: "A `ModelSpec` with the required settings alone." }),
    aliases: t.expose("aliases", { type: [NamedModel], description: "Its other names on the command line." }),
    presets: t.expose("presets", { type: [NamedModel], description: "Usual settings, to offer in a menu." }),
    targets: t.expose("targets", { type: [TargetType], description: "What it can forecast; its usual target first." }),
    needs: t.exposeStringList("needs", {
      description: "What a series must have for the usual target, such as `returns` or `realizedVariance`.",
    }),
    minimumDays: t.exposeInt("minimumDays", { description: "The fewest trading days that it can be fitted to." }),
    host: t.expose("host", { type: ModelHost, description: "Where it is fitted." }),
    simulates: t.exposeBoolean("simulates", { description: "Whether `simulate` takes a fit of it, at any horizon." }),
  }),
});

builder.queryField("models", (t) =>
  t.field({ type: [ModelKind], description: "Every kind of model that can be fitted.", resolve: () => MODEL_LISTINGS }),
);
