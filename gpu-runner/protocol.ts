import type { Failure } from "../domain/errors.ts";
import type { Epoch } from "../domain/forecasting/forecaster.ts";
import type { CheckpointInfo } from "../domain/neural/checkpoint.ts";
import type { EngineDescription, Slot } from "../domain/neural/runner.ts";

// A runner calls `POST /runner/NAME` with its secret as a bearer token. Both bodies are CBOR. Inputs, outputs and
// training state stay encoded on the way, so that only the two ends pay for reading them.

export interface Announcement {
  readonly id: string;
  readonly name: string;
  /** The `ENGINE_VERSION` of its code. */
  readonly version: string;
  /** Null until the engine has loaded. */
  readonly engine: EngineDescription | null;
  readonly checkpoints: readonly CheckpointInfo[];
}

/** A runner's right to one try at a task. */
export interface Lease {
  readonly id: string;
  readonly retryCount: number;
}

export interface Work {
  readonly name: string;
  readonly input: Uint8Array;
  /** The training state that an interrupted try left. */
  readonly resumeFrom: Uint8Array | null;
}

export interface Assignment extends Work {
  readonly lease: Lease;
  readonly jobId: string | null;
  /** The epochs that led to `resumeFrom`. */
  readonly epochs: readonly Epoch[];
}

export interface Progress {
  readonly epochs: readonly Epoch[];
  readonly resumeFrom: Uint8Array;
}

export type TaskOutcome = { readonly output: Uint8Array } | { readonly failure: Failure };

/** Input that a task asks for as it goes: a series of its panel by its place, or a checkpoint that it names. */
export type TaskPart = { readonly member: number } | { readonly checkpoint: string };

/** A call that answers with a boolean says whether the lease still held. If not, the call changed nothing. */
export interface RunnerProtocol {
  /** Repeated while the runner lives. */
  announce(runner: Announcement): null;
  leave(message: { readonly runnerId: string }): null;
  /** Held until there is a task, or answered with null after a while. */
  claim(message: { readonly runnerId: string; readonly slot: Slot }): Assignment | null;
  heartbeat(message: { readonly lease: Lease }): boolean;
  /** Null if the lease no longer holds. A failure is the task's, as when the data were deleted. */
  part(message: { readonly lease: Lease; readonly part: TaskPart }): TaskOutcome | null;
  progress(message: { readonly lease: Lease } & Progress): boolean;
  complete(message: {
    readonly lease: Lease;
    readonly outcome: TaskOutcome;
    readonly epochs: readonly Epoch[];
  }): boolean;
  /** Gives a task back. `crash` says how its worker died, and is null when the task is not to blame. */
  release(message: { readonly lease: Lease; readonly crash: string | null }): boolean;
}

export type CallName = keyof RunnerProtocol;
export type MessageOf<Name extends CallName> = Parameters<RunnerProtocol[Name]>[0];
export type AnswerOf<Name extends CallName> = ReturnType<RunnerProtocol[Name]>;

/** What a worker process tells its runner. `stack` is for the log, and is there only for a bug. */
export type WorkerMessage =
  | { readonly epoch: Epoch; readonly resumeFrom: Uint8Array }
  | { readonly wanted: TaskPart; readonly number: number }
  | { readonly outcome: TaskOutcome; readonly stack?: string };

/** What a runner tells its worker: work to do, or the part that was wanted under this number. */
export type RunnerMessage = Work | { readonly part: TaskOutcome; readonly number: number };
