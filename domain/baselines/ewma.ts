import { checkBetween } from "../checks.ts";
import { forecastsFrom } from "../forecasting/batch.ts";
import type { ModelDefinition, SpecOf } from "../forecasting/definition.ts";
import { type Forecaster, TARGETS } from "../forecasting/forecaster.ts";
import { FLOAT, fill, setting } from "../forecasting/settings.ts";
import { withoutErrors } from "../numerics/standard-errors.ts";
import { dot } from "../numerics/statistics.ts";
import { column } from "../series/history.ts";

const settings = {
  decay: setting(FLOAT, "The weight of yesterday's variance, above 0 and below 1.", { default: 0.94 }),
};
type EwmaSpec = SpecOf<"ewma", typeof settings>;

interface EwmaState {
  /** The variance of the first day: the mean squared return of the estimation sample. */
  readonly level: number;
}

/** The variance of each day, and of the day after the last. */
function filter(decay: number, level: number, returns: Float64Array): Float64Array {
  const variances = new Float64Array(returns.length + 1);
  variances[0] = level;
  for (let t = 0; t < returns.length; t++) variances[t + 1] = decay * variances[t] + (1 - decay) * returns[t] ** 2;
  return variances;
}

/** The exponentially weighted mean of squared returns, about a mean of zero. Nothing is estimated. */
const forecaster: Forecaster<EwmaSpec, EwmaState> = {
  kind: "ewma",
  fit({ decay }, history) {
    const returns = column(history, "returns");
    const level = dot(returns, returns) / returns.length;
    const variances = filter(decay, level, returns);
    return {
      state: { level },
      observations: returns.length,
      converged: true,
      parameters: [withoutErrors("decay", decay)],
      logLikelihood: null,
      residuals: returns.map((r, t) => r / Math.sqrt(variances[t])),
      notices: [],
    };
  },
  ...forecastsFrom<EwmaSpec, EwmaState>(({ decay }, { level }, history, horizon) => {
    const variances = filter(decay, level, column(history, "returns"));
    return (origin) => ({
      mean: new Float64Array(horizon),
      variance: new Float64Array(horizon).fill(variances[origin + 1]),
    });
  }),
  simulate({ decay }, { level }, history, paths, firstVariance) {
    const first = firstVariance ?? filter(decay, level, column(history, "returns"))[history.days.length];
    const variances = new Float64Array(paths).fill(first);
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

export const ewmaDefinition: ModelDefinition<EwmaSpec, EwmaState> = {
  kind: "ewma",
  summary: "An exponentially weighted variance.",
  description: "An exponentially weighted mean of squared returns.",
  settings,
  presets: { EWMA: {} },
  resolve: (given) => ({ kind: "ewma", decay: checkBetween("decay", fill(settings, given).decay, 0, 1) }),
  describe: ({ decay }) => `EWMA(${decay})`,
  targets: () => TARGETS,
  needs: () => ["returns"],
  minimumDays: () => 30,
  runsOn: () => "functions",
  forecaster,
};
