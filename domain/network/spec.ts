import { checkBetween, checkInteger } from "../checks.ts";
import type { Given } from "../forecasting/settings.ts";
import type { Decomposition } from "./variance-decomposition.ts";

export interface NarGarchSpec {
  readonly kind: "narGarch";
  readonly lags: number;
  readonly tailFraction: number;
  readonly significance: number;
  readonly falseDiscoveryControl: boolean;
}

export interface DieboldYilmazSpec {
  readonly kind: "dieboldYilmaz";
  readonly of: "RETURNS" | "LOG_VARIANCE" | "LEVELS";
  readonly lags: number;
  readonly horizon: number;
  readonly decomposition: Decomposition;
}

export type NetworkSpec = NarGarchSpec | DieboldYilmazSpec;

const MAX_NAR_LAGS = 10;
const MAX_VAR_LAGS = 22;
const MAX_HORIZON = 260;

export function checkTailFraction(tailFraction: number): number {
  return checkBetween("tailFraction", tailFraction, 0, 0.5);
}

export function narGarchSpec(given: Given<NarGarchSpec> = {}): NarGarchSpec {
  return {
    kind: "narGarch",
    lags: checkInteger("lags", given.lags ?? 2, 1, MAX_NAR_LAGS),
    tailFraction: checkTailFraction(given.tailFraction ?? 0.2),
    significance: checkBetween("significance", given.significance ?? 0.05, 0, 1),
    falseDiscoveryControl: given.falseDiscoveryControl ?? false,
  };
}

export function dieboldYilmazSpec(given: Given<DieboldYilmazSpec> = {}): DieboldYilmazSpec {
  return {
    kind: "dieboldYilmaz",
    of: given.of ?? "LOG_VARIANCE",
    lags: checkInteger("lags", given.lags ?? 4, 1, MAX_VAR_LAGS),
    horizon: checkInteger("horizon", given.horizon ?? 10, 1, MAX_HORIZON),
    decomposition: given.decomposition ?? "GENERALIZED",
  };
}

/** Exactly one of the two is given. */
export type MethodInput = Given<{ narGarch: Given<NarGarchSpec>; dieboldYilmaz: Given<DieboldYilmazSpec> }>;

export function networkSpec({ narGarch, dieboldYilmaz }: MethodInput): NetworkSpec {
  return narGarch ? narGarchSpec(narGarch) : dieboldYilmazSpec(dieboldYilmaz ?? {});
}
