import { dailyRiskLosses, type RiskLoss, scoredBy } from "../../../domain/backtest/criterion.ts";
import { placeOf } from "../../../domain/backtest/results.ts";
import { type SetInput, setOptionsOf } from "../../../domain/backtest/set-options.ts";
import { checkList, MAX_CONFIDENCES } from "../../../domain/backtest/settings.ts";
import type { Verdict } from "../../../domain/backtest/verdict.ts";
import type { Day } from "../../../domain/calendar/day.ts";
import { PERIODS } from "../../../domain/calendar/frequency.ts";
import type { ModelInput } from "../../../domain/catalog/catalog.ts";
import { DEFAULT_SEED } from "../../../domain/catalog/defaults.ts";
import type { ModelPlan } from "../../../domain/catalog/plan.ts";
import { checkConfidence, checkInteger, checkLimit } from "../../../domain/checks.ts";
import { DomainError, type Notice } from "../../../domain/errors.ts";
import { inBatches } from "../../../domain/numerics/batches.ts";
import { sum } from "../../../domain/numerics/statistics.ts";
import { type DatedBook, dateBook } from "../../../domain/portfolio/assess.ts";
import {
  type BookBacktest,
  type FitPeriod,
  fitPeriods,
  type MethodResult,
  methodResults,
  type TestSchedule,
  workPerDay,
} from "../../../domain/portfolio/backtest.ts";
import { factorsOf } from "../../../domain/portfolio/layout.ts";
import { PORTFOLIO_METHODS, type PortfolioMethod } from "../../../domain/portfolio/method-names.ts";
import { isSimulated, type MethodSettings } from "../../../domain/portfolio/methods.ts";
import type { Book } from "../../../domain/portfolio/positions.ts";
import { WORK_PER_CALL, workPerFit } from "../../../domain/portfolio/work.ts";
import { counted, firstFew } from "../../../domain/series/findings.ts";
import type { Context } from "../../context.ts";
import { judge } from "../backtests/verdicts.ts";
import { checkHorizon } from "../checks.ts";
import { needsRunner } from "../hosts.ts";
import { defineJobKind } from "../jobs/kind.ts";
import { Workers } from "../jobs/workers.ts";
import type { ResultOf } from "../results.ts";
import { resolveBook } from "./book.ts";
import { requirePortfolio } from "./portfolios.ts";
import {
  checkDccSize,
  checkLength,
  MIN_PATHS,
  originOfRecord,
  type PortfolioOrigin,
  planOf,
  revisionsRead,
  today,
} from "./request.ts";
import { type BookMember, BookWorkshop, withSources } from "./workshop.ts";

export interface PortfolioBacktestInput {
  readonly portfolio: string;
  readonly testFrom: Day;
  readonly to?: Day | null;
  readonly horizon?: number | null;
  readonly confidences?: readonly number[] | null;
  readonly methods?: readonly PortfolioMethod[] | null;
  readonly model?: ModelInput | null;
  readonly refitEvery?: number | null;
  readonly paths?: number | null;
  readonly seed?: number | null;
}

export interface PortfolioBacktestRequest extends TestSchedule {
  readonly portfolio: PortfolioOrigin;
  readonly book: Book;
  readonly members: readonly BookMember[];
  readonly plan: ModelPlan;
  readonly to: Day | null;
  readonly confidences: readonly number[];
  readonly methods: readonly PortfolioMethod[];
  /** Zero at one day. */
  readonly paths: number;
  readonly seed: number;
  /** About the request. */
  readonly notices: readonly Notice[];
}

/** About a year. Volatilities follow every day whatever it is: only the models' parameters wait. */
export const USUAL_REFIT_EVERY = 250;
/** Each origin has fresh paths, so their error averages out over a backtest. */
export const USUAL_TEST_PATHS = 2_000;
/** About an hour of one worker; and the half minute beyond which a DCC runs only if it is asked for. */
const MAX_WORK = 2e12;
const USUAL_DCC_WORK = 2e10;
const USUAL_IN_DCC = 100;

function settingsOf({ plan, horizon, paths, seed }: PortfolioBacktestRequest, method: PortfolioMethod): MethodSettings {
  const distribution = method === "DCC" ? "STUDENT_T" : null;
  return { method, plan, distribution, horizon, paths: isSimulated({ method, horizon }) ? paths : 0, seed };
}

function dateTest(context: Context, { book, members, to }: PortfolioBacktestRequest): Promise<DatedBook> {
  return dateBook({ ...book, from: null, asOf: to }, new BookWorkshop(new Workers(context, "light"), members), today());
}

export async function walkBacktest(request: PortfolioBacktestRequest, run: Workers): Promise<BookBacktest> {
  const { members, plan, confidences, horizon } = request;
  const dated = await dateTest(run.context, request);
  const { layout, calendar } = dated;
  const workshop = new BookWorkshop(run, members);
  const methods = request.methods.map((method) => settingsOf(request, method));
  const periods = fitPeriods(dated, request);
  const daysPerCall = (3 * WORK_PER_CALL) / methods.reduce((total, each) => total + workPerDay(dated, each), 0);
  const walkPeriod = async ({ fitDay, targets }: FitPeriod) => {
    const to = targets[targets.length - 1];
    const factors = await workshop.fit(layout.factors, { plan, calendar, from: null, to, fitDay });
    const walk = (days: Day[]) =>
      run.call("walkBook", {
        layout,
        factors,
        calendar,
        fitDay,
        targets: Int32Array.from(days),
        methods,
        confidences,
      });
    return run.map(inBatches([...targets], daysPerCall), walk, { share: 1 / periods.length });
  };
  const pieces = (await run.map(periods, walkPeriod, { share: 0 })).flat();
  const outcome = await run.call("assembleBookWalk", { pieces, methods: request.methods, confidences, horizon });
  return { ...outcome, notices: [...request.notices, ...dated.notices, ...outcome.notices] };
}

export const portfolioBacktestJob = defineJobKind<PortfolioBacktestRequest, BookBacktest>({
  name: "portfolio-backtest",
  lane: ({ plan }) => (needsRunner(plan.spec) ? "runner" : "heavy"),
  revisionIds: revisionsRead,
  daysRead: ({ to }, { days }) => ({ to: days[days.length - 1], asOf: to }),
  run: walkBacktest,
});

export type StoredPortfolioBacktest = ResultOf<typeof portfolioBacktestJob>;

function planPaths({ config }: Context, { paths, seed }: PortfolioBacktestInput, horizon: number): number {
  if (horizon > 1) {
    if (paths == null) return Math.min(USUAL_TEST_PATHS, config.limits.paths);
    return checkLimit("paths", checkInteger("paths", paths, MIN_PATHS), config.limits.paths);
  }
  if (paths == null && seed == null) return 0;
  throw new DomainError("UNSUPPORTED_OPTION", "One day needs no simulation. Leave out `paths` and `seed`.");
}

/** Beyond this share of a book, days of no profit between the closes of slower series would decide the test. */
const MOST_SLOW = 0.25;

function checkQuotedOften({ layout, quotes, shares }: DatedBook, horizon: number): void {
  const daysOf = (f: number) => Math.round(252 / (PERIODS[quotes[f].frequency].perYear ?? 252));
  const slow = [...shares.keys()].filter((f) => daysOf(f) > horizon && shares[f] > 0);
  if (sum(Float64Array.from(slow, (f) => shares[f])) <= MOST_SLOW * sum(shares)) return;
  const named = firstFew(slow, (f) => `${layout.factors[f].symbol} is ${PERIODS[quotes[f].frequency].adjective}`);
  throw new DomainError(
    "NOT_DAILY",
    `Much of the book has no daily closes (${named}), so its profit over ${counted(horizon, "day")} is not known. ` +
      `Set \`horizon\` to ${Math.max(...slow.map(daysOf))} or more, or import daily prices.`,
  );
}

export async function planPortfolioBacktest(
  context: Context,
  input: PortfolioBacktestInput,
): Promise<PortfolioBacktestRequest> {
  const record = await requirePortfolio(context, input.portfolio);
  const { book, members } = await resolveBook(context, record);
  const horizon = checkHorizon(context, input.horizon ?? 1);
  const asked = checkList("methods", input.methods ?? PORTFOLIO_METHODS, PORTFOLIO_METHODS.length);
  const plan = await planOf(context, { model: input.model });
  let request: PortfolioBacktestRequest = {
    portfolio: originOfRecord(record),
    book,
    members: await withSources(context, members, plan),
    plan,
    testFrom: input.testFrom,
    to: input.to ?? null,
    horizon,
    refitEvery: checkInteger("refitEvery", input.refitEvery ?? USUAL_REFIT_EVERY, 0),
    confidences: checkList("confidences", (input.confidences ?? [0.95, 0.99]).map(checkConfidence), MAX_CONFIDENCES),
    methods: PORTFOLIO_METHODS.filter((method) => asked.includes(method)),
    paths: planPaths(context, input, horizon),
    seed: input.seed ?? DEFAULT_SEED,
    notices: book.notices,
  };
  const dated = await dateTest(context, request);
  if (!dated.shares.some((share) => share > 0)) {
    throw new DomainError("NO_RISK", "The book has no risk to test: its positions are zero, cancel, or cannot move.");
  }
  checkQuotedOften(dated, horizon);
  const periods = fitPeriods(dated, request);
  const { fitDay } = periods[0];
  const listed = dated.quotes.map(({ firstDay }) => firstDay < fitDay);
  const held = dated.layout.holdings.map((placed) => factorsOf(placed).every((f) => listed[f]));
  await checkLength(context, request.members, { ...dated, originDay: fitDay }, plan, held);

  const days = periods.reduce((total, { targets }) => total + targets.length, 0);
  const workOf = (method: PortfolioMethod) => days * workPerDay(dated, settingsOf(request, method));
  if (!input.methods && (dated.layout.factors.length > USUAL_IN_DCC || workOf("DCC") > USUAL_DCC_WORK)) {
    const message =
      "DCC is left out, since it would take long for this book and horizon. Name it in `methods` to have it.";
    const methods = request.methods.filter((method) => method !== "DCC");
    request = { ...request, methods, notices: [...request.notices, { code: "METHOD_LEFT_OUT", message }] };
  }
  if (request.methods.includes("DCC")) checkDccSize(context, dated);
  const ofFits = periods.length * workPerFit(dated, plan.spec);
  const work = Math.round(request.methods.reduce((total, method) => total + workOf(method), ofFits));
  checkLimit("The test's work, in multiplications (choose fewer days, methods, paths or refits)", work, MAX_WORK);
  return request;
}

export const resultsIn = ({ request, payload }: StoredPortfolioBacktest): MethodResult[] =>
  methodResults(payload, request);

export function portfolioVerdict(
  context: Context,
  backtest: StoredPortfolioBacktest,
  input: SetInput & { readonly riskLoss?: RiskLoss | null; readonly confidence?: number | null },
  significance: number,
): Promise<Verdict<MethodResult>> {
  const { horizon, confidences, seed } = backtest.request;
  const level = placeOf("confidence", input.confidence ?? Math.max(...confidences), confidences);
  const criterion = { horizon, loss: input.riskLoss ?? "QUANTILE", confidence: confidences[level] };
  const scored = resultsIn(backtest).map((result) =>
    scoredBy(criterion, result, dailyRiskLosses(criterion.loss, result.coverages[level])),
  );
  const set = setOptionsOf(input, horizon, scored.length, [backtest.payload.days.length]);
  return judge(context, backtest.id, scored, { criterion, set, significance, seed });
}
