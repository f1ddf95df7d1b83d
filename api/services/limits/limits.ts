import {
  countLimits,
  deleteLimits,
  insertLimit,
  type Limit,
  type LimitFilter,
  type LimitOwner,
  limitsById,
  limitsOf,
  listLimits,
  replaceRule,
  storeDate,
} from "../../../db/queries/limits.ts";
import { lockPortfolios, portfoliosByName } from "../../../db/queries/portfolios.ts";
import { lockSymbols } from "../../../db/queries/series.ts";
import type { Db } from "../../../db/store.ts";
import { checkLimit } from "../../../domain/checks.ts";
import { DomainError } from "../../../domain/errors.ts";
import { type CheckStatus, statusOf } from "../../../domain/limits/check.ts";
import { badLimit, checkRule, describeRule, type LimitRule, type RuleInput } from "../../../domain/limits/rule.ts";
import { checkTags } from "../../../domain/portfolio/check-position.ts";
import { layoutOf } from "../../../domain/portfolio/layout.ts";
import type { BookPart } from "../../../domain/portfolio/part.ts";
import type { Tag } from "../../../domain/portfolio/positions.ts";
import { resolveMoves } from "../../../domain/portfolio/stress/moves.ts";
import { checkSymbol } from "../../../domain/series/series.ts";
import { type Context, defineLoader, inKeyOrder, isUuid } from "../../context.ts";
import { checkHorizon } from "../checks.ts";
import { type Page, type PageArguments, pageOf } from "../paging.ts";
import { loadUniverse } from "../portfolio/book.ts";
import {
  checkPortfolioName,
  type PortfolioRecord,
  requirePortfolio,
  unknownPortfolio,
} from "../portfolio/portfolios.ts";
import { shared } from "../portfolio/risk.ts";
import { inputsOf, requirePart, seriesAsBook } from "./subject.ts";
import { sweepLimits } from "./sweep.ts";

export type { Limit };

export interface LimitInput extends RuleInput {
  readonly portfolio?: string | null;
  readonly symbol?: string | null;
  readonly tag?: Tag | null;
  readonly name?: string | null;
}

export const findLimit = defineLoader(async ({ store }, ids: readonly string[]) =>
  inKeyOrder(ids, await limitsById(store.db, ids.filter(isUuid)), ({ id }) => id),
);

export async function requireLimit(context: Context, id: string): Promise<Limit> {
  const limit = await findLimit(context, id);
  if (limit) return limit;
  throw new DomainError(
    "UNKNOWN_LIMIT",
    `There is no limit ${JSON.stringify(id.slice(0, 40))}. \`limits\` lists them.`,
  );
}

/** Oldest first. */
export async function pageOfLimits(context: Context, page: PageArguments, filter: LimitFilter): Promise<Page<Limit>> {
  if (filter.symbol != null) checkSymbol(filter.symbol);
  const limits = await listLimits(context.store.db, filter);
  return pageOf(context, page, limits, ({ position }) => String(position).padStart(10, "0"));
}

export const todayOf = (context: Context) => shared(context, storeDate, () => storeDate(context.store.db));

export type LimitStatus = CheckStatus | "PENDING";

/** A check speaks only for the data, the positions and the date that it read. */
export async function statusOfLimit(context: Context, limit: Limit): Promise<LimitStatus> {
  const { lastCheck, checkedInputs } = limit;
  if (!lastCheck) return "PENDING";
  if (checkedInputs === null) return "UNCHECKED";
  const { hash } = await inputsOf(context, limit, await todayOf(context));
  return hash === checkedInputs ? statusOf(lastCheck) : "PENDING";
}

function partOf({ portfolio, symbol, tag }: LimitInput): BookPart | null {
  if (portfolio == null ? symbol == null || tag : symbol != null && tag) {
    throw badLimit("Give a `portfolio`, alone or with one of `tag` and `symbol`; or a `symbol` alone.");
  }
  if (tag) return { tag: checkTags([tag])[0] };
  return portfolio != null && symbol != null ? { symbol: checkSymbol(symbol) } : null;
}

/** What is wrong with the rule itself is refused. What the data lack for now is an alert. */
async function checkAgainstStore(context: Context, record: PortfolioRecord, rule: LimitRule): Promise<void> {
  await requirePart(context, record, rule.part);
  if ("horizon" in rule) checkHorizon(context, rule.horizon);
  if (rule.measure !== "STRESS_LOSS" || !("moves" in rule.scenario)) return;
  const { moves } = rule.scenario;
  resolveMoves(moves, layoutOf([]), await loadUniverse(context, record.revision.currency, moves));
}

/** Holds off other writers of the owner's limits, and the deletion of a portfolio. */
async function lockOwner(tx: Db, { portfolio: { id, name }, unsaved }: PortfolioRecord): Promise<LimitOwner> {
  if (unsaved) {
    await lockSymbols(tx, [name]);
    return { portfolioId: null, symbol: name };
  }
  await lockPortfolios(tx, [name]);
  if ((await portfoliosByName(tx, [name]))[0]?.portfolio.id !== id) throw await unknownPortfolio(tx, name);
  return { portfolioId: id, symbol: null };
}

/** Makes a limit, or replaces the rule of the one with its name. Saving the same again changes nothing. */
export async function saveLimit(context: Context, input: LimitInput): Promise<Limit> {
  const part = partOf(input);
  const record = await (input.portfolio == null
    ? seriesAsBook(context, input.symbol as string)
    : requirePortfolio(context, input.portfolio));
  const rule = checkRule(input, part, record.unsaved ? null : record.revision.currency);
  await checkAgainstStore(context, record, rule);
  const given = input.name == null ? null : checkPortfolioName(input.name, "A limit");

  const saved = await context.monitor.transaction(async (tx) => {
    const owner = await lockOwner(tx, record);
    const name = given ?? describeRule(rule, owner.symbol);
    const known = (await limitsOf(tx, owner)).find((limit) => limit.name === name);
    if (known && JSON.stringify(known.rule) === JSON.stringify(rule)) return known;
    const replaced = known && (await replaceRule(tx, known.id, rule));
    if (replaced) return replaced;
    checkLimit("The number of limits", (await countLimits(tx)) + 1, context.config.limits.riskLimits);
    return insertLimit(tx, { ...owner, name, rule });
  });
  context.loaders.clear();
  return saved;
}

/** Does now what the queue would do shortly, and returns the limits as they then are. */
export async function checkLimits(context: Context, filter: LimitFilter): Promise<Limit[]> {
  // Another API's check that came first may have read older data, so there is one more look.
  if (!(await sweepLimits(context, filter, false))) await sweepLimits(context, filter, false);
  context.loaders.clear();
  return listLimits(context.store.db, filter);
}

export async function deleteLimit(context: Context, id: string): Promise<string> {
  await requireLimit(context, id);
  await context.store.db.transaction((tx) => deleteLimits(tx, { id }));
  context.loaders.clear();
  return id;
}
