import { deleteLimits } from "../../../db/queries/limits.ts";
import {
  countPortfolios,
  listPortfolioRevisions,
  listPortfolios,
  lockPortfolios,
  PORTFOLIO_ORDERS,
  type PortfolioFilter,
  type PortfolioOrder,
  type PortfolioRecord,
  portfolioNames,
  portfoliosById,
  portfoliosByName,
  portfoliosByRevision,
  positionsOf,
  updatePortfolio,
} from "../../../db/queries/portfolios.ts";
import type { Db } from "../../../db/store.ts";
import type { Day } from "../../../domain/calendar/day.ts";
import { checkInteger } from "../../../domain/checks.ts";
import { choices } from "../../../domain/choices.ts";
import { DomainError } from "../../../domain/errors.ts";
import { isInPart } from "../../../domain/portfolio/part.ts";
import type { Position } from "../../../domain/portfolio/positions.ts";
import { checkCurrency } from "../../../domain/series/currency.ts";
import { type Context, defineLoader, inKeyOrder } from "../../context.ts";
import { type Page, type PageArguments, readNewestFirst, readSorted, type SortArguments } from "../paging.ts";

export type { PortfolioRecord };

const MAX_NAME_LENGTH = 100;

/** `owner` says what has the name, as in "A limit". */
export function checkPortfolioName(name: string, owner = "A portfolio"): string {
  const isVisible = !/[\p{Cc}\p{Cs}\p{Zl}\p{Zp}]/u.test(name) && /[^\s\p{Cf}]/u.test(name);
  if (isVisible && name.length <= MAX_NAME_LENGTH && name === name.trim()) return name;
  throw new DomainError(
    "BAD_NAME",
    `${owner}'s name is one line of 1 to ${MAX_NAME_LENGTH} characters, without a space at either end.`,
  );
}

export async function unknownPortfolio(db: Db, name: string): Promise<DomainError> {
  const others = choices(await portfolioNames(db), name);
  const message = `There is no portfolio ${JSON.stringify(name.slice(0, MAX_NAME_LENGTH))}. ${others}`;
  return new DomainError("UNKNOWN_PORTFOLIO", message);
}

/** Deleted or not. */
export const findPortfolioById = defineLoader(async ({ store }, ids: readonly number[]) =>
  inKeyOrder(ids, await portfoliosById(store.db, ids), ({ portfolio }) => portfolio.id),
);

/** The current revision of a name, or null. */
export const findPortfolio = defineLoader(async ({ store }, names: readonly string[]) =>
  inKeyOrder(names, await portfoliosByName(store.db, names), ({ portfolio }) => portfolio.name),
);

/** The current revision, or null once it has been deleted. */
export async function portfolioWithId(context: Context, id: number): Promise<PortfolioRecord | null> {
  const record = await findPortfolioById(context, id);
  return record?.portfolio.deletedAt ? null : record;
}

export async function requirePortfolio(context: Context, name: string): Promise<PortfolioRecord> {
  const record = await findPortfolio(context, name);
  if (record) return record;
  throw await unknownPortfolio(context.store.db, name);
}

/** A portfolio as it was at a revision, by that revision's id. Null once it has been deleted and pruned. */
export const portfolioAtRevision = defineLoader(async ({ store }, ids: readonly number[]) =>
  inKeyOrder(ids, await portfoliosByRevision(store.db, ids), ({ revision }) => revision.id),
);

/** A portfolio as it was at a revision, by that revision's number. */
export async function requirePortfolioRevision(
  { store }: Context,
  { portfolio }: PortfolioRecord,
  number: number,
): Promise<PortfolioRecord> {
  const upTo = checkInteger("revision", number, 1);
  const [record] = await listPortfolioRevisions(store.db, portfolio.id, { upTo, limit: 1 });
  if (record?.revision.number === number) return record;
  const message = `${portfolio.name} has no revision ${number}. Its latest is ${portfolio.revision}.`;
  throw new DomainError("UNKNOWN_REVISION", message);
}

/** What was held at the close of a day: the last revision saved of those that had taken effect. Null before any had. */
export async function portfolioOn(
  { store }: Context,
  { portfolio }: PortfolioRecord,
  day: Day,
): Promise<PortfolioRecord | null> {
  const [record] = await listPortfolioRevisions(store.db, portfolio.id, { effectiveBy: day, limit: 1 });
  return record ?? null;
}

export function pageOfPortfolios(
  context: Context,
  { search, currency, holding, ...page }: SortArguments<PortfolioOrder> & PortfolioFilter,
): Promise<Page<PortfolioRecord>> {
  const { db } = context.store;
  const filter = { search, holding, currency: currency == null ? null : checkCurrency(currency) };
  return readSorted(
    context,
    page,
    PORTFOLIO_ORDERS,
    (slice) => listPortfolios(db, filter, slice),
    () => countPortfolios(db, filter),
  );
}

/** Newest first. */
export function pageOfPortfolioRevisions(
  context: Context,
  { portfolio }: PortfolioRecord,
  page: PageArguments,
): Promise<Page<PortfolioRecord>> {
  const read = async (upTo: number | undefined, limit: number) => {
    const records = await listPortfolioRevisions(context.store.db, portfolio.id, { upTo, limit });
    return records.map((record) => ({ ...record, position: record.revision.number }));
  };
  return readNewestFirst(context, page, read, () => portfolio.revision);
}

const positionsByRevision = defineLoader(async ({ store }, ids: readonly number[]) =>
  inKeyOrder(ids, await positionsOf(store.db, ids), ({ id }) => id).map((row) => row?.positions ?? null),
);

/** They are shared with other requests: never write to them. */
export async function loadPositions(
  context: Context,
  { portfolio, revision, part, unsaved }: PortfolioRecord,
): Promise<readonly Position[]> {
  if (unsaved) return unsaved;
  const saved = await context.cache.remember(["positions", revision.hash], async () => {
    const positions = await positionsByRevision(context, revision.id);
    if (positions) return positions;
    throw await unknownPortfolio(context.store.db, portfolio.name);
  });
  return part ? saved.filter((position) => isInPart(position, part)) : saved;
}

/** Names the positions of a record, for the key of what is computed from them. */
export const keyOfRecord = ({ revision, part, unsaved }: PortfolioRecord) => [revision.id, part ?? null, unsaved];

/** Runs `change` once other writers of the names have finished, on the portfolios that then have them. */
export async function changePortfolios(
  context: Context,
  names: readonly string[],
  change: (tx: Db, known: (PortfolioRecord | null)[]) => Promise<PortfolioRecord>,
): Promise<PortfolioRecord> {
  for (const name of names) checkPortfolioName(name);
  const changed = await context.monitor.transaction(async (tx) => {
    await lockPortfolios(tx, names);
    const records = await portfoliosByName(tx, names);
    return change(
      tx,
      inKeyOrder(names, records, ({ portfolio }) => portfolio.name),
    );
  });
  context.loaders.clear();
  return changed;
}

export function renamePortfolio(context: Context, name: string, newName: string): Promise<PortfolioRecord> {
  return changePortfolios(context, [name, newName], async (tx, [known, other]) => {
    if (!known) throw await unknownPortfolio(tx, name);
    if (other && newName !== name) {
      throw new DomainError(
        "NAME_TAKEN",
        `There is a portfolio ${JSON.stringify(newName)} already. Choose another name.`,
      );
    }
    return updatePortfolio(tx, known, { name: newName });
  });
}

/** With its limits. The caller holds the lock on its name. */
export async function removePortfolio(tx: Db, known: PortfolioRecord): Promise<PortfolioRecord> {
  await deleteLimits(tx, { portfolioId: known.portfolio.id, symbol: null });
  return updatePortfolio(tx, known, "delete");
}

export function deletePortfolio(context: Context, name: string): Promise<PortfolioRecord> {
  return changePortfolios(context, [name], async (tx, [known]) => {
    if (!known) throw await unknownPortfolio(tx, name);
    return removePortfolio(tx, known);
  });
}
