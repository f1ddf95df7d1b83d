import { checkBetween } from "../checks.ts";
import {
  BOOLEAN,
  FLOAT,
  fill,
  type Given,
  group,
  INT,
  oneOf,
  setting,
  type ValueOf,
  type Values,
} from "../forecasting/settings.ts";

const NAR_GARCH_SETTINGS = {
  lags: setting(INT, "How many of a source's latest closes are tested, from 1 to 10.", { default: 2, range: [1, 10] }),
  tailFraction: setting(
    FLOAT,
    "Above 0 and below 0.5: the share of the target's days in each tail, over which returns are correlated.",
    { default: 0.2 },
  ),
  significance: setting(
    FLOAT,
    "Above 0 and below 1: the level of both tests, or with `falseDiscoveryControl` the false-discovery rate.",
    { default: 0.05 },
  ),
  falseDiscoveryControl: setting(
    BOOLEAN,
    "Applies Benjamini and Hochberg's rule to each target's candidate links, over all sources and lags.",
    { default: false },
  ),
};

export const NAR_GARCH = group(
  "NarGarchSpec",
  "Signed links between markets' standardised residuals, aligned by their real opening and closing instants " +
    "(Huang, Chiang and Lin 2021). Every symbol needs an exchange.",
  NAR_GARCH_SETTINGS,
);

const SPILLOVER_INPUT = oneOf("SpilloverInput", "What the VAR is fitted to, on the dates that all the series have.", {
  RETURNS: "Log returns from one common date to the next.",
  LOG_VARIANCE: "The log of the realized variance; else of Parkinson's range variance; else of a GARCH(1,1) variance.",
  LEVELS: "The values of LEVEL series, or closing prices, as they are.",
});

const DECOMPOSITION = oneOf("VarianceDecomposition", "How shocks that happen together are told apart.", {
  GENERALIZED: "Each shock comes with what usually goes with it. The order of the symbols does not matter.",
  CHOLESKY: "Within a day, a market moves only those after it in `symbols`.",
});

const DIEBOLD_YILMAZ_SETTINGS = {
  of: setting(SPILLOVER_INPUT, "What spills over.", { default: "LOG_VARIANCE" }),
  lags: setting(INT, "The order of the VAR, from 1 to 22.", { default: 4, range: [1, 22] }),
  horizon: setting(INT, "Days ahead of the forecast whose error is shared out, from 1 to 260.", {
    default: 10,
    range: [1, 260],
  }),
  decomposition: setting(DECOMPOSITION, "How shocks are told apart.", { default: "GENERALIZED" }),
};

const DIEBOLD_YILMAZ = group(
  "DieboldYilmazSpec",
  "The share of each market's forecast-error variance that is due to each other (Diebold and Yilmaz 2012).",
  DIEBOLD_YILMAZ_SETTINGS,
);

export const NETWORK_METHOD = group("NetworkSpec", "A method of finding spillovers: give exactly one field.", {
  narGarch: setting(NAR_GARCH, "Who moves whose return before it opens."),
  dieboldYilmaz: setting(DIEBOLD_YILMAZ, "Who accounts for whose variance."),
});

export type NarGarchSpec = { readonly kind: "narGarch" } & Values<typeof NAR_GARCH_SETTINGS>;
export type DieboldYilmazSpec = { readonly kind: "dieboldYilmaz" } & Values<typeof DIEBOLD_YILMAZ_SETTINGS>;
export type NetworkSpec = NarGarchSpec | DieboldYilmazSpec;
export type MethodInput = ValueOf<typeof NETWORK_METHOD>;

export function checkTailFraction(tailFraction: number): number {
  return checkBetween("tailFraction", tailFraction, 0, 0.5);
}

export function narGarchSpec(given: Given<NarGarchSpec> = {}): NarGarchSpec {
  const filled = fill(NAR_GARCH_SETTINGS, given);
  checkTailFraction(filled.tailFraction);
  checkBetween("significance", filled.significance, 0, 1);
  return { kind: "narGarch", ...filled };
}

export function dieboldYilmazSpec(given: Given<DieboldYilmazSpec> = {}): DieboldYilmazSpec {
  return { kind: "dieboldYilmaz", ...fill(DIEBOLD_YILMAZ_SETTINGS, given) };
}

export function networkSpec({ narGarch, dieboldYilmaz }: MethodInput): NetworkSpec {
  return narGarch ? narGarchSpec(narGarch) : dieboldYilmazSpec(dieboldYilmaz ?? {});
}
