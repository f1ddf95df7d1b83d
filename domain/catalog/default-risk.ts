import type { Day } from "../calendar/day.ts";
import { historyOf } from "../series/history.ts";
import type { Series } from "../series/series.ts";
import { definitionOf } from "./catalog.ts";
import { DEFAULT_SEED } from "./defaults.ts";
import { planModel } from "./plan.ts";
import type { FitRequest, RiskRequest } from "./tasks.ts";

export interface DefaultRiskOptions {
  readonly confidence: number;
  readonly horizon: number;
  readonly from?: Day | null;
  readonly asOf?: Day | null;
}

/** The `fitAndRisk` request behind `Index.risk` and `volgraph risk`, so that the two always agree. */
export function defaultRiskRequest(
  series: Series,
  { confidence, horizon, from, asOf }: DefaultRiskOptions,
): FitRequest & Omit<RiskRequest, "fit"> {
  const plan = planModel();
  const history = historyOf(series, { from, to: asOf, needs: definitionOf(plan.spec).needs(plan.spec, plan.target) });
  return { ...plan, history, confidence, horizon, seed: DEFAULT_SEED };
}
