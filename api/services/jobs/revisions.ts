import type { Job } from "../../../db/queries/jobs.ts";
import type { IndexRecord } from "../../../db/queries/series.ts";
import { checkInteger } from "../../../domain/checks.ts";
import type { Context } from "../../context.ts";
import { findAtRevision } from "../series.ts";

/** In the first release, a job that had ended without a result did not keep its revisions from being pruned. */
export async function revisionsOfJob(context: Context, job: Job, first?: number | null): Promise<IndexRecord[]> {
  const wanted = first == null ? job.revisionIds : job.revisionIds.slice(0, checkInteger("first", first, 0));
  const found = await Promise.all(wanted.map((id) => findAtRevision(context, id)));
  return found.filter((index) => index !== null);
}
