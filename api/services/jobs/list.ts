import { countJobs, JOB_ORDERS, type Job, type JobFilter, listJobs } from "../../../db/queries/jobs.ts";
import type { Context } from "../../context.ts";
import { type Page, readSorted, type SortArguments } from "../paging.ts";

export function pageOfJobs(context: Context, page: SortArguments<"CREATED_AT">, filter: JobFilter): Promise<Page<Job>> {
  const { db } = context.store;
  return readSorted(
    context,
    page,
    JOB_ORDERS,
    (slice) => listJobs(db, filter, slice),
    () => countJobs(db, filter),
  );
}
