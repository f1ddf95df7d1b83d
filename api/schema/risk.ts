import type { TailLoss } from "../../domain/risk/tail-loss.ts";
import type { Risk } from "../../domain/risk/value-at-risk.ts";
import { defaultRiskOf } from "../services/forecasts.ts";
import { builder, COMPUTED } from "./builder.ts";
import { NoticeType } from "./common.ts";
import { ModelSpecInput } from "./model-spec.ts";
import { AnalysisType, IndexType } from "./refs.ts";
import { addFrequencyField } from "./series/frequency.ts";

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

const RiskUnitType = builder.enumType("RiskUnit", {
  description: "What the figures of a `Risk` are measured in.",
  values: {
    LOG_RETURN: { description: "Log returns: 0.02 is about 2%." },
    LEVEL: { description: "Changes of a LEVEL, in its own units: for a yield in percent, 0.12 is 12 basis points." },
  } as const,
});

const RiseType = builder.objectRef<TailLoss>("RiskOfRise").implement({
  description: "The rise of a LEVEL over the whole horizon. A bond loses when its yield rises.",
  fields: (t) => ({
    valueAtRisk: t.exposeFloat("valueAtRisk", {
      description: "The rise that is exceeded with probability 1 - `confidence`. Positive, in the series' own units.",
    }),
    expectedShortfall: t.exposeFloat("expectedShortfall", {
      description: "The mean rise when `valueAtRisk` is exceeded. Positive, in the series' own units.",
    }),
  }),
});

export const RiskType = builder.objectRef<Risk>("Risk").implement({
  description:
    "Of the log return summed over the whole horizon. For a LEVEL it is of the change, in the series' own units, " +
    "and a loss is a fall: see `unit` and `rise`.",
  fields: (t) => ({
    originDate: t.expose("originDay", { type: "Date", description: "The last date whose close is known." }),
    horizon: t.exposeInt("horizon", { description: "Periods after the origin: trading days, for a daily series." }),
    unit: t.expose("unit", { type: RiskUnitType, description: "Of the volatility, VaR and ES." }),
    rise: t.expose("rise", { type: RiseType, nullable: true, description: "The other side of a LEVEL; else null." }),
    confidence: t.exposeFloat("confidence", { description: "From 0.5 to 1: 0.99 is a 99% VaR." }),
    volatility: t.exposeFloat("volatility", {
      description: "Standard deviation of the summed return, in log-return units or those of a LEVEL. Not annualised.",
    }),
    valueAtRisk: t.exposeFloat("valueAtRisk", {
      description:
        "Loss over the whole horizon that is exceeded with probability 1 - `confidence`. " +
        "Positive, in log-return units: 0.02 is about 2%. For a LEVEL, the fall in its own units.",
    }),
    expectedShortfall: t.exposeFloat("expectedShortfall", {
      description: "The mean loss when `valueAtRisk` is exceeded, also called CVaR. Positive, in the same units.",
    }),
    valueAtRiskShare: t.exposeFloat("valueAtRiskShare", {
      nullable: true,
      description:
        "`valueAtRisk` as the share of its value that a long position loses: 0.02 is 2%. Below 1; null for a LEVEL.",
    }),
    expectedShortfallShare: t.exposeFloat("expectedShortfallShare", {
      nullable: true,
      description:
        "The mean share of its value that a long position loses when its VaR is exceeded: 0.02 is 2%. Below 1; null for a LEVEL.",
    }),
    model: t.exposeString("model", { description: 'The model that made it, such as "Pooled" or "GJR(1,1) skew-t".' }),
    tail: t.exposeString("tail", {
      description:
        "The distribution of the shocks: a `TailMethod`, or GED for a model with such errors. In a `Simulation`, its `innovations`.",
    }),
    notices: t.expose("notices", { type: [NoticeType], description: "Reasons to take these figures with care." }),
  }),
});

addFrequencyField(RiskType, ({ frequency }) => frequency);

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
        horizon: t.arg.int({ defaultValue: 1, description: "Periods ahead: trading days, for a daily series." }),
        asOf: t.arg({ type: "Date", description: "The last date to use; the series' last if left out." }),
        from: t.arg({ type: "Date", description: "The first return to use; the series' first if left out." }),
        model: t.arg({
          type: ModelSpecInput,
          description:
            "The pooled model if left out. Combinations, `select` and neural models that train need `fitModel`.",
        }),
        tail: t.arg({ type: TailMethodType, description: "How volatility becomes a loss." }),
      },
      resolve: (index, { confidence, horizon, ...rest }, context) =>
        defaultRiskOf(context, index, { ...rest, confidence: confidence ?? 0.99, horizon: horizon ?? 1 }),
    }),
  );
}
