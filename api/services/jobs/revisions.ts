import type { Job } from "../../../db/queries/jobs.ts";
import { type IndexRecord, indicesByRevision } from "../../../db/queries/series.ts";
import { type Context, defineLoader, inKeyOrder } from "../../context.ts";

const findAtRevision = defineLoader(async ({ store }, ids: readonly number[]) =>
  inKeyOrder(ids, await indicesByRevision(store.db, ids), ({ revision }) => revision.id),
);

/** In the first release, a job that had ended without a result did not keep its revisions from being pruned. */
export async function revisionsOfJob(context: Context, { revisionIds }: Job): Promise<IndexRecord[]> {
  const found = await Promise.all(revisionIds.map((id) => findAtRevision(context, id)));
  return found.filter((index) => index !== null);
}
