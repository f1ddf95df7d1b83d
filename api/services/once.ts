import DataLoader from "dataloader";
import type { FunctionInput, FunctionName, FunctionOutput } from "../../functions/protocol.ts";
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
  return context.turns.after(context.loaders.get(name) as Promise<Value>);
}

/** Gathers the items that a request asks for under one `key`, and loads them in one go. */
export function together<Item, Value>(
  { loaders, turns }: Context,
  key: readonly unknown[],
  item: Item,
  load: (items: readonly Item[]) => Promise<Value[]>,
): Promise<Value> {
  const name = JSON.stringify(key);
  if (!loaders.has(name)) loaders.set(name, new DataLoader(load, { batchScheduleFn: turns.whenIdle }));
  return turns.after((loaders.get(name) as DataLoader<Item, Value>).load(item));
}

/** Calls a function once for each `key`, which must name all that its input depends on. */
export async function callOnce<Name extends FunctionName>(
  context: Context,
  name: Name,
  key: readonly unknown[],
  input: () => FunctionInput<Name> | Promise<FunctionInput<Name>>,
): Promise<FunctionOutput<Name>> {
  const { output } = await once(context, [name, ...key], async () => ({
    output: await context.functions.call(name, await input(), { signal: context.signal }),
  }));
  return output;
}

/** `together`, for a count of what belongs to each series. */
export function countTogether(
  context: Context,
  key: readonly unknown[],
  seriesId: number,
  count: (seriesIds: readonly number[]) => Promise<{ seriesId: number; count: number }[]>,
): Promise<number> {
  return together(context, ["count", ...key], seriesId, async (ids) => {
    const counts = new Map((await count(ids)).map((row) => [row.seriesId, row.count]));
    return ids.map((id) => counts.get(id) ?? 0);
  });
}
