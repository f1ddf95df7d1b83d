import { checkLimit } from "../checks.ts";
import { DomainError } from "../errors.ts";
import type { ModelDefinition, SpecOf } from "../forecasting/definition.ts";
import type { Target } from "../forecasting/forecaster.ts";
import { BOOLEAN, FLOAT, fill, type Given, group, INT, oneOf, setting } from "../forecasting/settings.ts";
import { baseOfCorrector, correctorWants, isCorrector, suitsCorrector } from "./corrector.ts";
import { type Hyperparameters, TRAINING_LOSS } from "./report.ts";
import { resolveTraining, splitOrigins, TRAINING, type TrainingSettings, USUAL_TRAINING } from "./training.ts";

const CELL = oneOf("RecurrentCell", "The unit that carries a neural network's state from day to day.", {
  GRU: "The gated recurrent unit: an update gate and a reset gate.",
  LSTM: "Long short-term memory: forget, input and output gates around a memory.",
});

const COUPLING = oneOf(
  "GarchCoupling",
  "How GARCH enters the neural network: not at all, inside the cell, as an input, or in place of the LSTM's output gate.",
  {
    NONE: "A plain GRU or LSTM.",
    INTEGRATED: "A GARCH(1,1) variance moves the state, and is trained with the neural network.",
    PIPELINE: "GARCH(1,1) is fitted to the training days first, and its variance is an input.",
    OUTPUT_GATE: "The GARCH recursion is the output gate, with a mean of zero. LSTM only, one layer.",
  },
);

const FORM = oneOf("RecurrentForm", "What a recurrent neural network reads and learns.", {
  POOLED:
    "A factor on the pooled model's variance, from returns, daily ranges and the calendar. Untrained, it is that model.",
  PUBLISHED: "The target itself, from returns alone, as in Wei, Yang and Cui (2025).",
});
const POOLED_SIZE = 16;

const searchSettings = {
  trials: setting(INT, "How many neural networks to try, from 2 to 50.", { default: 10, size: [2, 50] }),
};
const SEARCH = group(
  "SearchInput",
  "A tree-structured Parzen search for the lowest validation loss. It chooses whichever of hiddenSize, layers, " +
    "dropout and learningRate are left out, and its first trial is their defaults.",
  searchSettings,
);

const LEARNING_RATE = { recurrent: 0.005, pooled: 0.001, outputGate: 0.01, transformer: 0.003 };

const WINDOW = "How many days of returns a forecast reads, from 4 to 252";
const { epochs, patience, batchSize, clipNorm } = USUAL_TRAINING;
const BY_DEFAULT = `By default ${epochs} epochs, patience ${patience}, batches of ${batchSize}`;

const commonSettings = {
  layers: setting(INT, "Stacked layers, from 1 to 4; %s if left out.", { fallback: 1, size: [1, 4] }),
  loss: setting(TRAINING_LOSS, "If left out, QLIKE where the target is a variance and MSE where it is a volatility."),
  knownDays: setting(
    BOOLEAN,
    "Whether a forecast of ROLLING_VOLATILITY adds the model's output to the variance that the days already " +
      "known fix; %s if left out. False is the published output layer, which every other target has.",
    { fallback: true },
  ),
  seeds: setting(
    INT,
    "Trains this many neural networks, up to 20, from consecutive seeds, and forecasts their mean; %s if left out. " +
      "`FittedModel.training` has the mean and deviation over them.",
    { fallback: 1, size: [1, 20] },
  ),
  search: setting(SEARCH, "Searches for the settings that are left out."),
};

const recurrentSettings = {
  form: setting(
    FORM,
    "If left out, POOLED for a GARCH-GRU of the target SQUARED_RETURN without `loss` or `knownDays`, and else PUBLISHED.",
  ),
  cell: setting(CELL, "The recurrent unit.", { default: "GRU" }),
  coupling: setting(COUPLING, "How GARCH enters it.", { default: "INTEGRATED" }),
  window: setting(INT, `${WINDOW}.`, { default: 22, size: [4, 252] }),
  hiddenSize: setting(
    INT,
    `Units in a layer, up to 256; %s if left out, ${POOLED_SIZE} when POOLED, or 1 with OUTPUT_GATE.`,
    {
      fallback: 32,
      size: [1, 256],
    },
  ),
  dropout: setting(FLOAT, "The share of each layer's output dropped in training, up to 0.9; %s if left out.", {
    fallback: 0,
  }),
  ...commonSettings,
  training: setting(
    TRAINING,
    `${BY_DEFAULT}, clipNorm ${clipNorm} and learningRate ${LEARNING_RATE.recurrent} ` +
      `(${LEARNING_RATE.pooled} when POOLED, ${LEARNING_RATE.outputGate} with OUTPUT_GATE).`,
  ),
};

const transformerSettings = {
  heads: setting(INT, "Attention heads: 1, 2, 4 or 8, dividing hiddenSize; %s if left out.", { fallback: 2 }),
  window: setting(INT, `${WINDOW}; %s if left out.`, { fallback: 22, size: [4, 252] }),
  hiddenSize: setting(INT, "The width of a layer, up to 256; %s if left out.", { fallback: 16, size: [1, 256] }),
  dropout: setting(FLOAT, "The share of each block's output dropped in training, up to 0.9; %s if left out.", {
    fallback: 0.1,
  }),
  ...commonSettings,
  training: setting(TRAINING, `${BY_DEFAULT}, learningRate ${LEARNING_RATE.transformer} and clipNorm ${clipNorm}.`),
};

interface HyperparameterSearch {
  readonly trials: number;
  /** The settings that the user left open. Their values in the spec are those of the first trial. */
  readonly over: readonly (keyof Hyperparameters)[];
}

interface Trained {
  readonly search: HyperparameterSearch | null;
  readonly training: TrainingSettings;
}

export type RecurrentSpec = Omit<SpecOf<"recurrent", typeof recurrentSettings>, keyof Trained> & Trained;
export type TransformerSpec = Omit<SpecOf<"transformer", typeof transformerSettings>, keyof Trained> & Trained;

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

function resolveSearch(
  input: Given<SequenceSpec>,
  fixed: readonly (keyof Hyperparameters)[],
): HyperparameterSearch | null {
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
  return { trials: Math.min(fill(searchSettings, input.search).trials, combinations), over };
}

function resolveTrained(
  input: Given<SequenceSpec>,
  learningRate: number,
  fixed: (keyof Hyperparameters)[] = [],
): Trained {
  const { dropout } = input;
  if (dropout != null && !(dropout >= 0 && dropout <= 0.9)) {
    throw new DomainError("OUT_OF_RANGE", `dropout must be from 0 to 0.9; got ${dropout}.`);
  }
  return { search: resolveSearch(input, fixed), training: resolveTraining(input.training, { learningRate }) };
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

function pooledSpec(input: Given<RecurrentSpec>, values: Omit<RecurrentSpec, keyof Trained>): RecurrentSpec {
  if (values.coupling === "PIPELINE" || values.coupling === "OUTPUT_GATE") {
    refuse(`The form POOLED has its GARCH inside the cell, or none. With ${values.coupling}, give form: PUBLISHED.`);
  }
  if (values.loss === "MSE" || !values.knownDays) {
    refuse("The form POOLED learns the variance by QLIKE. With loss: MSE or knownDays: false, give form: PUBLISHED.");
  }
  const hiddenSize = input.hiddenSize ?? POOLED_SIZE;
  return checkTotalSize({ ...values, hiddenSize, ...resolveTrained(input, LEARNING_RATE.pooled) });
}

export function recurrentSpec(input: Given<RecurrentSpec> = {}, target?: Target | null): RecurrentSpec {
  const filled = fill(recurrentSettings, input);
  const isUsual = filled.cell === "GRU" && filled.coupling === "INTEGRATED" && (input.loss ?? input.knownDays) == null;
  const values = {
    kind: "recurrent" as const,
    ...filled,
    form: filled.form ?? (isUsual && suitsCorrector(target) ? "POOLED" : "PUBLISHED"),
  };
  if (values.form === "POOLED") return pooledSpec(input, values);
  if (values.coupling !== "OUTPUT_GATE") {
    return checkTotalSize({ ...values, ...resolveTrained(input, LEARNING_RATE.recurrent) });
  }
  const trained = resolveTrained(input, LEARNING_RATE.outputGate, ["hiddenSize", "layers", "dropout"]);
  if (values.cell !== "LSTM") refuse("A GRU has no output gate. With OUTPUT_GATE, give cell: LSTM.");
  if (values.layers > 1 || values.dropout > 0) {
    refuse("The OUTPUT_GATE cell passes on one number, its variance, so it has one layer and no dropout.");
  }
  return checkTotalSize({ ...values, hiddenSize: input.hiddenSize ?? 1, ...trained });
}

export function transformerSpec(input: Given<TransformerSpec> = {}): TransformerSpec {
  const values = fill(transformerSettings, input);
  const { heads, hiddenSize } = values;
  if (![1, 2, 4, 8].includes(heads) || hiddenSize % heads !== 0) {
    refuse(`heads must be 1, 2, 4 or 8, and divide hiddenSize; got ${heads} and ${hiddenSize}.`);
  }
  return checkTotalSize({ kind: "transformer", ...values, ...resolveTrained(input, LEARNING_RATE.transformer) });
}

/** What a search chooses is told by being left out. */
function asGiven(spec: SequenceSpec): object {
  if (!spec.search) return spec;
  const { learningRate = spec.training.learningRate, ...open } = Object.fromEntries(
    spec.search.over.map((name) => [name, null]),
  );
  return { ...spec, ...open, training: { ...spec.training, learningRate }, search: { trials: spec.search.trials } };
}

function describe(spec: SequenceSpec): string {
  if (spec.kind === "transformer") return "Transformer";
  const prefix = { NONE: "", INTEGRATED: "GARCH-", PIPELINE: "Pipeline GARCH-", OUTPUT_GATE: "Output-gate GARCH-" };
  return `${spec.form === "POOLED" ? "Pooled " : ""}${prefix[spec.coupling]}${spec.cell}`;
}

const shared: Omit<ModelDefinition<SequenceSpec>, "kind" | "summary" | "description" | "settings" | "resolve"> = {
  asGiven,
  describe,
  targets: () => ["SQUARED_RETURN", "ABSOLUTE_RETURN", "ROLLING_VOLATILITY", "REALIZED_VARIANCE"],
  needs: (spec, target) =>
    target === "REALIZED_VARIANCE" && !isCorrector(spec) ? ["returns", "realizedVariance"] : ["returns"],
  wants: (spec) => (isCorrector(spec) ? correctorWants(spec) : []),
  baseOf: (spec, state) => (isCorrector(spec) ? baseOfCorrector(state) : undefined),
  minimumDays: ({ window }) => 100 + 2 * window,
  runsOn: () => "runner",
  trainsForHorizon: () => true,
  exportsOnnx: true,
  checkFit({ window, training }, history, horizon) {
    checkLimit("The horizon of a neural model", horizon, MAX_HORIZON);
    splitOrigins(history, { window, horizon, validateFrom: training.validateFrom });
  },
};

export const recurrentDefinition: ModelDefinition<SequenceSpec> = {
  ...shared,
  kind: "recurrent",
  summary: "GARCH-GRU, GARCH-LSTM, or a plain GRU or LSTM. Runs on a gpu-runner.",
  description:
    "A recurrent neural network. With its defaults, the GARCH-GRU of Wei, Yang and Cui (2025) as a correction of the " +
    "pooled model; `form: PUBLISHED` is theirs, on returns alone.",
  settings: recurrentSettings,
  presets: { "Pooled GARCH-GRU": {}, "GARCH-GRU": { form: "PUBLISHED" } },
  resolve: recurrentSpec,
  // A spec that was stored without a form is the published one.
  asGiven: (spec) => ({ form: "PUBLISHED", ...asGiven(spec) }),
};

export const transformerDefinition: ModelDefinition<SequenceSpec> = {
  ...shared,
  kind: "transformer",
  summary: "A Transformer. Runs on a gpu-runner.",
  description: "A Transformer encoder on returns.",
  settings: transformerSettings,
  resolve: transformerSpec,
};
