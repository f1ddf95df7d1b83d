import type { Context } from "../context.ts";
import { chunksOf, type Pieces } from "../services/text.ts";

/** A client that takes nothing for so long is cut off, since its reply holds memory and perhaps a place. */
const STALL_MS = 30_000;

/** A body that is made as the client takes it. A fault at its very start is thrown, while a status can still tell it. */
export async function streamed(context: Context, pieces: Pieces): Promise<ReadableStream<Uint8Array> | string> {
  const chunks = chunksOf(context, pieces);
  const [first, second] = [await chunks.next(), await chunks.next()];
  if (first.done || second.done) return first.value ?? "";
  const hangUp = () => context.connection?.hangUp();
  let stall: NodeJS.Timeout | undefined;
  context.connection?.onClose(() => clearTimeout(stall));
  return new ReadableStream({
    start: (controller) => controller.enqueue(Buffer.from(first.value + second.value)),
    async pull(controller) {
      clearTimeout(stall);
      try {
        const { done, value } = await chunks.next();
        if (context.connection?.isOpen()) stall = setTimeout(hangUp, STALL_MS).unref();
        if (done) controller.close();
        else controller.enqueue(Buffer.from(value));
      } catch (err) {
        if (!context.signal.aborted) context.log.error({ err }, "A reply failed after it had begun");
        // The client must not take what it has got for the whole.
        hangUp();
      }
    },
  });
}

const VALUES_PER_PIECE = 2_000;

const isResultObject = (value: unknown): value is object =>
  typeof value === "object" && value !== null && Object.getPrototypeOf(value) === null;
const isSmall = (value: unknown) =>
  typeof value === "string" ? value.length < 1_000 : typeof value !== "object" || value === null;

/** `JSON.stringify` of the data of a GraphQL result, in pieces. */
export function* jsonPieces(value: unknown): Generator<string> {
  if (Array.isArray(value)) {
    const isFlat = value.every(isSmall);
    yield "[";
    for (let at = 0; at < value.length; at += isFlat ? VALUES_PER_PIECE : 1) {
      if (at > 0) yield ",";
      if (isFlat) yield JSON.stringify(value.slice(at, at + VALUES_PER_PIECE)).slice(1, -1);
      else yield* jsonPieces(value[at]);
    }
    yield "]";
  } else if (isResultObject(value) && !Object.values(value).every(isSmall)) {
    for (const [at, [key, item]] of Object.entries(value).entries()) {
      yield `${at === 0 ? "{" : ","}${JSON.stringify(key)}:`;
      yield* jsonPieces(item);
    }
    yield "}";
  } else {
    yield JSON.stringify(value) ?? "null";
  }
}
