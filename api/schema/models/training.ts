import { builder } from "../builder.ts";

export const TrainingInput = builder.inputType("TrainingInput", {
  description: "How a network is trained, by Adam. A setting that is left out has the model's own default.",
  fields: (t) => ({
    epochs: t.int({ description: "The most passes over the training days, up to 1,000." }),
    patience: t.int({
      description: "Training stops after this many epochs without a lower validation loss; the best weights are kept.",
    }),
    batchSize: t.int({ description: "Examples in each step, up to 1,024." }),
    learningRate: t.float({ description: "Adam's step size, above 0." }),
    clipNorm: t.float({ description: "Above 0. A gradient whose norm is greater is scaled down to it." }),
    validateFrom: t.field({
      type: "Date",
      description: "Start of the validation part; the last fifth of the sample if left out.",
    }),
  }),
});
