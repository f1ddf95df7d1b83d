import type { Prediction, ReturnPaths } from "../forecasting/forecaster.ts";

/** What risk h days ahead is of: the sum of the h returns, or the last of them alone. */
export type RiskBasis = "SUMMED" | "SINGLE_DAY";

/** Entry k is the effect of day k's unit shock on the return at `horizon`. */
function shockEffects({ shockResponse }: Prediction, horizon: number, basis: RiskBasis): Float64Array {
  const effects = new Float64Array(horizon);
  for (let lag = 0, total = 0; lag < horizon; lag++) {
    const response = shockResponse?.[lag] ?? (lag === 0 ? 1 : 0);
    total += response;
    effects[horizon - 1 - lag] = basis === "SUMMED" ? total : response;
  }
  return effects;
}

/** The standard deviation of the return at `horizon`. */
export function horizonVolatility(prediction: Prediction, horizon: number, basis: RiskBasis): number {
  const effects = shockEffects(prediction, horizon, basis);
  return Math.sqrt(effects.reduce((total, effect, k) => total + effect * effect * prediction.variance[k], 0));
}

/**
 * For a model without dynamics: independent shocks on the forecast variances. Each day gives its whole effect on the
 * return at `horizon`, so only the sum after that many days has a meaning.
 */
export function followForecast(prediction: Prediction, horizon: number, basis: RiskBasis): ReturnPaths {
  const effects = shockEffects(prediction, horizon, basis);
  let day = 0;
  return {
    step(shocks, out) {
      const mean = basis === "SUMMED" || day === horizon - 1 ? prediction.mean[day] : 0;
      const size = effects[day] * Math.sqrt(prediction.variance[day]);
      for (let i = 0; i < out.length; i++) out[i] = mean + size * shocks[i];
      day++;
    },
  };
}
