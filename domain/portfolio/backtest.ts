import { scoreCoverage } from "../backtest/coverage/coverage.ts";
import type { Judged } from "../backtest/criterion.ts";
import type { RiskOutcome } from "../backtest/outcome.ts";
import type { DatedCoverage } from "../backtest/results.ts";
import { type Breakable, StepJournal } from "../breaks.ts";
import { countBefore, type Day, formatDay } from "../calendar/day.ts";
import { DomainError, type Notice } from "../errors.ts";
import { joinColumns } from "../numerics/batches.ts";
import { type Caution, groupCautions } from "../series/cautions.ts";
import { firstFew } from "../series/findings.ts";
import type { DatedBook } from "./assess.ts";
import type { PortfolioMethod } from "./method-names.ts";
import type { MethodSettings } from "./methods.ts";
import type { BookWalked } from "./walk.ts";
import { rowsOf, WORK, workPerPath } from "./work.ts";

/** The test days that one fit serves. It sees the days up to the first one's origin, and no later. */
export interface FitPeriod {
  readonly fitDay: Day;
  readonly targets: Int32Array;
}

export interface TestSchedule {
  readonly testFrom: Day;
  readonly horizon: number;
  /** In book days; 0 fits once. */
  readonly refitEvery: number;
}

/** The test runs to the book's origin. */
export function fitPeriods(
  { calendar, originDay, quotes }: DatedBook,
  { testFrom, horizon, refitEvery }: TestSchedule,
) {
  const [start, end] = [countBefore(calendar, testFrom), countBefore(calendar, originDay + 1)];
  if (start >= end) {
    const message = `The test would start on ${formatDay(testFrom)}, and the book's closes end on ${formatDay(originDay)}.`;
    throw new DomainError("EMPTY_RANGE", `${message} Choose an earlier \`testFrom\`.`);
  }
  if (!quotes.some(({ firstDay }) => firstDay < calendar[start - horizon])) {
    const message = `The book has no closes to learn from before ${formatDay(testFrom)}. Choose a later \`testFrom\`.`;
    throw new DomainError("SERIES_TOO_SHORT", message);
  }
  const length = refitEvery || end - start;
  return Array.from({ length: Math.ceil((end - start) / length) }, (_, k): FitPeriod => {
    const first = start + k * length;
    return { fitDay: calendar[first - horizon], targets: calendar.subarray(first, Math.min(first + length, end)) };
  });
}

/** Of one method's figure for one day. */
export function workPerDay(dated: DatedBook, settings: MethodSettings): number {
  const size = dated.layout.factors.length;
  if (settings.method === "HISTORICAL") return 250 * size * (WORK.scenario + settings.horizon);
  if (settings.horizon > 1) return settings.paths * workPerPath(size, settings) + WORK.drawnRow * rowsOf(dated);
  return settings.method === "DCC" ? 30 * size ** 2 : WORK.scenario * rowsOf(dated);
}

export interface MethodOutcome {
  readonly method: PortfolioMethod;
  /** For each confidence. */
  readonly risks: readonly RiskOutcome[];
}

/** A book's backtest, as it is stored. Columns have an entry for each test day, and figures are money. */
export interface BookBacktest extends Pick<BookWalked, "days" | "originDays" | "values" | "profits"> {
  readonly fitDays: readonly Day[];
  readonly methods: readonly MethodOutcome[];
  readonly notices: readonly Notice[];
}

export interface AssembleBookRequest {
  /** In order. */
  readonly pieces: readonly BookWalked[];
  readonly methods: readonly PortfolioMethod[];
  readonly confidences: readonly number[];
  readonly horizon: number;
}

function unlistedNotices(pieces: readonly BookWalked[]): Notice[] {
  const lastWithout = new Map(pieces.flatMap(({ unlisted, days }) => unlisted.map((symbol) => [symbol, days.at(-1)])));
  const missed = [...lastWithout].flatMap(([symbol, day]) =>
    day === undefined ? [] : `${symbol} up to ${formatDay(day)}`,
  );
  const message =
    "A holding joins the test at the first fit after its listing. Until then it is in neither the risk nor the profit: " +
    `${firstFew(missed, String, 20)}.`;
  return missed.length > 0 ? [{ code: "HOLDING_LEFT_OUT", message }] : [];
}

/** Each series' first caution of each code. */
function firstCautions(pieces: readonly BookWalked[]): Caution[] {
  const first = new Map<string, Caution>();
  for (const caution of pieces.flatMap(({ cautions }) => cautions)) {
    const key = `${caution.code} ${caution.symbol}`;
    if (!first.has(key)) first.set(key, caution);
  }
  return [...first.values()];
}

/** Joins the pieces of a walk, and tests each method's figures. A method that failed is left out, unless it is the first. */
export function assembleBookWalk(
  { pieces, methods, confidences, horizon }: AssembleBookRequest,
  { breaks }: Breakable = {},
): BookBacktest {
  const steps = new StepJournal(breaks);
  const joinDays = (name: "days" | "originDays") => Int32Array.from(pieces.flatMap((piece) => [...piece[name]]));
  const profits = joinColumns(pieces.map((piece) => piece.profits));
  if (profits.length === 0) throw new DomainError("EMPTY_RANGE", "The book has no close on any day of the test.");
  const notices = [...unlistedNotices(pieces), ...groupCautions(firstCautions(pieces))];
  const outcomes = methods.flatMap((method, m): MethodOutcome[] => {
    const failure = pieces.find((piece) => piece.methods[m].failure)?.methods[m].failure;
    if (failure && m === 0) throw DomainError.from(failure);
    if (failure) {
      notices.push({ code: "METHOD_LEFT_OUT", message: `${method} is left out. ${failure.message}` });
      return [];
    }
    const risks = confidences.map((confidence, level) => {
      const valueAtRisk = joinColumns(pieces.map((piece) => piece.methods[m].valueAtRisk[level]));
      const expectedShortfall = joinColumns(pieces.map((piece) => piece.methods[m].expectedShortfall[level]));
      const record = { returns: profits, valueAtRisk, expectedShortfall, confidence, horizon };
      return {
        valueAtRisk,
        expectedShortfall,
        scores: steps.take(() => scoreCoverage({ ...record, riskBasis: "SUMMED" })),
      };
    });
    return [{ method, risks }];
  });
  return {
    days: joinDays("days"),
    originDays: joinDays("originDays"),
    values: joinColumns(pieces.map((piece) => piece.values)),
    profits,
    fitDays: [...new Set(pieces.map(({ fitDay }) => fitDay))],
    methods: outcomes,
    notices,
  };
}

const LABELS: Record<PortfolioMethod, string> = {
  FILTERED_HISTORICAL: "Default",
  HISTORICAL: "Historical",
  PLAIN_FILTERED: "Plain filtered",
  DCC: "DCC",
};

/** One method of a backtest. */
export interface MethodResult extends Judged {
  readonly method: PortfolioMethod;
  /** For each confidence. */
  readonly coverages: readonly DatedCoverage[];
}

export function methodResults(
  { methods, days, profits }: BookBacktest,
  { horizon, confidences }: Pick<AssembleBookRequest, "horizon" | "confidences">,
): MethodResult[] {
  const shared = { days, returns: profits, horizon, riskBasis: "SUMMED" } as const;
  return methods.map(({ method, risks }) => ({
    method,
    risks,
    horizon,
    model: { label: LABELS[method] },
    settings: { confidences },
    walk: { notices: [] },
    coverages: risks.map((risk, level) => ({ ...risk, ...shared, confidence: confidences[level] })),
  }));
}
