import { DomainError } from "../../domain/errors.ts";

/** A token bucket for each key, which holds a minute's allowance. Each API counts for itself. */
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
      const message = `This key is over its limit of ${limit} requests a minute. Try again in ${this.retryAfter} s.`;
      throw new DomainError("RATE_LIMITED", message);
    }
    this.#buckets.set(id, { tokens: tokens - 1, at: now });
  }
}
