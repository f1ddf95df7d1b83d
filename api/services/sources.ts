import type { IndexRecord } from "../../db/queries/series.ts";
import { singlesOf } from "../../domain/baselines/combination-spec.ts";
import { formatDay } from "../../domain/calendar/day.ts";
import type { Exchange } from "../../domain/calendar/exchanges.ts";
import { definitionOf } from "../../domain/catalog/catalog.ts";
import { inputsOf, type ModelPlan, otherMarketsOf } from "../../domain/catalog/plan.ts";
import { DomainError } from "../../domain/errors.ts";
import { withOtherMarkets } from "../../domain/network/other-markets.ts";
import { noExchange } from "../../domain/network/windows.ts";
import { checkPanelMember } from "../../domain/neural/panel.ts";
import { isPretrained } from "../../domain/neural/pretrained.ts";
import { type DayRange, type History, historyOf, type InputName, lastDay } from "../../domain/series/history.ts";
import type { Series } from "../../domain/series/series.ts";
import type { Context } from "../context.ts";
import { exchangeOf } from "./exchanges.ts";
import { checkMatchable, type Member, resolveMembers } from "./members.ts";
import { findIndex, indexAtRevision, requireIndex, seriesAt } from "./series.ts";

type Plan = Pick<ModelPlan, "spec" | "target">;

/** The markets that a model reads beside a series. */
export interface OtherMarkets {
  /** That of the series itself. */
  readonly exchange: Exchange | null;
  readonly markets: readonly Member[];
}

/** The revisions that a model reads: plain data, to be kept in a request. */
export interface Source {
  readonly revisionId: number;
  readonly impliedRevisionId?: number;
  readonly others?: OtherMarkets;
}

/** An index at its revision, with its implied volatility as it is now where that is read. */
export async function ownSourceOf(context: Context, index: IndexRecord, plans: readonly Plan[]): Promise<Source> {
  if (!index.series.dated && plans.some(({ spec }) => singlesOf(spec).some(isPretrained))) {
    throw new DomainError(
      "UNDATED_MIX",
      `${index.series.symbol} has no dates, and a checkpoint's forecasts depend on the weekday and the season. ` +
        "Give `dates`, or choose another model.",
    );
  }
  const symbol = plans.flatMap(inputsOf).includes("impliedVolatility") ? index.series.impliedVolatility : null;
  // A series may name one that is yet to be imported, which only a model that needs it refuses.
  const isNeeded = plans.some(({ spec, target }) =>
    definitionOf(spec).needs(spec, target).includes("impliedVolatility"),
  );
  const implied = symbol ? await (isNeeded ? requireIndex : findIndex)(context, symbol) : null;
  return { revisionId: index.revision.id, impliedRevisionId: implied?.revision.id };
}

/** The other markets that some models read, as they now are. Each needs an exchange and some months of daily returns. */
export async function resolveMarkets(context: Context, plans: readonly Plan[]): Promise<Member[]> {
  const symbols = [...new Set(plans.flatMap(({ spec }) => otherMarketsOf(spec)))];
  const markets = await resolveMembers(context, symbols, { least: 0, exchanges: "required" });
  for (const { symbol, revisionId } of markets) {
    const series = await seriesAt(context, revisionId);
    try {
      checkPanelMember(historyOf(series, { needs: ["returns"] }));
    } catch (error) {
      if (!(error instanceof DomainError)) throw error;
      throw new DomainError(error.reason, `${symbol} cannot be one of \`otherMarkets\`. ${error.message}`);
    }
  }
  return markets;
}

/** Undefined unless the models read other markets. A checkpoint can do without their news; training on none cannot. */
export async function othersOf(
  context: Context,
  index: IndexRecord,
  plans: readonly Plan[],
): Promise<OtherMarkets | undefined> {
  const reading = plans.flatMap(({ spec }) => singlesOf(spec)).filter((spec) => otherMarketsOf(spec).length > 0);
  if (reading.length === 0) return undefined;
  const [exchange, markets] = await Promise.all([exchangeOf(context, index), resolveMarkets(context, plans)]);
  if (!exchange && !reading.every(isPretrained)) throw noExchange([index.series.symbol]);
  checkMatchable([index, await indexAtRevision(context, markets[0].revisionId)]);
  return { exchange, markets };
}

export async function sourceOf(context: Context, index: IndexRecord, plans: readonly Plan[]): Promise<Source> {
  const [own, others] = await Promise.all([ownSourceOf(context, index, plans), othersOf(context, index, plans)]);
  return others ? { ...own, others } : own;
}

function ownRevisionIds({ revisionId, impliedRevisionId }: Source): number[] {
  return impliedRevisionId === undefined ? [revisionId] : [revisionId, impliedRevisionId];
}

export function revisionIdsOf(source: Source): number[] {
  const own = ownRevisionIds(source);
  const others = source.others?.markets.map(({ revisionId }) => revisionId) ?? [];
  return [...own, ...others.filter((id) => !own.includes(id))];
}

/** The series, then its implied volatility where the source has one. */
export function loadSource(context: Context, source: Source): Promise<Series[]> {
  return Promise.all(ownRevisionIds(source).map((id) => seriesAt(context, id)));
}

/** Gives a history of the source the news from its other markets, if it has any. */
export async function addMarkets(context: Context, { others }: Source, history: History): Promise<History> {
  if (!others) return history;
  const loading = others.markets.map(async ({ symbol, revisionId, exchange }) => {
    const series = { ...(await seriesAt(context, revisionId)), symbol };
    if (!(series.days[0] > lastDay(history))) return { series, exchange: exchange as Exchange };
    throw new DomainError(
      "EMPTY_RANGE",
      `${symbol} begins on ${formatDay(series.days[0])}, after the last day of ${history.symbol} in the range, so it ` +
        "has no news for it. Import its earlier days, or leave it out of `otherMarkets`.",
    );
  });
  return withOtherMarkets(history, others.exchange, await Promise.all(loading));
}

export async function loadHistory(
  context: Context,
  source: Source,
  options: DayRange & { readonly needs: readonly InputName[] },
): Promise<History> {
  const [series, impliedVolatility] = await loadSource(context, source);
  return addMarkets(context, source, historyOf(series, { ...options, impliedVolatility }));
}
