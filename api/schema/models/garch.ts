import { builder } from "../builder.ts";
import { addModelInput } from "../model-spec.ts";

const VarianceProcess = builder.enumType("VarianceProcess", {
  description: "The recursion for the conditional variance.",
  values: {
    GARCH: { description: "Rises and falls move the variance alike." },
    GJR: { description: "Falls add `gamma` to the weight of the squared shock." },
    EGARCH: { description: "A recursion in the log variance; `alpha` is the sign term and `gamma` the size term." },
    APARCH: {
      description: "A recursion in the volatility to the power `delta`; `gamma` near 1 means only falls count.",
    },
    IGARCH: { description: "GARCH with a persistence of exactly 1: the last `beta` follows from the other weights." },
    FIGARCH: { description: "Long memory: shocks fade by a power of time, set by `d`. Its orders are 0 or 1." },
  } as const,
});

export const DistributionType = builder.enumType("Distribution", {
  description: "The distribution of the standardised errors. Each has mean 0 and variance 1.",
  values: {
    NORMAL: { description: "No parameters." },
    STUDENT_T: { description: "`shape` is the degrees of freedom." },
    SKEW_T: { description: "Fernandez and Steel's: `skew` below 1 leans left; `shape` is the degrees of freedom." },
    GED: { description: "Generalised error: a `shape` of 2 is the normal, and below 2 the tails are heavier." },
  } as const,
});

const StartUp = builder.enumType("StartUp", {
  description: "How the variance recursion starts from the mean squared residual.",
  values: {
    PRESAMPLE: { description: "It stands for every day before the sample, as in the published benchmark and fGarch." },
    FIRST_VARIANCES: { description: "It is the variance of the first days themselves, as in rugarch." },
  } as const,
});

export const CriterionType = builder.enumType("InformationCriterion", {
  description: "How a choice among models weighs fit against the number of parameters.",
  values: {
    AIC: { description: "Akaike's: a penalty of 2 for each parameter." },
    BIC: { description: "Schwarz's: a penalty of ln n for each parameter, which favours smaller models." },
  } as const,
});

const GarchSelection = builder.inputType("GarchSelection", {
  description:
    "Settings to choose among: every combination that exists is fitted, 100 at most. Give at least one list. " +
    "A setting without a list stays as the spec has it.",
  fields: (t) => ({
    criterion: t.field({ type: CriterionType, defaultValue: "BIC", description: "The least value wins." }),
    processes: t.field({ type: [VarianceProcess], description: "In place of `process`." }),
    distributions: t.field({ type: [DistributionType], description: "In place of `distribution`." }),
    archOrders: t.intList({ description: "In place of `archOrder`." }),
    garchOrders: t.intList({ description: "In place of `garchOrder`." }),
    arOrders: t.intList({ description: "In place of `arOrder`." }),
    maOrders: t.intList({ description: "In place of `maOrder`." }),
  }),
});

export const GarchSpecInput = builder.inputType("GarchSpec", {
  description: "An ARMA mean, a GARCH-family variance and an error distribution, fitted by maximum likelihood.",
  fields: (t) => ({
    process: t.field({ type: VarianceProcess, defaultValue: "GARCH", description: "The variance recursion." }),
    distribution: t.field({ type: DistributionType, defaultValue: "NORMAL", description: "The error distribution." }),
    archOrder: t.int({
      defaultValue: 1,
      description: "Lags of the shock in the variance, from 1 to 10; FIGARCH also takes 0.",
    }),
    garchOrder: t.int({ defaultValue: 1, description: "Lags of the variance itself, from 0 to 10." }),
    arOrder: t.int({ defaultValue: 0, description: "Lags of the return in the mean, from 0 to 10." }),
    maOrder: t.int({ defaultValue: 0, description: "Lags of the shock in the mean, from 0 to 10." }),
    startUp: t.field({ type: StartUp, defaultValue: "PRESAMPLE", description: "How the recursion starts." }),
    impliedVolatility: t.boolean({
      defaultValue: false,
      description:
        "Adds the day before's implied variance, from the series' `impliedVolatility`, to the variance recursion " +
        "with the weight `implied`. Beyond the first day it is expected to revert to its sample mean.",
    }),
    select: t.field({
      type: GarchSelection,
      description: "Chooses orders, process or distribution by AIC or BIC. `FittedModel.selection` shows the outcome.",
    }),
  }),
});

addModelInput("garch", GarchSpecInput, "A GARCH-family model of returns.");
