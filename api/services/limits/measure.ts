import type { Limit } from "../../../db/queries/limits.ts";
import { type Day, formatDay } from "../../../domain/calendar/day.ts";
import { frequencyOf } from "../../../domain/calendar/frequency.ts";
import { DomainError, type Failure, isLasting, type Notice, toFailure } from "../../../domain/errors.ts";
import type { LimitCheck, LimitReading } from "../../../domain/limits/check.ts";
import { lastNews, lastWholeDay, type SeriesEnd, staleEnds } from "../../../domain/limits/freshness.ts";
import type { Ceiling, LimitRule, LimitScenario } from "../../../domain/limits/rule.ts";
import { sum } from "../../../domain/numerics/statistics.ts";
import { sizeOf } from "../../../domain/portfolio/layout.ts";
import { formatMoney } from "../../../domain/portfolio/money.ts";
import { isInPart } from "../../../domain/portfolio/part.ts";
import { symbolsOf } from "../../../domain/portfolio/positions.ts";
import { firstFew } from "../../../domain/series/findings.ts";
import type { Context } from "../../context.ts";
import { type ResolvedBook, resolveBook } from "../portfolio/book.ts";
import { latestChange } from "../portfolio/history.ts";
import { portfolioOn } from "../portfolio/portfolios.ts";
import { planRisk } from "../portfolio/request.ts";
import { portfolioRisk, portfolioValue } from "../portfolio/risk.ts";
import { replayPortfolio, shockPortfolio } from "../portfolio/stress.ts";
import { seriesAt } from "../series.ts";
import { type Subject, subjectOf } from "./subject.ts";

// Every figure here is that of a field of `Portfolio`, from the same code.

export interface Occasion {
  readonly today: Day;
  /** The last day whose data may be used. */
  readonly asOf: Day | null;
}

type Measured = Pick<LimitCheck, "readings" | "notices"> & { readonly failure?: Failure };

/** Of the series that the books depend on. */
export async function endsOf(context: Context, books: readonly ResolvedBook[], asOf: Day | null): Promise<SeriesEnd[]> {
  const held = books.flatMap(({ book, members }) => {
    const symbols = new Set(symbolsOf(book.holdings.filter((holding) => sizeOf(holding) !== 0)));
    return members.filter(({ symbol }) => symbols.has(symbol));
  });
  const ends = [...new Map(held.map((member) => [member.symbol, member])).values()].map(async (member) => {
    const { symbol, revisionId, exchange } = member;
    const { lastDay, frequency } = await context.factors.remember(["news", revisionId, asOf], async () => {
      const series = await seriesAt(context, revisionId);
      return { lastDay: lastNews(series, asOf), frequency: frequencyOf(series.days, asOf) };
    });
    return lastDay === null ? [] : [{ symbol, exchange, lastDay, frequency }];
  });
  return (await Promise.all(ends)).flat();
}

async function thresholdOf(context: Context, { whole }: Subject, ceiling: Ceiling, asOf: Day | null): Promise<number> {
  const { currency } = whole.revision;
  if ("amount" in ceiling) {
    if (ceiling.currency === currency) return ceiling.amount;
    const message = `The limit is in ${ceiling.currency}, and the portfolio is now in ${currency}. Save the limit again.`;
    throw new DomainError("CURRENCY_CHANGED", message);
  }
  const value = await portfolioValue(context, whole, asOf);
  if (value > 0) return ceiling.share * value;
  const message = `The limit is a share of the value, which is ${formatMoney(value, currency)}. Give it an \`amount\`.`;
  throw new DomainError("NO_POSITIVE_VALUE", message);
}

/** A part's loss is taken from that of the whole, where stand-ins and spread moves have all holdings to go by. */
async function stressLoss(context: Context, { whole, part }: Subject, scenario: LimitScenario, asOf: Day | null) {
  const { holdings, notices } = await ("moves" in scenario
    ? shockPortfolio(context, whole, { ...scenario, asOf })
    : replayPortfolio(context, whole, { ...scenario, asOf }));
  const { dated } = await planRisk(context, await resolveBook(context, part), null, { to: asOf });
  const profits = holdings.filter(({ holding }) => isInPart(holding, part.part)).map(({ profit }) => profit);
  return { day: dated.originDay, figure: 0 - sum(profits), notices };
}

type CeilingRule = Extract<LimitRule, { ceiling: Ceiling }>;

async function againstCeiling(
  context: Context,
  subject: Subject,
  rule: CeilingRule,
  asOf: Day | null,
): Promise<Measured> {
  const threshold = await thresholdOf(context, subject, rule.ceiling, asOf);
  if (rule.measure === "STRESS_LOSS") {
    const { day, figure, notices } = await stressLoss(context, subject, rule.scenario, asOf);
    return { readings: [{ day, figure, threshold }], notices };
  }
  const { measure, confidence, horizon } = rule;
  const { payload } = await portfolioRisk(context, subject.part, { asOf, confidence, horizon });
  const figure = measure === "VALUE_AT_RISK" ? payload.valueAtRisk : payload.expectedShortfall;
  return { readings: [{ day: payload.originDay, figure, threshold }], notices: payload.notices };
}

/** Each takes a fit of every series. */
const MOST_DAYS_AT_ONCE = 30;

/** Each day from `since` to `last`. The first is judged again, since its closes may have been corrected. */
async function dailyLosses(
  context: Context,
  { part }: Subject,
  { confidence, since, last }: { confidence: number; since: Day | null; last: Day | null },
): Promise<Measured> {
  const readings: LimitReading[] = [];
  let notices: readonly Notice[] | undefined;
  for (let asOf = last; ; ) {
    const then = asOf === null || part.unsaved ? null : await portfolioOn(context, part, asOf);
    const record = then?.revision.currency === part.revision.currency ? { ...then, part: part.part } : part;
    const change = await latestChange(context, record, { asOf, confidence });
    if (!change) {
      const message = "No holding has two closes within a month, so there is no day's loss. Import daily closes.";
      if (notices) return { readings, notices };
      throw new DomainError("SERIES_TOO_SHORT", message);
    }
    const { before, now } = change;
    notices ??= change.notices;
    readings.unshift({ day: now.day, figure: 0 - (now.profit ?? 0), threshold: before.valueAtRisk });
    if (since === null || before.day < since) return { readings, notices };
    if (readings.length > MOST_DAYS_AT_ONCE) {
      const message =
        `Over ${MOST_DAYS_AT_ONCE} days arrived at once, and those after ${formatDay(since)} and before ` +
        `${formatDay(now.day)} were passed over. A portfolio's \`history\` or a backtest has them.`;
      const failure = toFailure(new DomainError("DAYS_NOT_CHECKED", message));
      return before.day === since ? { readings, notices } : { readings, notices, failure };
    }
    asOf = before.day;
  }
}

function awaitedNotices(awaited: readonly SeriesEnd[], day: Day): Notice[] {
  const symbols = firstFew(awaited, ({ symbol }) => symbol);
  const message = `The loss after ${formatDay(day)} is judged once the next close of ${symbols} has arrived.`;
  return awaited.length > 0 ? [{ code: "AWAITING_CLOSES", message }] : [];
}

export const failedCheck = (failure: Failure): LimitCheck => ({
  currency: null,
  readings: [],
  stale: [],
  failure,
  notices: [],
});

/** Whatever is wrong with the data or the positions is in the check. It throws where another try may do better. */
export async function measureLimit(context: Context, limit: Limit, { today, asOf }: Occasion): Promise<LimitCheck> {
  const { rule, checkedThrough } = limit;
  try {
    const subject = await subjectOf(context, limit, asOf);
    const ends = await endsOf(context, subject.books, asOf);
    const stale = staleEnds(ends, today, rule.staleAfterDays);
    const found = {
      currency: subject.whole.unsaved ? null : subject.whole.revision.currency,
      stale: stale.map(({ symbol, lastDay }) => ({ symbol, lastDay })),
      failure: null,
    };
    if (rule.measure !== "LOSS_BEYOND_VAR")
      return { ...found, ...(await againstCeiling(context, subject, rule, asOf)) };
    if (ends.length > 0 && ends.every(({ frequency }) => frequency !== "DAILY")) {
      throw new DomainError(
        "NOT_DAILY",
        "No holding has daily closes, so a day's loss is not known. Import daily prices.",
      );
    }
    const since = asOf === null ? checkedThrough : null;
    const { day, awaited } = lastWholeDay(ends, stale, since);
    const losses = await dailyLosses(context, subject, { confidence: rule.confidence, since, last: day ?? asOf });
    return { ...found, ...losses, notices: [...awaitedNotices(awaited, day as Day), ...losses.notices] };
  } catch (error) {
    if (!isLasting(error)) throw error;
    return failedCheck(toFailure(error));
  }
}
