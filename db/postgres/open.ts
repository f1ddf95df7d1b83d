import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { drizzle } from "drizzle-orm/node-postgres";
import pg from "pg";
import { PgBoss } from "pg-boss";
import { DomainError } from "../../domain/errors.ts";
import { localChannels } from "../channels.ts";
import { migrate } from "../migrate.ts";
import {
  BOSS_OPTIONS,
  type DatabaseOptions,
  type Db,
  drizzleOptions,
  isConnectionLost,
  rootCause,
  type Store,
} from "../store.ts";
import { shortageOn } from "./probe.ts";
import { type Way, waysToConnect } from "./tls.ts";

const CHANNEL = "volgraph";

/** Hands on every notification until `signal` is aborted, reconnecting whenever the connection is lost. */
async function listen(
  config: pg.ClientConfig,
  onMessage: (payload: string) => void,
  signal: AbortSignal,
): Promise<void> {
  while (!signal.aborted) {
    const client = new pg.Client(config);
    const end = () => void client.end().catch(() => {});
    const lost = new Promise((resolve) => client.on("error", resolve).on("end", () => resolve(null)));
    client.on("notification", ({ payload }) => payload && onMessage(payload));
    signal.addEventListener("abort", end);
    // Not awaited: a client that is ended as it connects never answers.
    client
      .connect()
      .then(() => client.query(`listen ${CHANNEL}`))
      .catch(end);
    await lost;
    signal.removeEventListener("abort", end);
    await sleep(500, undefined, { signal }).catch(() => {});
  }
}

function connect(pool: pg.Pool, options: DatabaseOptions): Db {
  const db = drizzle(pool, drizzleOptions(options));
  // Drizzle never gives a connection back if BEGIN fails, so each restart of the server could shrink the pool for good.
  db.transaction = async (work, config) => {
    const client = await pool.connect();
    try {
      return await drizzle(client, drizzleOptions(options)).transaction(work, config);
    } finally {
      client.release();
    }
  };
  return db;
}

export function unusable(...errors: unknown[]): DomainError {
  const causes = errors.map(rootCause).map(({ message, code, syscall }) => {
    if (syscall === "getaddrinfo") return `its host name does not resolve (${code})`;
    const isUntrusted = /CERT|UNABLE_TO_(GET|VERIFY)/.test(code ?? "");
    return isUntrusted ? `${message} (name its root certificate in sslrootcert, or see sslmode)` : message || code;
  });
  const message = `Cannot use the database at DATABASE_URL: ${[...new Set(causes)].join("; ")}.`;
  return new DomainError("DATABASE_UNUSABLE", message);
}

/** The first way that connects, which then serves until the API stops. */
export async function firstThatConnects(ways: readonly Way[]) {
  const errors: unknown[] = [];
  for (const way of ways) {
    const config = { ...way, application_name: "volgraph", connectionTimeoutMillis: 10_000, keepAlive: true };
    const client = new pg.Client(config).on("error", () => {});
    try {
      await client.connect();
      return config;
    } catch (error) {
      errors.push(error);
      if (isConnectionLost(error)) break;
    } finally {
      void client.end();
    }
  }
  // That a server has no TLS is no fault where it could be tried without.
  const telling = errors.filter((error) => !/does not support SSL/.test(rootCause(error).message));
  throw unusable(...(telling.length > 0 ? telling : errors));
}

export async function openPostgres(url: string, options: DatabaseOptions): Promise<Store> {
  const config = await firstThatConnects(waysToConnect(url));
  const pool = new pg.Pool(config);
  // A lost connection is also reported to whoever was using it; without a listener it would end the process.
  pool.on("error", options.onError).on("connect", (client) => client.on("error", () => {}));
  const db = connect(pool, options);
  const boss = new PgBoss({ ...config, max: 4, ...BOSS_OPTIONS }).on("error", options.onError);
  try {
    await db.transaction((tx) => migrate(tx));
    await boss.start();
  } catch (error) {
    await pool.end();
    throw error instanceof DomainError ? error : unusable(error);
  }

  const local = localChannels();
  const self = randomUUID();
  const closing = new AbortController();
  const relay = (payload: string) => {
    const [sender, channel, ...message] = payload.split("\n");
    if (sender !== self && channel) local.publish(channel, message.join("\n"));
  };
  const listening = listen(config, relay, closing.signal);
  const sending = new Set<Promise<unknown>>();
  return {
    db,
    boss,
    embedded: false,
    subscribe: local.subscribe,
    shortage: shortageOn(pool),
    publish(channel, message) {
      local.publish(channel, message);
      const sent = pool
        .query("select pg_notify($1, $2)", [CHANNEL, `${self}\n${channel}\n${message}`])
        .catch(options.onError)
        .finally(() => sending.delete(sent));
      sending.add(sent);
    },
    async close() {
      closing.abort();
      await Promise.all([listening, boss.stop({ graceful: false }), ...sending]);
      await pool.end();
    },
  };
}
