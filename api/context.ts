import { randomUUID } from "node:crypto";
import DataLoader from "dataloader";
import type { Logger } from "pino";
import type { Store } from "../db/store.ts";
import type { KeyScope } from "../db/tables/keys.ts";
import type { Party } from "../domain/fair-queue.ts";
import type { Config } from "./config.ts";
import type { Cache } from "./services/cache.ts";
import type { Functions } from "./services/functions.ts";
import type { Jobs } from "./services/jobs/jobs.ts";
import type { Keys } from "./services/keys.ts";
import type { RiskSweeps } from "./services/latest-risks.ts";
import type { Monitor } from "./services/limits/monitor.ts";
import type { Runners } from "./services/runners/runners.ts";
import { Spending } from "./services/spending.ts";
import { Turns } from "./services/turns.ts";

/** What lives as long as the API does. */
export interface Services {
  readonly config: Config;
  readonly log: Logger;
  readonly store: Store;
  readonly keys: Keys;
  readonly cache: Cache;
  /** The fitted series of portfolios. They are kept apart, since one large book would flush all else. */
  readonly factors: Cache;
  readonly functions: Functions;
  readonly runners: Runners;
  readonly jobs: Jobs;
  readonly riskSweeps: RiskSweeps;
  readonly monitor: Monitor;
}

export interface Caller {
  /** The id of an API key, or "local" where there are no keys. */
  readonly id: string;
  readonly scope: KeyScope;
}

export const LOCAL_CALLER: Caller = { id: "local", scope: "admin" };

/** The client's side of a request. */
export interface ClientConnection {
  readonly address: string;
  /** Until the reply has been sent, or the client has gone. */
  isOpen(): boolean;
  onClose(listener: () => void): void;
  /** Aborts the context's signal, so that work under way is dropped. The reply is still sent. */
  dropWork(): void;
  /** Breaks off the reply. */
  hangUp(): void;
  /** Calls back if the caller would no longer be let in, as when its key is revoked. */
  onKeyLost(listener: (refusal: Error) => void): void;
}

/** What lives for one request, or one run of a job. */
export interface Context extends Services {
  readonly caller: Caller;
  /** Aborted when the client has gone, or the job was cancelled. */
  readonly signal: AbortSignal;
  readonly loaders: Map<unknown, unknown>;
  readonly spent: Spending;
  /** Whose share of the event loop and the function workers it uses. */
  readonly party: Party;
  readonly turns: Turns;
  /** A job has none. */
  readonly connection?: ClientConnection;
}

function partyOf({ id }: Caller, connection?: ClientConnection): Party {
  const request = randomUUID();
  if (id === LOCAL_CALLER.id) return { caller: connection?.address ?? id, request, owner: request };
  return { caller: id, request, owner: id };
}

export function createContext(
  services: Services,
  caller: Caller,
  signal = new AbortController().signal,
  connection?: ClientConnection,
): Context {
  const party = partyOf(caller, connection);
  const functions = services.functions.for({ party, signal, workers: services.config.workers });
  const spent = new Spending();
  connection?.onClose(() => spent.leavePlace());
  return {
    ...services,
    functions,
    caller,
    signal,
    loaders: new Map(),
    spent,
    party,
    turns: new Turns(party),
    connection,
  };
}

/** A DataLoader that each context gets its own of. An `Error` among the values rejects that key alone. Keys that are objects are compared as JSON. */
export function defineLoader<Key, Value>(load: (context: Context, keys: readonly Key[]) => Promise<readonly Value[]>) {
  const loaderOf = (context: Context) => {
    if (!context.loaders.has(load)) {
      const cacheKeyFn = (each: Key) => JSON.stringify(each);
      const options = { cacheKeyFn, batchScheduleFn: context.turns.whenIdle };
      context.loaders.set(load, new DataLoader((keys: readonly Key[]) => load(context, keys), options));
    }
    return context.loaders.get(load) as DataLoader<Key, Exclude<Value, Error>, string>;
  };
  return Object.assign((context: Context, key: Key) => context.turns.after(loaderOf(context).load(key)), {
    /** For a value that another statement has read already. */
    prime: (context: Context, key: Key, value: Exclude<Value, Error>) => void loaderOf(context).prime(key, value),
  });
}

/** The row of each key, in the keys' order. */
export function inKeyOrder<Key, Row>(
  keys: readonly Key[],
  rows: readonly Row[],
  keyOf: (row: Row) => Key,
): (Row | null)[] {
  const byKey = new Map(rows.map((row) => [keyOf(row), row]));
  return keys.map((key) => byKey.get(key) ?? null);
}

/** Ids come from users, and PostgreSQL refuses to compare a uuid with other text. */
export function isUuid(id: string): boolean {
  return /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/.test(id);
}
