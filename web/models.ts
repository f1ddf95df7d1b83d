import { useQuery } from "./api/use-query.ts";
import { type ModelSpec, ModelsDocument } from "./generated/graphql.ts";

export interface ModelChoice {
  readonly label: string;
  /** Left out for the API's default model. */
  readonly model?: ModelSpec;
  readonly needs?: "realized variance" | "a runner";
  readonly simulates: boolean;
}

/** Trading days of a forecast, and so of a network's training: about a month. */
export const HORIZON = 22;

/** The models on offer in the forms: the default, and then the API's presets. */
export function useModels() {
  const { data, loading } = useQuery(ModelsDocument, {});
  const presets = (data?.models ?? []).flatMap(({ presets, needs, host, simulates }) =>
    presets.map(
      ({ name, model }): ModelChoice => ({
        label: name,
        model: model as ModelSpec,
        needs: host === "RUNNER" ? "a runner" : needs.includes("realizedVariance") ? "realized variance" : undefined,
        simulates,
      }),
    ),
  );
  const usual = data?.models.find(({ isDefault }) => isDefault);
  const standard: ModelChoice = {
    label: usual ? `Default (${usual.name})` : "Default",
    simulates: usual?.simulates ?? true,
  };
  const modelNamed = (label?: string) => presets.find((choice) => choice.label === label) ?? standard;
  return { models: [standard, ...presets], modelNamed, loading };
}

export const modelOptions = (choices: readonly ModelChoice[]) =>
  choices.map(({ label, needs }) => [label, needs ? `${label} (needs ${needs})` : label] as const);
