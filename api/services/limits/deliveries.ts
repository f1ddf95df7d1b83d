import { randomUUID } from "node:crypto";
import { alertOfEntry, listAlerts, type NewAlert, updateAlert, updateDelivery } from "../../../db/queries/alerts.ts";
import { Queue, type QueueAttempt } from "../../../db/queue.ts";
import type { Db, Store } from "../../../db/store.ts";
import type { Services } from "../../context.ts";
import { Consumer, JOB_QUEUED } from "../jobs/consumer.ts";
import { post, type Rebuff } from "./webhook.ts";

/** The waits after the first failures. Then it is an hour each time, since a late alert is worth little. */
const FIRST_WAITS_SECONDS = [5, 15, 60, 300, 900];
const HOUR_SECONDS = 3_600;
/** Three days, which outlasts a weekend. */
const MAX_ATTEMPTS = 80;
const AT_ONCE = 4;
/** A try that is under way has so long to end when the API stops. */
const GRACE_MS = 1_000;

function nextTry(attempts: number, { isFinal, retryAfterSeconds = 0 }: Rebuff): Date | null {
  if (isFinal || attempts >= MAX_ATTEMPTS) return null;
  const usual = (FIRST_WAITS_SECONDS[attempts - 1] ?? HOUR_SECONDS) * (1 + 0.1 * Math.random());
  return new Date(Date.now() + 1000 * Math.max(usual, Math.min(retryAfterSeconds, HOUR_SECONDS)));
}

/** Sends alerts to the webhook, at least once each. Every try is an entry in the queue, which the alert names. */
export class Deliveries {
  readonly #store: Store;
  readonly #queue: Queue;
  #consumer?: Consumer;

  private constructor(store: Store, queue: Queue) {
    this.#store = store;
    this.#queue = queue;
  }

  static async open(store: Store): Promise<Deliveries> {
    return new Deliveries(store, await Queue.openForApi(store, "alert-deliveries"));
  }

  /** Starts an alert's delivery afresh. Call `wake` once `tx` has ended. */
  async enqueue(tx: Db, id: string): Promise<void> {
    await updateAlert(tx, id, { ...(await this.#schedule(tx)), deliveryAttempts: 0, deliveryError: null });
  }

  /** For a store that was just restored, whose queue is empty. */
  async enqueuePending(tx: Db): Promise<void> {
    for (const { id } of (await listAlerts(tx, { delivery: "PENDING" })).toReversed()) await this.enqueue(tx, id);
  }

  wake(): void {
    this.#store.publish(JOB_QUEUED, this.#queue.name);
  }

  start(services: Services): void {
    if (!services.config.webhook) return;
    this.#consumer = new Consumer(services, this.#queue, AT_ONCE, (...args) => this.#attempt(...args));
  }

  async stop(): Promise<void> {
    await this.#consumer?.stop(GRACE_MS);
  }

  async #schedule(tx: Db, due?: Date): Promise<Partial<NewAlert>> {
    const deliveryEntry = randomUUID();
    await this.#queue.send(tx, deliveryEntry, due);
    return { delivery: "PENDING", deliveryEntry, deliveryDueAt: due ?? new Date() };
  }

  async #attempt({ store, config, log }: Services, attempt: QueueAttempt, signal: AbortSignal): Promise<void> {
    const alert = await alertOfEntry(store.db, attempt.id);
    if (!alert || !config.webhook) return void (await this.#queue.complete(store.db, attempt));
    const rebuff = await post(config.webhook, alert, signal);
    if (rebuff) signal.throwIfAborted();
    const attempts = alert.deliveryAttempts + 1;
    const due = rebuff && nextTry(attempts, rebuff);
    await store.db.transaction(async (tx) => {
      if (!(await this.#queue.complete(tx, attempt))) return;
      const last = { delivery: rebuff ? "FAILED" : "DELIVERED", deliveryEntry: null, deliveryDueAt: null } as const;
      const next = due ? await this.#schedule(tx, due) : last;
      await updateDelivery(tx, attempt.id, {
        ...next,
        deliveryAttempts: attempts,
        deliveryError: rebuff?.error ?? null,
      });
    });
    if (!rebuff) return;
    const details = { alertId: alert.id, attempts, cause: rebuff.error };
    if (due) log.warn(details, "The webhook did not take an alert, which will be sent again");
    else log.error(details, "The webhook did not take an alert, and it was given up");
  }
}
