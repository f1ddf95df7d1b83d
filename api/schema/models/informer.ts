import { builder } from "../builder.ts";
import { addModelInput } from "../model-spec.ts";
import { GarchSpecInput } from "./garch.ts";
import { TrainingInput } from "./training.ts";

const InformerForm = builder.enumType("InformerForm", {
  description: "What an Informer learns.",
  values: {
    CORRECTION: {
      description: "A factor on the volatility model's forecast, under QLIKE. Untrained, it is that model.",
    },
    PUBLISHED: { description: "The squared or absolute return itself, under mean squared error, as in Lee (2025)." },
  } as const,
});

const InformerSpecInput = builder.inputType("InformerSpec", {
  description:
    "An Informer over each day's return, GARCH-family variance and implied volatility. " +
    "It is trained for a horizon of up to 66 days.",
  fields: (t) => ({
    volatilityModel: t.field({
      type: GarchSpecInput,
      description: "Fitted on the training days, and only filtered after them. EGARCH(1,1) if left out.",
    }),
    form: t.field({ type: InformerForm, description: "What the network learns; CORRECTION if left out." }),
    impliedVolatility: t.boolean({
      description: "Whether the network reads the index's implied volatility where it has one; true if left out.",
    }),
    calendar: t.boolean({
      description: "Whether it reads the weekday and the days of the month and year. If left out, only when PUBLISHED.",
    }),
    window: t.int({ description: "The days that it sees, from 4 to 252; 20 if left out." }),
    hiddenSize: t.int({ description: "The width of each layer, a multiple of `heads` up to 256; 16 if left out." }),
    heads: t.int({ description: "Attention heads, up to 16; 2 if left out." }),
    encoderLayers: t.int({ description: "Up to 4, with the length halved between each two; 2 if left out." }),
    decoderLayers: t.int({ description: "Up to 4; 1 if left out." }),
    factor: t.int({
      description: "Of L days, `factor` times ceil(ln L) attend to the others. Up to 100; 2 if left out.",
    }),
    dropout: t.float({ description: "The share of values dropped in training, from 0 to below 1; 0.05 if left out." }),
    training: t.field({
      type: TrainingInput,
      description: "If left out: 40 epochs, a patience of 6, batches of 64 and a learning rate of 0.003.",
    }),
  }),
});

addModelInput("informer", InformerSpecInput, "EGARCH-Informer, or the same over another GARCH-family model.");
