import { DEFAULT_SEED } from "../catalog/defaults.ts";
import { checkBetween } from "../checks.ts";
import { DomainError } from "../errors.ts";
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

const TABLE_SETTINGS = {
  of: setting(SPILLOVER_INPUT, "What spills over.", { default: "LOG_VARIANCE" }),
  lags: setting(INT, "The order of the VAR, from 1 to 22.", { default: 4, range: [1, 22] }),
  horizon: setting(INT, "Days ahead of the forecast whose error is shared out, from 1 to 260.", {
    default: 10,
    range: [1, 260],
  }),
  decomposition: setting(DECOMPOSITION, "How shocks are told apart.", { default: "GENERALIZED" }),
};

const DIEBOLD_YILMAZ_SETTINGS = {
  ...TABLE_SETTINGS,
  penalised: setting(
    BOOLEAN,
    "An elastic net in place of least squares, with a shrunk covariance, for many series on few days. Its penalty " +
      "is chosen by forecasting the later days of the sample from the earlier ones.",
    { default: false },
  ),
};

const TIME_VARYING_SETTINGS = {
  ...TABLE_SETTINGS,
  lags: { ...TABLE_SETTINGS.lags, default: 1 },
  coefficientForgetting: setting(
    FLOAT,
    "Above 0.8 and below 1: the share of its weight that a past day keeps in the coefficients with each new day (kappa 1).",
    { default: 0.99 },
  ),
  covarianceForgetting: setting(FLOAT, "Above 0.8 and below 1: the same for the covariance of the errors (kappa 2).", {
    default: 0.99,
  }),
};

const TIME_VARYING = group(
  "TimeVaryingSpec",
  "Diebold-Yilmaz tables from a VAR that a Kalman filter updates every day (Antonakakis, Chatziantoniou and Gabauer " +
    "2020). No frame uses a later day, and units do not matter.",
  TIME_VARYING_SETTINGS,
);

const BOOTSTRAP_SETTINGS = {
  draws: setting(INT, "How many samples are drawn and fitted, from 50 to 5,000.", { default: 200, size: [50, 5_000] }),
  confidence: setting(
    FLOAT,
    "Above 0.5 and below 1: the share of samples in which an interval should hold the truth.",
    {
      default: 0.95,
    },
  ),
  seed: setting(INT, "The same seed gives the same intervals.", { default: DEFAULT_SEED }),
};

export const BOOTSTRAP = group(
  "NetworkBootstrapInput",
  "Intervals and p-values for a Diebold-Yilmaz table, from samples made of blocks of its VAR's residuals.",
  BOOTSTRAP_SETTINGS,
);

const DIEBOLD_YILMAZ = group(
  "DieboldYilmazSpec",
  "The share of each market's forecast-error variance that is due to each other (Diebold and Yilmaz 2012).",
  DIEBOLD_YILMAZ_SETTINGS,
);

export const NETWORK_METHOD = group("NetworkSpec", "A method of finding spillovers: give exactly one field.", {
  narGarch: setting(NAR_GARCH, "Who moves whose return before it opens."),
  dieboldYilmaz: setting(DIEBOLD_YILMAZ, "Who accounts for whose variance."),
  timeVarying: setting(
    TIME_VARYING,
    "The same without a moving window, for `buildRollingNetwork`: the first `window` days train the prior, and " +
      "frames follow them.",
  ),
});

export type NarGarchSpec = { readonly kind: "narGarch" } & Values<typeof NAR_GARCH_SETTINGS>;
/** One that the first release stored has no `penalised`. */
export type DieboldYilmazSpec = { readonly kind: "dieboldYilmaz" } & Values<typeof DIEBOLD_YILMAZ_SETTINGS>;
export type TimeVaryingSpec = { readonly kind: "timeVarying" } & Values<typeof TIME_VARYING_SETTINGS>;
/** The methods that share out variance. */
export type TableSpec = DieboldYilmazSpec | TimeVaryingSpec;
export type NetworkSpec = NarGarchSpec | TableSpec;
export type BootstrapSpec = Values<typeof BOOTSTRAP_SETTINGS>;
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

export function timeVaryingSpec(given: Given<TimeVaryingSpec> = {}): TimeVaryingSpec {
  const filled = fill(TIME_VARYING_SETTINGS, given);
  checkBetween("coefficientForgetting", filled.coefficientForgetting, 0.8, 1);
  checkBetween("covarianceForgetting", filled.covarianceForgetting, 0.8, 1);
  return { kind: "timeVarying", ...filled };
}

export function bootstrapSpec(given: Given<BootstrapSpec> = {}): BootstrapSpec {
  const filled = fill(BOOTSTRAP_SETTINGS, given);
  checkBetween("confidence", filled.confidence, 0.5, 1);
  return filled;
}

export function networkSpec({ narGarch, dieboldYilmaz, timeVarying }: MethodInput): NetworkSpec {
  if (timeVarying) return timeVaryingSpec(timeVarying);
  return narGarch ? narGarchSpec(narGarch) : dieboldYilmazSpec(dieboldYilmaz ?? {});
}

/** `what` is the view that needs shares of variance. */
export function needsShares(what: string): DomainError {
  const message = `NAR-GARCH has links and no shares of variance, so it has no ${what}. Use \`dieboldYilmaz\`.`;
  return new DomainError("UNSUPPORTED_METHOD", message);
}

export function requireTableSpec(spec: NetworkSpec, what: string): TableSpec {
  if (spec.kind === "narGarch") throw needsShares(what);
  return spec;
}
