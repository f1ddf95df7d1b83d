import { createRequire } from "node:module";
import { dirname } from "node:path";
import type { PgDatabase, PgQueryResultHKT } from "drizzle-orm/pg-core";
import type { PgBoss } from "pg-boss";

/** The database, or a transaction on it. Inside a transaction use only that: on PGlite the outer handle would hang. */
export type Db = PgDatabase<RowsResult>;

type Rows<Row> = { rows: Row[] };

interface RowsResult extends PgQueryResultHKT {
  readonly type: Rows<this["row"]>;
}

/** An open database with its queue, on either engine. */
export interface Store {
  readonly db: Db;
  readonly boss: PgBoss;
  /** True on PGlite, where this process is the only user. */
  readonly embedded: boolean;
  /** Tells every API, this one too. Delivery to the others is best effort, so listeners also poll. */
  publish(channel: string, message: string): void;
  /** Returns the function that unsubscribes. */
  subscribe(channel: string, listener: (message: string) => void): () => void;
  close(): Promise<void>;
}

export interface StoreOptions {
  /** For failures in the background, which belong to no caller. */
  readonly onError: (error: unknown) => void;
  /** Called for each statement made through `db`. */
  readonly onStatement?: () => void;
}

export const migrationsFolder = dirname(
  dirname(createRequire(import.meta.url).resolve("#package/db/migrations/meta/_journal.json")),
);

export function drizzleOptions({ onStatement }: StoreOptions) {
  return { casing: "snake_case", logger: onStatement && { logQuery: onStatement } } as const;
}

/** Lapsed heartbeats are looked for every five seconds. */
export const BOSS_OPTIONS = { superviseIntervalSeconds: 5, monitorIntervalSeconds: 5 };
