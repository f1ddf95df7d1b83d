import pLimit from "p-limit";
import type { Day } from "../../../domain/calendar/day.ts";
import { checkConfidence, checkLimit } from "../../../domain/checks.ts";
import { DomainError, type Failure, type Notice, toFailure } from "../../../domain/errors.ts";
import { sum } from "../../../domain/numerics/statistics.ts";
import { valueOfBook } from "../../../domain/portfolio/assess.ts";
import type { PositionInput } from "../../../domain/portfolio/check-position.ts";
import type { FactorId } from "../../../domain/portfolio/layout.ts";
import { TELLING_SHARE } from "../../../domain/portfolio/stress/estimates.ts";
import { type MoveInput, resolveMoves } from "../../../domain/portfolio/stress/moves.ts";
import { NAMED_SPANS, SPAN_NAMES, type Span, type SpanName } from "../../../domain/portfolio/stress/named-spans.ts";
import { castOf, daysOf, pastOf, type ValuedBook } from "../../../domain/portfolio/stress/past.ts";
import { replay } from "../../../domain/portfolio/stress/replay.ts";
import type { BookStress } from "../../../domain/portfolio/stress/result.ts";
import { shockBook } from "../../../domain/portfolio/stress/shock.ts";
import { type WorstPeriods, worstPeriods } from "../../../domain/portfolio/stress/worst.ts";
import type { Context } from "../../context.ts";
import { cautionsOf } from "../cautions.ts";
import { Workers } from "../jobs/workers.ts";
import { requireIndex, seriesAt } from "../series.ts";
import { chargeWork, hold, proceed } from "../spending.ts";
import { loadBook, loadUniverse } from "./book.ts";
import { keyOfRecord, type PortfolioRecord } from "./portfolios.ts";
import { shared } from "./risk.ts";
import { BookWorkshop } from "./workshop.ts";

// Stress tests fit no model. They are arithmetic on the closes, and are done in the API, a series at a time: sending a
// book's history to a function would hold the API up for longer.

/** For a day of a series: its level, whether it has a close, and perhaps a stand-in. */
const BYTES_PER_CLOSE = 16;
const CLOSES_PER_COST = 20_000;

export interface StressOptions {
  readonly asOf?: Day | null;
  readonly trades?: readonly PositionInput[] | null;
}

export interface ReplayOptions extends StressOptions {
  /** Series that stand-ins may follow besides the holdings. */
  readonly proxies?: readonly string[] | null;
}

interface Loaded {
  readonly book: ValuedBook;
  /** By symbol. */
  readonly revisionIds: ReadonlyMap<string, number>;
  readonly notices: readonly Notice[];
}

function loadValued(context: Context, record: PortfolioRecord, { asOf, trades }: StressOptions): Promise<Loaded> {
  return shared(context, JSON.stringify(["valued", keyOfRecord(record), asOf, trades]), async () => {
    const { book, members, series } = await loadBook(context, record, trades ?? []);
    const workshop = new BookWorkshop(new Workers(context, "light"), members);
    const { layout, valuation } = await valueOfBook(book.holdings, asOf ?? null, workshop);
    const bySymbol = new Map(members.map(({ symbol }, i) => [symbol, series[i]]));
    return {
      book: { layout, valuation, calendar: book.calendar, asOf: asOf ?? null, series: bySymbol },
      revisionIds: new Map(members.map(({ symbol, revisionId }) => [symbol, revisionId])),
      notices: book.notices,
    };
  });
}

/** With series that the book need not hold. */
async function withSeries(context: Context, loaded: Loaded, symbols: readonly string[]): Promise<Loaded> {
  const [series, revisionIds] = [new Map(loaded.book.series), new Map(loaded.revisionIds)];
  const load = async (symbol: string) => {
    const { revision } = await requireIndex(context, symbol);
    revisionIds.set(symbol, revision.id);
    series.set(symbol, await seriesAt(context, revision.id));
  };
  await Promise.all(symbols.filter((symbol) => !series.has(symbol)).map(load));
  return { ...loaded, book: { ...loaded.book, series }, revisionIds };
}

/** Puts first the cautions about the days that were read, and about closes too old to value the book at. */
async function cautioned<Outcome extends Pick<BookStress, "read" | "notices">>(
  context: Context,
  { book, revisionIds, notices }: Loaded,
  outcome: Outcome,
): Promise<Outcome> {
  const { symbols = [], from, to } = outcome.read ?? {};
  const readings = symbols
    .filter((symbol) => (book.series.get(symbol)?.days[0] ?? Infinity) <= (book.asOf ?? Infinity))
    .map((symbol) => ({ revisionId: revisionIds.get(symbol) as number, from, to, asOf: book.asOf }));
  return { ...outcome, notices: [...(await cautionsOf(context, readings)), ...notices, ...outcome.notices] };
}

/** A request's tests run one after another, each paying for the closes that it goes through. */
async function inTurn<Outcome>(
  context: Context,
  { series }: ValuedBook,
  test: () => Promise<Outcome>,
): Promise<Outcome> {
  chargeWork(context, sum([...series.values()].map(({ days }) => days.length)) / CLOSES_PER_COST);
  return (await shared(context, "stress queue", async () => pLimit(1)))(test);
}

/** It reads no close after `asOf`, unless a span that ends on `reach` does. */
function loadPast(context: Context, record: PortfolioRecord, options: ReplayOptions, reach = -Infinity) {
  const { asOf, trades } = options;
  const proxies = options.proxies ?? [];
  const last = asOf == null ? null : Math.max(asOf, reach);
  const key = JSON.stringify(["past", keyOfRecord(record), asOf, trades, proxies, last]);
  return shared(context, key, async () => {
    checkLimit("The number of proxies", proxies.length, context.config.limits.symbols);
    const loaded = await withSeries(context, await loadValued(context, record, options), proxies);
    const idOf = async (symbol: string): Promise<FactorId> => {
      const { series, revision } = await requireIndex(context, symbol);
      return { symbol, kind: revision.kind === "LEVEL" && !series.currencyPair ? "YIELD" : "PRICE" };
    };
    const cast = castOf(loaded.book, await Promise.all(proxies.map(idOf)));
    const days = daysOf(loaded.book, cast, last);
    await hold(context, key, BYTES_PER_CLOSE * cast.ids.length * days.length);
    return { loaded, past: await pastOf(loaded.book, cast, days, () => proceed(context)) };
  });
}

export async function replayPortfolio(
  context: Context,
  record: PortfolioRecord,
  options: ReplayOptions & Span,
): Promise<BookStress> {
  const { loaded, past } = await loadPast(context, record, options, options.to);
  return cautioned(context, loaded, await inTurn(context, past.book, () => replay(past, options)));
}

export interface NamedReplay extends Span {
  readonly name: SpanName;
  readonly title: string;
  readonly result: BookStress | null;
  /** Why there is no result, if there is none. */
  readonly refusal: Failure | null;
}

/** A span that the data up to `asOf` do not cover, or hardly, has a refusal in place of its result. */
export async function replayNamed(
  context: Context,
  record: PortfolioRecord,
  options: ReplayOptions & { readonly spans?: readonly SpanName[] | null },
): Promise<NamedReplay[]> {
  const { loaded, past } = await loadPast(context, record, options);
  const replayOne = async (name: SpanName): Promise<NamedReplay> => {
    const span = { name, ...NAMED_SPANS[name] };
    try {
      const result = await inTurn(context, past.book, () => replay(past, span));
      if ((result.explainedShare ?? 1) < TELLING_SHARE)
        throw new DomainError("SPAN_NOT_COVERED", result.notices[0].message);
      return { ...span, result: await cautioned(context, loaded, result), refusal: null };
    } catch (error) {
      if (!(error instanceof DomainError && ["SPAN_NOT_COVERED", "EMPTY_RANGE"].includes(error.reason))) throw error;
      return { ...span, result: null, refusal: toFailure(error) };
    }
  };
  return Promise.all([...new Set(options.spans ?? SPAN_NAMES)].map(replayOne));
}

export async function worstOfPortfolio(
  context: Context,
  record: PortfolioRecord,
  options: ReplayOptions & { readonly from?: Day | null; readonly confidence?: number | null },
): Promise<WorstPeriods> {
  const confidence = checkConfidence(options.confidence ?? 0.975);
  const { loaded, past } = await loadPast(context, record, options);
  const worst = await inTurn(context, past.book, () => worstPeriods(past, { from: options.from ?? null, confidence }));
  const [day, tenDays, year] = await Promise.all(
    [worst.day, worst.tenDays, worst.year].map((each) => each && cautioned(context, loaded, each)),
  );
  return cautioned(context, loaded, { ...worst, day, tenDays, year });
}

export async function shockPortfolio(
  context: Context,
  record: PortfolioRecord,
  options: StressOptions & { readonly moves: readonly MoveInput[]; readonly spread?: boolean | null },
): Promise<BookStress> {
  const { moves, spread } = options;
  checkLimit("The number of moves", moves.length, context.config.limits.positions);
  const [valued, universe] = await Promise.all([
    loadValued(context, record, options),
    loadUniverse(context, record.revision.currency, moves),
  ]);
  const shock = resolveMoves(moves, valued.book.layout, universe);
  const named = shock.moves.flatMap(({ legs }) => legs.map(({ symbol }) => symbol));
  const loaded = await withSeries(context, valued, named);
  const test = () => shockBook(loaded.book, shock, spread ?? true, () => proceed(context));
  return cautioned(context, loaded, await inTurn(context, loaded.book, test));
}
