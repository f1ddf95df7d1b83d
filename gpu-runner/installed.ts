import type { CheckpointInfo } from "../domain/neural/checkpoint.ts";
import { CheckpointStore } from "./checkpoints/store.ts";

export type InstalledCheckpoint = CheckpointInfo;

/** The checkpoints that a runner tells the API of. */
export function installedCheckpoints(directory: string): Promise<InstalledCheckpoint[]> {
  return new CheckpointStore(directory).list();
}
