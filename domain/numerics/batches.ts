/** The parts of a column, end to end. */
export function joinColumns(parts: readonly Float64Array[]): Float64Array {
  const joined = new Float64Array(parts.reduce((length, part) => length + part.length, 0));
  let at = 0;
  for (const part of parts) {
    joined.set(part, at);
    at += part.length;
  }
  return joined;
}

/** `items` in runs of `size`, which is rounded down but is at least 1. */
export function inBatches<Item>(items: readonly Item[], size: number): Item[][] {
  const length = Math.max(Math.floor(size), 1);
  return Array.from({ length: Math.ceil(items.length / length) }, (_, i) => items.slice(i * length, (i + 1) * length));
}
