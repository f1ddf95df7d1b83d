import { countAlerts, listAlerts } from "../../../db/queries/alerts.ts";
import { listLimits } from "../../../db/queries/limits.ts";
import { hitsOf } from "../../../domain/backtest/coverage/coverage.ts";
import { BASEL_DAYS, trafficLight } from "../../../domain/backtest/coverage/traffic-light.ts";
import { countBefore, type Day, formatDay } from "../../../domain/calendar/day.ts";
import { DomainError, isLasting, type Notice } from "../../../domain/errors.ts";
import { staleText, statusOf, utilisationOf } from "../../../domain/limits/check.ts";
import { staleEnds } from "../../../domain/limits/freshness.ts";
import { describeRule, USUAL_STALE_DAYS } from "../../../domain/limits/rule.ts";
import {
  byCurrency,
  bySymbol,
  byTag,
  type Grouping,
  profitGroups,
  riskGroups,
  tagKeysOf,
} from "../../../domain/portfolio/groups.ts";
import type { RiskChange } from "../../../domain/portfolio/history.ts";
import { overValue } from "../../../domain/portfolio/layout.ts";
import type { BookStress } from "../../../domain/portfolio/stress/result.ts";
import type {
  MorningReport,
  OrLeftOut,
  ReportedChange,
  ReportedLimit,
  ReportedRecord,
  ReportedStress,
} from "../../../domain/report/morning/figures.ts";
import { ENGINE_VERSION } from "../../../domain/version.ts";
import type { Context } from "../../context.ts";
import { Workers } from "../jobs/workers.ts";
import { todayOf } from "../limits/limits.ts";
import { endsOf, measureLimit, type Occasion } from "../limits/measure.ts";
import { findIndex } from "../series.ts";
import { planPortfolioBacktest, walkBacktest } from "./backtest.ts";
import { resolveBook } from "./book.ts";
import { latestChange } from "./history.ts";
import { type PortfolioRecord, requirePortfolioRevision } from "./portfolios.ts";
import { bookOf } from "./request.ts";
import { type Assessed, type PortfolioRisk, payloadOf, portfolioRisk } from "./risk.ts";
import { replayNamed, replayPortfolio, worstOfPortfolio } from "./stress.ts";

// Gathers a morning report from the services behind the fields of `Portfolio`. Nothing is stored.

const CONFIDENCE = 0.99;
const ALERTS_SHOWN = 5;
/** Stale data raise an alert for every limit at once, which must not crowd out a breach. */
const ALERT_ORDER = ["BREACH", "UNCHECKED", "STALE"] as const;
const MOVERS_SHOWN = 5;
const TAGS_SHOWN = 2;
const LEAST_TEST_DAYS = 20;

interface Inquiry extends Occasion {
  readonly context: Context;
  readonly record: PortfolioRecord;
  readonly risk: PortfolioRisk;
  /** The sections add theirs. */
  readonly notices: Notice[];
}

function orLeftOut<Figures>(section: Promise<Figures>): Promise<OrLeftOut<Figures>> {
  return section.catch((error) => (isLasting(error) ? { leftOut: error.message } : Promise.reject(error)));
}

/** Measured afresh, so that they are of the same data as the rest of the page. */
async function limitsIn({ context, record, today, asOf, notices }: Inquiry): Promise<ReportedLimit[]> {
  const reported: ReportedLimit[] = [];
  for (const limit of await listLimits(context.store.db, { portfolioId: record.portfolio.id })) {
    const check = await measureLimit(context, { ...limit, checkedThrough: null }, { today, asOf });
    const reading = check.readings.at(-1);
    notices.push(...check.notices.filter(({ code }) => code === "AWAITING_CLOSES" || code === "REPLAY_UNSURE"));
    reported.push({
      name: limit.name,
      description: describeRule(limit.rule, null),
      measure: limit.rule.measure,
      status: statusOf(check),
      date: reading ? formatDay(reading.day) : null,
      figure: reading?.figure ?? null,
      threshold: reading?.threshold ?? null,
      utilisation: reading ? utilisationOf(reading) : null,
      failure: check.failure?.message ?? null,
    });
  }
  return reported;
}

async function alertsIn({ context: { store }, record, asOf }: Inquiry): Promise<MorningReport["alerts"]> {
  if (asOf !== null) return { count: 0, shown: [] };
  const waiting = { portfolioId: record.portfolio.id, acknowledged: false };
  const newestOf = ALERT_ORDER.map((kind) => listAlerts(store.db, { ...waiting, kind, limit: ALERTS_SHOWN }));
  const shown = (await Promise.all(newestOf)).flat().slice(0, ALERTS_SHOWN);
  return {
    count: await countAlerts(store.db, waiting),
    shown: shown.map(({ createdAt, message }) => ({ createdAt: createdAt.toISOString(), message })),
  };
}

async function changeIn({ context, record, asOf }: Inquiry): Promise<ReportedChange> {
  const latest = await latestChange(context, record, { asOf, confidence: CONFIDENCE });
  if (!latest) throw new DomainError("SERIES_TOO_SHORT", "No holding has a close in the month before.");
  const { before, now } = latest;
  const held = await requirePortfolioRevision(context, record, before.revision);
  const day = await orLeftOut(replayPortfolio(context, held, { from: before.day, to: now.day, asOf: before.day }));
  const movers = profitGroups("holdings" in day ? day.holdings : [], bySymbol)
    .filter(({ profit }) => profit !== 0)
    .sort((a, b) => Math.abs(b.profit) - Math.abs(a.profit))
    .slice(0, MOVERS_SHOWN)
    .sort((a, b) => a.profit - b.profit);
  return {
    ...(now.change as RiskChange),
    date: formatDay(now.day),
    previousDate: formatDay(before.day),
    profit: now.profit as number,
    exceeded: now.exceeded as boolean,
    assumed: latest.notices.some(({ code }) => code === "POSITIONS_UNKNOWN"),
    movers: movers.map(({ name, profit }) => ({ name: name ?? "Cash", profit })),
  };
}

async function sourcesIn({ context, risk }: Inquiry): Promise<Pick<MorningReport, "holdings" | "groupings">> {
  const { holdings } = bookOf(risk.request);
  const groupsBy = (grouping: Grouping, unnamed: string) =>
    riskGroups(holdings, payloadOf(risk).holdings, grouping).map(({ name, value, valueAtRiskContribution }) => ({
      name: name ?? unnamed,
      value,
      valueAtRisk: valueAtRiskContribution,
    }));
  const titled = groupsBy(bySymbol, "Cash").map(async (group) => ({
    ...group,
    title: (await findIndex(context, group.name))?.series.name ?? null,
  }));
  // A tag with a value for nearly every position, such as a description, groups nothing.
  const ofTags = tagKeysOf(holdings)
    .map((by) => ({ by, groups: groupsBy(byTag(by), `No ${by}`) }))
    .filter(({ groups }) => groups.length > 1 && groups.length <= Math.max(12, holdings.length / 2));
  const ofCurrency = [{ by: "currency", groups: groupsBy(byCurrency, "") }].filter(({ groups }) => groups.length > 1);
  return { holdings: await Promise.all(titled), groupings: [...ofTags.slice(0, TAGS_SHOWN), ...ofCurrency] };
}

function stressRows(title: string, result: BookStress | null): ReportedStress[] {
  if (!result) return [];
  const { path, profit, profitShare, holdings, notices } = result;
  const [from, to] = [path[0], path[path.length - 1]].map(({ day }) => formatDay(day));
  const estimated = holdings.some((holding) => holding.estimated);
  return [
    { title, from, to, profit, profitShare, estimated, unsure: notices.some(({ code }) => code === "REPLAY_UNSURE") },
  ];
}

async function stressIn({ context, record, risk, asOf }: Inquiry) {
  const replays = (await replayNamed(context, record, { asOf })).filter(({ to }) => to <= risk.payload.originDay);
  const worst = await orLeftOut(worstOfPortfolio(context, record, { asOf }));
  return {
    named: replays.flatMap(({ title, result }) => stressRows(title, result)),
    worst:
      "day" in worst
        ? [...stressRows("The worst day in the data", worst.day), ...stressRows("The worst 10 days", worst.tenDays)]
        : [],
    uncovered: replays.flatMap(({ title, result }) => (result ? [] : title)),
  };
}

/** `runPortfolioBacktest` of the default method over the last year, or all that follows a first year to learn from. */
async function recordIn({ context, record, risk, asOf, notices }: Inquiry): Promise<ReportedRecord> {
  const { calendar, originDay, quotes } = (risk.assessed as Assessed).assessment.dated;
  const end = countBefore(calendar, originDay + 1);
  const learned = countBefore(calendar, Math.min(...quotes.map(({ firstDay }) => firstDay), originDay)) + BASEL_DAYS;
  if (end - learned < LEAST_TEST_DAYS) {
    throw new DomainError("SERIES_TOO_SHORT", "A backtest needs over a year of prices.");
  }
  const request = await planPortfolioBacktest(context, {
    portfolio: record.portfolio.name,
    testFrom: calendar[Math.max(end - BASEL_DAYS, learned)],
    to: asOf,
    confidences: [CONFIDENCE],
    methods: ["FILTERED_HISTORICAL"],
  });
  const walk = () => walkBacktest(request, new Workers(context, "heavy"));
  const { days, profits, methods, ...walked } = await context.cache.remember(["reported backtest", request], walk);
  notices.push(...walked.notices.filter(({ code }) => code === "HOLDING_LEFT_OUT"));
  const [{ valueAtRisk }] = methods[0].risks;
  const hits = hitsOf({ returns: profits, valueAtRisk });
  const violationIndices = [...hits.keys()].filter((t) => hits[t] === 1);
  return {
    dates: Array.from(days, formatDay),
    profits: [...profits],
    valueAtRisk: [...valueAtRisk],
    violationIndices,
    zone: trafficLight(violationIndices.length, days.length, CONFIDENCE).zone,
  };
}

async function staleNotices(context: Context, record: PortfolioRecord, { today, asOf }: Occasion): Promise<Notice[]> {
  const stale = staleEnds(await endsOf(context, [await resolveBook(context, record)], asOf), today, USUAL_STALE_DAYS);
  return stale.length > 0 ? [{ code: "STALE_DATA", message: staleText(stale) }] : [];
}

/** With `asOf`, as it would have read on the morning after. A portfolio that has no risk figure is refused. */
export async function morningReport(
  context: Context,
  record: PortfolioRecord,
  asOf: Day | null,
): Promise<MorningReport> {
  const occasion = { asOf, today: Math.min((asOf ?? Infinity) + 1, await todayOf(context)) };
  const risk = await portfolioRisk(context, record, { asOf, confidence: CONFIDENCE });
  const { originDay, value, valueAtRisk, expectedShortfall } = payloadOf(risk);
  const notices = [...(await staleNotices(context, record, occasion)), ...risk.payload.notices];
  const inquiry: Inquiry = { ...occasion, context, record, risk, notices };
  const { portfolio, revision } = record;
  return {
    portfolio: portfolio.name,
    currency: revision.currency,
    revision: revision.number,
    effectiveFrom: formatDay(revision.effectiveFrom),
    positionCount: revision.positionCount,
    createdAt: new Date().toISOString(),
    engineVersion: ENGINE_VERSION,
    asOf: asOf === null ? null : formatDay(asOf),
    date: formatDay(originDay),
    confidence: CONFIDENCE,
    value,
    valueAtRisk,
    expectedShortfall,
    valueAtRiskShare: overValue(valueAtRisk, (risk.assessed as Assessed).assessment.outlook.valuation),
    limits: await limitsIn(inquiry),
    alerts: await alertsIn(inquiry),
    change: await orLeftOut(changeIn(inquiry)),
    ...(await sourcesIn(inquiry)),
    stress: await orLeftOut(stressIn(inquiry)),
    backtest: await orLeftOut(recordIn(inquiry)),
    notices: [...new Map(notices.map((notice) => [notice.message, notice])).values()],
  };
}
