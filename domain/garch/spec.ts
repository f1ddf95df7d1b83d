import type { DistributionName } from "../distributions/families.ts";
import type { ProcessName } from "./processes.ts";

/**
 * How the recursion starts, with `v` the mean squared residual. PRESAMPLE takes `v` for every variance and
 * squared residual before the sample (Fiorentini, Calzolari and Panattoni 1996; fGarch). FIRST_VARIANCES sets
 * the first variances themselves to `v`, as many as the model's longest lag (rugarch).
 */
export type StartUp = "PRESAMPLE" | "FIRST_VARIANCES";

export interface GarchSpec {
  readonly kind: "garch";
  readonly process: ProcessName;
  readonly distribution: DistributionName;
  readonly archOrder: number;
  readonly garchOrder: number;
  readonly arOrder: number;
  readonly maOrder: number;
  readonly startUp: StartUp;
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
  };
}

/** How many variances at the start of the sample are set, not computed. */
export function presetDays(spec: GarchSpec): number {
  return spec.startUp === "PRESAMPLE" ? 0 : Math.max(spec.archOrder, spec.garchOrder, spec.arOrder, spec.maOrder);
}
