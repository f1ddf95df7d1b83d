import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import pLimit from "p-limit";
import { countLimits } from "../../../db/queries/limits.ts";
import { Queue, type QueueAttempt } from "../../../db/queue.ts";
import type { Db, Store } from "../../../db/store.ts";
import { type Caller, createContext, type Services } from "../../context.ts";
import { Consumer, JOB_QUEUED } from "../jobs/consumer.ts";
import { Deliveries } from "./deliveries.ts";
import { sweepLimits } from "./sweep.ts";

/** Data grow stale while nothing arrives, and a check that met a fault is to be made again. */
const SWEEP_EVERY_MS = 60_000;
const AGAIN_MS = 1_000;
/** After a sweep, so that a run of imports shares the next: each reads every limit's portfolio. */
const REST_MS = 250;
const MOST_ABSORBED = 1_000;

/** It has a share of the workers of its own, so that no caller's work can keep limits from being checked. */
const MONITOR: Caller = { id: "limits", scope: "write" };

/** Sees to it that limits are checked and alerts delivered. An entry in its queue says only that something changed. */
export class Monitor {
  readonly deliveries: Deliveries;
  readonly #store: Store;
  readonly #queue: Queue;
  readonly #stopping = new AbortController();
  readonly #inTurn = pLimit(1);
  #consumer?: Consumer;
  #ticking?: Promise<void>;

  private constructor(store: Store, queue: Queue, deliveries: Deliveries) {
    this.#store = store;
    this.#queue = queue;
    this.deliveries = deliveries;
  }

  static async open(store: Store): Promise<Monitor> {
    return new Monitor(store, await Queue.openForApi(store, "limit-checks"), await Deliveries.open(store));
  }

  /** Aborted when the API stops. */
  get stopping(): AbortSignal {
    return this.#stopping.signal;
  }

  /** For every change to what a limit may read. The check is enqueued in the same transaction. */
  async transaction<Value>(change: (tx: Db) => Promise<Value>): Promise<Value> {
    const [value, isQueued] = await this.#store.db.transaction(async (tx) => {
      const changed = await change(tx);
      const hasLimits = (await countLimits(tx)) > 0;
      if (hasLimits) await this.#queue.send(tx, randomUUID());
      return [changed, hasLimits] as const;
    });
    if (isQueued) this.#store.publish(JOB_QUEUED, this.#queue.name);
    return value;
  }

  start(services: Services): void {
    this.#consumer = new Consumer(services, this.#queue, 1, (...args) => this.#attempt(...args));
    this.#ticking = this.#tick(services);
    this.deliveries.start(services);
  }

  async stop(): Promise<void> {
    this.#stopping.abort();
    await Promise.all([this.#consumer?.stop(0), this.#ticking, this.deliveries.stop()]);
  }

  #sweep(services: Services, signal: AbortSignal): Promise<boolean> {
    return this.#inTurn(() => sweepLimits(createContext(services, MONITOR, signal), {}, true));
  }

  /** The entry stays until a sweep that began after it was claimed has left nothing to do. */
  async #attempt(services: Services, attempt: QueueAttempt, signal: AbortSignal): Promise<void> {
    for (; ; await sleep(AGAIN_MS, undefined, { signal })) {
      await this.#queue.absorb(MOST_ABSORBED);
      if (await this.#sweep(services, signal)) break;
    }
    await this.#queue.complete(this.#store.db, attempt);
    await sleep(REST_MS, undefined, { signal }).catch(() => {});
  }

  /** It writes nothing unless a limit is due. */
  async #tick(services: Services): Promise<void> {
    const signal = this.stopping;
    while (!signal.aborted) {
      await this.#sweep(services, signal).catch((err: unknown) => {
        if (!signal.aborted) services.log.error({ err }, "The limits could not be checked");
      });
      await sleep(SWEEP_EVERY_MS, undefined, { signal }).catch(() => {});
    }
  }
}
