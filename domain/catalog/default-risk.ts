import { isCombination } from "../baselines/combination-spec.ts";
import type { Day } from "../calendar/day.ts";
import { DomainError } from "../errors.ts";
import { isPretrained, isReadyMade } from "../neural/pretrained.ts";
import type { TailMethod } from "../risk/tail.ts";
import { changesOf, historyOf } from "../series/history.ts";
import type { Series } from "../series/series.ts";
import { definitionOf, type ModelInput } from "./catalog.ts";
import { DEFAULT_SEED } from "./defaults.ts";
import { checkSample, type ModelPlan, planModel } from "./plan.ts";
import type { FitAndRiskRequest } from "./tasks.ts";

export interface DefaultRiskOptions {
  readonly confidence: number;
  readonly horizon: number;
  readonly from?: Day | null;
  readonly asOf?: Day | null;
  /** In place of the default ones. */
  readonly model?: ModelInput | null;
  readonly tail?: TailMethod | null;
}

/** The model of risk in one step, which is no job and so must be quick to fit. */
export function planDefaultRisk({ model, tail }: Pick<DefaultRiskOptions, "model" | "tail">): ModelPlan {
  const plan = planModel(model);
  const { spec } = plan;
  const definition = definitionOf(spec);
  if (isPretrained(spec) && !spec.facts) {
    const message =
      "A checkpoint is kept by a server. Import the series there, and use `Index.risk` or `volgraph fit`.";
    throw new DomainError("MODEL_NEEDS_RUNNER", message);
  }
  const trains = definition.runsOn(spec) === "runner" && !isReadyMade(spec);
  if (trains || isCombination(spec) || ("select" in spec && spec.select)) {
    throw new DomainError(
      "UNSUPPORTED_OPTION",
      `${definition.describe(spec)} takes too long to fit for risk in one step. Use \`fitModel\` (volgraph fit).`,
    );
  }
  return { ...plan, tail: tail ?? plan.tail };
}

/** The `fitAndRisk` request behind `Index.risk` and `volgraph risk`, so that the two always agree. */
export function defaultRiskRequest(
  series: Series,
  options: DefaultRiskOptions,
  impliedVolatility?: Series,
): FitAndRiskRequest {
  const { confidence, horizon, from, asOf } = options;
  const plan = planDefaultRisk(options);
  const definition = definitionOf(plan.spec);
  const needs = definition.needs(plan.spec, plan.target);
  const unit = series.kind === "LEVEL" ? "LEVEL" : "LOG_RETURN";
  if (unit === "LEVEL" && (isPretrained(plan.spec) || needs.some((name) => name !== "returns"))) {
    throw new DomainError(
      "UNSUPPORTED_OPTION",
      `${series.symbol} is a LEVEL, whose risk comes from its changes alone, and ${definition.describe(plan.spec)} ` +
        "needs more. Choose a model such as garch or ewma.",
    );
  }
  const range = { from, to: asOf };
  const history =
    unit === "LEVEL" ? changesOf(series, range) : historyOf(series, { ...range, needs, impliedVolatility });
  checkSample(plan, history);
  definition.checkFit?.(plan.spec, history, horizon);
  return { ...plan, history, unit, confidence, horizon, seed: DEFAULT_SEED };
}
