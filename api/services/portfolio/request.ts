import { DAY_MS, type Day } from "../../../domain/calendar/day.ts";
import { definitionOf, type ModelInput } from "../../../domain/catalog/catalog.ts";
import { DEFAULT_SEED } from "../../../domain/catalog/defaults.ts";
import type { ModelPlan } from "../../../domain/catalog/plan.ts";
import { checkConfidence, checkInteger, checkLimit } from "../../../domain/checks.ts";
import { DomainError } from "../../../domain/errors.ts";
import type { ModelSpec } from "../../../domain/forecasting/forecaster.ts";
import { type DatedBook, dateBook, fitBook } from "../../../domain/portfolio/assess.ts";
import type { JointDistribution } from "../../../domain/portfolio/dcc.ts";
import { movingSpec } from "../../../domain/portfolio/factors.ts";
import { planHoldingModel } from "../../../domain/portfolio/holding-model.ts";
import { sizeOf } from "../../../domain/portfolio/layout.ts";
import type { PortfolioMethod } from "../../../domain/portfolio/method-names.ts";
import { isSimulated, type MethodSettings } from "../../../domain/portfolio/methods.ts";
import type { Exchanges } from "../../../domain/portfolio/notices.ts";
import { type Book, symbolsOf } from "../../../domain/portfolio/positions.ts";
import { weightedBook } from "../../../domain/portfolio/weights.ts";
import { MOST_OUTCOMES, usualPaths, workPerPath } from "../../../domain/portfolio/work.ts";
import { historyIn } from "../../../domain/portfolio/workshop.ts";
import type { TailMethod } from "../../../domain/risk/tail.ts";
import { commonDays } from "../../../domain/series/common-days.ts";
import type { DayRange } from "../../../domain/series/history.ts";
import type { Context } from "../../context.ts";
import { checkHorizon } from "../checks.ts";
import { Workers } from "../jobs/workers.ts";
import { allSeriesOf } from "../members.ts";
import { withCheckpoints } from "../panels/checkpoints.ts";
import { seriesAt } from "../series.ts";
import { revisionIdsOf } from "../sources.ts";
import type { ResolvedBook } from "./book.ts";
import type { PortfolioRecord } from "./portfolios.ts";
import { type BookMember, BookWorkshop, withSources } from "./workshop.ts";

export type PortfolioCalendar = "OWN_DAYS" | "COMMON_DAYS" | "EVERY_DAY";

/** How to measure a book, as users write it. */
export interface RiskOptions extends DayRange {
  readonly method?: PortfolioMethod | null;
  readonly distribution?: JointDistribution | null;
  readonly model?: ModelInput | null;
  readonly volatilityModel?: object | null;
  readonly calendar?: PortfolioCalendar | null;
  readonly confidence?: number | null;
  readonly horizon?: number | null;
  readonly paths?: number | null;
  readonly seed?: number | null;
}

/** The stored portfolio that a request is about, as it was named then. */
export interface PortfolioOrigin {
  readonly name: string;
  readonly revisionId: number;
}

export const originOfRecord = ({ portfolio, revision }: PortfolioRecord): PortfolioOrigin => ({
  name: portfolio.name,
  revisionId: revision.id,
});

/** The first release stored `weights`, one for each member, and neither `book`, `portfolio` nor `tail`. */
export interface PortfolioRequest {
  readonly members: readonly BookMember[];
  readonly book?: Book;
  readonly weights?: readonly number[];
  readonly portfolio?: PortfolioOrigin | null;
  readonly method: PortfolioMethod;
  /** Null unless the method is DCC. */
  readonly distribution: JointDistribution | null;
  readonly spec: ModelSpec;
  readonly tail?: TailMethod | null;
  readonly calendar: PortfolioCalendar;
  readonly from: Day | null;
  readonly to: Day | null;
  readonly confidence: number;
  readonly horizon: number;
  /** Zero where nothing is simulated. */
  readonly paths: number;
  readonly seed: number;
}

export function bookOf({ book, members, weights = [] }: PortfolioRequest): Book {
  return book ?? weightedBook(members.map(({ symbol }, i) => ({ symbol, weight: weights[i] })));
}

export function settingsOf(request: PortfolioRequest): MethodSettings {
  const { method, distribution, spec, tail = null, horizon, paths, seed } = request;
  return { method, distribution, plan: { spec, target: "SQUARED_RETURN", tail }, horizon, paths, seed };
}

type WithMembers = { readonly members: readonly BookMember[] };

export const revisionsRead = ({ members }: WithMembers): number[] => [...new Set(members.flatMap(revisionIdsOf))];

export const exchangesOf = ({ members }: WithMembers): Exchanges =>
  new Map(members.map(({ symbol, exchange }) => [symbol, exchange]));

export const today = (): Day => Math.floor(Date.now() / DAY_MS);

/** The dates that all the series have, but for those of positions of zero. */
async function commonCalendar(context: Context, request: PortfolioRequest): Promise<Int32Array | undefined> {
  const held = bookOf(request).holdings.filter((each) => sizeOf(each) !== 0);
  const symbols = symbolsOf(held);
  const members = request.members.filter(({ symbol }) => symbols.includes(symbol));
  if (members.length === 0) return undefined;
  const days = commonDays((await allSeriesOf(context, members)).map((series) => series.days));
  const known = days.filter((day) => day <= (request.to ?? Infinity));
  if (known.length > 0) return known;
  throw new DomainError("SERIES_TOO_SHORT", "The holdings have no dates in common. Leave `calendar` out.");
}

export async function dateRequest(context: Context, request: PortfolioRequest): Promise<DatedBook> {
  const { holdings, calendar: own } = bookOf(request);
  const common = request.calendar === "COMMON_DAYS" ? await commonCalendar(context, request) : undefined;
  const calendar = common ?? (request.calendar === "EVERY_DAY" ? "EVERY_DAY" : own);
  const workshop = new BookWorkshop(new Workers(context, "light"), request.members);
  return dateBook({ holdings, calendar, from: request.from, asOf: common?.at(-1) ?? request.to }, workshop, today());
}

/** A sample that is too short is refused at once, and not by its job. Only one that may be is fitted here. */
export async function checkLength(
  context: Context,
  members: readonly BookMember[],
  dated: DatedBook,
  plan: ModelPlan,
  held?: readonly boolean[],
) {
  const { layout, shares, calendar, from, originDay } = dated;
  const largest = layout.factors[shares.indexOf(Math.max(...shares))];
  const member = members.find(({ symbol }) => symbol === largest?.symbol);
  if (!member) return;
  const sample = { plan, calendar, from, to: originDay, fitDay: originDay };
  const { history } = historyIn(sample, largest, await seriesAt(context, member.revisionId));
  if (history.days.length >= definitionOf(plan.spec).minimumDays(plan.spec)) return;
  await fitBook(
    dated,
    { ...plan, spec: movingSpec(plan.spec) },
    new BookWorkshop(new Workers(context, "light"), members),
    held,
  );
}

export async function planOf(context: Context, { model, volatilityModel }: RiskOptions): Promise<ModelPlan> {
  if (model && volatilityModel)
    throw new DomainError("CONFLICTING_OPTIONS", "Give `model` or `volatilityModel`, not both.");
  return planHoldingModel(volatilityModel ? { garch: volatilityModel } : await withCheckpoints(context, model));
}

export const MIN_PATHS = 1_000;
/** Some minutes of one worker. */
const MAX_WORK = 3e11;
/** Its correlations cost the square of this on every day. */
const MOST_IN_DCC = 200;

export function checkDccSize({ config }: Context, { layout }: DatedBook): void {
  const most = Math.max(MOST_IN_DCC, config.limits.symbols);
  checkLimit("The number of series in a DCC (choose another method)", layout.factors.length, most);
}

function planPaths({ config }: Context, options: RiskOptions, request: PortfolioRequest, dated: DatedBook): number {
  if (!isSimulated(request)) {
    if (options.paths == null && options.seed == null) return 0;
    const subject = request.horizon === 1 ? "One day" : "HISTORICAL";
    throw new DomainError("UNSUPPORTED_OPTION", `${subject} needs no simulation. Leave out \`paths\` and \`seed\`.`);
  }
  const size = dated.layout.factors.length;
  const paths =
    options.paths == null
      ? Math.min(usualPaths(dated, request), config.limits.paths)
      : checkInteger("paths", options.paths, MIN_PATHS);
  checkLimit("paths", paths, config.limits.paths);
  checkLimit("Paths times series", paths * size, MOST_OUTCOMES);
  const work = Math.round(paths * workPerPath(size, request));
  checkLimit("The work of all paths, in multiplications (lower `horizon`)", work, MAX_WORK);
  return paths;
}

/** Checks the options, and settles all that they leave open. */
export async function planRisk(
  context: Context,
  { book, members }: ResolvedBook,
  portfolio: PortfolioOrigin | null,
  options: RiskOptions,
): Promise<{ request: PortfolioRequest; dated: DatedBook }> {
  const method = options.method ?? "FILTERED_HISTORICAL";
  if (options.distribution && method !== "DCC") {
    throw new DomainError("UNSUPPORTED_OPTION", "`distribution` is for DCC. Leave it out, or set `method: DCC`.");
  }
  const plan = await planOf(context, options);
  const request: PortfolioRequest = {
    members: await withSources(context, members, plan),
    book,
    portfolio,
    method,
    distribution: method === "DCC" ? (options.distribution ?? "STUDENT_T") : null,
    spec: plan.spec,
    tail: plan.tail,
    calendar: options.calendar ?? "OWN_DAYS",
    from: options.from ?? null,
    to: options.to ?? null,
    confidence: checkConfidence(options.confidence ?? 0.99),
    horizon: checkHorizon(context, options.horizon ?? 1),
    paths: 0,
    seed: options.seed ?? DEFAULT_SEED,
  };
  const dated = await dateRequest(context, request);
  if (method === "DCC") checkDccSize(context, dated);
  return { request: { ...request, paths: planPaths(context, options, request, dated) }, dated };
}
