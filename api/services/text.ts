import type { Context } from "../context.ts";
import { charge, proceed, REPLY_BYTES_PER_COST } from "./spending.ts";

/** Text that is made as it is read, such as the lines of a table. */
export type Pieces = Iterable<string> | AsyncIterable<Iterable<string>>;

const CHUNK_LENGTH = 65_536;

/** The text in chunks, each made in a turn of its own. Only the last is short. */
export async function* chunksOf(context: Context, pieces: Pieces): AsyncGenerator<string, void> {
  let chunk: string[] = [];
  let length = 0;
  await proceed(context);
  for await (const group of Symbol.iterator in pieces ? [pieces] : pieces) {
    for (const piece of group) {
      chunk.push(piece);
      length += piece.length;
      if (length < CHUNK_LENGTH) continue;
      yield chunk.join("");
      [chunk, length] = [[], 0];
      await proceed(context);
    }
  }
  if (length > 0) yield chunk.join("");
}

export async function joinInTurns(context: Context, pieces: Pieces): Promise<string> {
  const chunks: string[] = [];
  for await (const chunk of chunksOf(context, pieces)) chunks.push(chunk);
  return chunks.join("");
}

const lastText = new WeakMap<Context["spent"], Promise<unknown>>();

/**
 * A long text for a field. It is paid for at `expectedBytes` while it is made, so that a request for too many is
 * refused before the first is done. A request's texts are made one after another.
 */
export function longText(context: Context, expectedBytes: number, make: () => Promise<Pieces>): Promise<string> {
  const { spent } = context;
  const deposit = (bytes: number) => charge(context, bytes / REPLY_BYTES_PER_COST, bytes);
  deposit(expectedBytes);
  const join = async () => {
    await proceed(context);
    if (spent.refusal) throw spent.refusal;
    return joinInTurns(context, await make());
  };
  // The field then pays for its true length, as any text does.
  const text = (lastText.get(spent) ?? Promise.resolve()).then(join, join).finally(() => deposit(-expectedBytes));
  lastText.set(spent, text);
  return text;
}
