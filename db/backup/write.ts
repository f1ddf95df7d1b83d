import { createWriteStream } from "node:fs";
import { pipeline } from "node:stream/promises";
import { createGzip } from "node:zlib";
import { sql } from "drizzle-orm";
import { SCHEMA_VERSION } from "../migrate.ts";
import type { Db } from "../store.ts";
import {
  type BackupTable,
  describeTables,
  type End,
  FORMAT,
  FORMAT_VERSION,
  type Header,
  isTransient,
  type RowCounts,
} from "./format.ts";

/** Few, because one row may hold a network's weights. */
const ROWS_AT_ONCE = 10;

function selectRows({ name, columns }: BackupTable) {
  const values = columns.map((column) => {
    const value = sql.identifier(column.name);
    if (column.type === "bytea") return sql`translate(encode(${value}, 'base64'), chr(10), '') as ${value}`;
    return column.type.startsWith("json") ? sql`${value}::text as ${value}` : value;
  });
  return sql`select row_to_json(r)::text as text from (select ${sql.join(values, sql`, `)} from ${sql.identifier(name)}) r`;
}

async function* lines(tx: Db, counts: RowCounts): AsyncGenerator<string> {
  const header: Header = {
    format: FORMAT,
    formatVersion: FORMAT_VERSION,
    schemaVersion: SCHEMA_VERSION,
    createdAt: new Date().toISOString(),
  };
  yield `${JSON.stringify(header)}\n`;
  for (const table of await describeTables(tx)) {
    if (isTransient(table)) continue;
    counts[table.name] = 0;
    await tx.execute(sql`declare backup no scroll cursor for ${selectRows(table)}`);
    for (;;) {
      const { rows } = await tx.execute<{ text: string }>(sql.raw(`fetch ${ROWS_AT_ONCE} from backup`));
      if (rows.length === 0) break;
      counts[table.name] += rows.length;
      yield `{"table":${JSON.stringify(table.name)},"rows":[${rows.map(({ text }) => text).join(",")}]}\n`;
    }
    await tx.execute(sql`close backup`);
  }
  yield `${JSON.stringify({ counts } satisfies End)}\n`;
}

/** Writes the whole store as it is at one instant. */
export async function writeBackup(db: Db, path: string): Promise<RowCounts> {
  const counts: RowCounts = {};
  await db.transaction(
    (tx) => pipeline(lines(tx, counts), createGzip(), createWriteStream(path, { mode: 0o600, flush: true })),
    {
      isolationLevel: "repeatable read",
      accessMode: "read only",
    },
  );
  return counts;
}
