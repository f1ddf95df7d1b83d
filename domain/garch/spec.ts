import type { DistributionName } from "../distributions/families.ts";
import type { Criterion } from "../forecasting/selection.ts";
import type { ProcessName } from "./processes.ts";

/**
 * How the recursion starts, with `v` the mean squared residual. PRESAMPLE takes `v` for every variance and
 * squared residual before the sample (Fiorentini, Calzolari and Panattoni 1996; fGarch). FIRST_VARIANCES sets
 * the first variances themselves to `v`, as many as the model's longest lag (rugarch).
 */
export type StartUp = "PRESAMPLE" | "FIRST_VARIANCES";

/** Settings to choose among. Each list stands in for the spec's own setting. */
export interface GarchSelection {
  readonly criterion: Criterion;
  readonly processes?: readonly ProcessName[];
  readonly distributions?: readonly DistributionName[];
  readonly archOrders?: readonly number[];
  readonly garchOrders?: readonly number[];
  readonly arOrders?: readonly number[];
  readonly maOrders?: readonly number[];
}

export interface GarchSpec {
  readonly kind: "garch";
  readonly process: ProcessName;
  readonly distribution: DistributionName;
  readonly archOrder: number;
  readonly garchOrder: number;
  readonly arOrder: number;
  readonly maOrder: number;
  readonly startUp: StartUp;
  /** Whether the day before's implied variance is a regressor in the variance. */
  readonly impliedVolatility: boolean;
  readonly select?: GarchSelection;
}

/** A constant-mean GARCH(1,1) with normal errors, but for what `changes` says. */
export function garchSpec(changes: Partial<GarchSpec> = {}): GarchSpec {
  return {
    kind: "garch",
    process: changes.process ?? "GARCH",
    distribution: changes.distribution ?? "NORMAL",
    archOrder: changes.archOrder ?? 1,
    garchOrder: changes.garchOrder ?? 1,
    arOrder: changes.arOrder ?? 0,
    maOrder: changes.maOrder ?? 0,
    startUp: changes.startUp ?? "PRESAMPLE",
    impliedVolatility: changes.impliedVolatility ?? false,
    ...(changes.select && { select: changes.select }),
  };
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
