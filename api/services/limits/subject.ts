import { createHash } from "node:crypto";
import type { Limit } from "../../../db/queries/limits.ts";
import type { Day } from "../../../domain/calendar/day.ts";
import { DomainError } from "../../../domain/errors.ts";
import { badLimit, type LimitRule } from "../../../domain/limits/rule.ts";
import { type BookPart, partName } from "../../../domain/portfolio/part.ts";
import { majorOf } from "../../../domain/series/currency.ts";
import { ENGINE_VERSION } from "../../../domain/version.ts";
import type { Context } from "../../context.ts";
import { exchangeOf } from "../exchanges.ts";
import { loadUniverse, type ResolvedBook, resolveBook } from "../portfolio/book.ts";
import {
  keyOfRecord,
  loadPositions,
  type PortfolioRecord,
  portfolioOn,
  portfolioWithId,
} from "../portfolio/portfolios.ts";
import { shared } from "../portfolio/risk.ts";
import { indexAtRevision, requireIndex } from "../series.ts";

// What a limit is on, and all that its check reads.

/** A series with a close on more than this share of all days trades at weekends. */
const MOST_ON_WEEKDAYS = 0.9;

/** A series as a book of one unit of money in it, whose figures are therefore shares of its price. */
export async function seriesAsBook(context: Context, symbol: string): Promise<PortfolioRecord> {
  const index = await requireIndex(context, symbol);
  const { kind, observations, firstDay, lastDay, createdAt } = index.revision;
  if (index.series.expiresAt)
    throw new DomainError("UNNAMED_DATA", `${symbol} is unnamed data, which expire. Import them under a symbol.`);
  if (kind === "LEVEL") {
    throw badLimit(`${symbol} is a LEVEL, which has no return. Hold it as a \`dv01\` in a portfolio, and limit that.`);
  }
  const currency = majorOf(index.series.currency ?? "USD");
  const own = observations > MOST_ON_WEEKDAYS * (lastDay - firstDay) ? "EVERY_DAY" : "WEEKDAYS";
  const calendar = (await exchangeOf(context, index))?.code ?? own;
  const saved = { number: 1, effectiveFrom: firstDay, hash: "", positionCount: 1, notices: [], createdAt };
  return {
    portfolio: { id: 0, name: symbol, revision: 1, createdAt, deletedAt: null },
    revision: { ...saved, id: 0, portfolioId: 0, currency, calendar },
    unsaved: [{ kind: "VALUE", symbol, currency: index.series.currency ?? currency, value: 1, tags: [] }],
  };
}

/** A mistyped or dropped tag must not pass for a risk of zero. */
export async function requirePart(context: Context, whole: PortfolioRecord, part: BookPart | null) {
  const record: PortfolioRecord = { ...whole, part };
  if (!part || (await loadPositions(context, record)).length > 0) return record;
  throw new DomainError(
    "NO_SUCH_POSITIONS",
    `No position ${"tag" in part ? "has the tag" : "is in"} ${partName(part)}. Letter case counts. ` +
      "To limit what is not held for now, keep a position of 0.",
  );
}

export interface Subject {
  readonly whole: PortfolioRecord;
  readonly part: PortfolioRecord;
  /** Those whose closes the figure rests on. */
  readonly books: readonly ResolvedBook[];
  /** Whatever else may change the figure. */
  readonly others: unknown;
}

const bookOf = (context: Context, record: PortfolioRecord) =>
  shared(context, JSON.stringify(["resolved", keyOfRecord(record)]), () => resolveBook(context, record));

/** The latest day's loss was made by the positions of the day before, which may since have been sold. */
async function heldBefore(context: Context, part: PortfolioRecord, { members }: ResolvedBook, asOf: Day | null) {
  if (part.unsaved || members.length === 0) return [];
  const indices = await Promise.all(members.map(({ revisionId }) => indexAtRevision(context, revisionId)));
  const newest = Math.min(Math.max(...indices.map(({ revision }) => revision.lastDay)), asOf ?? Infinity);
  const earlier = await portfolioOn(context, part, newest - 1);
  return earlier ? [await bookOf(context, { ...earlier, part: part.part })] : [];
}

async function revisionsMoved(context: Context, { revision }: PortfolioRecord, rule: LimitRule): Promise<number[]> {
  if (rule.measure !== "STRESS_LOSS" || !("moves" in rule.scenario)) return [];
  const { indices } = await loadUniverse(context, revision.currency, rule.scenario.moves);
  return [...indices.values()].map((index) => index.revision.id);
}

export async function subjectOf(context: Context, limit: Limit, asOf: Day | null = null): Promise<Subject> {
  const { portfolioId, symbol, rule } = limit;
  const whole = await (portfolioId === null
    ? seriesAsBook(context, symbol as string)
    : portfolioWithId(context, portfolioId));
  if (!whole) throw new DomainError("UNKNOWN_PORTFOLIO", "Its portfolio has been deleted.");
  const part = await requirePart(context, whole, rule.part);
  const own = await bookOf(context, part);
  if (rule.measure === "LOSS_BEYOND_VAR") {
    return { whole, part, books: [own, ...(await heldBefore(context, part, own, asOf))], others: null };
  }
  if ("share" in rule.ceiling) {
    return { whole, part, books: [await bookOf(context, whole)], others: await revisionsMoved(context, whole, rule) };
  }
  const others =
    rule.measure === "STRESS_LOSS" ? [await bookOf(context, whole), await revisionsMoved(context, whole, rule)] : null;
  return { whole, part, books: [own], others };
}

export interface LimitInputs {
  /** While it stays the same, so would the check. */
  readonly hash: string;
  readonly symbols: readonly string[];
}

/** It takes no figure and loads no series. The date is in it, since data grow stale while nothing arrives. */
export async function inputsOf(context: Context, limit: Limit, today: Day): Promise<LimitInputs> {
  const hashOf = (read: unknown) =>
    createHash("sha256")
      .update(JSON.stringify([ENGINE_VERSION, today, read]))
      .digest("hex");
  try {
    const { whole, books, others } = await subjectOf(context, limit);
    const symbols = books.flatMap(({ members }) => members.map(({ symbol }) => symbol));
    return { hash: hashOf([whole.revision.id, books, others]), symbols };
  } catch (error) {
    if (error instanceof DomainError) return { hash: hashOf(error.message), symbols: [] };
    throw error;
  }
}
