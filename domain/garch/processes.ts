import { egarch } from "./egarch.ts";
import type { VarianceProcess } from "./process.ts";
import { garch, gjr } from "./quadratic.ts";
import type { GarchSpec } from "./spec.ts";

export type ProcessName = "GARCH" | "GJR" | "EGARCH";

export const processes: Record<ProcessName, (spec: GarchSpec) => VarianceProcess> = {
  GARCH: garch,
  GJR: gjr,
  EGARCH: egarch,
};
