// The control of the neural study: the networks' inputs of the latest and the next day, with no hidden layer.
import { fromEachEnd } from "../../domain/forecasting/batch.ts";
import type { Forecaster, ModelSpec } from "../../domain/forecasting/forecaster.ts";
import { predictAll } from "../../domain/forecasting/predict-all.ts";
import { BASE_SPEC, fitBase } from "../../domain/neural/corrector.ts";
import { CorrectorSample, channelCount } from "../../domain/neural/corrector-inputs.ts";
import { planPanel, splitPanelMember } from "../../domain/neural/panel.ts";
import { dot } from "../../domain/numerics/statistics.ts";
import type { PooledState } from "../../domain/pooled/forecast.ts";
import { pooledForecaster } from "../../domain/pooled/model.ts";
import { fitByQlike } from "../../domain/pooled/regression.ts";
import type { History } from "../../domain/series/history.ts";

const PLAN = planPanel(null, 1);
const PENALTY = 100;

const inputsAt = (sample: CorrectorSample, origin: number) =>
  Float64Array.of(1, ...sample.past(origin).subarray(-channelCount(PLAN.spec)), ...sample.seasons.ahead(origin, 1));

/** The pooled model, with its next day corrected by one regression on all of the panel. Its tail stays as it was. */
export async function linearCorrection(panel: readonly History[]): Promise<Forecaster<ModelSpec, PooledState>> {
  const rows: Float64Array[] = [];
  const ratios: number[] = [];
  for (const history of panel) {
    const sample = new CorrectorSample(PLAN.spec, (await fitBase(PLAN.spec, history)).state, history);
    const { training, validation } = splitPanelMember(PLAN, history);
    for (const origin of [...training, ...validation]) {
      rows.push(inputsAt(sample, origin));
      ratios.push(sample.outcomes(origin)[0]);
    }
  }
  const width = rows[0].length;
  const inputs = new Float32Array(rows.length * width);
  for (const [k, row] of rows.entries()) inputs.set(row, k * width);
  const weights = Float64Array.from(fitByQlike({ width, inputs, ratios: Float64Array.from(ratios) }, PENALTY));

  return {
    ...pooledForecaster,
    async forecastBatch(_spec, state, histories) {
      const factors = fromEachEnd(histories, (history) => {
        const sample = new CorrectorSample(PLAN.spec, state, history);
        return (origin) => Math.exp(dot(weights, inputsAt(sample, origin)));
      });
      const predictions = await predictAll(pooledForecaster, BASE_SPEC, state, histories, 1);
      return predictions.map((each, k) => ({ ...each, variance: each.variance.map((value) => value * factors[k]) }));
    },
  };
}
