import { listPortfolioRevisions } from "../../../db/queries/portfolios.ts";
import { type Day, formatDay } from "../../../domain/calendar/day.ts";
import { checkConfidence, checkInteger, checkLimit } from "../../../domain/checks.ts";
import { DomainError, type Notice } from "../../../domain/errors.ts";
import { sum } from "../../../domain/numerics/statistics.ts";
import { bookDayOf } from "../../../domain/portfolio/book-model.ts";
import { bookDays } from "../../../domain/portfolio/factor-history.ts";
import { changeBetween, type RiskChange, type StepFigures } from "../../../domain/portfolio/history.ts";
import {
  entriesOf,
  type HistoryEntry,
  type HistoryPeriod,
  planPeriods,
  stepsOf,
  type Tenure,
} from "../../../domain/portfolio/history-plan.ts";
import { type Book, symbolsOf } from "../../../domain/portfolio/positions.ts";
import { groupCautions } from "../../../domain/series/cautions.ts";
import type { Series } from "../../../domain/series/series.ts";
import type { Context } from "../../context.ts";
import { cautionsOf } from "../cautions.ts";
import { Workers } from "../jobs/workers.ts";
import { allSeriesOf, type Member } from "../members.ts";
import { chargeWork, proceed } from "../spending.ts";
import { resolveBook } from "./book.ts";
import type { PortfolioRecord } from "./portfolios.ts";
import { planRisk, settingsOf } from "./request.ts";
import { MAX_FIELD_WORK } from "./risk.ts";
import { BookWorkshop, withSources } from "./workshop.ts";

export interface BookHistoryOptions {
  readonly from?: Day | null;
  readonly to?: Day | null;
  readonly confidence?: number | null;
  readonly refitEvery?: number | null;
}

export interface HistoryDay extends Omit<StepFigures, "since"> {
  readonly day: Day;
  readonly originDay: Day;
  /** The number of the revision that was held at its close. */
  readonly revision: number;
  /** These three are null on the first day that the portfolio was held. */
  readonly profit: number | null;
  /** The loss was beyond the VaR of the day before. */
  readonly exceeded: boolean | null;
  readonly change: RiskChange | null;
}

export interface PortfolioHistory {
  readonly confidence: number;
  readonly refitEvery: number;
  readonly days: readonly HistoryDay[];
  readonly notices: readonly Notice[];
}

const YEAR = 365;
/** The first day is compared with the one before it, which is looked for this far back. */
const LEAD_DAYS = 31;
const REVISIONS_PER_PAGE = 500;
const MOST_POSITIONS_READ = 200_000;
const WORK_PER_COST = 1e7;

/**
 * Those up to `record` that were in effect at some time from `first` to `last`, oldest first. They end at a change of
 * currency or calendar, across which figures cannot be compared.
 */
async function revisionsHeld({ store }: Context, record: PortfolioRecord, first: Day, last?: Day) {
  if (record.unsaved) return [record];
  const held: PortfolioRecord[] = [];
  for (let upTo = record.revision.number; upTo > 0; ) {
    const page = await listPortfolioRevisions(store.db, record.portfolio.id, {
      upTo,
      effectiveBy: last,
      limit: REVISIONS_PER_PAGE,
    });
    for (const each of page) {
      const { effectiveFrom, currency, calendar } = each.revision;
      if (effectiveFrom >= (held[0]?.revision.effectiveFrom ?? Infinity)) continue;
      if (currency !== record.revision.currency || calendar !== record.revision.calendar) return held;
      held.unshift({ ...each, part: record.part });
      if (effectiveFrom <= first) return held;
    }
    upTo = page.length < REVISIONS_PER_PAGE ? 0 : page[page.length - 1].revision.number - 1;
  }
  return held;
}

interface Held {
  readonly tenures: readonly Tenure[];
  readonly members: readonly Member[];
  readonly series: ReadonlyMap<string, Series>;
  readonly notices: readonly Notice[];
}

async function loadHeld(context: Context, records: readonly PortfolioRecord[]): Promise<Held> {
  const positions = sum(records.map(({ revision }) => revision.positionCount));
  checkLimit("The number of positions in the revisions (choose fewer days)", positions, MOST_POSITIONS_READ);
  const resolve = (record: PortfolioRecord) =>
    resolveBook(context, record).catch((error) => {
      if (!(error instanceof DomainError)) throw error;
      throw DomainError.from({ ...error, message: `Revision ${record.revision.number}: ${error.message}` });
    });
  const books = await Promise.all(records.map(resolve));
  const members = [...new Map(books.flatMap((each) => each.members.map((member) => [member.symbol, member]))).values()];
  const series = await allSeriesOf(context, members);
  const notices = new Map(books.flatMap(({ book }) => book.notices.map((notice) => [notice.message, notice])));
  return {
    tenures: records.map(({ revision }, i) => ({
      revision: revision.number,
      from: revision.effectiveFrom,
      holdings: books[i].book.holdings,
    })),
    members,
    series: new Map(members.map(({ symbol }, i) => [symbol, series[i]])),
    notices: [...notices.values()],
  };
}

/** The origin and the method of `Portfolio.risk`. */
async function planEnd(context: Context, record: PortfolioRecord, asOf: Day | null) {
  const { request, dated } = await planRisk(context, await resolveBook(context, record), null, { to: asOf });
  return {
    settings: settingsOf(request),
    calendar: (request.book as Book).calendar,
    originDay: dated.originDay,
    notices: dated.notices,
    asOf,
  };
}

type End = Awaited<ReturnType<typeof planEnd>>;

function calendarOf({ series }: Held, { calendar, originDay }: End, first: Day): Int32Array {
  const start = [...series.values()].reduce((earliest, { days }) => Math.min(earliest, days[0]), originDay);
  return bookDays(calendar, (series.size > 0 ? start : Math.min(first, start)) - LEAD_DAYS, originDay);
}

/** About the series that were held, those of the last day first. One that was sold need not reach the end. */
function cautionsFor(context: Context, { members, series }: Held, entries: readonly HistoryEntry[], { asOf }: End) {
  const lastHeld = new Map(entries.map(({ tenure, originDay }) => [tenure, originDay]));
  const ends = new Map<string, Day>();
  for (const [{ holdings }, day] of [...lastHeld].toReversed()) {
    for (const symbol of symbolsOf(holdings)) if (!ends.has(symbol)) ends.set(symbol, day);
  }
  const revisionIds = new Map(members.map(({ symbol, revisionId }) => [symbol, revisionId]));
  const { originDay } = entries[entries.length - 1];
  const readings = [...ends]
    .filter(([symbol, to]) => (series.get(symbol) as Series).days[0] <= to)
    .map(([symbol, to]) => ({ revisionId: revisionIds.get(symbol) as number, to, asOf: to < originDay ? to : asOf }));
  return cautionsOf(context, readings);
}

interface Walk extends Pick<BookHistoryOptions, "refitEvery"> {
  readonly held: Held;
  readonly end: End;
  readonly calendar: Int32Array;
  readonly entries: readonly HistoryEntry[];
  readonly confidence: number;
  /** Too much work drops the oldest entries, and is not refused. */
  readonly mayShorten?: boolean;
}

/** The last two days are always afforded, since `risk` would fit each of them. */
async function planWalk(context: Context, walk: Walk) {
  const { held, entries, mayShorten } = walk;
  const steps = await stepsOf(entries, held.series, () => proceed(context));
  const plan = planPeriods(steps, held.series, walk.refitEvery ?? null);
  if (entries.length > 2) {
    if (mayShorten && plan.work > MAX_FIELD_WORK) {
      return planWalk(context, { ...walk, entries: entries.slice(-Math.ceil(entries.length / 2)) });
    }
    const name = "The history's work, in multiplications (choose fewer days, or a larger `refitEvery`)";
    checkLimit(name, plan.work, MAX_FIELD_WORK);
  }
  chargeWork(context, plan.work / WORK_PER_COST);
  return { ...plan, entries, steps };
}

async function walkEntries(context: Context, walk: Walk): Promise<PortfolioHistory> {
  const { held, end, calendar, confidence } = walk;
  const { settings } = end;
  const { entries, steps, periods, refitEvery, work } = await planWalk(context, walk);
  const workers = new Workers(context, work > MAX_FIELD_WORK / 20 ? "heavy" : "light");
  const workshop = new BookWorkshop(workers, await withSources(context, held.members, settings.plan));
  const walkPeriod = async ({ factors: ids, pieces, isServed, firstDay, lastDay }: HistoryPeriod) => {
    const sample = { plan: settings.plan, calendar, from: null, to: lastDay, fitDay: bookDayOf(calendar, firstDay) };
    const factors = await (isServed ? workshop.factors(ids, sample) : workshop.fit(ids, sample));
    return workers.map(pieces, (piece) =>
      workers.call("walkHistory", { ...piece, factors, calendar, settings, confidence }),
    );
  };
  const walked = (await workers.map(periods, walkPeriod)).flat();
  const figures = walked.flatMap((piece) => piece.figures);
  const days = entries.map(({ day, originDay, tenure }, i): HistoryDay => {
    const { since, ...now } = figures[i];
    return {
      ...now,
      day,
      originDay,
      revision: tenure.revision,
      profit: since?.profit ?? null,
      exceeded: since && since.profit < 0 && -since.profit > figures[i - 1].valueAtRisk,
      change: changeBetween(figures[i - 1], figures[i]),
    };
  });
  const latest = new Map(
    walked.flatMap(({ cautions }) => cautions.map((each) => [`${each.code} ${each.symbol}`, each])),
  );
  const notices = [
    ...(await cautionsFor(context, held, entries, end)),
    ...held.notices,
    ...end.notices,
    ...steps.notices,
    ...groupCautions([...latest.values()]),
  ];
  return { confidence, refitEvery, days, notices };
}

function noneHeld(before: string): Notice {
  const message =
    `No positions in this currency and calendar were in effect ${before}. To enter a history, save its revisions with ` +
    "`effectiveFrom`; `runPortfolioBacktest` holds the present positions through the past.";
  return { code: "POSITIONS_UNKNOWN", message };
}

/** Each day by the positions that were held at its close. Too much work is refused before any fit. */
export async function portfolioHistory(
  context: Context,
  record: PortfolioRecord,
  options: BookHistoryOptions,
): Promise<PortfolioHistory> {
  const confidence = checkConfidence(options.confidence ?? 0.99);
  const refitEvery = options.refitEvery == null ? null : checkInteger("refitEvery", options.refitEvery, 1);
  const to = options.to ?? null;
  if (options.from != null && to !== null && options.from > to) {
    throw new DomainError(
      "EMPTY_RANGE",
      `The range starts on ${formatDay(options.from)}, after its end on ${formatDay(to)}.`,
    );
  }
  const [last] = await revisionsHeld(context, record, Infinity, to ?? undefined);
  if (!last)
    return { confidence, refitEvery: refitEvery ?? 1, days: [], notices: [noneHeld(`by ${formatDay(to as Day)}`)] };
  const end = await planEnd(context, last, to);
  const from = options.from ?? end.originDay - YEAR + 1;
  const first = Math.min(from, end.originDay) - LEAD_DAYS;
  const held = await loadHeld(context, await revisionsHeld(context, record, first, to ?? undefined));
  const calendar = calendarOf(held, end, Math.max(first, held.tenures[0].from));
  const all = entriesOf(held.tenures, held.series, { calendar, first, originDay: end.originDay });
  const start = all.findIndex(({ day }) => day >= from);
  if (start < 0) {
    const message = `The history would start on ${formatDay(from)}, and the book's closes end on ${formatDay(end.originDay)}.`;
    throw new DomainError("EMPTY_RANGE", `${message} Choose an earlier \`from\`.`);
  }
  const entries = all.slice(Math.max(start - 1, 0));
  const mayShorten = options.from == null;
  const history = await walkEntries(context, { held, end, calendar, entries, confidence, refitEvery, mayShorten });
  const isShortened = history.days.length < entries.length;
  const days = history.days.slice(start > 0 || isShortened ? 1 : 0);
  const notices = [...history.notices];
  if (held.tenures[0].from > from) notices.push(noneHeld(`before ${formatDay(held.tenures[0].from)}`));
  if (isShortened) {
    const message = `A year of this portfolio would take too long, so its history starts on ${formatDay(days[0].day)}.`;
    notices.push({ code: "HISTORY_SHORTENED", message: `${message} Ask for earlier days with \`to\`.` });
  }
  return { ...history, days, notices };
}

/** Two days of a history, of which the second has the figures of `Portfolio.risk`. */
export interface LatestChange {
  readonly before: HistoryDay;
  readonly now: HistoryDay;
  readonly notices: readonly Notice[];
}

/**
 * From the day before the origin, with the positions then held, to these positions at the origin. Where none were held
 * then, these stand in. Null where the book has no earlier day.
 */
export async function latestChange(
  context: Context,
  record: PortfolioRecord,
  options: { readonly asOf?: Day | null; readonly confidence?: number | null },
): Promise<LatestChange | null> {
  const confidence = checkConfidence(options.confidence ?? 0.99);
  const end = await planEnd(context, record, options.asOf ?? null);
  const { originDay } = end;
  const first = originDay - LEAD_DAYS;
  const present = await loadHeld(context, [record]);
  const always = [{ ...present.tenures[0], from: -Infinity }];
  const open = entriesOf(always, present.series, { calendar: calendarOf(present, end, first), first, originDay });
  const day = open.at(-2)?.day;
  if (day === undefined) return null;

  const [earlier] = await revisionsHeld(context, record, Infinity, day);
  const held =
    earlier && earlier.revision.id !== record.revision.id ? await loadHeld(context, [earlier, record]) : present;
  const entries = [
    { day, originDay: day, tenure: held.tenures[0] },
    { day: originDay, originDay, tenure: held.tenures[held.tenures.length - 1] },
  ];
  const { days, notices } = await walkEntries(context, {
    held,
    end,
    calendar: calendarOf(held, end, first),
    entries,
    confidence,
  });
  const message = `No positions in this currency and calendar were in effect on ${formatDay(day)}, so both days have the present ones.`;
  const assumed: Notice[] = earlier ? [] : [{ code: "POSITIONS_UNKNOWN", message }];
  return { before: days[0], now: days[1], notices: [...notices, ...assumed] };
}
