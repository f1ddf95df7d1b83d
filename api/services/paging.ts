import type { Ordering, Place, Slice } from "../../db/queries/order.ts";
import { checkSize } from "../../domain/checks.ts";
import { DomainError } from "../../domain/errors.ts";
import type { Context } from "../context.ts";

export interface PageArguments {
  readonly first?: number | null;
  readonly after?: string | null;
}

export interface SortArguments<Order extends string> extends PageArguments {
  readonly orderBy?: Order | null;
  readonly direction?: "ASC" | "DESC" | null;
}

export interface Page<Node> {
  readonly nodes: readonly Node[];
  /** One for each node. */
  readonly cursors: readonly string[];
  readonly pageInfo: {
    readonly hasNextPage: boolean;
    readonly hasPreviousPage: boolean;
    readonly startCursor: string | null;
    readonly endCursor: string | null;
  };
  /** Counts the whole list. */
  readonly count: Count;
}

type Count = () => number | Promise<number>;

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
  count: Count,
): Promise<Page<Node>> {
  const { pageSize } = config.limits;
  const size = checkSize("first", first ?? pageSize, 0, pageSize);
  const rows = await read(after == null ? undefined : fromCursor(after), size + 1);
  const nodes = rows.slice(0, size);
  const cursors = nodes.map((node) => toCursor(keyOf(node)));
  const ends = { startCursor: cursors[0] ?? null, endCursor: cursors.at(-1) ?? null };
  const pageInfo = { hasNextPage: rows.length > size, hasPreviousPage: after != null, ...ends };
  return { nodes, cursors, pageInfo, count };
}

/** A cursor holds its list's order, so that it cannot skip or repeat rows in another. */
function placeIn(key: string, order: string, { type }: Ordering): Place {
  const [, own, tie, isNull, text] = /^(\w+ \w+) (\d{1,9}) (?:(null)|=(.*))$/s.exec(key) ?? [];
  const sortKey = isNull ? null : type === "text" ? text : Number(text);
  if (own !== order || (typeof sortKey === "number" && !Number.isFinite(sortKey))) throw badCursor();
  return { sortKey, tie: Number(tie) };
}

/** A page of a list that the database sorts, by the first of `orderings` unless another is asked for. */
export function readSorted<Order extends string, Node extends Place>(
  context: Context,
  page: SortArguments<Order>,
  orderings: Readonly<Record<Order, Ordering>>,
  read: (slice: Slice<Order>) => Promise<readonly Node[]>,
  count: Count,
): Promise<Page<Node>> {
  const orderBy = page.orderBy ?? (Object.keys(orderings)[0] as Order);
  const descending = page.direction ? page.direction === "DESC" : (orderings[orderBy].descends ?? false);
  const order = `${orderBy} ${descending}`;
  const readAfter = (key: string | undefined, limit: number) =>
    read({ orderBy, descending, limit, after: key === undefined ? key : placeIn(key, order, orderings[orderBy]) });
  const keyOf = ({ sortKey, tie }: Node) => `${order} ${tie} ${sortKey === null ? "null" : `=${sortKey}`}`;
  return readPage(context, page, readAfter, keyOf, count);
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
  return readPage(context, page, read, keyOf, () => nodes.length);
}

/** A page of rows that come newest first. */
export function readNewestFirst<Node extends { readonly position: number }>(
  context: Context,
  page: PageArguments,
  read: (upTo: number | undefined, limit: number) => Promise<readonly Node[]>,
  count: Count,
): Promise<Page<Node>> {
  const readAfter = (after: string | undefined, limit: number) => {
    if (after !== undefined && !/^\d{1,9}$/.test(after)) throw badCursor();
    return read(after === undefined ? undefined : Number(after) - 1, limit);
  };
  return readPage(context, page, readAfter, ({ position }) => String(position), count);
}
