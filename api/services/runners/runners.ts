import { createHash } from "node:crypto";
import { setMaxListeners } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import type { Logger } from "pino";
import * as queries from "../../../db/queries/runners.ts";
import type { Store } from "../../../db/store.ts";
import { decode, encode } from "../../../domain/codec.ts";
import { DomainError, type Notice } from "../../../domain/errors.ts";
import type { Epoch } from "../../../domain/forecasting/forecaster.ts";
import type { InputOf, OutputOf } from "../../../domain/forecasting/task.ts";
import { type CheckpointInfo, missingCheckpoint } from "../../../domain/neural/checkpoint.ts";
import type { Slot } from "../../../domain/neural/runner.ts";
import { ENGINE_VERSION } from "../../../domain/version.ts";
import type { Announcement } from "../../../gpu-runner/protocol.ts";
import type { RunnerTasks } from "../../../gpu-runner/tasks.ts";
import { Alarm } from "./alarm.ts";
import { canRun, type Posting, queueNameOf, TASK_CHANGED, TaskBoard } from "./board.ts";
import { checkpointsNamedIn, checkSpecsIn } from "./checkpoints.ts";

export interface RunnerCallOptions {
  /** Inference has a slot of its own on each runner, and never waits behind training. */
  readonly slot: Slot;
  /** Names a step of a job, so that a later attempt at the job finds the same task again. */
  readonly step?: { readonly jobId: string; readonly name: string };
  /** For a step that is quick, and one of many: its outcome is not kept for a later attempt. */
  readonly fleeting?: boolean;
  readonly signal: AbortSignal;
  /** Given all the task's epochs so far. */
  readonly onEpochs?: (epochs: readonly Epoch[]) => void;
  /** Given why the task is not running, or null once it is. */
  readonly onWaiting?: (notice: Notice | null) => void;
}

export type Runner = Omit<queries.RunnerRow, "checkpoints"> & { readonly checkpoints: readonly CheckpointInfo[] };

const POLL_MS = 1_000;
const SWEEP_MS = 10_000;
/** A runner announces itself more often than this, so one that is coming back has shown by then. */
const PATIENCE_MS = 3_000;
/** The time that a runner started with the API has to connect. */
const STARTING_MS = 10_000;
const FORGET_RUNNER_SECONDS = 600;

const HOW_TO_START = "Start one with `volgraph runner --api URL`.";
const BUSY: Notice = { code: "RUNNERS_BUSY", message: "Waiting for a gpu-runner to finish other work." };

/** Hands tasks to the gpu-runners. */
export class Runners {
  /** The runners' side. */
  readonly board: TaskBoard;
  readonly #store: Store;
  readonly #log: Logger;
  readonly #closing = new AbortController();
  readonly #openedAt = Date.now();
  readonly #sweeping: Promise<void>;

  private constructor(store: Store, log: Logger) {
    this.#store = store;
    this.#log = log;
    setMaxListeners(0, this.#closing.signal);
    this.board = new TaskBoard(store, this.#closing.signal);
    this.#sweeping = this.#keepSweeping();
  }

  static async open(store: Store, log: Logger): Promise<Runners> {
    // With this API as the only one, no runner is connected yet, whatever an earlier process left.
    if (store.embedded) await queries.deleteSilentRunners(store.db, 0);
    return new Runners(store, log);
  }

  /** A step of a job waits for a runner as long as it takes. Any other call fails soon when there is none. */
  async call<Name extends keyof RunnerTasks>(
    name: Name,
    input: InputOf<RunnerTasks[Name]>,
    options: RunnerCallOptions,
  ): Promise<OutputOf<RunnerTasks[Name]>> {
    const { slot, step, signal } = options;
    signal.throwIfAborted();
    // All the steps of a job listen to its one signal.
    if (step) setMaxListeners(0, signal);
    const bytes = encode(input);
    const posting: Posting = {
      name,
      slot,
      input: bytes,
      checkpoints: checkpointsNamedIn(input),
      jobId: step?.jobId ?? null,
      step: step
        ? createHash("sha256").update(`${step.jobId} ${step.name} ${name} `).update(bytes).digest("hex")
        : null,
    };
    const id = await this.board.post(posting);
    try {
      return decode(await this.#follow(id, posting, options));
    } finally {
      // A step's task outlives an interrupted attempt, and its outcome is kept until the job ends.
      const cancelled = signal.aborted && (signal.reason as Partial<DomainError> | null)?.reason !== "INTERRUPTED";
      if (!step || cancelled || options.fleeting)
        await this.board.remove({ id, queue: queueNameOf(posting) }).catch(this.#warn);
    }
  }

  /** Those that are connected, and those that fell silent lately. */
  known(page?: { after?: string; limit: number }): Promise<Runner[]> {
    return queries.knownRunners(this.#store.db, page) as Promise<Runner[]>;
  }

  async connected(): Promise<Runner[]> {
    return (await this.known()).filter(({ connected }) => connected);
  }

  /** Refuses a request that names a checkpoint which no runner has. With no runner connected, nothing is known. */
  async checkCheckpoints(request: unknown): Promise<void> {
    const needed = checkpointsNamedIn(request);
    // One that was installed a moment ago shows with its runner's next announcement.
    for (const end = Date.now() + PATIENCE_MS; needed.length > 0; await sleep(POLL_MS / 4)) {
      const runners = await this.known();
      const missing = missingAmong(runners, needed);
      if (!missing)
        return checkSpecsIn(
          request,
          runners.flatMap(({ checkpoints }) => checkpoints),
        );
      if (Date.now() > end) throw missing;
    }
  }

  async announce({ version, ...runner }: Announcement): Promise<null> {
    if (version !== ENGINE_VERSION) {
      const message = `The runner computes as version ${version} and the API as ${ENGINE_VERSION}. Use one release.`;
      throw new DomainError("RUNNER_VERSION", message);
    }
    await queries.saveRunner(this.#store.db, runner);
    return null;
  }

  async close(): Promise<void> {
    this.#closing.abort(new DomainError("API_STOPPING", "The API is stopping. Try again shortly."));
    await this.#sweeping;
  }

  async #follow(id: string, posting: Posting, { signal, onEpochs, onWaiting }: RunnerCallOptions): Promise<Uint8Array> {
    const { db } = this.#store;
    const alarm = new Alarm(this.#store, TASK_CHANGED, id, [signal, this.#closing.signal]);
    const showEpochs = onChange<readonly Epoch[]>([], onEpochs);
    const showWaiting = onChange<Notice | null>(null, onWaiting);
    const postedAt = Date.now();
    // Looks are counted as well as timed: after a stall of this API, every runner seems to have fallen silent.
    let vain = { looks: 0, since: postedAt };
    try {
      for (; ; await alarm.sleep(POLL_MS)) {
        signal.throwIfAborted();
        this.#closing.signal.throwIfAborted();
        // For a job, a database that is briefly away only delays the next look.
        const look = await Promise.all([queries.taskState(db, id), this.known()]).catch((error: unknown) => {
          if (!posting.step) throw error;
        });
        if (!look) continue;
        const [task, runners] = look;
        if (!task) throw new DomainError("TASK_CANCELLED", "The work was cancelled.");
        showEpochs(task.epochs);
        if (task.failure) throw DomainError.from(task.failure);
        if (task.output) {
          showWaiting(null);
          return task.output;
        }
        const now = Date.now();
        if (runners.some((runner) => runner.connected && canRun(runner, posting.checkpoints))) {
          vain = { looks: 0, since: now };
          showWaiting(task.running || now - postedAt < POLL_MS ? null : BUSY);
          continue;
        }
        const wanted = posting.checkpoints.length > 0 ? ` that has ${posting.checkpoints.join(" and ")}` : "";
        const absence = `No gpu-runner${wanted} is connected.`;
        showWaiting({ code: "NO_RUNNER", message: `${absence} The job waits for one. ${HOW_TO_START}` });
        if (++vain.looks <= PATIENCE_MS / POLL_MS) continue;
        if (now - vain.since < PATIENCE_MS || now - this.#openedAt < STARTING_MS) continue;
        // Training that has begun had its checkpoints, so it waits for their runner to come back.
        const missing = task.epochs.length === 0 && missingAmong(runners, posting.checkpoints);
        if (missing) throw missing;
        if (!posting.step) throw new DomainError("NO_RUNNER", `${absence} ${HOW_TO_START}`);
      }
    } finally {
      alarm.close();
    }
  }

  async #keepSweeping(): Promise<void> {
    const { signal } = this.#closing;
    while (await sleep(SWEEP_MS, true, { signal }).catch(() => false)) await this.#sweep().catch(this.#warn);
  }

  async #sweep(): Promise<void> {
    const { db, embedded } = this.#store;
    for (const task of await queries.unwantedTasks(db)) await this.board.remove(task);
    await queries.deleteSilentRunners(db, FORGET_RUNNER_SECONDS);
    if (!embedded || !this.board.changed) return;
    this.board.changed = false;
    await queries.vacuumTasks(db);
  }

  readonly #warn = (err: unknown) => this.#log.warn({ err }, "Runner tasks could not be cleaned up");
}

function missingAmong(runners: readonly Runner[], needed: readonly string[]): DomainError | null {
  if (!runners.some(({ connected }) => connected)) return null;
  const installed = new Set(runners.flatMap(({ checkpoints }) => checkpoints.map(({ name }) => name)));
  const missing = needed.find((name) => !installed.has(name));
  return missing === undefined ? null : missingCheckpoint(missing, [...installed].sort());
}

/** Passes on only the values that differ from the one before. */
function onChange<Value>(initial: Value, listener?: (value: Value) => void): (value: Value) => void {
  let last = JSON.stringify(initial);
  return (value) => {
    const text = JSON.stringify(value);
    if (text !== last) listener?.(value);
    last = text;
  };
}
