import { type CheckpointInfo, VARIANCE_SERIES } from "../../../domain/neural/checkpoint.ts";
import { checkpointOf, pageOfCheckpoints } from "../../services/checkpoints.ts";
import { builder } from "../builder.ts";
import { connectionOf, pageArguments } from "../common.ts";
import { enumOf } from "../model-spec.ts";
import { FittedModelType } from "../refs.ts";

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
    series: t.expose("series", {
      type: enumOf(VARIANCE_SERIES),
      nullable: true,
      description:
        "What it was mostly trained on, and so what a model that leaves `series` out reads. Null if unknown.",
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
