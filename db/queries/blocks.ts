import { and, asc, eq, not, type SQL, sql } from "drizzle-orm";
import { decode, encode } from "../../domain/codec.ts";
import { applyPatch, type Block, diff, type Patch } from "../patch.ts";
import type { Db } from "../store.ts";
import { revisions } from "../tables/series.ts";
import { isAmong } from "./common.ts";

// A revision holds its block whole, or as a patch on an earlier revision. Counting from the last whole one, revision n
// patches the one whose count is n less its lowest set bit, as Subversion's skip-deltas do. So every other patch
// spans one revision and few span many, while a read takes at most log2(n + 1) patches.

/** A block is stored whole again once the patches that lead to it would be more than this share of its size. */
const MOST_PATCHED = 0.5;

type Stored = Pick<typeof revisions.$inferSelect, "bases" | "block">;

/** The revisions that match, with all that they build on, oldest first. */
function selectWithBases(db: Db, where: SQL | undefined) {
  const { id, number, bases, pruned, block } = revisions;
  return db
    .select({ id, number, bases, pruned, block })
    .from(revisions)
    .where(sql`${id} = any(array(select unnest(${bases} || ${id}) from ${revisions} where ${where}))`)
    .orderBy(asc(id));
}

function assemble([whole, ...patches]: readonly Stored[]): Block {
  return patches.reduce((block, patch) => applyPatch(block, decode<Patch>(patch.block)), decode<Block>(whole.block));
}

/** In one statement. Those that were pruned are left out. */
export async function blocksOf(db: Db, revisionIds: readonly number[]): Promise<{ id: number; block: Block }[]> {
  const rows = await selectWithBases(db, and(isAmong(revisions.id, revisionIds), not(revisions.pruned)));
  const byId = new Map(rows.map((row) => [row.id, row]));
  const wanted = new Set(revisionIds);
  const rowOf = (id: number) => {
    const row = byId.get(id);
    if (!row) throw new Error(`Revision ${id} is missing, though a later one builds on it`);
    return row;
  };
  return rows
    .filter(({ id, pruned }) => wanted.has(id) && !pruned)
    .map(({ id, bases }) => ({ id, block: assemble([...bases, id].map(rowOf)) }));
}

/** How to store an encoded block as the revision that follows `previous`. */
export async function storedAfter(
  db: Db,
  previous: { id: number; number: number },
  block: Uint8Array,
): Promise<Stored> {
  const line = await selectWithBases(db, eq(revisions.id, previous.id));
  const count = previous.number + 1 - line[0].number;
  const bases = line.filter(({ number }) => number - line[0].number <= (count & (count - 1)));
  const base = assemble(bases);
  const patch = encode(diff(base, decode<Block>(block)));
  const patchedBytes = bases.slice(1).reduce((sum, each) => sum + each.block.length, patch.length);
  // A patch is trusted only once it has given the very bytes back.
  const isGood =
    patchedBytes <= MOST_PATCHED * block.length &&
    Buffer.compare(encode(applyPatch(base, decode<Patch>(patch))), block) === 0;
  return isGood ? { bases: bases.map(({ id }) => id), block: patch } : { bases: [], block };
}
