import { createHash, randomUUID } from "node:crypto";
import * as queries from "../../../db/queries/runners.ts";
import { Queue } from "../../../db/queue.ts";
import type { Store } from "../../../db/store.ts";
import { SLOTS, type Slot } from "../../../domain/neural/runner.ts";
import type { Assignment, Lease, MessageOf } from "../../../gpu-runner/protocol.ts";
import { Alarm } from "./alarm.ts";

/** Its message is the task's id. */
export const TASK_CHANGED = "task-changed";
/** Its message is the slot. */
const TASK_QUEUED = "task-queued";

const MAX_TRIES = 4;
const HOLD_CLAIM_MS = 20_000;
/** New tasks wake a claim at once. Polling is for lapsed leases and for lost notifications. */
const POLL_MS = 1_000;

export type Posting = Pick<queries.TaskRow, "jobId" | "step" | "slot" | "checkpoints" | "name" | "input">;

export function canRun(runner: queries.RunnerRow, checkpoints: readonly string[]): boolean {
  return checkpoints.every((needed) => runner.checkpoints.some(({ name }) => name === needed));
}

/** A slot has a queue for each set of checkpoints, so that a runner never claims what it cannot run. */
export function queueNameOf({ slot, checkpoints }: Pick<Posting, "slot" | "checkpoints">): string {
  if (checkpoints.length === 0) return `runner-${slot}`;
  return `runner-${slot}-${createHash("sha256").update(checkpoints.join("\n")).digest("hex").slice(0, 16)}`;
}

/** Where tasks are posted, claimed and settled. All of it is in the database, so any API can take any call. */
export class TaskBoard {
  readonly #store: Store;
  readonly #closing: AbortSignal;
  readonly #queues = new Map<string, Queue>();
  /** Whether rows were changed since this was last set to false. */
  changed = true;

  constructor(store: Store, closing: AbortSignal) {
    this.#store = store;
    this.#closing = closing;
  }

  /** Returns the id of the new task, or of the one that its step already has. */
  async post(posting: Posting): Promise<string> {
    const { db } = this.#store;
    const queue = await this.#queue(queueNameOf(posting));
    const id = randomUUID();
    const posted = await db.transaction(async (tx) => {
      if (!(await queries.insertTask(tx, { ...posting, id, queue: queue.name }))) {
        return queries.taskIdOfStep(tx, posting.step ?? "");
      }
      await queue.send(tx, id);
      return id;
    });
    this.#store.publish(TASK_QUEUED, posting.slot);
    return posted ?? this.post(posting);
  }

  /** A runner that is working on the task learns of it with its next heartbeat. */
  async remove(task: { readonly id: string; readonly queue: string }): Promise<void> {
    const queue = await this.#queue(task.queue);
    await this.#store.db.transaction(async (tx) => {
      await queue.cancel(tx, task.id);
      await queries.deleteTask(tx, task.id);
    });
    this.#announceChange(task.id);
  }

  async claim({ runnerId, slot }: MessageOf<"claim">, signal: AbortSignal): Promise<Assignment | null> {
    // A slot asks only when it is free. What it still holds was lost with an earlier process, or on the way.
    await this.#releaseHeld(runnerId, [slot], "the runner was restarted");
    const alarm = new Alarm(this.#store, TASK_QUEUED, slot, [signal, this.#closing]);
    try {
      for (const end = Date.now() + HOLD_CLAIM_MS; Date.now() < end && !signal.aborted; await alarm.sleep(POLL_MS)) {
        this.#closing.throwIfAborted();
        const assignment = await this.#assign(runnerId, slot);
        if (assignment && !signal.aborted) return assignment;
        if (assignment) await this.release({ lease: assignment.lease, crash: null });
      }
      return null;
    } finally {
      alarm.close();
    }
  }

  async heartbeat({ lease }: MessageOf<"heartbeat">): Promise<boolean> {
    return (await (await this.#queueOfLease(lease))?.heartbeat(lease)) ?? false;
  }

  async progress({ lease, epochs, resumeFrom }: MessageOf<"progress">): Promise<boolean> {
    if (!(await this.heartbeat({ lease }))) return false;
    const saved = await queries.saveProgress(this.#store.db, lease, { epochs, resumeFrom });
    this.#announceChange(lease.id);
    return saved;
  }

  async complete({ lease, outcome, epochs }: MessageOf<"complete">): Promise<boolean> {
    const queue = await this.#queueOfLease(lease);
    if (!queue) return false;
    const completed = await this.#store.db.transaction(async (tx) => {
      if (!(await queue.complete(tx, lease))) return false;
      await queries.finishTask(tx, lease, { ...outcome, epochs });
      return true;
    });
    this.#announceChange(lease.id);
    return completed;
  }

  async release({ lease, crash }: MessageOf<"release">): Promise<boolean> {
    const queue = await this.#queueOfLease(lease);
    if (!queue) return false;
    await queries.endTry(this.#store.db, lease, crash);
    await queue.release(lease);
    this.#announceChange(lease.id);
    for (const slot of SLOTS) this.#store.publish(TASK_QUEUED, slot);
    return true;
  }

  /** For a runner that has stopped. It may hold a task whose assignment never reached it. */
  async leave({ runnerId }: MessageOf<"leave">): Promise<null> {
    await queries.deleteRunner(this.#store.db, runnerId);
    await this.#releaseHeld(runnerId, SLOTS, null);
    return null;
  }

  async #releaseHeld(runnerId: string, slots: readonly Slot[], crash: string | null): Promise<void> {
    for (const { id, retryCount, slot } of await queries.tasksHeldBy(this.#store.db, [runnerId])) {
      if (retryCount !== null && slots.includes(slot)) await this.release({ lease: { id, retryCount }, crash });
    }
  }

  async #assign(runnerId: string, slot: Slot): Promise<Assignment | null> {
    const { db } = this.#store;
    const busy = await queries.busyQueues(db, slot);
    const runner = busy.length > 0 && (await queries.knownRunners(db)).find(({ id }) => id === runnerId);
    if (!runner) return null;
    for (const { queue: queueName } of busy.filter(({ checkpoints }) => canRun(runner, checkpoints))) {
      const queue = await this.#queue(queueName);
      for (let [lease] = await queue.claim(1); lease; [lease] = await queue.claim(1)) {
        const task = await queries.startTry(db, lease, runnerId);
        if (!task) await queue.complete(db, lease);
        else if (task.tries > MAX_TRIES) await this.#giveUp(lease, task);
        else {
          this.#announceChange(task.id);
          const { name, input, resumeFrom, epochs, jobId } = task;
          return { lease, name, input, resumeFrom, epochs, jobId };
        }
      }
    }
    return null;
  }

  async #giveUp(lease: Lease, { crash, epochs }: queries.TaskRow): Promise<void> {
    const message =
      `A gpu-runner started this work ${MAX_TRIES} times, and each time it crashed or was killed` +
      `${crash ? ` (last: ${crash})` : ""}. It may have run out of memory: try a smaller model or batch.`;
    const failure = { code: "INTERNAL", reason: "RUNNER_CRASHED", message } as const;
    await this.complete({ lease, outcome: { failure }, epochs });
  }

  #announceChange(id: string): void {
    this.changed = true;
    this.#store.publish(TASK_CHANGED, id);
  }

  async #queueOfLease(lease: Lease): Promise<Queue | undefined> {
    const name = await queries.queueOfTry(this.#store.db, lease);
    return name === undefined ? undefined : this.#queue(name);
  }

  async #queue(name: string): Promise<Queue> {
    const queue = this.#queues.get(name) ?? (await Queue.open(this.#store, name));
    this.#queues.set(name, queue);
    return queue;
  }
}
