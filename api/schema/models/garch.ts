import { builder } from "../builder.ts";
import { addModelInput } from "../model-spec.ts";

const VarianceProcess = builder.enumType("VarianceProcess", {
  description: "The recursion for the conditional variance.",
  values: {
    GARCH: { description: "Rises and falls move the variance alike." },
    GJR: { description: "Falls add `gamma` to the weight of the squared shock." },
    EGARCH: { description: "A recursion in the log variance; `alpha` is the sign term and `gamma` the size term." },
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

export const GarchSpecInput = builder.inputType("GarchSpec", {
  description: "An ARMA mean, a GARCH-family variance and an error distribution, fitted by maximum likelihood.",
  fields: (t) => ({
    process: t.field({ type: VarianceProcess, defaultValue: "GARCH", description: "The variance recursion." }),
    distribution: t.field({ type: DistributionType, defaultValue: "NORMAL", description: "The error distribution." }),
    archOrder: t.int({ defaultValue: 1, description: "Lags of the shock in the variance, from 1 to 10." }),
    garchOrder: t.int({ defaultValue: 1, description: "Lags of the variance itself, from 0 to 10." }),
    arOrder: t.int({ defaultValue: 0, description: "Lags of the return in the mean, from 0 to 10." }),
    maOrder: t.int({ defaultValue: 0, description: "Lags of the shock in the mean, from 0 to 10." }),
    startUp: t.field({ type: StartUp, defaultValue: "PRESAMPLE", description: "How the recursion starts." }),
  }),
});

addModelInput("garch", GarchSpecInput, "A GARCH-family model of returns.");
