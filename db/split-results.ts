import { and, eq, gt, sql } from "drizzle-orm";
import { decode } from "../domain/codec.ts";
import { insertParts, LARGE_PAYLOAD_BYTES, layOut } from "./queries/result-parts.ts";
import { inPartsColumns, RESULT_FORMAT_VERSION } from "./queries/results.ts";
import type { Db } from "./store.ts";
import { results } from "./tables/results.ts";

const SLICE_BYTES = 2 ** 20;

const storedBytes = sql<number>`octet_length(${results.payload})`;
const isLargeAndWhole = and(eq(results.formatVersion, RESULT_FORMAT_VERSION), gt(storedBytes, LARGE_PAYLOAD_BYTES));

/** In slices, since one value of this size would take eight times its size in memory on its way. */
async function readWhole(tx: Db, id: string, bytes: number): Promise<Uint8Array> {
  // Each slice of a compressed value would unpack it from its start, so appending nothing unpacks it once.
  await tx.execute(sql`
    declare slices no scroll cursor for
    select start, substring(whole from start + 1 for ${sql.raw(String(SLICE_BYTES))}) as slice
    from (
      select case when pg_column_size(payload) < octet_length(payload) then payload || ''::bytea else payload end as whole
      from ${results} where id = ${id} offset 0
    ) stored, generate_series(0, octet_length(whole) - 1, ${sql.raw(String(SLICE_BYTES))}) start`);
  const whole = new Uint8Array(bytes);
  for (let read = 0; read < bytes; ) {
    const { rows } = await tx.execute<{ start: number; slice: Uint8Array }>(sql`fetch 1 from slices`);
    whole.set(rows[0].slice, rows[0].start);
    read += rows[0].slice.length;
  }
  await tx.execute(sql`close slices`);
  return whole;
}

/** Lays out in parts each large result that the first release stored whole: all of it or none. Returns how many. */
export async function splitLargeResults(db: Db): Promise<number> {
  const large = await db.select({ id: results.id }).from(results).where(isLargeAndWhole);
  for (const { id } of large) {
    await db.transaction(async (tx) => {
      const isThisOne = and(eq(results.id, id), isLargeAndWhole);
      // Another API that is starting may have got there first.
      const [row] = await tx.select({ bytes: storedBytes }).from(results).where(isThisOne).for("update");
      if (!row) return;
      const laidOut = layOut(decode(await readWhole(tx, id, row.bytes)));
      await insertParts(tx, id, laidOut);
      await tx.update(results).set(inPartsColumns(laidOut)).where(eq(results.id, id));
    });
  }
  return large.length;
}
