import { aparch } from "./aparch.ts";
import { egarch } from "./egarch.ts";
import { figarch } from "./figarch.ts";
import { igarch } from "./igarch.ts";
import type { VarianceProcess } from "./process.ts";
import { garch, gjr } from "./quadratic.ts";
import type { GarchSpec, ProcessName } from "./spec.ts";

export const processes: Record<ProcessName, (spec: GarchSpec) => VarianceProcess> = {
  GARCH: garch,
  GJR: gjr,
  EGARCH: egarch,
  APARCH: aparch,
  IGARCH: igarch,
  FIGARCH: figarch,
};
