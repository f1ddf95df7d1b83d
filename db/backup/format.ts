import { sql } from "drizzle-orm";
import { MIGRATIONS_TABLE } from "../migrate.ts";
import type { Db } from "../store.ts";

// A backup is gzipped lines of JSON: a `Header`, then `BackupRows` with each table after those that it refers to, then
// an `End`. Bytes are in base64, and a JSON column is the text of its value.

export const FORMAT = "volgraph-backup";
export const FORMAT_VERSION = 1;

export interface Header {
  readonly format: typeof FORMAT;
  readonly formatVersion: number;
  /** The rows fit the tables as they were after this many migrations. */
  readonly schemaVersion: number;
  readonly createdAt: string;
}

export interface BackupRows {
  readonly table: string;
  readonly rows: readonly object[];
}

export type RowCounts = Record<string, number>;

export interface End {
  readonly counts: RowCounts;
}

export type BackupTable = {
  readonly name: string;
  readonly columns: readonly { name: string; type: string; identity: boolean }[];
  readonly refersTo: readonly string[];
};

/** The tables as they are now, each after those that it refers to. */
export async function describeTables(db: Db): Promise<BackupTable[]> {
  const { rows } = await db.execute<BackupTable>(sql`
    select relname as name,
      (select json_agg(json_build_object(
          'name', attname, 'type', format_type(atttypid, atttypmod), 'identity', attidentity <> '') order by attnum)
        from pg_attribute where attrelid = t.oid and attnum > 0 and not attisdropped) as columns,
      (select coalesce(json_agg(other.relname), '[]') from pg_constraint join pg_class other on other.oid = confrelid
        where conrelid = t.oid and confrelid <> t.oid) as "refersTo"
    from pg_class t
    where relkind = 'r' and relnamespace = current_schema()::regnamespace and relname <> ${MIGRATIONS_TABLE}
    order by relname`);
  const ordered = new Set<BackupTable>();
  const visit = (table: BackupTable) => {
    rows.filter(({ name }) => table.refersTo.includes(name)).forEach(visit);
    ordered.add(table);
  };
  rows.forEach(visit);
  return [...ordered];
}

/** Runners and their tasks mean nothing elsewhere: a restored job starts its tasks afresh. */
export function isTransient({ name }: BackupTable): boolean {
  return name.startsWith("runner");
}
