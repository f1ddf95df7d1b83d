import type { Notice } from "../errors.ts";
import { fittedParameters, persistenceNotices } from "../forecasting/fit-notices.ts";
import type { Fit } from "../forecasting/forecaster.ts";
import { choose, type SelectionCriterion } from "../forecasting/selection.ts";
import { kernels, scratch } from "../numerics/kernels.ts";
import { STALE_SHARE } from "../series/quality.ts";
import { type Estimate, type EstimateOptions, estimate } from "./estimate.ts";
import { filterFirstOrder, isFirstOrder } from "./first-order.ts";
import { GarchModel, type GarchState, modelOf } from "./model.ts";
import { candidatesOf } from "./selection.ts";
import { describeGarch, type GarchSpec } from "./spec.ts";

export interface GarchFitOptions extends EstimateOptions {
  /** False leaves out the standard errors, which refits do not need. */
  readonly inference?: boolean;
}

/** The standardised residuals and the least variance. The usual models allocate one column for it, as refits are many. */
function residualsOf({ model, state }: Estimate, returns: Float64Array, quotes?: Float64Array) {
  const filtered = isFirstOrder(model.spec) ? null : model.filter(state, returns, quotes);
  const [residuals, variances] = scratch(2, returns.length + 1);
  if (filtered) {
    residuals.set(filtered.residuals);
    variances.set(filtered.variances);
  } else {
    filterFirstOrder(model.spec, state.params, returns, { residuals, variances, level: state.level });
  }
  const least = kernels.standardise(residuals.byteOffset, variances.byteOffset, returns.length);
  return { residuals: residuals.slice(0, returns.length), least };
}

/** Signs that the likelihood is feeding on repeated values, where a continuous density has no true maximum. */
function degeneracy(returns: Float64Array, least: number, level: number): Notice | null {
  let zeroDays = 0;
  for (let t = 0; t < returns.length; t++) if (returns[t] === 0) zeroDays++;
  const collapsed = least < 1e-5 * level;
  if (!collapsed && zeroDays < STALE_SHARE * returns.length) return null;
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

/** Estimates each candidate of a spec's selection, and keeps the best. A warm start fits one model only, so none is used. */
function select(
  spec: GarchSpec,
  criterion: SelectionCriterion,
  returns: Float64Array,
  options: EstimateOptions,
): Estimate {
  const cold = (of: GarchSpec) => estimate(new GarchModel(of), returns, { ...options, warmStart: undefined });
  const tried = candidatesOf(spec).map((candidate) => {
    const { logLikelihood, converged, parameterCount } = cold(candidate);
    return { name: describeGarch(candidate), spec: candidate, logLikelihood, converged, parameterCount };
  });
  const { best, selection } = choose(criterion, returns.length, tried);
  // Estimated again, since to keep every candidate's working arrays would take far more memory than this takes time.
  const found = cold(best.spec);
  return { ...found, state: { ...found.state, selection } };
}

export function fitGarch(spec: GarchSpec, returns: Float64Array, options: GarchFitOptions = {}): Fit<GarchState> {
  const found = spec.select
    ? select(spec, spec.select.criterion, returns, options)
    : estimate(modelOf(spec), returns, options);
  const { model, state, logLikelihood } = found;
  const { curvature } = found.optimum;
  const { residuals, least } = residualsOf(found, returns, options.impliedVolatility);
  const estimates = fittedParameters(found, options.inference);

  const degenerate = degeneracy(returns, least, state.level);
  const notices = [...(degenerate ? [degenerate] : []), ...estimates.notices];
  if (model.process.longMemory) {
    notices.push({
      code: "LONG_MEMORY",
      message: "Variance shocks fade by a power of time, so there is no persistence, half-life or long-run variance.",
    });
  } else {
    notices.push(...persistenceNotices(model.persistence(state.params)));
  }

  return {
    ...estimates,
    state: curvature && options.inference === false ? { ...state, curvature } : state,
    observations: returns.length,
    logLikelihood,
    residuals,
    law: { name: model.spec.distribution, shape: model.shape(state.params) },
    notices,
  };
}
