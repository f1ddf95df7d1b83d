import { useQuery } from "./api/use-query.ts";
import { CheckpointsDocument, type ModelSpec, ModelsDocument } from "./generated/graphql.ts";

export interface ModelChoice {
  readonly label: string;
  /** Left out for the API's default model. */
  readonly model?: ModelSpec;
  readonly needs?: "realized variance" | "a runner";
  readonly simulates: boolean;
}

/** Periods of a forecast, and so of a network's training: about a month of trading days. */
export const HORIZON = 22;

type Settings = Record<string, Record<string, unknown>>;

export const pretrained = (checkpoint?: string): ModelSpec | undefined =>
  checkpoint ? { pretrained: { checkpoint } } : undefined;

/** The latest checkpoints, each with a label that no other has. */
export function useCheckpoints() {
  const { data, error } = useQuery(CheckpointsDocument, {});
  const all = data?.panelCheckpoints.nodes ?? [];
  // A backtest's labels have at most 100 characters.
  const shown = ({ title, name }: (typeof all)[number]) => [...(title ?? name)].slice(0, 30).join("");
  const checkpoints = all.map((each) => {
    const isUnique = each.title && all.filter((other) => shown(other) === shown(each)).length === 1;
    const name = isUnique ? shown(each) : `${shown(each)} ${each.id.slice(0, 8)}`;
    return { id: each.id, otherMarkets: each.otherMarkets, label: `Checkpoint ${name}, to ${each.cutOff}` };
  });
  return { checkpoints, loading: !data && !error };
}

/** The models on offer in the forms: the default, the API's presets, and the checkpoints. */
export function useModels() {
  const { data, error } = useQuery(ModelsDocument, {});
  const kinds = data?.models ?? [];
  const { checkpoints, loading } = useCheckpoints();
  const trained = checkpoints.map(
    ({ id, label }): ModelChoice => ({ label, model: pretrained(id), needs: "a runner", simulates: true }),
  );
  const listed = kinds.flatMap(({ presets, needs, host, simulates }) =>
    presets.map(
      ({ name, model }): ModelChoice => ({
        label: name,
        model: model as ModelSpec,
        needs: host === "RUNNER" ? "a runner" : needs.includes("realizedVariance") ? "realized variance" : undefined,
        simulates,
      }),
    ),
  );
  const presets = [...listed, ...trained];
  const usual = kinds.find(({ isDefault }) => isDefault);
  const standard: ModelChoice = {
    label: usual ? `Default (${usual.name})` : "Default",
    simulates: usual?.simulates ?? true,
  };
  const models = [standard, ...presets];

  /** Equal for two specs that differ only in which defaults they spell out. */
  function signature(model: unknown): string {
    const [[name, given]] = Object.entries(model as Settings);
    const defaults = kinds.find((kind) => kind.name === name)?.settings ?? [];
    const isDefault = (key: string) =>
      defaults.some((setting) => setting.name === key && setting.default === given[key]);
    const keys = Object.keys(given).filter((key) => given[key] != null && !isDefault(key));
    return JSON.stringify([name, keys.sort().map((key) => [key, given[key]])]);
  }

  return {
    models,
    loading: loading || (!data && !error),
    /** The choices with a result's own model among them, and which that is. */
    including(model: unknown, name: string): [ModelChoice[], ModelChoice] {
      const same = model ? presets.find((preset) => signature(preset.model) === signature(model)) : standard;
      if (same) return [models, same];
      const own = { label: `${name}, as fitted`, model: model as ModelSpec, simulates: true };
      return [[own, ...models], own];
    },
  };
}

export const modelOptions = (choices: readonly ModelChoice[]) =>
  choices.map(({ label, needs }) => [label, needs ? `${label} (needs ${needs})` : label] as const);
