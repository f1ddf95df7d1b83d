import type { CheckpointInfo } from "../../../domain/neural/checkpoint.ts";
import { checkSupported, type TimesFmSpec } from "../../../domain/neural/timesfm.ts";

/** Every model spec with a checkpoint within `data`, however deep: a combination's members count too. */
function specsIn(data: unknown): TimesFmSpec[] {
  if (typeof data !== "object" || data === null || ArrayBuffer.isView(data)) return [];
  const isSpec = "kind" in data && "checkpoint" in data && typeof data.checkpoint === "string";
  return isSpec ? [data as TimesFmSpec] : Object.values(data).flatMap(specsIn);
}

export function checkpointsNamedIn(data: unknown): string[] {
  return [...new Set(specsIn(data).map(({ checkpoint }) => checkpoint))].sort();
}

/** Refuses a request that asks of an installed checkpoint what it cannot do. */
export function checkSpecsIn(request: unknown, installed: readonly CheckpointInfo[]): void {
  for (const spec of specsIn(request)) {
    const info = installed.find(({ name }) => name === spec.checkpoint);
    if (info) checkSupported(spec, info);
  }
}
