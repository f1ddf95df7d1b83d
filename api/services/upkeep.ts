import type { RowCounts } from "../../db/backup/format.ts";
import { restoreBackup } from "../../db/backup/restore.ts";
import { deleteOld, type Pruned } from "../../db/queries/prune.ts";
import type { Store } from "../../db/store.ts";
import { checkInteger } from "../../domain/checks.ts";
import { Jobs } from "./jobs/jobs.ts";

export const STORE_PRUNED = "store-pruned";

export interface PruneRequest {
  readonly olderThanDays: number;
  readonly results?: boolean | null;
  readonly revisions?: boolean | null;
}

export async function prune(store: Store, { olderThanDays, results, revisions }: PruneRequest): Promise<Pruned> {
  const before = new Date(Date.now() - 86_400_000 * checkInteger("olderThanDays", olderThanDays, 0, 36_500));
  const pruned = await store.db.transaction((tx) =>
    deleteOld(tx, { before, results: !!results, revisions: !!revisions }),
  );
  store.publish(STORE_PRUNED, "");
  return pruned;
}

/** Restores all or nothing. Jobs that had not ended are queued again. */
export async function restore(store: Store, path: string): Promise<RowCounts> {
  const jobs = await Jobs.open(store);
  return store.db.transaction(async (tx) => {
    const counts = await restoreBackup(tx, path);
    await jobs.enqueueUnfinished(tx);
    return counts;
  });
}
