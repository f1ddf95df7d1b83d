/** A long computation that may be paused at each `yield`, so that a thread that serves requests can take it on. */
export type Steps<Value> = Generator<void, Value, void>;

export function atOnce<Value>(steps: Steps<Value>): Value {
  for (;;) {
    const { done, value } = steps.next();
    if (done) return value;
  }
}

export async function withPauses<Value>(steps: Steps<Value>, pause: () => Promise<void>): Promise<Value> {
  for (;;) {
    await pause();
    const { done, value } = steps.next();
    if (done) return value;
  }
}

/** `items.map(work)`, a step for each. */
export function* mapInSteps<Item, Value>(
  items: readonly Item[],
  work: (item: Item, place: number) => Value,
): Steps<Value[]> {
  const values: Value[] = [];
  for (const [place, item] of items.entries()) {
    values.push(work(item, place));
    yield;
  }
  return values;
}
