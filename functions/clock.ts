import type { Breaks } from "../domain/breaks.ts";

/** Thrown through the work, to stop it. */
export class CallPaused {
  readonly state: unknown;

  constructor(state: unknown) {
    this.state = state;
  }
}

/**
 * Stops a call when another step as long as its longest would take it over its budget. Hosts tell no CPU time, so
 * this goes by the clock, which on one thread is never less.
 */
export class CallClock implements Breaks {
  readonly resumeFrom: unknown;
  readonly #deadline: number;
  readonly #now: () => number;
  #offeredAt?: number;
  #longest = 0;

  constructor(deadline: number, resumeFrom: unknown, now = () => performance.now()) {
    this.resumeFrom = resumeFrom;
    this.#deadline = deadline;
    this.#now = now;
  }

  offer(state: unknown): void {
    const [before, now] = [this.#offeredAt, this.#now()];
    this.#offeredAt = now;
    if (before === undefined) return;
    this.#longest = Math.max(this.#longest, now - before);
    if (now + this.#longest >= this.#deadline) throw new CallPaused(state);
  }

  /** Whether a step twice as long as the longest so far would be a small part of the time that is left. */
  get hasRoom(): boolean {
    return 4 * this.#longest < this.#deadline - this.#now();
  }
}
