import { checkLimit } from "../checks.ts";
import { DomainError } from "../errors.ts";
import type { OnnxDefinition } from "./onnx.ts";
import type { Hyperparameters, TrainingLoss } from "./report.ts";
import { checkSize, type Given, resolveTraining, splitOrigins, type TrainingSettings } from "./training.ts";

export type Cell = "GRU" | "LSTM";
export type Coupling = "NONE" | "INTEGRATED" | "PIPELINE" | "OUTPUT_GATE";

export interface Search {
  readonly trials: number;
  /** The settings that the user left open. Their values in the spec are those of the first trial. */
  readonly over: readonly (keyof Hyperparameters)[];
}

interface CommonSpec extends Omit<Hyperparameters, "learningRate"> {
  readonly window: number;
  /** Null means QLIKE for a variance and MSE for a volatility. */
  readonly loss: TrainingLoss | null;
  /** Whether a forecast of rolling volatility starts from the part that its known days fix. */
  readonly knownDays: boolean;
  readonly seeds: number;
  readonly search: Search | null;
  readonly training: TrainingSettings;
}

export interface RecurrentSpec extends CommonSpec {
  readonly kind: "recurrent";
  readonly cell: Cell;
  readonly coupling: Coupling;
}

export interface TransformerSpec extends CommonSpec {
  readonly kind: "transformer";
  readonly heads: number;
}

/** A network that reads a window of returns. */
export type SequenceSpec = RecurrentSpec | TransformerSpec;

/** The values that a search may try, in order. Every default is among them. */
export const SEARCH_SPACE: Readonly<Record<keyof Hyperparameters, readonly number[]>> = {
  hiddenSize: [8, 16, 32, 64, 128],
  layers: [1, 2, 3],
  dropout: [0, 0.1, 0.2, 0.3],
  learningRate: [0.0003, 0.0005, 0.001, 0.002, 0.003, 0.005, 0.01],
};

const MAX_HORIZON = 252;
/** These keep a training step, and a stored model, to a few hundred and a few dozen megabytes. */
const MAX_ACTIVATIONS = 2_000_000;
const MAX_UNROLLED_STEPS = 512;
const MAX_WEIGHT_BLOCKS = 1_000_000;

function resolveSearch(input: Given<CommonSpec>, fixed: readonly (keyof Hyperparameters)[]): Search | null {
  if (!input.search) return null;
  const given = { ...input, learningRate: input.training?.learningRate };
  const names = Object.keys(SEARCH_SPACE) as (keyof Hyperparameters)[];
  const over = input.search.over ?? names.filter((name) => given[name] == null && !fixed.includes(name));
  if (over.length === 0) {
    throw new DomainError(
      "NOTHING_TO_SEARCH",
      `A search chooses whichever of ${names.join(", ")} are left out, and none is. Leave one out, or drop the search.`,
    );
  }
  const combinations = over.reduce((count, name) => count * SEARCH_SPACE[name].length, 1);
  return { trials: Math.min(checkSize("trials", input.search.trials ?? 10, 2, 50), combinations), over };
}

function resolveCommon(
  input: Given<CommonSpec>,
  defaults: Hyperparameters,
  fixed: (keyof Hyperparameters)[] = [],
): CommonSpec {
  const dropout = input.dropout ?? defaults.dropout;
  if (!(dropout >= 0 && dropout <= 0.9)) {
    throw new DomainError("OUT_OF_RANGE", `dropout must be from 0 to 0.9; got ${dropout}.`);
  }
  return {
    window: checkSize("window", input.window ?? 22, 4, 252),
    hiddenSize: checkSize("hiddenSize", input.hiddenSize ?? defaults.hiddenSize, 1, 256),
    layers: checkSize("layers", input.layers ?? defaults.layers, 1, 4),
    dropout,
    loss: input.loss ?? null,
    knownDays: input.knownDays ?? true,
    seeds: checkSize("seeds", input.seeds ?? 1, 1, 20),
    search: resolveSearch(input, fixed),
    training: resolveTraining(input.training, { learningRate: defaults.learningRate }),
  };
}

/** Refuses sizes that are each allowed, but too large together. A search counts at the largest that it may try. */
function checkTotalSize<Spec extends SequenceSpec>(spec: Spec): Spec {
  const { window, seeds, search, training } = spec;
  const [hiddenSize, layers] = (["hiddenSize", "layers"] as const).map((name) =>
    search?.over.includes(name) ? Math.max(...SEARCH_SPACE[name]) : spec[name],
  );
  const most = search ? " (at the largest that the search may try)" : "";
  const [widthName, width] =
    spec.kind === "transformer"
      ? ["(2 × hiddenSize + heads × window / 4)", 2 * hiddenSize + Math.ceil((spec.heads * window) / 4)]
      : ["hiddenSize", hiddenSize];
  const activations = training.batchSize * window * layers * width;
  checkLimit(`batchSize × window × layers × ${widthName}${most}`, activations, MAX_ACTIVATIONS);
  checkLimit(`window × layers${most}`, window * layers, MAX_UNROLLED_STEPS);
  checkLimit(`seeds × layers × hiddenSize²${most}`, seeds * layers * hiddenSize ** 2, MAX_WEIGHT_BLOCKS);
  return spec;
}

function refuse(message: string): never {
  throw new DomainError("UNSUPPORTED_OPTION", message);
}

export function recurrentSpec(input: Given<RecurrentSpec> = {}): RecurrentSpec {
  const cell = input.cell ?? "GRU";
  const coupling = input.coupling ?? "INTEGRATED";
  const common =
    coupling === "OUTPUT_GATE"
      ? resolveCommon(input, { hiddenSize: 1, layers: 1, dropout: 0, learningRate: 0.01 }, [
          "hiddenSize",
          "layers",
          "dropout",
        ])
      : resolveCommon(input, { hiddenSize: 32, layers: 1, dropout: 0, learningRate: 0.005 });
  if (coupling === "OUTPUT_GATE") {
    if (cell !== "LSTM") refuse("A GRU has no output gate. With OUTPUT_GATE, give cell: LSTM.");
    if (common.layers > 1 || common.dropout > 0) {
      refuse("The OUTPUT_GATE cell passes on one number, its variance, so it has one layer and no dropout.");
    }
  }
  return checkTotalSize({ kind: "recurrent", cell, coupling, ...common });
}

export function transformerSpec(input: Given<TransformerSpec> = {}): TransformerSpec {
  const common = resolveCommon(input, { hiddenSize: 16, layers: 1, dropout: 0.1, learningRate: 0.003 });
  const heads = input.heads ?? 2;
  if (![1, 2, 4, 8].includes(heads) || common.hiddenSize % heads !== 0) {
    refuse(`heads must be 1, 2, 4 or 8, and divide hiddenSize; got ${heads} and ${common.hiddenSize}.`);
  }
  return checkTotalSize({ kind: "transformer", heads, ...common });
}

function describe(spec: SequenceSpec): string {
  if (spec.kind === "transformer") return "Transformer";
  const prefix = { NONE: "", INTEGRATED: "GARCH-", PIPELINE: "Pipeline GARCH-", OUTPUT_GATE: "Output-gate GARCH-" };
  return prefix[spec.coupling] + spec.cell;
}

const shared: Omit<OnnxDefinition<SequenceSpec>, "kind" | "resolve"> = {
  describe,
  targets: () => ["SQUARED_RETURN", "ABSOLUTE_RETURN", "ROLLING_VOLATILITY", "REALIZED_VARIANCE"],
  needs: (_spec, target) => (target === "REALIZED_VARIANCE" ? ["returns", "realizedVariance"] : ["returns"]),
  minimumDays: ({ window }) => 100 + 2 * window,
  runsOn: () => "runner",
  trainsForHorizon: () => true,
  exportsOnnx: true,
  checkFit({ window, training }, history, horizon) {
    checkLimit("The horizon of a network", horizon, MAX_HORIZON);
    splitOrigins(history, { window, horizon, validateFrom: training.validateFrom });
  },
};

export const recurrentDefinitions: [OnnxDefinition<RecurrentSpec>, OnnxDefinition<TransformerSpec>] = [
  { ...shared, kind: "recurrent", resolve: recurrentSpec },
  { ...shared, kind: "transformer", resolve: transformerSpec },
];
