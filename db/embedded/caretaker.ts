import { readdirSync } from "node:fs";
import { join } from "node:path";
import type { PGlite, QueryOptions } from "@electric-sql/pglite";
import { type Disk, MIB, SEGMENT_BYTES } from "./disk.ts";
import { type PgliteSession, PreparedStatements } from "./prepared.ts";

/** Values travel apart from the text of a statement, so only SQL can match. */
const WRITES = /\b(insert|update|delete|create|alter|drop|vacuum)\b/i;
/** The log is looked at after so much time in statements, in which it grows by a few megabytes at most. */
const LOOK_AFTER_MS = 50;
const VACUUM_EVERY_MS = 600_000;
/** A vacuum logs each page that changed since the last, in one statement, so it must not be left too much. */
const VACUUM_AFTER_BYTES = 64 * MIB;

function sizeOf(value: unknown): number {
  return typeof value === "string" || value instanceof Uint8Array ? value.length : 0;
}

async function numberFrom(session: PgliteSession, query: string): Promise<number> {
  return Number((await session.query<{ value: string }>(query)).rows[0].value);
}

/** How many bytes have ever been logged. */
const logPosition = (session: PgliteSession) =>
  numberFrom(session, "select pg_current_wal_insert_lsn() - '0/0' as value");

/**
 * Stands between PGlite and its users, and does what PostgreSQL's background processes would: it makes checkpoints,
 * which bound the write-ahead log, and vacuums. It also refuses a write that might not fit on the disk.
 */
export class Caretaker {
  readonly #client: PGlite;
  readonly #statements: PreparedStatements;
  /** The session of statements that are in no transaction. */
  readonly #outer: PgliteSession;
  readonly #disk: Disk;
  readonly #onError: (error: unknown) => void;
  #busyMs = 0;
  #checkpointedAt = 0;
  #vacuumed = { position: 0, time: Date.now() };
  #vacuuming: Promise<void> | null = null;

  constructor(client: PGlite, disk: Disk, onError: (error: unknown) => void) {
    this.#client = client;
    this.#statements = new PreparedStatements(client);
    this.#outer = this.#statements.session();
    this.#disk = disk;
    this.#onError = onError;
  }

  /** Gives the log a spare segment. Each checkpoint then recycles one, so a full disk finds the next already there. */
  async start(clusterPath: string): Promise<void> {
    const segments = readdirSync(join(clusterPath, "pg_wal")).filter((name) => /^[0-9A-F]{24}$/.test(name));
    if (segments.length < 2) {
      const shortage = this.#disk.shortageForWrite(MIB);
      if (shortage) throw shortage;
      await this.#client.exec("select pg_switch_wal(); checkpoint");
    }
    this.#checkpointedAt = await logPosition(this.#client);
    this.#vacuumed.position = this.#checkpointedAt;
  }

  async stop(): Promise<void> {
    await this.#vacuuming;
  }

  /** As much of PGlite as Drizzle and pg-boss use. */
  get client(): PGlite {
    const transaction: PGlite["transaction"] = (work) =>
      this.#client.transaction((tx) =>
        work(Object.assign(Object.create(tx), this.#watched(this.#statements.session(tx)))),
      );
    return { ...this.#watched(this.#outer), transaction } as PGlite;
  }

  #watched(session: PgliteSession): PgliteSession {
    return {
      query: <Row>(text: string, values: unknown[] = [], options?: QueryOptions) =>
        this.#run(session, text, values, () => session.query<Row>(text, values, options)),
      exec: (text, options) => this.#run(session, text, [], () => session.exec(text, options)),
    };
  }

  async #run<Value>(
    session: PgliteSession,
    text: string,
    values: unknown[],
    run: () => Promise<Value>,
  ): Promise<Value> {
    const writes = WRITES.test(text);
    const shortage = writes && this.#disk.shortageForWrite(values.reduce<number>((sum, each) => sum + sizeOf(each), 0));
    if (shortage) throw shortage;
    const startedAt = performance.now();
    const value = await run();
    this.#busyMs += performance.now() - startedAt;
    if (this.#busyMs < LOOK_AFTER_MS && !(writes && this.#disk.shortageForWork())) return value;
    this.#busyMs = 0;
    // A failure ends a transaction. Outside one, the caller's statement has been committed and must be answered.
    await (session === this.#outer ? this.#tidy(session).catch(this.#onError) : this.#tidy(session));
    return value;
  }

  async #tidy(session: PgliteSession): Promise<void> {
    const position = await logPosition(session);
    if (Math.floor(position / SEGMENT_BYTES) > Math.floor(this.#checkpointedAt / SEGMENT_BYTES)) {
      await session.exec("checkpoint");
      this.#checkpointedAt = position;
    }
    const logged = position - this.#vacuumed.position;
    const isDue = logged > VACUUM_AFTER_BYTES || Date.now() - this.#vacuumed.time > VACUUM_EVERY_MS;
    if (!isDue || this.#vacuuming || session !== this.#outer || this.#disk.shortageForWrite(logged)) return;
    this.#vacuuming = this.#vacuum(logged)
      .catch(this.#onError)
      .finally(() => {
        this.#vacuuming = null;
      });
  }

  async #vacuum(logged: number): Promise<void> {
    const client = this.#client;
    // Such as the rows that an earlier process stored.
    const neverVacuumed = await numberFrom(
      client,
      "select sum(greatest(pg_relation_size(oid) - 8192::bigint * relallvisible, 0)) as value from pg_class where relkind in ('r', 't')",
    );
    if (this.#disk.shortageForWrite(Math.max(logged, neverVacuumed))) return;
    try {
      await client.exec("vacuum (analyze)");
      await client.exec("checkpoint");
    } finally {
      this.#vacuumed = { position: await logPosition(client), time: Date.now() };
    }
  }
}
