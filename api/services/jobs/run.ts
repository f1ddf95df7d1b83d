import pLimit from "p-limit";
import { type Job, type JobProgress, updateProgress } from "../../../db/queries/jobs.ts";
import type { HostedTasks } from "../../../domain/backtest/hosted.ts";
import type { Notice } from "../../../domain/errors.ts";
import type { Epoch, ModelSpec } from "../../../domain/forecasting/forecaster.ts";
import type { InputOf, OutputOf } from "../../../domain/forecasting/task.ts";
import { isReadyMade } from "../../../domain/neural/pretrained.ts";
import type { RunnerTasks } from "../../../gpu-runner/tasks.ts";
import type { Context } from "../../context.ts";
import { callHost, needsRunner } from "../hosts.ts";
import type { RunnerCallOptions } from "../runners/runners.ts";
import { Workers } from "./workers.ts";

export const JOB_CHANGED = "job-changed";
const REPORT_EVERY_MS = 100;
/** How many of a job's tasks are offered to the runners at once. */
const RUNNER_TASKS = 8;

/** One attempt at a job, as its kind sees it. Every call stops when the job is cancelled. */
export class JobRun extends Workers {
  readonly id: string;
  readonly #lines = { functions: pLimit(this.count), runner: pLimit(RUNNER_TASKS) };
  #progress = 0;
  #inferences = 0;
  #unsaved: JobProgress = {};
  #timer?: NodeJS.Timeout;
  #saving: Promise<unknown> = Promise.resolve();
  #closed = false;

  constructor(context: Context, job: Job) {
    super(context, job.lane);
    this.id = job.id;
  }

  /**
   * Runs a task where its model lives; a runner's tasks wait in a line of their own. `step` names the call within
   * the job, the same in every attempt. It is `share` of the job's progress, which moves as training goes on.
   */
  callHost<Name extends keyof HostedTasks>(
    spec: ModelSpec,
    name: Name,
    input: InputOf<HostedTasks[Name]>,
    step: string,
    share = 1,
  ): Promise<OutputOf<HostedTasks[Name]>> {
    const reach = this.#stepProgress(share);
    return this.#lines[needsRunner(spec) ? "runner" : "functions"](async () => {
      if (this.#closed) throw new Error("Another part of the job has failed.");
      const slot = name === "fit" && isReadyMade(spec) ? "inference" : "training";
      const options = { priority: this.priority, ...this.#training(step, reach), slot } as const;
      const output = await callHost(this.context, spec, name, input, options);
      reach(1);
      return output;
    });
  }

  /** `callHost`, for training that is no model's fit. */
  train<Name extends keyof RunnerTasks>(
    name: Name,
    input: InputOf<RunnerTasks[Name]>,
    share = 1,
  ): Promise<OutputOf<RunnerTasks[Name]>> {
    return this.context.runners.call(name, input, this.#training(name, this.#stepProgress(share)));
  }

  /** Unlike a field, a job waits for a runner. */
  protected override inference(): RunnerCallOptions {
    return { ...this.#training(`inference ${this.#inferences++}`, () => {}), slot: "inference", fleeting: true };
  }

  /** Takes how far a step has come, from 0 to 1. */
  #stepProgress(share: number): (part: number) => void {
    let reached = 0;
    return (part) => {
      this.advance(share * Math.max(part - reached, 0));
      reached = Math.max(part, reached);
    };
  }

  /** The options of a runner call whose epochs and waiting show on this job. */
  #training(step: string, onProgress: (share: number) => void): RunnerCallOptions {
    return {
      slot: "training",
      step: { jobId: this.id, name: step },
      signal: this.context.signal,
      onWaiting: (waiting: Notice | null) =>
        this.#report({ waiting, status: waiting && !this.#progress ? "QUEUED" : "RUNNING" }),
      onEpochs: (epochs: readonly Epoch[]) => {
        const last = epochs.at(-1);
        this.#report({ epochs });
        if (last) onProgress(last.epoch / last.epochs);
      },
    };
  }

  protected override advance(share: number): void {
    this.progress(this.#progress + share);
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
