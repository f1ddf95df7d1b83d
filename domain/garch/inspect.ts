import { dynamicsOf, type Inspector, settledValue } from "../forecasting/inspection.ts";
import { freeScores } from "../numerics/standard-errors.ts";
import { sum } from "../numerics/statistics.ts";
import { column } from "../series/history.ts";
import { GarchLikelihood } from "./likelihood.ts";
import { fittedSpec, GarchModel, type GarchState } from "./model.ts";
import type { Filtered } from "./process.ts";
import type { GarchSpec } from "./spec.ts";

export const inspectGarch: Inspector<GarchSpec, GarchState> = (asked, state, history) => {
  const spec = fittedSpec(asked, state);
  const model = new GarchModel(spec);
  const { process } = model;
  const returns = column(history, "returns");
  const quotes = history.inputs.impliedVolatility;
  const [params, law] = [model.processParams(state.params), model.law(state.params)];
  const { residuals, variances } = model.filter(state, returns, quotes);
  const meanImplied = state.implied?.mean;
  /** A past in which the variance stood at `usual`, and every residual was one sigma of this sign. */
  const steady = (usual: number, sign: number): Filtered => {
    const days = Math.max(spec.archOrder, spec.garchOrder) + 1;
    return {
      residuals: new Float64Array(days).fill(sign * Math.sqrt(usual)),
      variances: new Float64Array(days + 1).fill(usual),
      level: usual,
      impliedAhead: meanImplied === undefined ? undefined : () => meanImplied,
    };
  };

  return {
    residuals,
    variances: variances.subarray(0, -1),
    likelihood: {
      logLikelihood: sum(
        residuals.map((e, t) => law.logDensity(e / Math.sqrt(variances[t])) - Math.log(variances[t]) / 2),
      ),
      parameterCount: model.parameters.length,
    },
    meanTerms: spec.arOrder + spec.maOrder,
    varianceTerms: spec.archOrder + spec.garchOrder,
    scores() {
      const likelihood = GarchLikelihood.scaled(model, returns, quotes);
      return freeScores(likelihood, model.rescale(state.params, 1 / likelihood.scale));
    },
    dynamics() {
      if (process.longMemory) return { persistence: null, halfLife: null, longRunVariance: null };
      const persistence = model.persistence(state.params);
      const forecast = (horizon: number) => process.forecast(params, law, steady(state.level, 1), horizon);
      return dynamicsOf(
        persistence,
        () => process.longRunVariance?.(params, law, meanImplied ?? 0) ?? settledValue(persistence, forecast),
      );
    },
    newsImpact(shocks, usual) {
      // At higher orders the earlier shocks count too: half as falls, half as rises.
      const [afterFalls, afterRises] = [-1, 1].map((sign) => {
        const paths = process.simulate(params, law, steady(usual, sign), shocks.length);
        paths.advance(shocks);
        return paths.variances;
      });
      return afterFalls.map((value, i) => (value + afterRises[i]) / 2);
    },
  };
};
