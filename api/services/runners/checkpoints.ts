export { missingCheckpoint } from "../../../domain/neural/checkpoint.ts";

/** The checkpoint of every model spec within `data`, however deep: a combination's members count too. */
export function checkpointsNamedIn(data: unknown): string[] {
  if (typeof data !== "object" || data === null || ArrayBuffer.isView(data)) return [];
  const own = "kind" in data && "checkpoint" in data && typeof data.checkpoint === "string" ? [data.checkpoint] : [];
  return [...new Set([...own, ...Object.values(data).flatMap(checkpointsNamedIn)])].sort();
}
