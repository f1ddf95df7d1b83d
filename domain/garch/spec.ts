import type { DistributionName } from "../distributions/families.ts";
import type { SpecOf } from "../forecasting/definition.ts";
import type { SelectionCriterion } from "../forecasting/selection.ts";
import {
  BOOLEAN,
  fill,
  type Given,
  group,
  INT,
  listOf,
  oneOf,
  setting,
  type ValueOf,
  type Values,
} from "../forecasting/settings.ts";

const PROCESS = oneOf("VarianceProcess", "The recursion for the conditional variance.", {
  GARCH: "Rises and falls move the variance alike.",
  GJR: "Falls add `gamma` to the weight of the squared shock.",
  EGARCH: "A recursion in the log variance; `alpha` is the sign term and `gamma` the size term.",
  APARCH: "A recursion in the volatility to the power `delta`; `gamma` near 1 means only falls count.",
  IGARCH: "GARCH with a persistence of exactly 1: the last `beta` follows from the other weights.",
  FIGARCH: "Long memory: shocks fade by a power of time, set by `d`. Its orders are 0 or 1.",
});
export type ProcessName = ValueOf<typeof PROCESS>;

export const DISTRIBUTION = oneOf<DistributionName>(
  "Distribution",
  "The distribution of the standardised errors. Each has mean 0 and variance 1.",
  {
    NORMAL: "No parameters.",
    STUDENT_T: "`shape` is the degrees of freedom.",
    SKEW_T: "Fernandez and Steel's: `skew` below 1 leans left; `shape` is the degrees of freedom.",
    GED: "Generalised error: a `shape` of 2 is the normal, and below 2 the tails are heavier.",
  },
);

/** The benchmark is that of Fiorentini, Calzolari and Panattoni (1996). */
const START_UP = oneOf("StartUp", "How the variance recursion starts from the mean squared residual.", {
  PRESAMPLE: "It stands for every day before the sample, as in the published benchmark and fGarch.",
  FIRST_VARIANCES: "It is the variance of the first days themselves, as in rugarch.",
});

export const CRITERION = oneOf<SelectionCriterion>(
  "InformationCriterion",
  "How a choice among models weighs fit against the number of parameters.",
  {
    AIC: "Akaike's: a penalty of 2 for each parameter.",
    BIC: "Schwarz's: a penalty of ln n for each parameter, which favours smaller models.",
  },
);

export const selectionSettings = {
  criterion: setting(CRITERION, "The least value wins.", { default: "BIC" }),
  processes: setting(listOf(PROCESS), "In place of `process`."),
  distributions: setting(listOf(DISTRIBUTION), "In place of `distribution`."),
  archOrders: setting(listOf(INT), "In place of `archOrder`."),
  garchOrders: setting(listOf(INT), "In place of `garchOrder`."),
  arOrders: setting(listOf(INT), "In place of `arOrder`."),
  maOrders: setting(listOf(INT), "In place of `maOrder`."),
};
export type GarchSelection = Given<Values<typeof selectionSettings>> & { readonly criterion: SelectionCriterion };

const SELECTION = group(
  "GarchSelection",
  "Settings to choose among: every combination that exists is fitted, 100 at most. Give at least one list. A " +
    "setting without a list stays as the spec has it.",
  selectionSettings,
);

const plainSettings = {
  process: setting(PROCESS, "The variance recursion.", { default: "GARCH" }),
  distribution: setting(DISTRIBUTION, "The error distribution.", { default: "NORMAL" }),
  archOrder: setting(INT, "Lags of the shock in the variance, from 1 to 10; FIGARCH also takes 0.", { default: 1 }),
  garchOrder: setting(INT, "Lags of the variance itself, from 0 to 10.", { default: 1 }),
  arOrder: setting(INT, "Lags of the return in the mean, from 0 to 10.", { default: 0 }),
  maOrder: setting(INT, "Lags of the shock in the mean, from 0 to 10.", { default: 0 }),
  startUp: setting(START_UP, "How the recursion starts.", { default: "PRESAMPLE" }),
  impliedVolatility: setting(
    BOOLEAN,
    "Adds the day before's implied variance, from the series' `impliedVolatility`, to the variance recursion with" +
      " the weight `implied`. Beyond the first day it is expected to revert to its sample mean.",
    { default: false },
  ),
};
export type GarchSpec = SpecOf<"garch", typeof plainSettings> & { readonly select?: GarchSelection };

export const garchSettings = {
  ...plainSettings,
  select: setting(
    SELECTION,
    "Chooses orders, process or distribution by AIC or BIC. `FittedModel.selection` shows the outcome.",
  ),
};

/** A constant-mean GARCH(1,1) with normal errors, but for what `changes` says. */
export function garchSpec(changes: Partial<GarchSpec> = {}): GarchSpec {
  return { kind: "garch", ...fill(plainSettings, changes), ...(changes.select && { select: changes.select }) };
}

export const DISTRIBUTION_LABELS = { NORMAL: "normal", STUDENT_T: "Student-t", SKEW_T: "skew-t", GED: "GED" };

export function describeGarch(spec: GarchSpec): string {
  const { process, distribution, archOrder, garchOrder, arOrder, maOrder, select } = spec;
  const implied = spec.impliedVolatility ? " with implied volatility" : "";
  if (select) return `GARCH family by ${select.criterion}${implied}`;
  const mean = arOrder + maOrder > 0 ? `ARMA(${arOrder},${maOrder})-` : "";
  return `${mean}${process}(${archOrder},${garchOrder}) ${DISTRIBUTION_LABELS[distribution]}${implied}`;
}

/** Why the process does not exist at these orders; null where it does. */
export function orderFault({ process, archOrder, garchOrder }: GarchSpec): string | null {
  if (process === "FIGARCH") {
    return archOrder > 1 || garchOrder > 1 ? "FIGARCH takes an archOrder and a garchOrder of 0 or 1." : null;
  }
  if (archOrder === 0) return `${process} needs an archOrder of at least 1.`;
  return process === "IGARCH" && garchOrder === 0 ? "IGARCH needs a garchOrder of at least 1." : null;
}

/** How many variances at the start of the sample are set, not computed. */
export function presetDays(spec: GarchSpec): number {
  return spec.startUp === "PRESAMPLE" ? 0 : Math.max(spec.archOrder, spec.garchOrder, spec.arOrder, spec.maOrder);
}
