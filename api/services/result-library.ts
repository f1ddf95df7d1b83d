import type { Slice } from "../../db/queries/order.ts";
import {
  countResults,
  countResultsOfSeries,
  listResults,
  listResultsOfSeries,
  RESULT_ORDERS,
  type ResultFilter,
  type ResultOrder,
} from "../../db/queries/result-lists.ts";
import { changeLabel, inputsById, labelsById, type Result, type ResultLabel } from "../../db/queries/results.ts";
import { DomainError } from "../../domain/errors.ts";
import { type Context, defineLoader, inKeyOrder, isUuid } from "../context.ts";
import { checkName } from "./checks.ts";
import { countTogether, together } from "./once.ts";
import { type Page, readSorted, type SortArguments } from "./paging.ts";
import { findAnyEntry } from "./results.ts";

// Stored results as users keep them: listed, named and deleted. They come as from `findEntry`.

const loadLabel = defineLoader(async ({ store }, ids: readonly string[]) =>
  inKeyOrder(ids, await labelsById(store.db, ids), ({ id }) => id),
);

const loadInput = defineLoader(async ({ store }, ids: readonly string[]) =>
  inKeyOrder(ids, await inputsById(store.db, ids), ({ id }) => id).map((row) => row?.input ?? null),
);

/** Null for a result that is not stored. */
export async function labelOf(context: Context, id: string): Promise<ResultLabel | null> {
  return isUuid(id) ? loadLabel(context, id) : null;
}

export async function inputOf(context: Context, id: string): Promise<unknown> {
  return isUuid(id) ? loadInput(context, id) : null;
}

/** Null unless it is of one of these kinds, and has not been deleted. */
export async function findKept(context: Context, kinds: readonly string[], id: string): Promise<Result | null> {
  const [result, label] = await Promise.all([findAnyEntry(context, id), labelOf(context, id)]);
  return result && label && !label.deletedAt && kinds.includes(result.kind) ? result : null;
}

/** Sets a result's title or deletes it, and returns it. */
export async function changeResult(
  context: Context,
  kinds: readonly string[],
  id: string,
  change: { title: string | null } | "delete",
): Promise<Result> {
  const wanted = change === "delete" ? change : { title: checkName(change.title?.trim() || null, "A title") };
  const result = await findKept(context, kinds, id);
  if (!result || !(await changeLabel(context.store.db, id, wanted))) {
    const message = `There is no result ${JSON.stringify(id.slice(0, 40))}. Give the id of a result, not of its job; \`results\` lists them.`;
    throw new DomainError("UNKNOWN_RESULT", message);
  }
  context.loaders.clear();
  return result;
}

/** Series that ask for the same slice share one statement. */
function sliceOfSeries(context: Context, seriesId: number, filter: ResultFilter, slice: Slice<ResultOrder>) {
  return together(context, ["results of series", filter, slice], seriesId, async (ids) => {
    const entries = await listResultsOfSeries(context.store.db, ids, filter, slice);
    return ids.map((id) => entries.filter((entry) => entry.seriesId === id));
  });
}

/** All that pass the filter, or those of them that used a series. */
export async function pageOfResults(
  context: Context,
  page: SortArguments<ResultOrder>,
  filter: ResultFilter,
  seriesId?: number,
): Promise<Page<Result>> {
  const { db } = context.store;
  const listed = await readSorted(
    context,
    page,
    RESULT_ORDERS,
    (slice) =>
      seriesId === undefined ? listResults(db, filter, slice) : sliceOfSeries(context, seriesId, filter, slice),
    () =>
      seriesId === undefined
        ? countResults(db, filter)
        : countTogether(context, ["results", filter], seriesId, (ids) => countResultsOfSeries(db, ids, filter)),
  );
  const found = await Promise.all(listed.nodes.map(({ id }) => findAnyEntry(context, id)));
  // One may have been pruned meanwhile.
  const cursors = listed.cursors.filter((_, place) => found[place] !== null);
  return { ...listed, cursors, nodes: found.filter((result) => result !== null) };
}
