import { builder } from "../builder.ts";
import { addModelInput } from "../model-spec.ts";
import { TrainingInput } from "./training.ts";
import { TrainingLossType } from "./training-report.ts";

const RecurrentCell = builder.enumType("RecurrentCell", {
  description: "The unit that carries a network's state from day to day.",
  values: {
    GRU: { description: "The gated recurrent unit: an update gate and a reset gate." },
    LSTM: { description: "Long short-term memory: forget, input and output gates around a memory." },
  } as const,
});

const GarchCoupling = builder.enumType("GarchCoupling", {
  description:
    "How GARCH enters the network: not at all, inside the cell, as an input, or in place of the LSTM's output gate.",
  values: {
    NONE: { description: "A plain GRU or LSTM." },
    INTEGRATED: { description: "A GARCH(1,1) variance moves the state, and is trained with the network." },
    PIPELINE: { description: "GARCH(1,1) is fitted to the training days first, and its variance is an input." },
    OUTPUT_GATE: { description: "The GARCH recursion is the output gate, with a mean of zero. LSTM only, one layer." },
  } as const,
});

const SearchInput = builder.inputType("SearchInput", {
  description:
    "A tree-structured Parzen search for the lowest validation loss. It chooses whichever of hiddenSize, layers, " +
    "dropout and learningRate are left out, and its first trial is their defaults.",
  fields: (t) => ({ trials: t.int({ defaultValue: 10, description: "How many networks to try, from 2 to 50." }) }),
});

const WINDOW = "How many days of returns a forecast reads, from 4 to 252";

function commonFields(t: Parameters<Parameters<typeof builder.inputType>[1]["fields"]>[0]) {
  return {
    layers: t.int({ description: "Stacked layers, from 1 to 4; 1 if left out." }),
    loss: t.field({
      type: TrainingLossType,
      description: "If left out, QLIKE where the target is a variance and MSE where it is a volatility.",
    }),
    knownDays: t.boolean({
      description:
        "Whether a forecast of ROLLING_VOLATILITY adds the network's output to the variance that the days already " +
        "known fix; true if left out. False is the published output layer, which every other target has.",
    }),
    seeds: t.int({
      description:
        "Trains this many networks, up to 20, from consecutive seeds, and forecasts their mean; 1 if left out. " +
        "`FittedModel.training` has the mean and deviation over them.",
    }),
    search: t.field({ type: SearchInput, description: "Searches for the settings that are left out." }),
  };
}

const RecurrentSpec = builder.inputType("RecurrentSpec", {
  description: "A recurrent network on returns. With its defaults, the GARCH-GRU of Wei, Yang and Cui (2025).",
  fields: (t) => ({
    cell: t.field({ type: RecurrentCell, defaultValue: "GRU", description: "The recurrent unit." }),
    coupling: t.field({ type: GarchCoupling, defaultValue: "INTEGRATED", description: "How GARCH enters it." }),
    window: t.int({ defaultValue: 22, description: `${WINDOW}.` }),
    hiddenSize: t.int({ description: "Units in a layer, up to 256; 32 if left out, or 1 with OUTPUT_GATE." }),
    dropout: t.float({
      description: "The share of each layer's output dropped in training, up to 0.9; 0 if left out.",
    }),
    ...commonFields(t),
    training: t.field({
      type: TrainingInput,
      description:
        "By default 100 epochs, patience 10, batches of 64, clipNorm 1 and learningRate 0.005 (0.01 with OUTPUT_GATE).",
    }),
  }),
});

const TransformerSpec = builder.inputType("TransformerSpec", {
  description: "A Transformer encoder on returns.",
  fields: (t) => ({
    window: t.int({ description: `${WINDOW}; 22 if left out.` }),
    hiddenSize: t.int({ description: "The width of a layer, up to 256; 16 if left out." }),
    heads: t.int({ description: "Attention heads: 1, 2, 4 or 8, dividing hiddenSize; 2 if left out." }),
    dropout: t.float({
      description: "The share of each block's output dropped in training, up to 0.9; 0.1 if left out.",
    }),
    ...commonFields(t),
    training: t.field({
      type: TrainingInput,
      description: "By default 100 epochs, patience 10, batches of 64, learningRate 0.003 and clipNorm 1.",
    }),
  }),
});

addModelInput("recurrent", RecurrentSpec, "GARCH-GRU, GARCH-LSTM, or a plain GRU or LSTM. Runs on a gpu-runner.");
addModelInput("transformer", TransformerSpec, "A Transformer. Runs on a gpu-runner.");
