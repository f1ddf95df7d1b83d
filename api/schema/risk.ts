import type { Risk } from "../../domain/risk/value-at-risk.ts";
import { defaultRiskOf } from "../services/forecasts.ts";
import { builder, COMPUTED } from "./builder.ts";
import { NoticeType } from "./common.ts";
import { ModelSpecInput } from "./model-spec.ts";
import { AnalysisType, IndexType } from "./refs.ts";

export const TailMethodType = builder.enumType("TailMethod", {
  description:
    "How a volatility becomes a loss quantile. Left out, it is BLENDED for the pooled model, AGE_WEIGHTED for the " +
    "default model of realized variance, and otherwise the model's own distribution, or FILTERED_HISTORICAL if it has none.",
  values: {
    NORMAL: { description: "The normal distribution. It understates the tails of most markets." },
    STUDENT_T: {
      description: "A unit-variance Student-t: the model's own, or one fitted to its standardised residuals.",
    },
    SKEW_T: {
      description: "The Fernandez-Steel skew-t: the model's own, or one fitted to its standardised residuals.",
    },
    FILTERED_HISTORICAL: { description: "The standardised residuals as they are." },
    AGE_WEIGHTED: { description: "The standardised residuals, with a weight that halves every 500 trading days back." },
    BLENDED: {
      description:
        "Quantiles between AGE_WEIGHTED's and the model's own distribution's, or a skew-t's if it has none. " +
        "The distribution weighs as much as 1,000 residuals.",
    },
    EXTREME_VALUE: {
      description: "A generalised Pareto law fitted to the lowest tenth of the standardised residuals.",
    },
  } as const,
});

export const RiskType = builder.objectRef<Risk>("Risk").implement({
  description: "Of the log return summed over the whole horizon.",
  fields: (t) => ({
    originDate: t.expose("originDay", { type: "Date", description: "The last date whose close is known." }),
    horizon: t.exposeInt("horizon", { description: "Trading days after the origin." }),
    confidence: t.exposeFloat("confidence", { description: "From 0.5 to 1: 0.99 is a 99% VaR." }),
    volatility: t.exposeFloat("volatility", {
      description: "Standard deviation of the summed return, in log-return units. Not annualised.",
    }),
    valueAtRisk: t.exposeFloat("valueAtRisk", {
      description:
        "Loss over the whole horizon that is exceeded with probability 1 - `confidence`. " +
        "Positive, in log-return units: 0.02 is about 2%.",
    }),
    expectedShortfall: t.exposeFloat("expectedShortfall", {
      description: "The mean loss when `valueAtRisk` is exceeded, also called CVaR. Positive, in log-return units.",
    }),
    valueAtRiskShare: t.exposeFloat("valueAtRiskShare", {
      description: "`valueAtRisk` as the share of its value that a long position loses: 0.02 is 2%. Always below 1.",
    }),
    expectedShortfallShare: t.exposeFloat("expectedShortfallShare", {
      description:
        "The mean share of its value that a long position loses when its VaR is exceeded: 0.02 is 2%. Always below 1.",
    }),
    model: t.exposeString("model", { description: 'The model that made it, such as "Pooled" or "GJR(1,1) skew-t".' }),
    tail: t.exposeString("tail", {
      description:
        "The distribution of the shocks: a `TailMethod`, or GED for a model with such errors. In a `Simulation`, its `innovations`.",
    }),
    notices: t.expose("notices", { type: [NoticeType], description: "Reasons to take these figures with care." }),
  }),
});

export const confidenceArgument = builder.args((t) => ({
  confidence: t.float({ defaultValue: 0.99, description: "At least 0.5 and below 1: 0.99 is a 99% VaR." }),
}));

for (const type of [IndexType, AnalysisType]) {
  builder.objectField(type, "risk", (t) =>
    t.field({
      ...COMPUTED,
      type: RiskType,
      description: "Risk under the default model or a named one, from data up to `asOf`. Needs no earlier fit.",
      args: {
        ...confidenceArgument,
        horizon: t.arg.int({ defaultValue: 1, description: "Trading days ahead." }),
        asOf: t.arg({ type: "Date", description: "The last date to use; the series' last if left out." }),
        from: t.arg({ type: "Date", description: "The first return to use; the series' first if left out." }),
        model: t.arg({
          type: ModelSpecInput,
          description: "The pooled model if left out. Neural models, combinations and `select` need `fitModel`.",
        }),
        tail: t.arg({ type: TailMethodType, description: "How volatility becomes a loss." }),
      },
      resolve: (index, { confidence, horizon, ...rest }, context) =>
        defaultRiskOf(context, index, { ...rest, confidence: confidence ?? 0.99, horizon: horizon ?? 1 }),
    }),
  );
}
