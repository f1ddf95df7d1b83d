import type { ColumnPath } from "../../db/outline.ts";

// What has not been loaded is never an empty or a zero value: any use of it throws.

/** What the trial under way has used that was not there. */
let misses: (ColumnPath | undefined)[] | null = null;

export function throwUnread(column?: ColumnPath): never {
  misses?.push(column);
  throw new Error(`A field used ${column?.join(".") ?? "a part of a result"}, which it did not ask to have loaded`);
}

/** Stands in for a column, or for any other object. */
export function unread<Value extends object>(column?: ColumnPath): Value {
  const fail = () => throwUnread(column);
  return new Proxy({} as Value, { get: fail, set: fail, has: fail, ownKeys: fail, getPrototypeOf: fail });
}

/** Throws for a stand-in that was handed back as it is, alone or in a list. */
function touchLists(value: unknown): void {
  if (Array.isArray(value)) value.forEach(touchLists);
  else if (typeof value === "object" && value !== null) Object.getPrototypeOf(value);
}

/** The value of a plain computation if all that it uses is there. If not, the column that it missed, if that was all. */
export function tryReading(compute: () => unknown): { value: unknown } | { missed: ColumnPath | undefined } {
  const missed: (ColumnPath | undefined)[] = [];
  misses = missed;
  try {
    const value = compute();
    touchLists(value);
    if (value instanceof Promise) {
      value.catch(() => {});
      return { missed: missed[0] };
    }
    // One that caught the error has missed something all the same.
    return missed.length === 0 ? { value } : { missed: missed[0] };
  } catch (error) {
    if (missed.length === 0) throw error;
    return { missed: missed[0] };
  } finally {
    misses = null;
  }
}
