import { sql } from "drizzle-orm";
import type { PgDatabase, PgQueryResultHKT } from "drizzle-orm/pg-core";
import type { PgBoss } from "pg-boss";
import type { NoRoom } from "./room.ts";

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
  /** Why new work that would store `bytes` cannot be taken now, or null if it can. */
  shortage(bytes?: number): Promise<NoRoom | null>;
  close(): Promise<void>;
}

export interface DatabaseOptions {
  /** For failures in the background, which belong to no caller. */
  readonly onError: (error: unknown) => void;
  /** For a failure that the embedded database cannot outlive. The process ends as soon as this returns. */
  readonly onFatal?: (error: Error) => void;
  /** The bytes of the embedded database's disk that new work leaves free. */
  readonly minFreeBytes?: number;
  /** Called for each statement made through `db`. */
  readonly onStatement?: () => void;
}

export function drizzleOptions({ onStatement }: DatabaseOptions) {
  return { casing: "snake_case", logger: onStatement && { logQuery: onStatement } } as const;
}

/**
 * Lapsed heartbeats are looked for every five seconds. Each of pg-boss's timers writes a row even when nothing is to be
 * done, so those of features that are not in use are slowed or off.
 */
export const BOSS_OPTIONS = {
  superviseIntervalSeconds: 5,
  monitorIntervalSeconds: 5,
  flowIntervalSeconds: 3_600,
  registerInstance: false,
};

export function isReachable(db: Db): Promise<boolean> {
  return db.execute(sql`select 1`).then(
    () => true,
    () => false,
  );
}

export function rootCause(error: unknown): NodeJS.ErrnoException {
  if (!(error instanceof Error)) return new Error(String(error));
  return error.cause instanceof Error ? rootCause(error.cause) : error;
}

/** Whether an error says that PostgreSQL is restarting or out of reach, or that its host name does not resolve. */
export function isConnectionLost(error: unknown): boolean {
  const { code = "", message, syscall } = rootCause(error);
  return (
    syscall === "getaddrinfo" ||
    /^(08...|57P0.|ECONNREFUSED|ECONNRESET|EPIPE|ETIMEDOUT|EHOSTUNREACH|EHOSTDOWN|ENETUNREACH|ENETDOWN)$/.test(code) ||
    /^(Connection terminated|Client has encountered a connection error|timeout exceeded when trying to connect)/.test(
      message,
    )
  );
}
