import { accessSync, constants, existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { sql } from "drizzle-orm";
import { DomainError } from "../domain/errors.ts";
import { Disk } from "./embedded/disk.ts";
import { MIGRATIONS_TABLE, refuseIfNewer, SCHEMA_VERSION } from "./migrate.ts";
import { openStore, type StoreLocation } from "./open.ts";
import type { NoRoom } from "./room.ts";
import { rootCause } from "./store.ts";

export interface StoreInspection {
  /** Of its tables, or null where there are none yet. */
  readonly version: number | null;
  readonly shortage: NoRoom | null;
  /** PostgreSQL's. */
  readonly server?: string;
  /** An embedded database that a running volgraph has, and that could therefore not be read. */
  readonly isInUse?: boolean;
}

const OLDEST_POSTGRES = 15;

async function inspectPostgres(url: string): Promise<StoreInspection> {
  const [{ default: pg }, { firstThatConnects, unusable }, { shortageOn }, { waysToConnect }] = await Promise.all([
    import("pg"),
    import("./postgres/open.ts"),
    import("./postgres/probe.ts"),
    import("./postgres/tls.ts"),
  ]);
  const pool = new pg.Pool(await firstThatConnects(waysToConnect(url))).on("error", () => {});
  const row = async <Row extends object>(query: string) => (await pool.query<Row>(query)).rows[0];
  try {
    const { server, hasTables, mayCreate } = await row<{ server: string; hasTables: boolean; mayCreate: boolean }>(`
      select split_part(current_setting('server_version'), ' ', 1) as server,
        to_regclass('${MIGRATIONS_TABLE}') is not null as "hasTables",
        has_database_privilege(current_database(), 'create') and has_schema_privilege(current_schema(), 'create') as "mayCreate"`);
    if (Number.parseInt(server, 10) < OLDEST_POSTGRES) {
      throw unusable(new Error(`it is PostgreSQL ${server}, and ${OLDEST_POSTGRES} or later is needed`));
    }
    if (!hasTables && !mayCreate)
      throw unusable(new Error("its user may not create tables and schemas (make it the database's owner)"));
    const version = hasTables
      ? (await row<{ max: number | null }>(`select max(version) from ${MIGRATIONS_TABLE}`)).max
      : null;
    refuseIfNewer("The database", version ?? 0);
    return { server, version, shortage: await shortageOn(pool)() };
  } catch (error) {
    throw error instanceof DomainError ? error : unusable(error);
  } finally {
    await pool.end();
  }
}

async function inspectEmbedded(location: StoreLocation): Promise<StoreInspection> {
  const { dataDir, minFreeBytes } = location;
  let nearest = resolve(dataDir);
  while (!existsSync(nearest)) nearest = dirname(nearest);
  try {
    // With the slash, a file is refused too.
    accessSync(`${nearest}/`, constants.W_OK);
  } catch (error) {
    throw new DomainError(
      "DATA_DIR_UNUSABLE",
      `Cannot write to ${nearest} (${rootCause(error).code}). Choose another --data-dir.`,
    );
  }
  const shortage = new Disk(nearest, minFreeBytes).shortageForWork();
  if (!existsSync(join(dataDir, "pglite"))) return { version: null, shortage };
  const version = (await import("./embedded/open.ts")).versionOf(dataDir);
  // Opening would migrate it.
  if (version < SCHEMA_VERSION || shortage) return { version, shortage };
  try {
    const store = await openStore(location, { onError: () => {} });
    await store.db.execute(sql`select count(*) from series`).finally(() => store.close());
    return { version, shortage };
  } catch (error) {
    if (error instanceof DomainError && error.reason === "DATA_DIR_LOCKED") return { version, shortage, isInUse: true };
    if (error instanceof DomainError) throw error;
    const message = `The database in ${dataDir} does not open (${rootCause(error).message}). Restore a backup into a new data directory.`;
    throw new DomainError("DATABASE_UNUSABLE", message);
  }
}

/** Looks at a store without making or migrating it. Rejects where a server could not use it. */
export function inspectStore(location: StoreLocation): Promise<StoreInspection> {
  return location.databaseUrl ? inspectPostgres(location.databaseUrl) : inspectEmbedded(location);
}
