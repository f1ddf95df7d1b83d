import type pg from "pg";
import { type NoRoom, noRoomIn, readOnly } from "../room.ts";

const KIB = 1024;
const LEAST_KIB = 1024;
const MOST_KIB = 64 * 1024;
/** An answer serves for this long. */
const FRESH_MS = 1_000;

/**
 * PostgreSQL does not tell how much of its disk is free. A result too large for `work_mem` goes to a temporary file,
 * which tries the disk without a right to create anything and leaves nothing behind, not even in the log.
 */
async function probe(pool: pg.Pool, kib: number): Promise<NoRoom | null> {
  try {
    const results = await pool.query(`
      select set_config('work_mem', '64kB', true);
      select current_setting('transaction_read_only') = 'on' as "isReadOnly", count(*)
      from unnest(array_fill(repeat('x', ${KIB}), array[${kib}]))`);
    const [, { rows }] = results as unknown as pg.QueryResult<{ isReadOnly: boolean }>[];
    return rows[0].isReadOnly ? readOnly() : null;
  } catch (error) {
    // Any other fault is for the write itself to meet.
    return noRoomIn(error);
  }
}

/** `Store.shortage` for PostgreSQL. */
export function shortageOn(pool: pg.Pool): (bytes?: number) => Promise<NoRoom | null> {
  let last = { at: -Infinity, answer: Promise.resolve<NoRoom | null>(null) };
  return (bytes = 0) => {
    if (bytes > KIB * LEAST_KIB) return probe(pool, Math.min(Math.ceil(bytes / KIB), MOST_KIB));
    if (performance.now() - last.at > FRESH_MS) last = { at: performance.now(), answer: probe(pool, LEAST_KIB) };
    return last.answer;
  };
}
