import type { Logger } from "pino";
import type { RowCounts } from "../../db/backup/format.ts";
import { restoreBackup } from "../../db/backup/restore.ts";
import { deleteOld, type Pruned } from "../../db/queries/prune.ts";
import { requireRoom } from "../../db/room.ts";
import type { Store } from "../../db/store.ts";
import { checkInteger } from "../../domain/checks.ts";
import { Jobs } from "./jobs/jobs.ts";
import { Deliveries } from "./limits/deliveries.ts";

export const STORE_PRUNED = "store-pruned";

const WATCH_ROOM_MS = 10_000;

/** Logs when room runs out, and when it is back. Returns the function that stops it. */
export function watchRoom(store: Store, log: Logger): () => void {
  let wasShort = false;
  async function look(): Promise<void> {
    const shortage = await store.shortage();
    if (shortage && !wasShort) log.error({ reason: shortage.reason }, shortage.message);
    if (!shortage && wasShort) log.warn("There is room again");
    wasShort = shortage !== null;
  }
  const timer = setInterval(
    () => look().catch((err: unknown) => log.warn({ err }, "Room was not measured")),
    WATCH_ROOM_MS,
  );
  return () => clearInterval(timer);
}

export interface PruneRequest {
  readonly olderThanDays: number;
  readonly results?: boolean | null;
  readonly revisions?: boolean | null;
}

export async function prune(store: Store, { olderThanDays, results, revisions }: PruneRequest): Promise<Pruned> {
  const before = new Date(Date.now() - 86_400_000 * checkInteger("olderThanDays", olderThanDays, 0, 36_500));
  const pruned = await store.db.transaction((tx) =>
    deleteOld(tx, {
      before,
      results: !!results,
      revisions: !!revisions,
      requireRoom: (bytes) => requireRoom(store, bytes),
    }),
  );
  store.publish(STORE_PRUNED, "");
  return pruned;
}

/** Restores all or nothing. Jobs that had not ended are queued again, and so are alerts that were not yet delivered. */
export async function restore(store: Store, path: string): Promise<RowCounts> {
  const jobs = await Jobs.open(store);
  const deliveries = await Deliveries.open(store);
  return store.db.transaction(async (tx) => {
    const counts = await restoreBackup(tx, path);
    await jobs.enqueueUnfinished(tx);
    await deliveries.enqueuePending(tx);
    return counts;
  });
}
