import type { Forecaster, ModelDefinition, ModelSpec } from "../forecasting/forecaster.ts";

/** The definition of a model whose forecaster is an `OnnxForecaster`. */
export interface OnnxDefinition<Spec extends ModelSpec = ModelSpec> extends ModelDefinition<Spec> {
  readonly exportsOnnx: true;
}

export interface OnnxForecaster<Spec extends ModelSpec = ModelSpec, State = unknown> extends Forecaster<Spec, State> {
  /** A file that stands alone: raw data in and the forecast out, with weights and scalers inside. */
  toOnnx(spec: Spec, state: State): Uint8Array;
}
