import { useSyncExternalStore } from "react";

/** One value that any component can watch, and any code can set. */
export function createStore<Value>(value: Value) {
  const listeners = new Set<() => void>();
  const get = () => value;
  const subscribe = (listener: () => void) => {
    listeners.add(listener);
    return () => void listeners.delete(listener);
  };
  return {
    get,
    set(next: Value) {
      value = next;
      for (const listener of listeners) listener();
    },
    useValue: () => useSyncExternalStore(subscribe, get),
  };
}

/** A browser may forbid storage. The setting then lasts as long as the page. */
export function savedText(area: "localStorage" | "sessionStorage", name: string) {
  return {
    read(): string | null {
      try {
        return window[area].getItem(name);
      } catch {
        return null;
      }
    },
    write(text: string): void {
      try {
        window[area].setItem(name, text);
      } catch {
        // See above.
      }
    },
  };
}
