import type { OnnxForecaster } from "../../domain/forecasting/forecaster.ts";
import type { SequenceSpec } from "../../domain/neural/recurrent.ts";
import type { Engine } from "../graph/engine.ts";
import { fitSequenceModel } from "./fit.ts";
import { exportModel, forecastEach, type SequenceState } from "./model.ts";

/** The recurrent models and the Transformer, which differ in their network alone. */
export function recurrentForecasters(engine: Engine): OnnxForecaster<SequenceSpec, SequenceState>[] {
  return (["recurrent", "transformer"] as const).map((kind) => ({
    kind,
    fit: (spec, history, options) => fitSequenceModel(engine, spec, history, options),
    forecast: async (spec, state, history, horizon) => (await forecastEach(engine, spec, state, [history], horizon))[0],
    forecastBatch: (spec, state, histories, horizon) => forecastEach(engine, spec, state, histories, horizon),
    toOnnx: exportModel,
  }));
}
