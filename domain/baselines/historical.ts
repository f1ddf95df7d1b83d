import type { ModelDefinition, SpecOf } from "../forecasting/definition.ts";
import { type Forecaster, TARGETS } from "../forecasting/forecaster.ts";
import { fill, INT, setting } from "../forecasting/settings.ts";
import { dot } from "../numerics/statistics.ts";
import { column } from "../series/history.ts";

const settings = { window: setting(INT, "How many trading days; at least 2.", { default: 250, range: [2, 100_000] }) };
type HistoricalSpec = SpecOf<"historical", typeof settings>;

/** The days that a fit's first residual is standardised by, while the window is not yet full. */
const FIRST_DAYS = 20;

/** Each return over the root mean square of the window before it; 0 after a window without a move. */
function standardised(returns: Float64Array, window: number): Float64Array {
  // Running totals never fall, so the difference of two is exactly zero across days without a move.
  const totals = new Float64Array(returns.length + 1);
  for (let t = 0; t < returns.length; t++) totals[t + 1] = totals[t] + returns[t] * returns[t];
  return returns
    .map((r, t) => {
      const days = Math.min(t, window);
      const variance = (totals[t] - totals[t - days]) / days;
      return variance > 0 ? r / Math.sqrt(variance) : 0;
    })
    .slice(FIRST_DAYS);
}

/**
 * Plain historical simulation. The variance is the window's mean square, and the tail is the window itself, which
 * moves every day whatever the refits: so one-day VaR is the quantile of the last `window` returns.
 */
const forecaster: Forecaster<HistoricalSpec, null> = {
  kind: "historical",
  fit: ({ window }, history) => ({
    state: null,
    observations: history.days.length,
    converged: true,
    parameters: [],
    logLikelihood: null,
    residuals: standardised(column(history, "returns"), window),
    notices: [],
  }),
  forecast({ window }, _state, history, horizon) {
    const recent = column(history, "returns").subarray(-window);
    const variance = dot(recent, recent) / recent.length;
    const volatility = Math.sqrt(variance) || 1;
    return {
      mean: new Float64Array(horizon),
      variance: new Float64Array(horizon).fill(variance),
      residuals: recent.map((r) => r / volatility),
    };
  },
};

export const historicalDefinition: ModelDefinition<HistoricalSpec, null> = {
  kind: "historical",
  summary: "Plain historical simulation.",
  description: "Plain historical simulation: the latest returns as they are, and their mean square as the variance.",
  settings,
  presets: { Historical: {} },
  resolve: (given) => ({ kind: "historical", ...fill(settings, given) }),
  describe: ({ window }) => `Historical(${window})`,
  targets: () => TARGETS,
  needs: () => ["returns"],
  minimumDays: ({ window }) => Math.max(window, FIRST_DAYS + 10),
  runsOn: () => "functions",
  forecaster,
};
