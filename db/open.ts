import type { DatabaseOptions, Store } from "./store.ts";

export interface StoreLocation {
  readonly databaseUrl?: string;
  readonly dataDir: string;
}

/** PostgreSQL where there is a URL, else the embedded database. Only the engine in use is loaded. */
export async function openStore({ databaseUrl, dataDir }: StoreLocation, options: DatabaseOptions): Promise<Store> {
  return databaseUrl
    ? (await import("./postgres.ts")).openPostgres(databaseUrl, options)
    : (await import("./embedded.ts")).openEmbedded(dataDir, options);
}
