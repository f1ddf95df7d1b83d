import type { Notice } from "../errors.ts";
import type { Fit } from "../forecasting/forecaster.ts";
import { type EstimateOptions, estimate } from "./estimate.ts";
import { GarchModel, type GarchState, standardise } from "./model.ts";
import type { GarchSpec } from "./spec.ts";
import { boundParameters, standardErrors } from "./standard-errors.ts";

export interface GarchFitOptions extends EstimateOptions {
  /** False leaves out the standard errors, which refits do not need. */
  readonly inference?: boolean;
}

/** From this persistence on, variance shocks are taken never to fade. */
export const UNIT_PERSISTENCE = 1 - 1e-6;

/** Signs that the likelihood is feeding on repeated values, where a continuous density has no true maximum. */
function degeneracy(returns: Float64Array, variances: Float64Array, level: number): Notice | null {
  let zeroDays = 0;
  let least = Infinity;
  for (let t = 0; t < returns.length; t++) {
    if (returns[t] === 0) zeroDays++;
    if (variances[t] < least) least = variances[t];
  }
  const collapsed = least < 1e-5 * level;
  if (!collapsed && zeroDays < 0.15 * returns.length) return null;
  const cause = collapsed
    ? `the fitted variance collapses to ${(least / level).toPrecision(1)} of its average`
    : `${zeroDays} of the ${returns.length} returns are exactly zero`;
  return {
    code: "DEGENERATE_FIT",
    message:
      `The fit is degenerate: ${cause}, as with a pegged rate or stale prices. ` +
      "Its risk figures may be far off. Fit a period in which the price moves freely.",
  };
}

export function fitGarch(spec: GarchSpec, returns: Float64Array, options: GarchFitOptions = {}): Fit<GarchState> {
  const model = new GarchModel(spec);
  const found = estimate(model, returns, options);
  const { state, converged, logLikelihood } = found;
  const filtered = model.filter(state, returns);
  const held = boundParameters(found, model.shapeOffset);
  const errors = converged && options.inference !== false ? standardErrors(found, held) : null;

  const notices: Notice[] = [];
  const degenerate = degeneracy(returns, filtered.variances, state.level);
  if (degenerate) notices.push(degenerate);
  if (!converged) {
    notices.push({
      code: "NOT_CONVERGED",
      message:
        "No starting value led to a checked optimum. These are the best estimates found, without standard errors. " +
        "Try a longer sample or a simpler model.",
    });
  }
  if (held.length > 0) {
    const names = held.map((i) => model.parameters[i].name).join(", ");
    notices.push({
      code: "PARAMETER_ON_BOUND",
      message: `On the edge of the admissible range, and so without standard errors: ${names}.`,
    });
  }
  if (errors?.singular) {
    notices.push({
      code: "SINGULAR_HESSIAN",
      message: "The data do not tell some parameters apart, so there are no standard errors. Try a simpler model.",
    });
  }
  if (model.persistence(state.params) >= UNIT_PERSISTENCE) {
    notices.push({
      code: "UNIT_PERSISTENCE",
      message: "Persistence is 1: variance shocks never fade, so there is no half-life or long-run variance.",
    });
  }

  return {
    state,
    observations: returns.length,
    converged,
    logLikelihood,
    parameters: model.parameters.map(({ name }, i) => ({
      name,
      estimate: state.params[i],
      standardError: errors?.classic[i] ?? null,
      robustStandardError: errors?.robust[i] ?? null,
    })),
    residuals: standardise(filtered),
    law: { name: spec.distribution, shape: model.shape(state.params) },
    notices,
  };
}
