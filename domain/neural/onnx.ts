import type { Forecaster, ModelSpec } from "../forecasting/forecaster.ts";

export interface OnnxForecaster<Spec extends ModelSpec = ModelSpec, State = unknown> extends Forecaster<Spec, State> {
  /** A file that stands alone: raw data in and the forecast out, with weights and scalers inside. */
  toOnnx(spec: Spec, state: State): Uint8Array;
}
