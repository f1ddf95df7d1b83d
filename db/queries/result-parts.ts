import { setImmediate as yieldToRequests } from "node:timers/promises";
import { and, eq, inArray } from "drizzle-orm";
import { encode } from "../../domain/codec.ts";
import { takeApart } from "../outline.ts";
import type { Db } from "../store.ts";
import { resultParts } from "../tables/results.ts";

// The CBOR of a large payload's outline, and then its columns, are one run of bytes, cut into parts. No statement
// handles more than a few, so none holds up the embedded database's thread or grows its memory.

/** The layout of stored results: never change it. */
export const PART_BYTES = 2 ** 18;
/** A smaller payload is stored whole, in its result's row. */
export const LARGE_PAYLOAD_BYTES = 2 ** 20;

/** What the row of a result in parts holds in place of its payload. */
export interface PartsHeader {
  readonly outlineBytes: number;
}

export interface LaidOut extends PartsHeader {
  readonly pieces: readonly Uint8Array[];
  readonly bytes: number;
}

export function layOut(payload: unknown): LaidOut {
  const { outline, contents } = takeApart(payload);
  const pieces = [encode(outline), ...contents];
  return { pieces, outlineBytes: pieces[0].length, bytes: pieces.reduce((sum, { length }) => sum + length, 0) };
}

function* cutIntoParts(pieces: readonly Uint8Array[]): Generator<Uint8Array> {
  let part = new Uint8Array(PART_BYTES);
  let filled = 0;
  for (let rest of pieces) {
    while (rest.length > 0) {
      const taken = rest.subarray(0, PART_BYTES - filled);
      part.set(taken, filled);
      filled += taken.length;
      rest = rest.subarray(taken.length);
      if (filled < PART_BYTES) continue;
      yield part;
      [part, filled] = [new Uint8Array(PART_BYTES), 0];
    }
  }
  if (filled > 0) yield part.subarray(0, filled);
}

export async function insertParts(tx: Db, resultId: string, { pieces }: LaidOut): Promise<void> {
  let number = 0;
  for (const content of cutIntoParts(pieces)) {
    await tx.insert(resultParts).values({ resultId, number: number++, content });
    await yieldToRequests();
  }
}

/** Fewer than asked for if the result has been deleted. */
export function partsOf(db: Db, resultId: string, numbers: readonly number[]) {
  return db
    .select({ number: resultParts.number, content: resultParts.content })
    .from(resultParts)
    .where(and(eq(resultParts.resultId, resultId), inArray(resultParts.number, numbers)));
}
