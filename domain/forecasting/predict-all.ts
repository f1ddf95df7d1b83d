import type { History } from "../series/history.ts";
import type { Forecaster, ModelSpec, Prediction } from "./forecaster.ts";

/** A prediction from the end of each history: in one batch, where the model has that. */
export async function predictAll(
  forecaster: Forecaster,
  spec: ModelSpec,
  state: unknown,
  histories: readonly History[],
  horizon: number,
): Promise<Prediction[]> {
  if (forecaster.forecastBatch) return forecaster.forecastBatch(spec, state, histories, horizon);
  const predictions: Prediction[] = [];
  for (const history of histories) predictions.push(await forecaster.forecast(spec, state, history, horizon));
  return predictions;
}
