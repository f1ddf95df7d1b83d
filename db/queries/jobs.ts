import { and, count, eq, getTableColumns, inArray, isNull, sql } from "drizzle-orm";
import type { Db } from "../store.ts";
import { type JobStatus, jobs } from "../tables/jobs.ts";
import { type CreatedRange, isCreatedIn, usesSeries } from "./common.ts";
import { type Place, type Slice, sliceOf } from "./order.ts";

export type Job = typeof jobs.$inferSelect;
export type JobProgress = Partial<Pick<Job, "status" | "progress" | "waiting" | "epochs">>;
export type JobEnd = Pick<Job, "status"> & Partial<Pick<Job, "error" | "resultId" | "progress" | "epochs">>;

const unfinished = (id: string) => and(eq(jobs.id, id), isNull(jobs.finishedAt));

export async function insertJob(db: Db, job: typeof jobs.$inferInsert): Promise<Job> {
  const [row] = await db.insert(jobs).values(job).returning();
  return row;
}

export function jobsById(db: Db, ids: readonly string[]): Promise<Job[]> {
  return db.select().from(jobs).where(inArray(jobs.id, ids));
}

export interface JobFilter extends CreatedRange {
  readonly statuses?: readonly JobStatus[] | null;
  readonly kinds?: readonly string[] | null;
  readonly seriesId?: number;
}

export const JOB_ORDERS = { CREATED_AT: { key: jobs.position, type: "float8", descends: true } } as const;

const matching = ({ statuses, kinds, seriesId, ...range }: JobFilter) =>
  and(
    statuses ? inArray(jobs.status, statuses) : undefined,
    kinds ? inArray(jobs.kind, kinds) : undefined,
    seriesId === undefined ? undefined : usesSeries(jobs.revisionIds, [seriesId]),
    isCreatedIn(jobs.createdAt, range),
  );

export function listJobs(db: Db, filter: JobFilter, slice: Slice<"CREATED_AT">): Promise<(Job & Place)[]> {
  const { place, where, order } = sliceOf(JOB_ORDERS, jobs.position, slice);
  return db
    .select({ ...getTableColumns(jobs), ...place })
    .from(jobs)
    .where(and(matching(filter), where))
    .orderBy(order)
    .limit(slice.limit);
}

export function countJobs(db: Db, filter: JobFilter): Promise<number> {
  return db.$count(jobs, matching(filter));
}

export function countUnfinishedJobs(db: Db, owner: string): Promise<number> {
  return db.$count(jobs, and(eq(jobs.owner, owner), isNull(jobs.finishedAt)));
}

export function tallyUnfinishedJobs(db: Db): Promise<{ lane: string; status: JobStatus; jobs: number }[]> {
  return db
    .select({ lane: jobs.lane, status: jobs.status, jobs: count() })
    .from(jobs)
    .where(isNull(jobs.finishedAt))
    .groupBy(jobs.lane, jobs.status);
}

/** The requests of the jobs of a kind that are under way, and were made in the last so many seconds. */
export async function recentRequests(db: Db, kind: string, seconds: number): Promise<unknown[]> {
  const isRecent = sql`${jobs.createdAt} > now() - make_interval(secs => ${seconds})`;
  const where = and(eq(jobs.kind, kind), isNull(jobs.finishedAt), isRecent);
  return (await db.select({ request: jobs.request }).from(jobs).where(where)).map(({ request }) => request);
}

/** Marks every job that has not ended as queued, and returns them. */
export function resetUnfinishedJobs(db: Db): Promise<Job[]> {
  return db.update(jobs).set({ status: "QUEUED", waiting: null }).where(isNull(jobs.finishedAt)).returning();
}

// Each change below applies only to a job that has not ended, and answers undefined for one that has.

export async function startAttempt(db: Db, id: string): Promise<Job | undefined> {
  const changes = { status: "RUNNING", waiting: null, attempts: sql`${jobs.attempts} + 1` } as const;
  return (await db.update(jobs).set(changes).where(unfinished(id)).returning())[0];
}

/** Takes back an attempt that was stopped through no fault of the job. */
export async function forgiveAttempt(db: Db, id: string, isQueued: boolean): Promise<void> {
  await db
    .update(jobs)
    .set({ status: isQueued ? "QUEUED" : undefined, attempts: sql`${jobs.attempts} - 1` })
    .where(unfinished(id));
}

export async function updateProgress(db: Db, id: string, progress: JobProgress): Promise<Job | undefined> {
  return (await db.update(jobs).set(progress).where(unfinished(id)).returning())[0];
}

export async function endJob(db: Db, id: string, end: JobEnd): Promise<Job | undefined> {
  const changes = { ...end, waiting: null, finishedAt: sql`now()` };
  return (await db.update(jobs).set(changes).where(unfinished(id)).returning())[0];
}
