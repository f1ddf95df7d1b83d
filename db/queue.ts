import { sql } from "drizzle-orm";
import { fromDrizzle, type PgBoss } from "pg-boss";
import type { Db, Store } from "./store.ts";

/** One try at an entry. Settling names the try, so a worker that was given up for dead cannot settle a later one. */
export interface QueueAttempt {
  readonly id: string;
  readonly retryCount: number;
}

/** An attempt that is silent for this long goes back in the queue. It is the shortest that pg-boss allows. */
export const HEARTBEAT_SECONDS = 10;

/** A sole API takes back its work when it starts. It should not take it from itself when it is merely slow. */
const SOLE_HEARTBEAT_SECONDS = 600;

const bare = ({ id, retryCount }: QueueAttempt): QueueAttempt => ({ id, retryCount });

/** A pg-boss queue of ids. The work itself is described in a table, which also counts and limits the tries. */
export class Queue {
  readonly name: string;
  readonly #boss: PgBoss;

  private constructor(boss: PgBoss, name: string) {
    this.#boss = boss;
    this.name = name;
  }

  static async open({ boss }: Store, name: string, heartbeatSeconds = HEARTBEAT_SECONDS): Promise<Queue> {
    await boss.createQueue(name, {
      heartbeatSeconds,
      retryLimit: 1_000_000,
      expireInSeconds: 86_399,
      retentionSeconds: 10 * 365 * 86_400,
      deleteAfterSeconds: 3_600,
    });
    // pg-boss looks a queue up on first use through its own handle, which on PGlite hangs inside a transaction.
    await boss.touch(name, "00000000-0000-0000-0000-000000000000");
    return new Queue(boss, name);
  }

  /** For work that the APIs do themselves. */
  static async openForApi(store: Store, name: string): Promise<Queue> {
    const queue = await Queue.open(store, name, store.embedded ? SOLE_HEARTBEAT_SECONDS : undefined);
    if (store.embedded) await queue.releaseAll(store.db);
    return queue;
  }

  /** Enqueues in the transaction that records the work, so that neither exists without the other. */
  async send(tx: Db, id: string, startAfter?: Date): Promise<void> {
    await this.#boss.send(this.name, null, { id, startAfter, db: fromDrizzle(tx, sql) });
  }

  async claim(count: number): Promise<QueueAttempt[]> {
    return (await this.#boss.fetch(this.name, { batchSize: count })).map(bare);
  }

  /** False when the attempt is no longer the current one, or its entry was cancelled. */
  async heartbeat(attempt: QueueAttempt): Promise<boolean> {
    return (await this.#boss.touch(this.name, bare(attempt))).affected > 0;
  }

  /** False when the attempt is no longer the current one: its outcome must then be dropped. */
  async complete(tx: Db, attempt: QueueAttempt): Promise<boolean> {
    return (await this.#boss.complete(this.name, bare(attempt), null, { db: fromDrizzle(tx, sql) })).affected > 0;
  }

  /** Ends entries that wait, where one attempt does the work of them all. */
  async absorb(count: number): Promise<void> {
    const attempts = await this.claim(count);
    if (attempts.length > 0) await this.#boss.complete(this.name, attempts);
  }

  /** Puts the entry back for another try. */
  async release(attempt: QueueAttempt): Promise<void> {
    await this.#boss.fail(this.name, bare(attempt));
  }

  async cancel(tx: Db, id: string): Promise<void> {
    await this.#boss.cancel(this.name, id, { db: fromDrizzle(tx, sql) });
  }

  /** Puts back every running entry without waiting for its heartbeat to lapse. Only for a sole worker's start. */
  async releaseAll(db: Db): Promise<void> {
    const active = await db
      .select({ id: sql<string>`id`, retryCount: sql<number>`retry_count` })
      .from(sql`pgboss.job`)
      .where(sql`name = ${this.name} and state = 'active'`);
    for (const attempt of active) await this.release(attempt);
  }
}
