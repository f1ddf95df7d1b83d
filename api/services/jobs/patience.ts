import { setTimeout as sleep } from "node:timers/promises";
import { type Job, updateProgress } from "../../../db/queries/jobs.ts";
import { type NoRoom, noRoomIn } from "../../../db/room.ts";
import { isConnectionLost, isReachable } from "../../../db/store.ts";
import type { Notice } from "../../../domain/errors.ts";
import type { Context } from "../../context.ts";
import { JOB_CHANGED } from "./run.ts";

const RETRY_MS = 1_000;
/** A step that loses the database more often than this may be what brings it down. */
const MAX_LOSSES = 2;

type Waiter = Pick<Context, "store" | "signal"> & Partial<Pick<Context, "loaders">>;

const noticeOf = ({ message }: NoRoom): Notice => ({ code: "AWAITING_ROOM", message: `The job waits. ${message}` });

/** What a job waits for. On a full disk that cannot be written down, so the store is asked. */
export async function waitingOf({ store }: Context, job: Job): Promise<Notice | null> {
  const shortage = job.finishedAt ? null : await store.shortage();
  return shortage ? noticeOf(shortage) : job.waiting;
}

async function waitForRoom({ store, signal }: Waiter, jobId: string, refusal: NoRoom): Promise<void> {
  const show = (waiting: Notice | null) =>
    updateProgress(store.db, jobId, { waiting }).then(
      () => store.publish(JOB_CHANGED, jobId),
      () => {},
    );
  await show(noticeOf(refusal));
  do await sleep(RETRY_MS, undefined, { signal });
  while (await store.shortage(refusal.bytes));
  await show(null);
}

async function waitForDatabase({ store, signal }: Waiter): Promise<void> {
  do await sleep(RETRY_MS, undefined, { signal });
  while (!(await isReachable(store.db)));
}

/** Does a step of a job, and again after waiting where it finds no room or no database. Neither is the job's fault. */
export async function patiently<Value>(waiter: Waiter, jobId: string, step: () => Promise<Value>): Promise<Value> {
  for (let losses = 0; ; waiter.loaders?.clear()) {
    try {
      return await step();
    } catch (error) {
      const refusal = noRoomIn(error);
      if (refusal) await waitForRoom(waiter, jobId, refusal);
      else if (isConnectionLost(error) && ++losses <= MAX_LOSSES) await waitForDatabase(waiter);
      else throw error;
    }
  }
}
