export interface InstalledCheckpoint {
  readonly name: string;
}

/** The checkpoints that a runner tells the API of. */
export async function installedCheckpoints(_directory: string): Promise<InstalledCheckpoint[]> {
  return [];
}
