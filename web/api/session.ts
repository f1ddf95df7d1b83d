import { createStore, savedText } from "../state/store.ts";

const saved = savedText("sessionStorage", "volgraph.key");

export const apiKey = createStore(saved.read() ?? "");

/** Why the key is being asked for, or null when it is not. */
export const keyPrompt = createStore<string | null>(null);

/** Goes up when every answer may have changed: after an import, or with a new key. */
export const generation = createStore(0);

export const reloadAll = () => generation.set(generation.get() + 1);

export function setKey(key: string): void {
  saved.write(key);
  apiKey.set(key);
  keyPrompt.set(null);
  reloadAll();
}

export function authorization(): Record<string, string> {
  return apiKey.get() ? { authorization: `Bearer ${apiKey.get()}` } : {};
}
