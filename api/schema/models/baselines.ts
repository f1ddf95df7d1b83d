import { builder } from "../builder.ts";
import { addModelInput, ModelSpecInput } from "../model-spec.ts";

const EwmaSpec = builder.inputType("EwmaSpec", {
  description: "An exponentially weighted mean of squared returns.",
  fields: (t) => ({
    decay: t.float({ defaultValue: 0.94, description: "The weight of yesterday's variance, above 0 and below 1." }),
  }),
});

const HistoricalSpec = builder.inputType("HistoricalSpec", {
  description: "Plain historical simulation: the latest returns as they are, and their mean square as the variance.",
  fields: (t) => ({ window: t.int({ defaultValue: 250, description: "How many trading days; at least 2." }) }),
});

const ArimaSpec = builder.inputType("ArimaSpec", {
  description: "A linear model of the target itself. An order that is left out is chosen by AIC.",
  fields: (t) => ({
    arOrder: t.int({ description: "Lags of the target, from 0 to 10. AIC chooses from 0 to 2." }),
    differences: t.int({ description: "How often the target is differenced, from 0 to 2. AIC chooses 0 or 1." }),
    maOrder: t.int({ description: "Lags of the error, from 0 to 10. AIC chooses from 0 to 2." }),
  }),
});

const Weighting = builder.enumType("CombinationWeighting", {
  description: "How a combination weighs its members. Weights are positive and sum to 1.",
  values: {
    LEAST_LOSS: { description: "The least QLIKE of a variance, or MSE of a volatility, with a pull towards equality." },
    INVERSE_MSE: { description: "In inverse proportion to each member's mean squared error." },
    EQUAL: { description: "All alike. Nothing is learned, so each member is fitted only once." },
  } as const,
});

const CombinationSpec = builder.inputType("CombinationSpec", {
  description:
    "A weighted mean of forecasts. At each fit the weights are learned from one-day errors on the sample's last " +
    "days, made by members that were fitted without those days.",
  fields: (t) => ({
    members: t.field({
      type: [ModelSpecInput],
      required: true,
      description: "Up to 20 models in all. A member may be a combination of single models.",
    }),
    weighting: t.field({ type: Weighting, defaultValue: "LEAST_LOSS", description: "How the weights are set." }),
    holdOut: t.int({
      description:
        "Days that the weights are learned on, from 20 to 5,000, and at most half the sample. 250 if left out.",
    }),
  }),
});

addModelInput("ewma", EwmaSpec, "An exponentially weighted variance.");
addModelInput("historical", HistoricalSpec, "Plain historical simulation.");
addModelInput("arima", ArimaSpec, "ARIMA on the target.");
addModelInput("combination", CombinationSpec, "A weighted mean of other models.");
