import { type Job, listJobs } from "../../../db/queries/jobs.ts";
import type { JobStatus } from "../../../db/tables/jobs.ts";
import type { Context } from "../../context.ts";
import { type Page, type PageArguments, readNewestFirst } from "../paging.ts";

export function pageOfJobs(
  context: Context,
  page: PageArguments,
  statuses?: readonly JobStatus[] | null,
): Promise<Page<Job>> {
  return readNewestFirst(context, page, (upTo, limit) => listJobs(context.store.db, { statuses, upTo, limit }));
}
