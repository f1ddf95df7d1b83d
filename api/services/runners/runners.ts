import type { Logger } from "pino";
import type { Store } from "../../../db/store.ts";
import { DomainError, type Notice } from "../../../domain/errors.ts";
import type { Epoch } from "../../../domain/forecasting/forecaster.ts";
import type { HostedTasks, InputOf, OutputOf } from "../../../domain/forecasting/hosted.ts";

export interface RunnerCallOptions {
  /** Inference has a slot of its own on each runner, and never waits behind training. */
  readonly slot: "training" | "inference";
  /** Names a step of a job, so that a later attempt at the job finds the same task again. */
  readonly step?: { readonly jobId: string; readonly name: string };
  readonly signal: AbortSignal;
  /** Given all the task's epochs so far. */
  readonly onEpochs?: (epochs: readonly Epoch[]) => void;
  /** Given why the task is not running, or null once it is. */
  readonly onWaiting?: (notice: Notice | null) => void;
}

/** Hands tasks to the gpu-runners. */
export class Runners {
  static async open(_store: Store, _log: Logger): Promise<Runners> {
    return new Runners();
  }

  async call<Name extends keyof HostedTasks>(
    _name: Name,
    _input: InputOf<HostedTasks[Name]>,
    _options: RunnerCallOptions,
  ): Promise<OutputOf<HostedTasks[Name]>> {
    throw new DomainError("NO_RUNNER", "No gpu-runner is connected.", "UNAVAILABLE");
  }

  async close(): Promise<void> {}
}
