import { definitionOf, type ModelInput } from "../catalog/catalog.ts";
import { defaultTail } from "../catalog/defaults.ts";
import { type ModelPlan, otherMarketsOf, planModel } from "../catalog/plan.ts";
import { DomainError } from "../errors.ts";
import type { ModelSpec } from "../forecasting/forecaster.ts";
import type { GarchSpec } from "../garch/spec.ts";
import { isPretrained } from "../neural/pretrained.ts";

/** Why a model cannot be each holding's, if it cannot. */
function faultOf(spec: ModelSpec): string | null {
  if (spec.kind === "pooled") return null;
  if (spec.kind === "garch") {
    const { select, impliedVolatility } = spec as GarchSpec;
    return select || impliedVolatility
      ? "Every holding gets the same model, fitted to its returns alone. Leave out `select` and `impliedVolatility`."
      : null;
  }
  if (!isPretrained(spec)) {
    const instead = definitionOf(spec).baseOf ? " Train one network on all the holdings with `trainPanel`." : "";
    return `The holdings of a portfolio take pooled, garch or pretrained, not ${spec.kind}.${instead}`;
  }
  if (spec.fineTune) {
    return "A portfolio takes a checkpoint as it is. Leave out `fineTune`, or give `trainPanel` the `portfolio`.";
  }
  return otherMarketsOf(spec).length > 0
    ? "This checkpoint reads other markets up to each series' next open, and a portfolio's risk is as of one close. " +
        "Train one without `otherMarkets`."
    : null;
}

/** The model of each series of a book. The pooled model has its own tail, whether it is named, corrected or neither. */
export function planHoldingModel(model?: ModelInput | null): ModelPlan {
  const plan = planModel(model);
  const fault = faultOf(plan.spec);
  if (fault) throw new DomainError("UNSUPPORTED_OPTION", fault);
  return plan.spec.kind === "garch" ? plan : { ...plan, tail: defaultTail(plan.target) };
}
