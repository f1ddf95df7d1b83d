import pLimit from "p-limit";
import { type Job, type JobProgress, updateProgress } from "../../../db/queries/jobs.ts";
import type { HostedTasks } from "../../../domain/backtest/hosted.ts";
import type { Notice } from "../../../domain/errors.ts";
import type { Epoch, ModelSpec } from "../../../domain/forecasting/forecaster.ts";
import type { InputOf, OutputOf } from "../../../domain/forecasting/task.ts";
import type { FunctionInput, FunctionName, FunctionOutput, Priority } from "../../../functions/protocol.ts";
import type { Context } from "../../context.ts";
import { callHost } from "../hosts.ts";
import type { RunnerCallOptions } from "../runners/runners.ts";

export const JOB_CHANGED = "job-changed";
const REPORT_EVERY_MS = 100;

/** One attempt at a job, as its kind sees it. Every call stops when the job is cancelled. */
export class JobRun {
  readonly context: Context;
  readonly id: string;
  readonly #priority: Priority;
  #progress = 0;
  #unsaved: JobProgress = {};
  #timer?: NodeJS.Timeout;
  #saving: Promise<unknown> = Promise.resolve();
  #closed = false;

  constructor(context: Context, job: Job) {
    this.context = context;
    this.id = job.id;
    this.#priority = job.lane === "light" ? "interactive" : "bulk";
  }

  /** Calls a Deno function. It cannot be interrupted, so split long work into calls of a second or so. */
  call<Name extends FunctionName>(name: Name, input: FunctionInput<Name>): Promise<FunctionOutput<Name>> {
    return this.context.functions.call(name, input, { priority: this.#priority, signal: this.context.signal });
  }

  /**
   * Runs a task where its model lives. `step` names the call within the job, the same in every attempt.
   * `onProgress` is told how far training has come, from 0 to 1.
   */
  callHost<Name extends keyof HostedTasks>(
    spec: ModelSpec,
    name: Name,
    input: InputOf<HostedTasks[Name]>,
    step: string,
    onProgress?: (share: number) => void,
  ): Promise<OutputOf<HostedTasks[Name]>> {
    return callHost(this.context, spec, name, input, { priority: this.#priority, ...this.training(step, onProgress) });
  }

  /** The options of a runner call whose epochs and waiting show on this job. */
  training(step: string, onProgress?: (share: number) => void): RunnerCallOptions {
    return {
      slot: "training",
      step: { jobId: this.id, name: step },
      signal: this.context.signal,
      onWaiting: (waiting: Notice | null) =>
        this.#report({ waiting, status: waiting && !this.#progress ? "QUEUED" : "RUNNING" }),
      onEpochs: (epochs: readonly Epoch[]) => {
        const last = epochs.at(-1);
        this.#report({ epochs });
        if (last) onProgress?.(last.epoch / last.epochs);
      },
    };
  }

  /** Works on as many items at once as there are function workers, and stops at the first failure. */
  async map<Item, Output>(
    items: readonly Item[],
    work: (item: Item, index: number) => Promise<Output>,
  ): Promise<Output[]> {
    const limit = pLimit(this.context.config.workers * this.context.functions.hostCount);
    try {
      return await limit.map(items, work);
    } finally {
      limit.clearQueue();
    }
  }

  /** From 0 to 1. It never goes back, and only the job's end makes it 1. */
  progress(share: number): void {
    if (!(share > this.#progress)) return;
    this.#progress = share;
    this.#report({ progress: Math.min(share, 0.99) });
  }

  /** Stops reporting, and returns what was not yet saved. */
  async close(): Promise<JobProgress> {
    this.#closed = true;
    clearTimeout(this.#timer);
    await this.#saving;
    return this.#unsaved;
  }

  #report(change: JobProgress): void {
    if (this.#closed) return;
    Object.assign(this.#unsaved, change);
    this.#timer ??= setTimeout(() => {
      const { store, log } = this.context;
      const changes = this.#unsaved;
      this.#unsaved = {};
      this.#timer = undefined;
      this.#saving = this.#saving
        .then(() => updateProgress(store.db, this.id, changes))
        .then(() => store.publish(JOB_CHANGED, this.id))
        .catch((err: unknown) => log.warn({ err }, "Progress was not saved"));
    }, REPORT_EVERY_MS);
  }
}
