import type { ModelSpec, Prediction } from "../forecasting/forecaster.ts";
import { dynamicsOf, type Inspector, settledValue } from "../forecasting/inspection.ts";
import { freeScores } from "../numerics/standard-errors.ts";
import { sum } from "../numerics/statistics.ts";
import { column } from "../series/history.ts";
import { boundedFit, type MeasureModel, type MeasureState } from "./measure.ts";
import {
  filterRealizedGarch,
  leverage,
  type RealizedGarchSpec,
  type RealizedGarchState,
  realizedGarchForecaster,
} from "./realized-garch.ts";
import { jointLikelihood, rescale, split } from "./realized-garch-likelihood.ts";

export function measureInspector<Spec extends ModelSpec, Own>(
  model: MeasureModel<Spec, Own>,
): Inspector<Spec, MeasureState<Own>> {
  return (spec, { own, summary, closeToClose }, history) => {
    const realized = boundedFit(model, spec, own, history);
    const { mean, ratio } = closeToClose ?? { mean: NaN, ratio: 1 };
    return {
      residuals: realized.map((value, t) => (value > 0 ? (history.inputs.returns?.[t] ?? NaN) - mean : NaN)),
      variances: realized.map((value) => ratio * value),
      realized,
      likelihood: summary,
      meanTerms: 0,
      varianceTerms: 0,
    };
  };
}

export const inspectRealizedGarch: Inspector<RealizedGarchSpec, RealizedGarchState> = (spec, state, history) => {
  const { form, params } = state;
  const parts = split(form, params);
  const returns = column(history, "returns");
  const { logRealized, logVariances } = filterRealizedGarch(state, history);
  const logs = logVariances.subarray(0, -1);
  return {
    residuals: returns.map((value) => value - parts.mu),
    variances: logs.map(Math.exp),
    realized: logs.map((log) => state.factor * Math.exp(parts.xi + parts.delta * log)),
    likelihood: state.joint,
    meanTerms: 0,
    varianceTerms: form.archOrder + form.garchOrder,
    scores() {
      const likelihood = jointLikelihood(form, returns, logRealized);
      return freeScores(likelihood, rescale(form, params, 1 / likelihood.scale));
    },
    dynamics() {
      const persistence = sum(parts.memory);
      const forecast = (horizon: number) =>
        (realizedGarchForecaster.forecast(spec, state, history, horizon) as Prediction).variance;
      return dynamicsOf(persistence, () => settledValue(persistence, forecast));
    },
    newsImpact(shocks, usual) {
      const calm = parts.omega + sum(parts.alphas) * parts.xi + sum(parts.memory) * Math.log(usual);
      const ofNoise = (parts.alphas[0] * parts.lambda) ** 2 / 2;
      return shocks.map((e) => Math.exp(calm + ofNoise + parts.alphas[0] * leverage(parts, e / Math.sqrt(usual))));
    },
  };
};
