import { checkSize } from "../../domain/checks.ts";
import { DomainError } from "../../domain/errors.ts";
import type { Context } from "../context.ts";

export interface PageArguments {
  readonly first?: number | null;
  readonly after?: string | null;
}

export interface Page<Node> {
  readonly nodes: readonly Node[];
  readonly pageInfo: { readonly hasNextPage: boolean; readonly endCursor: string | null };
}

const badCursor = () =>
  new DomainError("BAD_CURSOR", "`after` is not a cursor of this list. Give its `pageInfo.endCursor`.");
const toCursor = (key: string) => Buffer.from(`after:${key}`).toString("base64url");

export function fromCursor(cursor: string): string {
  const key = Buffer.from(cursor, "base64url").toString().slice("after:".length);
  if (toCursor(key) !== cursor || key.includes("\0")) throw badCursor();
  return key;
}

/** One page of a list, of which `read` gives up to `limit` rows after a key. */
export async function readPage<Node>(
  { config }: Context,
  { first, after }: PageArguments,
  read: (after: string | undefined, limit: number) => Promise<readonly Node[]>,
  keyOf: (node: Node) => string,
): Promise<Page<Node>> {
  const { pageSize } = config.limits;
  const size = checkSize("first", first ?? pageSize, 0, pageSize);
  const rows = await read(after == null ? undefined : fromCursor(after), size + 1);
  const nodes = rows.slice(0, size);
  const endCursor = nodes.length > 0 ? toCursor(keyOf(nodes[nodes.length - 1])) : null;
  return { nodes, pageInfo: { hasNextPage: rows.length > size, endCursor } };
}

/** A page of a short list that is held whole, in the order of its keys. */
export function pageOf<Node>(
  context: Context,
  page: PageArguments,
  nodes: readonly Node[],
  keyOf: (node: Node) => string,
): Promise<Page<Node>> {
  const sorted = nodes.toSorted((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1));
  const read = async (after = "", limit: number) => sorted.filter((node) => keyOf(node) > after).slice(0, limit);
  return readPage(context, page, read, keyOf);
}

/** A page of rows that come newest first. */
export function readNewestFirst<Node extends { readonly position: number }>(
  context: Context,
  page: PageArguments,
  read: (upTo: number | undefined, limit: number) => Promise<readonly Node[]>,
): Promise<Page<Node>> {
  const readAfter = (after: string | undefined, limit: number) => {
    if (after !== undefined && !/^\d{1,9}$/.test(after)) throw badCursor();
    return read(after === undefined ? undefined : Number(after) - 1, limit);
  };
  return readPage(context, page, readAfter, ({ position }) => String(position));
}
