import { setTimeout as sleep } from "node:timers/promises";
import { HEARTBEAT_SECONDS, type Queue, type QueueAttempt } from "../../../db/queue.ts";
import { DomainError } from "../../../domain/errors.ts";
import type { Services } from "../../context.ts";
import { patiently } from "./patience.ts";

/** Published with the name of a queue that has a new entry. */
export const JOB_QUEUED = "job-queued";
/** The reason with which an attempt's signal is aborted when its entry will be tried again, here or elsewhere. */
export const INTERRUPTED = new DomainError("INTERRUPTED", "The job was interrupted, and will resume.");

/** New entries wake a consumer at once. Polling is for retries and for lost notifications. */
const POLL_MS = 2_000;

/** It completes or releases the entry. If it throws, the entry is put back. */
type Attempt = (services: Services, attempt: QueueAttempt, signal: AbortSignal) => Promise<void>;

/** Takes the entries of a queue, some at a time, and keeps each alive while it is attempted. */
export class Consumer {
  readonly #services: Services;
  readonly #queue: Queue;
  readonly #slots: number;
  readonly #attempt: Attempt;
  readonly #running = new Map<QueueAttempt, { abort: AbortController; done: Promise<void> }>();
  readonly #stopListening: (() => void)[];
  #claiming: Promise<void> | null = null;
  #mayHaveWork = true;
  #stopping = false;

  constructor(services: Services, queue: Queue, slots: number, attempt: Attempt) {
    this.#services = services;
    this.#queue = queue;
    this.#slots = slots;
    this.#attempt = attempt;
    const poll = setInterval(() => this.#wake(), POLL_MS);
    this.#stopListening = [
      () => clearInterval(poll),
      services.store.subscribe(JOB_QUEUED, (name) => name === queue.name && this.#wake()),
    ];
    this.#wake();
  }

  get isStopping(): boolean {
    return this.#stopping;
  }

  abort(id: string): void {
    for (const [attempt, { abort }] of this.#running) if (attempt.id === id) abort.abort();
  }

  /** Takes no more entries, gives the running ones `graceMs` to end, and puts the rest back in the queue. */
  async stop(graceMs: number): Promise<void> {
    this.#stopping = true;
    await this.#claiming;
    const allDone = Promise.all([...this.#running.values()].map(({ done }) => done));
    await Promise.race([allDone, sleep(graceMs, undefined, { ref: false })]);
    for (const { abort } of this.#running.values()) abort.abort(INTERRUPTED);
    await allDone;
    for (const stop of this.#stopListening) stop();
  }

  #wake(): void {
    this.#mayHaveWork = true;
    this.#fillSlots();
  }

  #fillSlots(): void {
    const free = this.#slots - this.#running.size;
    if (this.#claiming || this.#stopping || !this.#mayHaveWork || free <= 0) return;
    this.#mayHaveWork = false;
    this.#claiming = this.#queue
      .claim(free)
      .then((attempts) => {
        if (attempts.length === free) this.#mayHaveWork = true;
        for (const attempt of attempts) this.#start(attempt);
      })
      .catch((err: unknown) => this.#services.log.warn({ err }, "The queue could not be read"))
      .finally(() => {
        this.#claiming = null;
        this.#fillSlots();
      });
  }

  #start(attempt: QueueAttempt): void {
    const log = this.#services.log.child({ queue: this.#queue.name, jobId: attempt.id });
    const abort = new AbortController();
    const beat = async () => (await this.#queue.heartbeat(attempt).catch(() => true)) || abort.abort(INTERRUPTED);
    const heartbeat = setInterval(beat, (1000 * HEARTBEAT_SECONDS) / 4);
    const done = this.#attempt({ ...this.#services, log }, attempt, abort.signal)
      .catch((err: unknown) => {
        if (!abort.signal.aborted) log.error({ err }, "The outcome of queued work could not be stored");
        return this.#handBack(attempt, abort.signal);
      })
      .finally(() => {
        clearInterval(heartbeat);
        abort.abort();
        this.#running.delete(attempt);
        this.#fillSlots();
      });
    this.#running.set(attempt, { abort, done });
  }

  /** If this fails too, the entry stays active without a heartbeat, so pg-boss will hand it out again. */
  async #handBack(attempt: QueueAttempt, signal: AbortSignal): Promise<void> {
    const { store, log } = this.#services;
    await patiently({ store, signal }, attempt.id, () => this.#queue.release(attempt)).catch((err: unknown) =>
      log.warn({ err, jobId: attempt.id }, "A job could not be put back in the queue"),
    );
  }
}
