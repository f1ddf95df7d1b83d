import type { Job } from "../../../db/queries/jobs.ts";
import type { IndexRecord } from "../../../db/queries/series.ts";
import type { Context } from "../../context.ts";
import { findAtRevision } from "../series.ts";

/** In the first release, a job that had ended without a result did not keep its revisions from being pruned. */
export async function revisionsOfJob(context: Context, { revisionIds }: Job): Promise<IndexRecord[]> {
  const found = await Promise.all(revisionIds.map((id) => findAtRevision(context, id)));
  return found.filter((index) => index !== null);
}
