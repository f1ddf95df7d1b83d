import { LRUCache } from "lru-cache";
import { encode } from "../../domain/codec.ts";

const MAX_BYTES = 64 * 2 ** 20;
/** The fits of 2,000 shares of twenty years. */
export const FACTOR_BYTES = 384 * 2 ** 20;

/** Recently used values that never change: blocks of data, results, and what is computed from them. */
export class Cache {
  readonly #entries: LRUCache<string, object>;

  constructor(maxBytes = MAX_BYTES) {
    this.#entries = new LRUCache({ maxSize: maxBytes });
  }

  get<Value extends object>(key: string): Value | undefined {
    return this.#entries.get(key) as Value | undefined;
  }

  set(key: string, value: object, bytes = encode(value).length): void {
    this.#entries.set(key, value, { size: bytes + key.length + 1_000 });
  }

  /** `key` must name all that the value depends on. */
  async remember<Value extends object>(key: readonly unknown[], compute: () => Promise<Value>): Promise<Value> {
    const text = JSON.stringify(key);
    const known = this.get<Value>(text);
    if (known) return known;
    const value = await compute();
    this.set(text, value);
    return value;
  }

  clear(): void {
    this.#entries.clear();
  }
}
