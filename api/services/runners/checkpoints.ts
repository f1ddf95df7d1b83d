import type { CheckpointInfo } from "../../../domain/neural/checkpoint.ts";
import type { PretrainedSpec } from "../../../domain/neural/pretrained.ts";
import { checkSupported, type TimesFmSpec } from "../../../domain/neural/timesfm.ts";

/** Every model spec of a kind within `data`, however deep: a combination's members count too. */
function specsIn<Spec extends TimesFmSpec | PretrainedSpec>(kind: Spec["kind"], data: unknown): Spec[] {
  if (typeof data !== "object" || data === null || ArrayBuffer.isView(data)) return [];
  if ("kind" in data && data.kind === kind) return [data as Spec];
  return Object.values(data).flatMap((each) => specsIn<Spec>(kind, each));
}

const namesIn = (kind: "timesFm" | "pretrained", data: unknown) =>
  [...new Set(specsIn(kind, data).map(({ checkpoint }) => checkpoint))].sort();

/** TimesFM's, which a runner must have installed. */
export const checkpointsNamedIn = (data: unknown): string[] => namesIn("timesFm", data);

/** The ids of the panel checkpoints, which a runner gets from the API. */
export const panelsNamedIn = (data: unknown): string[] => namesIn("pretrained", data);

/** Refuses a request that asks of an installed checkpoint what it cannot do. */
export function checkSpecsIn(request: unknown, installed: readonly CheckpointInfo[]): void {
  for (const spec of specsIn<TimesFmSpec>("timesFm", request)) {
    const info = installed.find(({ name }) => name === spec.checkpoint);
    if (info) checkSupported(spec, info);
  }
}
