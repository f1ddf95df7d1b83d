import type { ModelSpec } from "./generated/graphql.ts";

export interface ModelChoice {
  readonly label: string;
  /** Left out for the API's default model. */
  readonly model?: ModelSpec;
  readonly needs?: "realized variance" | "a runner";
  readonly simulates?: boolean;
}

/** Trading days of a forecast, and so of a network's training: about a month. */
export const HORIZON = 22;

/** The models on offer in the forms. The API has many more settings. */
export const MODELS: readonly ModelChoice[] = [
  { label: "Default (GJR skew-t)", simulates: true },
  { label: "GARCH normal", model: { garch: {} }, simulates: true },
  { label: "GARCH Student-t", model: { garch: { distribution: "STUDENT_T" } }, simulates: true },
  { label: "EGARCH skew-t", model: { garch: { process: "EGARCH", distribution: "SKEW_T" } }, simulates: true },
  { label: "EWMA", model: { ewma: {} }, simulates: true },
  { label: "Historical", model: { historical: {} } },
  { label: "HAR", model: { har: { log: true } }, needs: "realized variance" },
  { label: "Realized GARCH", model: { realizedGarch: {} }, needs: "realized variance", simulates: true },
  { label: "GARCH-GRU", model: { recurrent: {} }, needs: "a runner" },
];

export const modelNamed = (label: string | undefined) => MODELS.find((choice) => choice.label === label) ?? MODELS[0];

export const modelOptions = (choices: readonly ModelChoice[]) =>
  choices.map(({ label, needs }) => [label, needs ? `${label} (needs ${needs})` : label] as const);
