import { DomainError } from "../../domain/errors.ts";
import { LOCAL_CALLER } from "../context.ts";

/** A token bucket for each key, or one for all where there are no keys, which holds a minute's allowance. Each API counts for itself. */
export class RateLimiter {
  readonly #perMinute: number;
  readonly #buckets = new Map<string, { tokens: number; at: number }>();

  constructor(perMinute: number) {
    this.#perMinute = perMinute;
  }

  /** Seconds until an empty bucket holds a request again. */
  get retryAfter(): number {
    return Math.ceil(60 / this.#perMinute);
  }

  admit(id: string): void {
    const limit = this.#perMinute;
    const now = performance.now();
    const bucket = this.#buckets.get(id);
    const tokens = bucket ? Math.min(limit, bucket.tokens + ((now - bucket.at) * limit) / 60_000) : limit;
    if (tokens < 1) {
      const who = id === LOCAL_CALLER.id ? "This server, which has no keys, is" : "This key is";
      const message = `${who} over its limit of ${limit} requests a minute. Try again in ${this.retryAfter} s.`;
      throw new DomainError("RATE_LIMITED", message);
    }
    this.#buckets.set(id, { tokens: tokens - 1, at: now });
  }
}
