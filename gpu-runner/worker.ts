import { type ChildProcess, fork } from "node:child_process";
import { createRequire } from "node:module";
import type { Logger } from "pino";
import type { Epoch } from "../domain/forecasting/forecaster.ts";
import type { RunnerMessage, TaskOutcome, TaskPart, Work, WorkerMessage } from "./protocol.ts";

export type Ending = { readonly outcome: TaskOutcome; readonly stack?: string } | { readonly crash: string };

/** What a task may tell or ask while it runs. */
export interface TaskListener {
  onEpoch(epoch: Epoch, resumeFrom: Uint8Array): void;
  /** Gives nothing once the task is being stopped. */
  fetchPart(part: TaskPart): Promise<TaskOutcome | null | undefined>;
}

/**
 * A child process that runs tasks. Unlike a thread, it can be stopped in the middle of a native call, gives all
 * its memory back, and takes nothing else down when it crashes. It starts with the first task, and ends when idle.
 */
export class Worker {
  readonly #checkpointDir: string;
  readonly #idleMs: number;
  readonly #log: Logger;
  #child: ChildProcess | null = null;
  #idle?: NodeJS.Timeout;

  constructor(checkpointDir: string, idleMs: number, log: Logger) {
    this.#checkpointDir = checkpointDir;
    this.#idleMs = idleMs;
    this.#log = log;
  }

  /** Aborting `signal` kills the process, so the work ends as a crash. */
  run(work: Work, signal: AbortSignal, listener?: TaskListener): Promise<Ending> {
    if (signal.aborted) return Promise.resolve({ crash: "stopped" });
    clearTimeout(this.#idle);
    this.#child ??= this.#start();
    const child = this.#child;
    return new Promise((resolve) => {
      const stop = () => this.stop();
      const end = (ending: Ending) => {
        child.off("message", onMessage).off("exit", onExit).off("error", onError);
        signal.removeEventListener("abort", stop);
        this.#idle = setTimeout(stop, this.#idleMs).unref();
        resolve(ending);
      };
      const onMessage = async (message: WorkerMessage) => {
        if ("epoch" in message) return listener?.onEpoch(message.epoch, message.resumeFrom);
        if ("outcome" in message) return end(message);
        const part = await listener?.fetchPart(message.wanted);
        // A worker that has died meanwhile is reported by its exit.
        if (part) child.send({ part, number: message.number } satisfies RunnerMessage, () => {});
      };
      const onExit = (code: number | null, name: string | null) => end({ crash: name ?? `exit code ${code}` });
      const onError = (error: NodeJS.ErrnoException) => {
        stop();
        end({ crash: error.code ?? "no process" });
      };
      child.on("message", onMessage).on("exit", onExit).on("error", onError);
      signal.addEventListener("abort", stop);
      child.send(work);
    });
  }

  stop(): void {
    this.#child?.kill("SIGKILL");
    this.#child = null;
  }

  #start(): ChildProcess {
    const script = createRequire(import.meta.url).resolve("#package/dist/gpu-runner/task.worker.js");
    const child = fork(script, [this.#checkpointDir], {
      serialization: "advanced",
      stdio: ["ignore", "ignore", "inherit", "ipc"],
      execArgv: [],
      env: { ...process.env, ORT_DISABLE_TELEMETRY: "1", VOLGRAPH_RUNNER_SECRET: undefined },
    });
    this.#log.info({ workerPid: child.pid }, "Worker started");
    const forget = () => {
      if (this.#child === child) this.#child = null;
    };
    return child.on("exit", forget).on("error", forget);
  }
}
