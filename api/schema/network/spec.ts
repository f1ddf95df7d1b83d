import type { MethodInput } from "../../../domain/network/spec.ts";
import { builder } from "../builder.ts";

export const NarGarchSpecInput = builder.inputType("NarGarchSpec", {
  description:
    "Signed links between markets' standardised residuals, aligned by their real opening and closing instants " +
    "(Huang, Chiang and Lin 2021). Every symbol needs an exchange.",
  fields: (t) => ({
    lags: t.int({ defaultValue: 2, description: "How many of a source's latest closes are tested, from 1 to 10." }),
    tailFraction: t.float({
      defaultValue: 0.2,
      description:
        "Above 0 and below 0.5: the share of the target's days in each tail, over which returns are correlated.",
    }),
    significance: t.float({
      defaultValue: 0.05,
      description:
        "Above 0 and below 1: the level of both tests, or with `falseDiscoveryControl` the false-discovery rate.",
    }),
    falseDiscoveryControl: t.boolean({
      defaultValue: false,
      description: "Applies Benjamini and Hochberg's rule to each target's candidate links, over all sources and lags.",
    }),
  }),
});

const SpilloverInput = builder.enumType("SpilloverInput", {
  description: "What the VAR is fitted to, on the dates that all the series have.",
  values: {
    RETURNS: { description: "Log returns from one common date to the next." },
    LOG_VARIANCE: {
      description:
        "The log of the realized variance; else of Parkinson's range variance; else of a GARCH(1,1) variance.",
    },
    LEVELS: { description: "The values of LEVEL series, or closing prices, as they are." },
  } as const,
});

const Decomposition = builder.enumType("VarianceDecomposition", {
  description: "How shocks that happen together are told apart.",
  values: {
    GENERALIZED: {
      description: "Each shock comes with what usually goes with it. The order of the symbols does not matter.",
    },
    CHOLESKY: { description: "Within a day, a market moves only those after it in `symbols`." },
  } as const,
});

const DieboldYilmazSpecInput = builder.inputType("DieboldYilmazSpec", {
  description:
    "The share of each market's forecast-error variance that is due to each other (Diebold and Yilmaz 2012).",
  fields: (t) => ({
    of: t.field({ type: SpilloverInput, defaultValue: "LOG_VARIANCE", description: "What spills over." }),
    lags: t.int({ defaultValue: 4, description: "The order of the VAR, from 1 to 22." }),
    horizon: t.int({
      defaultValue: 10,
      description: "Days ahead of the forecast whose error is shared out, from 1 to 260.",
    }),
    decomposition: t.field({
      type: Decomposition,
      defaultValue: "GENERALIZED",
      description: "How shocks are told apart.",
    }),
  }),
});

export const NetworkSpecInput = builder.inputRef<MethodInput>("NetworkSpec").implement({
  description: "A method of finding spillovers: give exactly one field.",
  isOneOf: true,
  fields: (t) => ({
    narGarch: t.field({ type: NarGarchSpecInput, description: "Who moves whose return before it opens." }),
    dieboldYilmaz: t.field({ type: DieboldYilmazSpecInput, description: "Who accounts for whose variance." }),
  }),
});
