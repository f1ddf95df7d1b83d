import { DomainError } from "../errors.ts";
import type { ModelSpec, OnnxForecaster } from "../forecasting/forecaster.ts";
import type { TaskContext } from "../forecasting/task.ts";
import { definitionOf } from "./catalog.ts";

export function exportsOnnx(spec: ModelSpec): boolean {
  return definitionOf(spec).exportsOnnx ?? false;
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
