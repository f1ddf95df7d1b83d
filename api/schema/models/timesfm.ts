import type { CheckpointInfo } from "../../../domain/neural/checkpoint.ts";
import { checkpointOf, pageOfCheckpoints } from "../../services/checkpoints.ts";
import { builder } from "../builder.ts";
import { connectionOf, pageArguments } from "../common.ts";
import { addModelInput } from "../model-spec.ts";
import { FittedModelType } from "../refs.ts";
import { TrainingInput } from "./training.ts";

const FineTuning = builder.enumType("FineTuning", {
  description: "What is trained on the series. In a backtest, each refit goes on from the one before, on the new days.",
  values: {
    NONE: { description: "Zero-shot: the checkpoint's weights as they are." },
    LINEAR_PROBE: { description: "As published: the input and output blocks, through the frozen transformer." },
    HEAD_ONLY: { description: "The output block alone, on states that are computed once. Far cheaper." },
  } as const,
});

const VarianceSeries = builder.enumType("VarianceSeries", {
  description: "The daily measure of variance that a model reads and continues.",
  values: {
    REALIZED_VARIANCE: { description: "The series' realized variance." },
    SQUARED_RETURN: { description: "Its squared log returns, smoothed with a decay of 0.94. Prices are enough." },
  } as const,
});

const PointForecast = builder.enumType("PointForecast", {
  description: "How the outputs of TimesFM become one forecast of the variance.",
  values: {
    CALIBRATED: { description: "The median, times the mean ratio of outcome to median in the fitted sample." },
    MEDIAN: { description: "The median as it is, which is Google's default. It understates the expected variance." },
    MEAN: { description: "The mean output as it is. In logs it too understates the expected variance." },
  } as const,
});

const TimesFmSpec = builder.inputType("TimesFmSpec", {
  description: "Google's TimesFM 2.0 or 2.5, or a small model of the same architecture, forecasting a daily variance.",
  fields: (t) => ({
    checkpoint: t.string({
      required: true,
      description: "The name of a checkpoint installed on the runner, never a path. `checkpoints` lists them.",
    }),
    context: t.int({
      defaultValue: 512,
      description: "The most days that a forecast reads: a multiple of 32, up to 2,048 for 2.0 and 16,384 for 2.5.",
    }),
    log: t.boolean({ defaultValue: true, description: "Whether the network reads the logarithm of the variance." }),
    fineTuning: t.field({ type: FineTuning, defaultValue: "NONE", description: "What is trained; for 2.0 only." }),
    training: t.field({
      type: TrainingInput,
      description:
        "For fine-tuning only. The defaults are the published ones: 100 epochs, patience 5, batches of 8, " +
        "a learning rate of 0.00001 and a clipNorm of 100.",
    }),
    series: t.field({
      type: VarianceSeries,
      description:
        "If left out, realized variance for the target REALIZED_VARIANCE, and squared returns for any other.",
    }),
    point: t.field({ type: PointForecast, defaultValue: "CALIBRATED", description: "Which output is the forecast." }),
  }),
});

addModelInput(
  "timesFm",
  TimesFmSpec,
  "A time-series foundation model, zero-shot or fine-tuned. It needs a checkpoint.",
);

const CheckpointOrigin = builder.enumType("CheckpointOrigin", {
  description: "Where a checkpoint's weights come from.",
  values: {
    PUBLISHED: { description: "Pretrained by Google, and downloaded with `volgraph checkpoint pull`." },
    LOCALLY_TRAINED: { description: "A small model made by `volgraph checkpoint pretrain`; not Google's weights." },
    UNKNOWN: { description: "From another folder or repository, so not known to be pretrained at all." },
  } as const,
});

const CheckpointType = builder.objectRef<CheckpointInfo>("Checkpoint").implement({
  description: "TimesFM weights, installed on a runner with `volgraph checkpoint`.",
  fields: (t) => ({
    name: t.exposeString("name", { description: "What `TimesFmSpec.checkpoint` calls it." }),
    architecture: t.exposeString("architecture", { description: "timesfm-2.0 or timesfm-2.5." }),
    parameters: t.exposeFloat("parameters", { description: "How many weights it has." }),
    bytes: t.exposeFloat("bytes", { description: "The size of its weights file, in bytes." }),
    sha256: t.exposeString("sha256", { description: "The SHA-256 of its weights file, in hexadecimal." }),
    origin: t.expose("origin", { type: CheckpointOrigin, description: "Whose weights they are." }),
    label: t.exposeString("label", { description: "Where the weights come from, in a few words." }),
    cutOff: t.expose("cutOff", {
      type: "Date",
      nullable: true,
      description: "It was trained on no later day, so only forecasts from then on are out of sample. Null if unknown.",
    }),
  }),
});

const CheckpointConnection = connectionOf<CheckpointInfo>(CheckpointType);

builder.queryField("checkpoints", (t) =>
  t.field({
    type: CheckpointConnection,
    description: "The TimesFM checkpoints that the connected runners have, by name.",
    args: pageArguments,
    resolve: (_root, args, context) => pageOfCheckpoints(context, args),
  }),
);

builder.objectField(FittedModelType, "checkpoint", (t) =>
  t.field({
    type: CheckpointType,
    nullable: true,
    description: "The checkpoint that a TimesFM model was fitted with; null for any other model.",
    resolve: checkpointOf,
  }),
);
