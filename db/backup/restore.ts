import { createReadStream } from "node:fs";
import { pipeline } from "node:stream";
import { createGunzip } from "node:zlib";
import { sql } from "drizzle-orm";
import { DomainError } from "../../domain/errors.ts";
import { MIGRATIONS_TABLE, migrate, refuseIfNewer } from "../migrate.ts";
import type { Db } from "../store.ts";
import {
  type BackupRows,
  type BackupTable,
  describeTables,
  type End,
  FORMAT,
  FORMAT_VERSION,
  type Header,
  type RowCounts,
} from "./format.ts";

const damaged = (path: string) =>
  new DomainError(
    "BAD_BACKUP",
    `${path} is not a whole volgraph backup: it is damaged, cut short or of another kind. Nothing was restored.`,
  );

async function* entries(path: string): AsyncGenerator<Partial<Header & BackupRows & End>> {
  // A failure of either stream surfaces in the loop below.
  const text = pipeline(createReadStream(path), createGunzip(), () => {}).setEncoding("utf8");
  let pending = "";
  try {
    for await (const chunk of text as AsyncIterable<string>) {
      const [first, ...rest] = chunk.split("\n");
      pending += first;
      for (const next of rest) {
        yield JSON.parse(pending) ?? {};
        pending = next;
      }
    }
  } catch (error) {
    const missing = (error as NodeJS.ErrnoException).code === "ENOENT";
    throw missing ? new DomainError("NO_SUCH_FILE", `There is no file ${path}.`) : damaged(path);
  }
}

/** Refuses a file that is no backup, or one that this release cannot read. Returns the version of its tables. */
export async function checkBackup(path: string): Promise<number> {
  for await (const { format, formatVersion, schemaVersion } of entries(path)) {
    if (format !== FORMAT || !formatVersion || !schemaVersion) break;
    refuseIfNewer("The backup", formatVersion, FORMAT_VERSION);
    refuseIfNewer("The backup", schemaVersion);
    return schemaVersion;
  }
  throw damaged(path);
}

async function insertRows(tx: Db, { name, columns }: BackupTable, rows: readonly object[]): Promise<void> {
  const list = (each: (column: BackupTable["columns"][number]) => ReturnType<typeof sql>) =>
    sql.join(columns.map(each), sql`, `);
  const asText = (type: string) => type === "bytea" || type.startsWith("json");
  const fields = list(({ name, type }) => sql`${sql.identifier(name)} ${sql.raw(asText(type) ? "text" : type)}`);
  const values = list(({ name, type }) =>
    type === "bytea" ? sql`decode(${sql.identifier(name)}, 'base64')` : sql`${sql.identifier(name)}::${sql.raw(type)}`,
  );
  await tx.execute(sql`
    insert into ${sql.identifier(name)} overriding system value
    select ${values} from json_to_recordset(${JSON.stringify(rows)}::text::json) as r(${fields})`);
}

async function dropEmptyTables(tx: Db): Promise<void> {
  for (const { name } of (await describeTables(tx)).reverse()) {
    const { rows } = await tx.execute(sql`select from ${sql.identifier(name)} limit 1`);
    if (rows.length > 0) {
      throw new DomainError(
        "STORE_NOT_EMPTY",
        "The store already holds data, and was left as it is. Restore into a new --data-dir or an empty database.",
      );
    }
    await tx.execute(sql`drop table ${sql.identifier(name)}`);
  }
  await tx.execute(sql`delete from ${sql.identifier(MIGRATIONS_TABLE)}`);
}

/**
 * Fills an empty store from a backup, within the caller's transaction. The tables are built as they were when the
 * backup was made and migrated afterwards, so an old backup takes the same path as an old store.
 */
export async function restoreBackup(tx: Db, path: string): Promise<RowCounts> {
  const version = await checkBackup(path);
  await dropEmptyTables(tx);
  await migrate(tx, version);
  const tables = await describeTables(tx);
  const restored: RowCounts = {};
  let promised: RowCounts | undefined;
  for await (const { format, table: name, rows, counts } of entries(path)) {
    promised = counts;
    if (format || counts) continue;
    const table = tables.find((candidate) => candidate.name === name);
    if (!table || !Array.isArray(rows)) throw damaged(path);
    await insertRows(tx, table, rows);
    restored[table.name] = (restored[table.name] ?? 0) + rows.length;
  }
  if (!promised || Object.entries(promised).some(([name, count]) => count !== (restored[name] ?? 0)))
    throw damaged(path);

  for (const { name, columns } of tables) {
    for (const column of columns.filter(({ identity }) => identity)) {
      await tx.execute(sql`
        select setval(pg_get_serial_sequence(${name}, ${column.name}), max(${sql.identifier(column.name)})) from ${sql.identifier(name)}`);
    }
  }
  await migrate(tx);
  return promised;
}
