import { DomainError } from "../../../domain/errors.ts";

/** The checkpoint of every model spec within `data`, however deep: a combination's members count too. */
export function checkpointsNamedIn(data: unknown): string[] {
  if (typeof data !== "object" || data === null || ArrayBuffer.isView(data)) return [];
  const own = "kind" in data && "checkpoint" in data && typeof data.checkpoint === "string" ? [data.checkpoint] : [];
  return [...new Set([...own, ...Object.values(data).flatMap(checkpointsNamedIn)])].sort();
}

export function missingCheckpoint(name: string, _installed: readonly string[]): DomainError {
  const message = `No runner has the checkpoint ${JSON.stringify(name)}. Install it with \`volgraph checkpoint pull\`.`;
  return new DomainError("UNKNOWN_CHECKPOINT", message, "NOT_FOUND");
}
