import { createRequire } from "node:module";
import { dirname } from "node:path";
import { sql } from "drizzle-orm";
import { readMigrationFiles } from "drizzle-orm/migrator";
import { DomainError } from "../domain/errors.ts";
import type { Db } from "./store.ts";

// Drizzle's own migrator takes no lock, accepts a store from a later release, and cannot stop at a version.

const journal = createRequire(import.meta.url).resolve("#package/db/migrations/meta/_journal.json");
const migrations = readMigrationFiles({ migrationsFolder: dirname(dirname(journal)) });

/** The version of the tables: how many migrations there are. */
export const SCHEMA_VERSION = migrations.length;
export const MIGRATIONS_TABLE = "schema_migrations";
const table = sql.identifier(MIGRATIONS_TABLE);

export function refuseIfNewer(what: string, version: number, known = SCHEMA_VERSION): void {
  if (version <= known) return;
  throw new DomainError(
    "WRITTEN_BY_NEWER_RELEASE",
    `${what} was written by a newer volgraph (version ${version}; this one reads up to ${known}). ` +
      "Nothing was changed. Upgrade volgraph.",
  );
}

/** Brings the tables up to `version`. Of several transactions at once, one migrates and the others wait for it. */
export async function migrate(tx: Db, version = SCHEMA_VERSION): Promise<void> {
  await tx.execute(sql`select pg_advisory_xact_lock(hashtext('volgraph migrations'))`);
  await tx.execute(sql`create table if not exists ${table} (version integer primary key, hash text not null)`);
  const { rows } = await tx.execute<{ applied: number }>(
    sql`select coalesce(max(version), 0) as applied from ${table}`,
  );
  const [{ applied }] = rows;
  refuseIfNewer("The database", applied);
  for (let next = applied; next < version; next++) {
    for (const statement of migrations[next].sql) await tx.execute(sql.raw(statement));
    await tx.execute(sql`insert into ${table} values (${next + 1}, ${migrations[next].hash})`);
  }
}
