import type { Services } from "../context.ts";

/** Starts working on the scheduled syncs. */
export async function startScheduledSyncs(_services: Services): Promise<void> {}
