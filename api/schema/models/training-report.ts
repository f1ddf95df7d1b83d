import type { OnnxInput } from "../../../domain/neural/onnx-inputs.ts";
import {
  type Hyperparameters,
  type NeuralFit,
  parameterSpreads,
  type SeedRun,
  type Spread,
  spreadOf,
  TRAINING_LOSS,
  type TrainingReport,
  type Trial,
} from "../../../domain/neural/report.ts";
import { onnxInputsOf, onnxPath } from "../../services/onnx.ts";
import { builder, COMPUTED } from "../builder.ts";
import { enumOf } from "../model-spec.ts";
import { FittedModelType } from "../refs.ts";

const LOSS_UNITS = "Without unit, since returns are scaled to a variance of 1 on the training days; lower is better.";

const HyperparametersType = builder.objectRef<Hyperparameters>("Hyperparameters").implement({
  description: "The settings that a search can choose.",
  fields: (t) => ({
    hiddenSize: t.exposeInt("hiddenSize", { description: "Units in a layer." }),
    layers: t.exposeInt("layers", { description: "Stacked layers." }),
    dropout: t.exposeFloat("dropout", { description: "The share of values dropped in training, from 0 to 1." }),
    learningRate: t.exposeFloat("learningRate", { description: "Adam's step size, above 0." }),
  }),
});

const SearchTrial = builder.objectRef<Trial>("SearchTrial").implement({
  description: "One neural network that a search tried.",
  fields: (t) => ({
    hyperparameters: t.field({ type: HyperparametersType, description: "Its settings.", resolve: (trial) => trial }),
    validationLoss: t.exposeFloat("validationLoss", {
      nullable: true,
      description: `At its best epoch; null if training diverged. ${LOSS_UNITS}`,
    }),
  }),
});

const SeedRunType = builder.objectRef<SeedRun>("SeedRun").implement({
  description: "The training of one seed.",
  fields: (t) => ({
    seed: t.exposeInt("seed", { description: "It fixes the starting weights, the order of examples and dropout." }),
    bestEpoch: t.exposeInt("bestEpoch", { description: "The epoch whose weights were kept; 0 for the starting ones." }),
    validationLoss: t.exposeFloat("validationLoss", { description: `At that epoch. ${LOSS_UNITS}` }),
  }),
});

const SeedSpread = builder.objectRef<Spread>("SeedSpread").implement({
  description: "How a figure varies over seeds.",
  fields: (t) => ({
    name: t.exposeString("name", { description: "Which figure it is." }),
    mean: t.exposeFloat("mean", { description: "Its mean, in its own units." }),
    deviation: t.exposeFloat("deviation", {
      nullable: true,
      description: "Its standard deviation (divisor n - 1), in its own units. Null for a single seed.",
    }),
  }),
});

export const TrainingReportType = builder.objectRef<TrainingReport>("TrainingReport").implement({
  description: "How a neural model was trained.",
  fields: (t) => ({
    engine: t.exposeString("engine", { description: 'What ran it, such as "onnxruntime-node on cpu".' }),
    validateFrom: t.expose("validateFrom", { type: "Date", description: "The first day of the validation part." }),
    weightCount: t.exposeInt("weightCount", { description: "How many numbers were trained, for each seed." }),
    loss: t.expose("loss", {
      type: enumOf(TRAINING_LOSS),
      nullable: true,
      description: "What a recurrent model or Transformer minimised. Null for other neural models.",
    }),
    trainingLosses: t.floatList({
      description: `For each epoch of the first seed, the mean over its batches. ${LOSS_UNITS}`,
      resolve: ({ epochs }) => epochs.map(({ trainingLoss }) => trainingLoss),
    }),
    validationLosses: t.floatList({
      description: `After each epoch of the first seed. ${LOSS_UNITS}`,
      resolve: ({ epochs }) => epochs.map(({ validationLoss }) => validationLoss),
    }),
    validationLoss: t.field({
      type: SeedSpread,
      description: `Of the weights that were kept, over the seeds. ${LOSS_UNITS}`,
      resolve: ({ seeds }) =>
        spreadOf(
          "validationLoss",
          seeds.map(({ validationLoss }) => validationLoss),
        ),
    }),
    parameters: t.field({
      type: [SeedSpread],
      description: "The parameters of a recurrent model or Transformer, over the seeds.",
      resolve: ({ seeds }) => parameterSpreads(seeds),
    }),
    seeds: t.expose("seeds", { type: [SeedRunType], description: "One entry for each seed." }),
    hyperparameters: t.expose("hyperparameters", {
      type: HyperparametersType,
      nullable: true,
      description: "The settings in use: after a search, those of its best trial. Null for a model that has no search.",
    }),
    trials: t.field({
      type: [SearchTrial],
      description: "The search, in order. Empty if there was none.",
      resolve: ({ trials }) => trials ?? [],
    }),
  }),
});

const OnnxInputType = builder.objectRef<OnnxInput>("OnnxInput").implement({
  description: "A float32 tensor to feed to an ONNX file.",
  fields: (t) => ({
    name: t.exposeString("name", { description: "What the file calls it." }),
    shape: t.exposeIntList("shape", { description: "Its length along each axis." }),
    values: t.floatList({
      description: "Row after row. `variancesAhead` is in squared log-return units, and the others have no unit.",
      resolve: ({ values }) => Array.from(values),
    }),
  }),
});

builder.objectFields(FittedModelType, (t) => ({
  training: t.field({
    type: TrainingReportType,
    nullable: true,
    description: "Null for a model that is not a trained neural network.",
    resolve: ({ payload }) => (payload as NeuralFit).training,
  }),
  onnxUrl: t.string({
    nullable: true,
    description:
      "The path on this server of the trained neural network as an ONNX file. Null for a model that has none.",
    resolve: onnxPath,
  }),
  onnxInputs: t.field({
    ...COMPUTED,
    type: [OnnxInputType],
    nullable: true,
    description:
      "What the ONNX file takes to give `forecast.returnVariance` from the same origin, for `pretrained` and the form " +
      "POOLED. Null for other models, whose files take plain data.",
    args: { asOf: t.arg({ type: "Date", description: "As in `forecast`." }) },
    resolve: (model, { asOf }, context) => onnxInputsOf(context, model, asOf),
  }),
}));
