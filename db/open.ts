import type { DatabaseOptions, Store } from "./store.ts";

export interface StoreLocation {
  readonly databaseUrl?: string;
  readonly dataDir: string;
  readonly minFreeBytes?: number;
}

/** PostgreSQL where there is a URL, else the embedded database. Only the engine in use is loaded. */
export async function openStore(
  { databaseUrl, dataDir, minFreeBytes }: StoreLocation,
  options: DatabaseOptions,
): Promise<Store> {
  return databaseUrl
    ? (await import("./postgres/open.ts")).openPostgres(databaseUrl, options)
    : (await import("./embedded/open.ts")).openEmbedded(dataDir, { ...options, minFreeBytes });
}
