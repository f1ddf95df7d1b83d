import type { Logger } from "pino";
import { toFailure } from "../domain/errors.ts";
import type { Epoch } from "../domain/forecasting/forecaster.ts";
import { type Connection, pause } from "./connection.ts";
import type { Assignment, Progress, TaskPart } from "./protocol.ts";
import type { Worker } from "./worker.ts";

/** Far more often than the lease needs, since the answer is also how a cancellation arrives. */
const HEARTBEAT_MS = 1_000;
/** Epochs that come faster than this are saved together, to spare the database. */
const SAVE_EVERY_MS = 200;
/** A backtest numbers the epochs of all its refits in one run, which has no bound. */
const MAX_EPOCHS_SHOWN = 1_000;

export interface AttemptSettings {
  readonly api: Connection;
  readonly worker: Worker;
  readonly log: Logger;
  /** Aborted when the runner is to stop. */
  readonly stopping: AbortSignal;
  /** Aborted a little later, when last words to the API are given up. */
  readonly gone: AbortSignal;
}

/** Sees one try at a task to its end. Training goes on while the API is away, and is reported when it is back. */
export async function attempt(assignment: Assignment, settings: AttemptSettings): Promise<void> {
  const { api, worker, stopping, gone } = settings;
  const { lease, name, input, resumeFrom, jobId } = assignment;
  const log = settings.log.child({ taskId: lease.id, jobId });
  const [working, holding] = [new AbortController(), new AbortController()];
  const stopWork = () => working.abort();
  const letGo = () => {
    stopWork();
    holding.abort();
  };
  let { epochs } = assignment;
  let unsaved: Progress | null = null;

  function onEpoch(epoch: Epoch, state: Uint8Array): void {
    // A task may train several times, and the list is that of the latest training.
    epochs = [...epochs.filter((earlier) => earlier.epoch < epoch.epoch), epoch].slice(-MAX_EPOCHS_SHOWN);
    unsaved = { epochs, resumeFrom: state };
  }

  async function fetchPart(part: TaskPart) {
    const outcome = await api
      .call("part", { lease, part }, working.signal)
      .catch((refusal: unknown) => ({ failure: toFailure(refusal) }));
    if (outcome === null) letGo();
    return outcome;
  }

  async function save(signal: AbortSignal): Promise<boolean | undefined> {
    const progress = unsaved;
    if (!progress) return undefined;
    const held = await api.call("progress", { lease, ...progress }, signal);
    if (held && unsaved === progress) unsaved = null;
    return held;
  }

  /** For a report that the API refuses. If it refuses the runner as a whole, the next claim meets that too. */
  async function failTask(refusal: unknown): Promise<false> {
    await api.call("complete", { lease, outcome: { failure: toFailure(refusal) }, epochs: [] }, gone).catch(() => {});
    return false;
  }

  async function repeat(milliseconds: number, { signal }: AbortController, report: typeof save): Promise<void> {
    for (await pause(milliseconds, signal); !signal.aborted; await pause(milliseconds, signal)) {
      if ((await report(signal).catch(failTask)) === false) letGo();
    }
  }

  log.info({ task: name, resumedAfterEpoch: epochs.at(-1)?.epoch }, "Task started");
  stopping.addEventListener("abort", stopWork);
  if (stopping.aborted) stopWork();
  // Apart, so that sending a large state cannot hold up a heartbeat.
  void repeat(HEARTBEAT_MS, holding, (signal) => api.call("heartbeat", { lease }, signal));
  void repeat(SAVE_EVERY_MS, working, save);
  try {
    const ending = await worker.run({ name, input, resumeFrom }, working.signal, { onEpoch, fetchPart });
    stopWork();
    if (holding.signal.aborted) {
      // If the lease lapsed only because the API was away, this try must not count as a crash.
      await api.call("release", { lease, crash: null }, gone);
      return log.info("Task dropped: it was cancelled, or given to another runner");
    }
    if ("outcome" in ending) {
      if (ending.stack) log.error({ task: name, stack: ending.stack }, "A task failed unexpectedly");
      const stored = await api.call("complete", { lease, outcome: ending.outcome, epochs }, gone).catch(failTask);
      return log.info({ stored }, "Task ended");
    }
    const crash = stopping.aborted ? null : ending.crash;
    if (crash) log.warn({ task: name, crash }, "A worker crashed");
    await save(gone).catch(failTask);
    await api.call("release", { lease, crash }, gone);
    log.info("Task handed back");
  } finally {
    stopping.removeEventListener("abort", stopWork);
    letGo();
  }
}
