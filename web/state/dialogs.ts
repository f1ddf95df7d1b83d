import { createStore } from "./store.ts";

/** The symbol of the series whose settings are open. */
export const editedSeries = createStore<string | null>(null);

/** What takes dropped files in place of the import of market data, while a view wants them. */
export const dropTarget = createStore<{ hint: string; take: (file: File) => void } | null>(null);
