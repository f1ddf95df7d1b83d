import { FairQueue, type Party } from "../domain/fair-queue.ts";
import type { Priority } from "./protocol.ts";

export interface Claim {
  readonly party: Party;
  readonly priority: Priority;
}

/** Decides which call gets the next worker, of `bulkLimit` workers and a spare. */
export class Schedule<Call extends Claim> {
  readonly #bulkLimit: number;
  readonly #waiting = { interactive: new FairQueue<Call>(), bulk: new FairQueue<Call>() };
  readonly #running = { interactive: new Set<Call>(), bulk: new Set<Call>() };

  constructor(bulkLimit: number) {
    this.#bulkLimit = bulkLimit;
  }

  add(call: Call): void {
    this.#waiting[call.priority].add(call);
  }

  /** The call that may start now, if any. It has its worker until `end`. */
  next(): Call | undefined {
    const call = this.#choose();
    if (call) this.#running[call.priority].add(call);
    return call;
  }

  end(call: Call): void {
    this.#running[call.priority].delete(call);
  }

  #choose(): Call | undefined {
    const { interactive, bulk } = this.#running;
    const free = this.#bulkLimit + 1 - interactive.size - bulk.size;
    if (free === 0) return undefined;
    // Bulk work keeps one worker however many interactive calls wait.
    const starved = bulk.size === 0 && interactive.size > 0 ? this.#waiting.bulk.take() : undefined;
    if (starved) return starved;
    if (free > 1) return this.#waiting.interactive.take() ?? this.#waiting.bulk.take();
    // A call cannot be interrupted, so the last free worker is kept for somebody who is not being served.
    const served = new Set([...interactive].map(({ party }) => party.owner));
    return this.#waiting.interactive.take(({ party }) => !served.has(party.owner));
  }
}
