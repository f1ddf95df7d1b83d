import { DomainError } from "../errors.ts";
import { definitionOf } from "../forecasting/catalog.ts";
import type { Forecaster, ModelDefinition, ModelSpec } from "../forecasting/forecaster.ts";
import type { TaskContext } from "../forecasting/tasks.ts";

/** The definition of a model whose forecaster is an `OnnxForecaster`. */
export interface OnnxDefinition<Spec extends ModelSpec = ModelSpec> extends ModelDefinition<Spec> {
  readonly exportsOnnx: true;
}

export interface OnnxForecaster<Spec extends ModelSpec = ModelSpec, State = unknown> extends Forecaster<Spec, State> {
  /** A file that stands alone: raw data in and the forecast out, with weights and scalers inside. */
  toOnnx(spec: Spec, state: State): Uint8Array;
}

export function exportsOnnx(spec: ModelSpec): boolean {
  return "exportsOnnx" in definitionOf(spec);
}

export function checkExportsOnnx(spec: ModelSpec): void {
  if (exportsOnnx(spec)) return;
  const name = definitionOf(spec).describe(spec);
  throw new DomainError("NO_ONNX_EXPORT", `${name} has no ONNX file: only a network trained from scratch has one.`);
}

/** A task for the runner. */
export function exportOnnx(
  { spec, state }: { spec: ModelSpec; state: unknown },
  { registry }: TaskContext,
): Uint8Array {
  checkExportsOnnx(spec);
  return (registry(spec) as OnnxForecaster).toOnnx(spec, state);
}
