import { and, asc, eq, exists, getTableColumns, gt, inArray, isNull, lt, min, notExists, or, sql } from "drizzle-orm";
import { alias } from "drizzle-orm/pg-core";
import type { Slot } from "../../domain/neural/runner.ts";
import { HEARTBEAT_SECONDS, type QueueAttempt } from "../queue.ts";
import type { Db } from "../store.ts";
import { jobs } from "../tables/jobs.ts";
import { runners, runnerTasks as tasks } from "../tables/runners.ts";

export type RunnerRow = typeof runners.$inferSelect & { readonly connected: boolean };
export type TaskRow = typeof tasks.$inferSelect;
export type NewTask = typeof tasks.$inferInsert;
export type TaskChange = Partial<Pick<TaskRow, "epochs" | "resumeFrom" | "output" | "failure">>;

/** By the database's clock, the only one that all APIs share. */
const ago = (seconds: number) => sql`now() - make_interval(secs => ${seconds})`;
const connected = sql<boolean>`${runners.seenAt} > ${ago(HEARTBEAT_SECONDS)}`;
const unfinished = isNull(tasks.finishedAt);
const heldAs = ({ id, retryCount }: QueueAttempt) =>
  and(eq(tasks.id, id), eq(tasks.retryCount, retryCount), unfinished);

export async function saveRunner(db: Db, runner: Omit<RunnerRow, "createdAt" | "seenAt" | "connected">): Promise<void> {
  await db
    .insert(runners)
    .values(runner)
    .onConflictDoUpdate({ target: runners.id, set: { ...runner, seenAt: sql`now()` } });
}

export async function deleteRunner(db: Db, id: string): Promise<void> {
  await db.delete(runners).where(eq(runners.id, id));
}

/** With those that fell silent lately, since they may come back. */
export function knownRunners(
  db: Db,
  page: { after?: string; limit: number } = { limit: 10_000 },
): Promise<RunnerRow[]> {
  return db
    .select({ ...getTableColumns(runners), connected })
    .from(runners)
    .where(page.after === undefined ? undefined : gt(sql`${runners.id}::text`, page.after))
    .orderBy(asc(runners.id))
    .limit(page.limit);
}

export async function deleteSilentRunners(db: Db, seconds: number): Promise<void> {
  await db.delete(runners).where(lt(runners.seenAt, ago(seconds)));
}

/** False if its step already has a task. */
export async function insertTask(db: Db, task: NewTask): Promise<boolean> {
  return (await db.insert(tasks).values(task).onConflictDoNothing().returning({ id: tasks.id })).length > 0;
}

export async function taskIdOfStep(db: Db, step: string): Promise<string | undefined> {
  return (await db.select({ id: tasks.id }).from(tasks).where(eq(tasks.step, step)))[0]?.id;
}

/** What its caller needs to know of a task. `running` is whether a runner is at work on it, or on its job. */
export async function taskState(db: Db, id: string) {
  const held = alias(tasks, "held");
  const atWork = db
    .select({ id: held.id })
    .from(held)
    .innerJoin(runners, eq(runners.id, held.runnerId))
    .where(and(connected, isNull(held.finishedAt), or(eq(held.id, tasks.id), eq(held.jobId, tasks.jobId))));
  const running = exists(atWork).mapWith(Boolean);
  const [state] = await db
    .select({ epochs: tasks.epochs, output: tasks.output, failure: tasks.failure, running })
    .from(tasks)
    .where(eq(tasks.id, id));
  return state as typeof state | undefined;
}

/** The queues of a slot that have unfinished tasks, with the checkpoints that each needs. The oldest task's is first. */
export function busyQueues(db: Db, slot: Slot) {
  return db
    .select({ queue: tasks.queue, checkpoints: tasks.checkpoints })
    .from(tasks)
    .where(and(eq(tasks.slot, slot), unfinished))
    .groupBy(tasks.queue, tasks.checkpoints)
    .orderBy(min(tasks.position));
}

export function tasksHeldBy(db: Db, runnerIds: readonly string[]) {
  const { id, retryCount, runnerId, slot, jobId } = tasks;
  return db
    .select({ id, retryCount, runnerId, slot, jobId })
    .from(tasks)
    .where(and(inArray(runnerId, runnerIds), unfinished));
}

export async function startTry(
  db: Db,
  { id, retryCount }: QueueAttempt,
  runnerId: string,
): Promise<TaskRow | undefined> {
  const changes = { runnerId, retryCount, tries: sql`${tasks.tries} + 1` };
  const where = and(eq(tasks.id, id), unfinished);
  return (await db.update(tasks).set(changes).where(where).returning())[0];
}

// Each of the next five applies only to the latest try at an unfinished task.

export async function queueOfTry(db: Db, attempt: QueueAttempt): Promise<string | undefined> {
  return (await db.select({ queue: tasks.queue }).from(tasks).where(heldAs(attempt)))[0]?.queue;
}

export async function workOfTry(db: Db, attempt: QueueAttempt): Promise<Pick<TaskRow, "name" | "input"> | undefined> {
  return (await db.select({ name: tasks.name, input: tasks.input }).from(tasks).where(heldAs(attempt)))[0];
}

export async function saveProgress(db: Db, attempt: QueueAttempt, change: TaskChange): Promise<boolean> {
  return (await db.update(tasks).set(change).where(heldAs(attempt)).returning({ id: tasks.id })).length > 0;
}

export async function endTry(db: Db, attempt: QueueAttempt, crash: string | null): Promise<void> {
  const blame = crash === null ? { tries: sql`${tasks.tries} - 1` } : { crash };
  await db
    .update(tasks)
    .set({ runnerId: null, retryCount: null, ...blame })
    .where(heldAs(attempt));
}

export async function finishTask(db: Db, attempt: QueueAttempt, end: TaskChange): Promise<void> {
  await db
    .update(tasks)
    .set({ ...end, input: new Uint8Array(), resumeFrom: null, finishedAt: sql`now()` })
    .where(heldAs(attempt));
}

export async function deleteTask(db: Db, id: string): Promise<void> {
  await db.delete(tasks).where(eq(tasks.id, id));
}

/** The tasks of jobs that have ended, and those of requests whose API must have died. */
export function unwantedTasks(db: Db) {
  const liveJob = db
    .select({ id: jobs.id })
    .from(jobs)
    .where(and(eq(jobs.id, tasks.jobId), isNull(jobs.finishedAt)));
  const abandoned = or(lt(tasks.finishedAt, ago(60)), lt(tasks.createdAt, ago(86_400)));
  return db
    .select({ id: tasks.id, queue: tasks.queue })
    .from(tasks)
    .where(sql`case when ${tasks.jobId} is null then ${abandoned} else ${notExists(liveJob)} end`);
}

/** For PGlite, which has no autovacuum: every saved epoch leaves a dead copy of the weights behind. */
export async function vacuumTasks(db: Db): Promise<void> {
  await db.execute(sql`vacuum ${tasks}`);
}
