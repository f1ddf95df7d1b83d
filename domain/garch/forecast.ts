import { explosionNotices } from "../forecasting/fit-notices.ts";
import type { Prediction, ReturnPaths } from "../forecasting/forecaster.ts";
import { firstOrderPaths, isFirstOrder } from "./first-order.ts";
import type { GarchModel, GarchState } from "./model.ts";

/** The next `horizon` days after any row of `returns`, which begin where the estimation sample began. */
export function garchPredictor(
  model: GarchModel,
  state: GarchState,
  returns: Float64Array,
  horizon: number,
  impliedVolatility?: Float64Array,
): (origin: number) => Prediction {
  const { params } = state;
  const [processParams, law] = [model.processParams(params), model.law(params)];
  // FIGARCH's Fourier transform would let the rounding of later days into earlier ones.
  const after = model.process.longMemory
    ? (days: number) => model.filter(state, returns.subarray(0, days), impliedVolatility)
    : model.filterForOrigins(state, returns, impliedVolatility);
  return (origin) => {
    const past = after(origin + 1);
    const variance = model.process.forecast(processParams, law, past, horizon);
    return {
      mean: model.mean.forecast(params, returns.subarray(0, origin + 1), past.residuals, horizon),
      variance,
      shockResponse: model.mean.shockResponse(params, horizon),
      notices: explosionNotices(variance, state.level),
    };
  };
}

/** From the last of `returns`. */
export function forecastGarch(...request: Parameters<typeof garchPredictor>): Prediction {
  const [, , returns] = request;
  return garchPredictor(...request)(returns.length - 1);
}

/** Futures in which every shock feeds back into the variance and the mean. */
export function simulateGarch(
  model: GarchModel,
  state: GarchState,
  returns: Float64Array,
  paths: number,
  firstVariance?: number,
  impliedVolatility?: Float64Array,
): ReturnPaths {
  const { params } = state;
  const past = model.filter(state, returns, impliedVolatility);
  if (firstVariance !== undefined) past.variances[returns.length] = firstVariance;
  if (isFirstOrder(model.spec)) return firstOrderPaths(model.spec, params, past.variances[returns.length], paths);
  const volatility = model.process.simulate(model.processParams(params), model.law(params), past, paths);
  const toReturns = model.mean.simulate(params, returns, past.residuals, paths);
  const residuals = new Float64Array(paths);
  return {
    step(shocks, out) {
      const { variances } = volatility;
      for (let i = 0; i < paths; i++) residuals[i] = shocks[i] * Math.sqrt(variances[i]);
      toReturns(residuals, out);
      volatility.advance(residuals);
    },
  };
}
