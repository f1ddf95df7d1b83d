import { checkBetween } from "../checks.ts";
import { type Forecaster, type ModelDefinition, TARGETS } from "../forecasting/forecaster.ts";
import { dot } from "../numerics/statistics.ts";
import { column } from "../series/history.ts";

export interface EwmaSpec {
  readonly kind: "ewma";
  readonly decay: number;
}

interface EwmaState {
  /** The variance of the first day: the mean squared return of the estimation sample. */
  readonly level: number;
}

export const ewmaDefinition: ModelDefinition<EwmaSpec> = {
  kind: "ewma",
  resolve: ({ decay = 0.94 }) => ({ kind: "ewma", decay: checkBetween("decay", decay, 0, 1) }),
  describe: ({ decay }) => `EWMA(${decay})`,
  targets: () => TARGETS,
  needs: () => ["returns"],
  minimumDays: () => 30,
  runsOn: () => "functions",
};

/** Returns the variance of the day after the last, and fills `residuals` if given. */
function filter(decay: number, level: number, returns: Float64Array, residuals?: Float64Array): number {
  let variance = level;
  for (let t = 0; t < returns.length; t++) {
    if (residuals) residuals[t] = returns[t] / Math.sqrt(variance);
    variance = decay * variance + (1 - decay) * returns[t] * returns[t];
  }
  return variance;
}

/** The exponentially weighted mean of squared returns, about a mean of zero. Nothing is estimated. */
export const ewmaForecaster: Forecaster<EwmaSpec, EwmaState> = {
  kind: "ewma",
  fit({ decay }, history) {
    const returns = column(history, "returns");
    const level = dot(returns, returns) / returns.length;
    const residuals = new Float64Array(returns.length);
    filter(decay, level, returns, residuals);
    return {
      state: { level },
      observations: returns.length,
      converged: true,
      parameters: [{ name: "decay", estimate: decay, standardError: null, robustStandardError: null }],
      logLikelihood: null,
      residuals,
      notices: [],
    };
  },
  forecast: ({ decay }, { level }, history, horizon) => ({
    mean: new Float64Array(horizon),
    variance: new Float64Array(horizon).fill(filter(decay, level, column(history, "returns"))),
  }),
  simulate({ decay }, { level }, history, paths, firstVariance) {
    const variances = new Float64Array(paths).fill(firstVariance ?? filter(decay, level, column(history, "returns")));
    return {
      step(shocks, out) {
        for (let i = 0; i < paths; i++) {
          out[i] = shocks[i] * Math.sqrt(variances[i]);
          variances[i] = decay * variances[i] + (1 - decay) * out[i] * out[i];
        }
      },
    };
  },
};
