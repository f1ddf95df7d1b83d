import type { Context } from "../context.ts";

/**
 * Shares one computation among the fields of a request that ask for it, and keeps its outcome for later requests.
 * `key` must name all that the value depends on.
 */
export function once<Value extends object>(
  context: Context,
  key: readonly unknown[],
  compute: () => Promise<Value>,
): Promise<Value> {
  const name = JSON.stringify(key);
  if (!context.loaders.has(name)) context.loaders.set(name, context.cache.remember(key, compute));
  return context.loaders.get(name) as Promise<Value>;
}
