import { type SQL, type SQLWrapper, sql } from "drizzle-orm";

export type SortKey = string | number | null;

/** Where a row stands in a sorted list. */
export interface Place {
  readonly sortKey: SortKey;
  /** Unique, so that it settles the order of equal keys. */
  readonly tie: number;
}

/** A way to sort a list. Rows whose key is null come last in either direction. */
export interface Ordering {
  readonly key: SQLWrapper;
  readonly type: "text" | "float8";
  /** Where no direction is asked for. */
  readonly descends?: boolean;
}

/** The part of a sorted list to read. */
export interface Slice<Order extends string> {
  readonly orderBy: Order;
  readonly descending: boolean;
  readonly after?: Place;
  readonly limit: number;
}

/** The pieces of a statement that reads a slice: the columns of each row's `Place`, a condition and the order. */
export function sliceOf<Order extends string>(
  orderings: Readonly<Record<Order, Ordering>>,
  tie: SQLWrapper,
  { orderBy, descending, after }: Slice<Order>,
): { place: { sortKey: SQL<SortKey>; tie: SQL<number> }; where: SQL | undefined; order: SQL } {
  const { key, type } = orderings[orderBy];
  const [beyond, direction] = descending ? [sql`<`, sql`desc`] : [sql`>`, sql`asc`];
  const place = { sortKey: sql<SortKey>`(${key})::${sql.raw(type)}`, tie: sql<number>`${tie}` };
  const laterTie = after && sql`${tie} ${beyond} ${after.tie}::integer`;
  // Sorting by the tie alone, which is never null, can use its index.
  if (key === tie) return { place, where: laterTie, order: sql`${tie} ${direction}` };
  const last = sql`${after?.sortKey}::${sql.raw(type)}`;
  const where =
    after?.sortKey === null
      ? sql`((${key}) is null and ${laterTie})`
      : after && sql`((${key}) is null or (${key}) ${beyond} ${last} or ((${key}) = ${last} and ${laterTie}))`;
  return { place, where, order: sql`(${key}) ${direction} nulls last, ${tie} ${direction}` };
}
