import type { IndexRecord } from "../../db/queries/series.ts";
import {
  countIndices,
  countPendingRisks,
  INDEX_ORDERS,
  type IndexFilter,
  type IndexOrder,
  listIndices,
} from "../../db/queries/series-lists.ts";
import { checkCurrency } from "../../domain/series/currency.ts";
import type { Context } from "../context.ts";
import { checkWait } from "./checks.ts";
import { type Page, readSorted, type SortArguments } from "./paging.ts";

const MAX_WAIT_SECONDS = 600;

export interface IndexPage extends Page<IndexRecord> {
  readonly pendingRisks: number;
}

export async function pageOfIndices(
  context: Context,
  {
    first,
    after,
    orderBy,
    direction,
    wait,
    ...given
  }: SortArguments<IndexOrder> & IndexFilter & { wait?: number | null },
): Promise<IndexPage> {
  const { db } = context.store;
  const seconds = checkWait(wait ?? 0, MAX_WAIT_SECONDS);
  const filter = { ...given, currency: given.currency == null ? null : checkCurrency(given.currency) };
  const needsRisks = orderBy === "RISK" || orderBy === "RISK_CHANGE" || filter.riskAbove != null;
  if (needsRisks) await context.riskSweeps.waitFor(context, filter, seconds);
  // Counted first: a sweep that ends in between must not vouch for an order that was read before it did.
  const pendingRisks = needsRisks ? await countPendingRisks(db, filter) : 0;
  const page = await readSorted(
    context,
    { first, after, orderBy, direction },
    INDEX_ORDERS,
    (slice) => listIndices(db, filter, slice),
    () => countIndices(db, filter),
  );
  return { ...page, pendingRisks };
}
