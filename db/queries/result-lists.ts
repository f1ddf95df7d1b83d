import { and, asc, countDistinct, desc, eq, ilike, inArray, isNotNull, isNull, lte, sql } from "drizzle-orm";
import type { Db } from "../store.ts";
import { results } from "../tables/results.ts";
import { revisions } from "../tables/series.ts";
import { type CreatedRange, containing, isCreatedIn } from "./common.ts";
import { type Place, type Slice, sliceOf } from "./order.ts";

export interface ResultFilter extends CreatedRange {
  readonly kinds: readonly string[];
  readonly search?: string | null;
  readonly titled?: boolean | null;
}

export const RESULT_ORDERS = {
  CREATED_AT: { key: results.position, type: "float8", descends: true },
  TITLE: { key: sql`lower(${results.title})`, type: "text" },
} as const;
export type ResultOrder = keyof typeof RESULT_ORDERS;

export type ListedResult = Place & { readonly id: string };

const matching = ({ kinds, search, titled, ...range }: ResultFilter) =>
  and(
    isNull(results.deletedAt),
    inArray(results.kind, kinds),
    search ? ilike(results.title, containing(search)) : undefined,
    titled == null ? undefined : (titled ? isNotNull : isNull)(results.title),
    isCreatedIn(results.createdAt, range),
  );

const usesRevision = sql`${results.revisionIds} @> array[${revisions.id}]`;

export function listResults(db: Db, filter: ResultFilter, slice: Slice<ResultOrder>): Promise<ListedResult[]> {
  const { place, where, order } = sliceOf(RESULT_ORDERS, results.position, slice);
  return db
    .select({ id: results.id, ...place })
    .from(results)
    .where(and(matching(filter), where))
    .orderBy(order)
    .limit(slice.limit);
}

export function countResults(db: Db, filter: ResultFilter): Promise<number> {
  return db.$count(results, matching(filter));
}

/** Newest first. A deleted result has no title. */
export async function idsByTitle(db: Db, kind: string, title: string): Promise<string[]> {
  const rows = await db
    .select({ id: results.id })
    .from(results)
    .where(and(eq(results.kind, kind), eq(results.title, title)))
    .orderBy(desc(results.position));
  return rows.map(({ id }) => id);
}

export async function latestTitles(db: Db, kind: string): Promise<string[]> {
  const rows = await db
    .select({ title: results.title })
    .from(results)
    .where(matching({ kinds: [kind], titled: true }))
    .orderBy(desc(results.position))
    .limit(100);
  return rows.flatMap(({ title }) => title ?? []);
}

/** One slice for each of several series, in one statement. */
export function listResultsOfSeries(
  db: Db,
  seriesIds: readonly number[],
  filter: ResultFilter,
  slice: Slice<ResultOrder>,
): Promise<(ListedResult & { seriesId: number })[]> {
  const { place, where, order } = sliceOf(RESULT_ORDERS, results.position, slice);
  const ranked = db
    .select({
      id: results.id,
      sortKey: place.sortKey.as("sort_key"),
      tie: place.tie.as("tie"),
      seriesId: revisions.seriesId,
      rank: sql<number>`row_number() over (partition by ${revisions.seriesId} order by ${order})`.as("rank"),
    })
    .from(revisions)
    .innerJoin(results, usesRevision)
    .where(and(inArray(revisions.seriesId, seriesIds), matching(filter), where))
    .as("ranked");
  return db.select().from(ranked).where(lte(ranked.rank, slice.limit)).orderBy(asc(ranked.rank));
}

/** A series without results has no row. */
export function countResultsOfSeries(
  db: Db,
  seriesIds: readonly number[],
  filter: ResultFilter,
): Promise<{ seriesId: number; count: number }[]> {
  return db
    .select({ seriesId: revisions.seriesId, count: countDistinct(results.id) })
    .from(revisions)
    .innerJoin(results, usesRevision)
    .where(and(inArray(revisions.seriesId, seriesIds), matching(filter)))
    .groupBy(revisions.seriesId);
}
