import {
  listResults,
  listResultsOfSeries,
  type Result,
  type ResultPage,
  resultsById,
} from "../../db/queries/results.ts";
import { type Context, defineLoader, isUuid } from "../context.ts";
import type { Cache } from "./cache.ts";
import type { JobKind } from "./jobs/kind.ts";
import { together } from "./once.ts";
import { type Page, type PageArguments, readNewestFirst } from "./paging.ts";

/** The stored result of a kind of job. */
export type ResultOf<Kind> = Kind extends JobKind<infer Request, infer Payload> ? Result<Request, Payload> : never;

export function cacheResult(cache: Cache, { result, size }: { result: Result; size: number }): void {
  cache.set(`result ${result.id}`, result, size);
}

const loadResult = defineLoader(async ({ store, cache }, ids: readonly string[]) => {
  const found = new Map(ids.map((id) => [id, cache.get<Result>(`result ${id}`)]));
  const missing = ids.filter((id) => !found.get(id) && isUuid(id));
  for (const stored of missing.length > 0 ? await resultsById(store.db, missing) : []) {
    cacheResult(cache, stored);
    found.set(stored.result.id, stored.result);
  }
  return ids.map((id) => found.get(id) ?? null);
});

/** Null where there is no such result of this kind. It is shared with other requests: never write to it. */
export async function findResult<Request, Payload>(
  context: Context,
  kind: JobKind<Request, Payload>,
  id: string | null,
): Promise<Result<Request, Payload> | null> {
  const result = id === null ? null : await loadResult(context, id);
  return result?.kind === kind.name ? (result as Result<Request, Payload>) : null;
}

/** Series that ask for the same page share one statement. */
function entriesOfSeries(context: Context, seriesId: number, page: ResultPage) {
  return together(context, ["results of series", page], seriesId, async (ids) => {
    const entries = await listResultsOfSeries(context.store.db, ids, page);
    return ids.map((id) => entries.filter((entry) => entry.seriesId === id));
  });
}

/** The results of a kind, newest first: all of them, or those that used a series. */
export async function pageOfResults<Request, Payload>(
  context: Context,
  kind: JobKind<Request, Payload>,
  page: PageArguments,
  seriesId?: number,
): Promise<Page<Result<Request, Payload>>> {
  const { nodes, pageInfo } = await readNewestFirst(context, page, (upTo, limit) =>
    seriesId === undefined
      ? listResults(context.store.db, { kind: kind.name, upTo, limit })
      : entriesOfSeries(context, seriesId, { kind: kind.name, upTo, limit }),
  );
  const results = await Promise.all(nodes.map(({ id }) => findResult(context, kind, id)));
  return { nodes: results.filter((result) => result !== null), pageInfo };
}
