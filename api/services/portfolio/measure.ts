import type { Day } from "../../../domain/calendar/day.ts";
import { resolveModel } from "../../../domain/catalog/catalog.ts";
import { DEFAULT_SEED } from "../../../domain/catalog/defaults.ts";
import { checkBetween, checkConfidence, checkInteger, checkLimit } from "../../../domain/checks.ts";
import { DomainError, type Notice } from "../../../domain/errors.ts";
import { type GarchSpec, garchSpec } from "../../../domain/garch/spec.ts";
import { joinColumns } from "../../../domain/numerics/batches.ts";
import type { Matrix } from "../../../domain/numerics/small-matrix.ts";
import type { Dcc, JointDistribution } from "../../../domain/portfolio/dcc.ts";
import type { Dependence, Margin } from "../../../domain/portfolio/margins.ts";
import type { PortfolioMeasures } from "../../../domain/portfolio/measures.ts";
import { BLOCK } from "../../../domain/portfolio/paths.ts";
import {
  closingHoursNotices,
  type PortfolioCalendar,
  type PortfolioSample,
  portfolioSample,
} from "../../../domain/portfolio/sample.ts";
import { type PathRange, pathRanges } from "../../../domain/risk/engine.ts";
import { thinTailNotices } from "../../../domain/risk/tail-loss.ts";
import { droppedDaysNotices } from "../../../domain/series/common-days.ts";
import { column, type DayRange, type History } from "../../../domain/series/history.ts";
import type { Context } from "../../context.ts";
import { checkHorizon } from "../checks.ts";
import { defineJobKind } from "../jobs/kind.ts";
import type { JobRun } from "../jobs/run.ts";
import { allSeriesOf, type Member, resolveMembers, revisionsOf } from "../members.ts";
import type { ResultOf } from "../results.ts";

export type PortfolioMethod = "FILTERED_HISTORICAL" | "DCC";

export interface PortfolioInput extends DayRange {
  readonly holdings: readonly { readonly symbol: string; readonly weight: number }[];
  readonly method?: PortfolioMethod | null;
  readonly distribution?: JointDistribution | null;
  readonly volatilityModel?: object | null;
  readonly calendar?: PortfolioCalendar | null;
  readonly confidence?: number | null;
  readonly horizon?: number | null;
  readonly paths?: number | null;
  readonly seed?: number | null;
}

export interface PortfolioRequest {
  readonly members: readonly Member[];
  readonly weights: readonly number[];
  readonly method: PortfolioMethod;
  /** Null unless the method is DCC. */
  readonly distribution: JointDistribution | null;
  readonly spec: GarchSpec;
  readonly calendar: PortfolioCalendar;
  readonly from: Day | null;
  readonly to: Day | null;
  readonly confidence: number;
  readonly horizon: number;
  /** Zero at one day, which needs no simulation. */
  readonly paths: number;
  readonly seed: number;
}

export interface PortfolioPayload extends PortfolioMeasures {
  readonly originDay: Day;
  readonly observations: number;
  /** Of each market's next day. */
  readonly volatilities: readonly number[];
  readonly correlation: Matrix;
  readonly dcc: Omit<Dcc, "target" | "next"> | null;
  readonly notices: readonly Notice[];
}

const MAX_WEIGHT = 1e15;
const MIN_PATHS = 1_000;
const DEFAULT_PATHS = 50_000;
/** Paths times holdings, which are all kept. */
const MAX_OUTCOMES = 2_000_000;
/** In multiplications: about half a second for a call, and some minutes for a job. */
const WORK_PER_CALL = 3e8;
const MAX_WORK = 3e11;
const LIGHT_HOLDINGS = 5;

function workPerPath(size: number, { method, horizon }: Pick<PortfolioRequest, "method" | "horizon">): number {
  return horizon * (30 * size + (method === "DCC" ? size ** 3 / 6 + 3 * size ** 2 : 0));
}

async function simulatedRisk(
  request: PortfolioRequest,
  { histories }: PortfolioSample,
  { fitted, dcc }: { fitted: readonly Margin[]; dcc: Dependence["dcc"] },
  run: JobRun,
): Promise<PortfolioMeasures> {
  const { spec, horizon, paths, seed, weights, confidence } = request;
  const margins = fitted.map(({ state }, i) => ({ state, returns: column(histories[i], "returns") }));
  const shocks = dcc ? { dcc } : { residuals: fitted.map(({ residuals }) => residuals) };
  const ranges = pathRanges(paths, BLOCK, Math.min(WORK_PER_CALL / workPerPath(margins.length, request), 10_000));
  const simulate = (range: PathRange) => run.call("simulateHoldings", { spec, margins, shocks, horizon, range, seed });
  const parts = await run.map(ranges, simulate, { share: 0.6 });
  const scenarios = margins.map((_, i) => joinColumns(parts.map((part) => part[i])));
  return run.call("scenarioPortfolioRisk", { scenarios, weights, confidence });
}

function modelNotices({ confidence, paths }: PortfolioRequest, days: number, dcc: Dcc | null): Notice[] {
  const notices: Notice[] = [];
  if (dcc && !dcc.converged) {
    const message = "The DCC has no checked optimum; these are the best estimates found. Try FILTERED_HISTORICAL.";
    notices.push({ code: "NOT_CONVERGED", message });
  }
  const count = paths || (dcc ? Infinity : days);
  return [...notices, ...thinTailNotices(count, confidence, paths ? "paths" : "scenarios")];
}

export const portfolioJob = defineJobKind<PortfolioRequest, PortfolioPayload>({
  name: "portfolio",
  lane: ({ members, horizon }) => (members.length <= LIGHT_HOLDINGS && horizon === 1 ? "light" : "heavy"),
  revisionIds: revisionsOf,
  daysRead: ({ from, to }, { originDay }) => ({ from, to: originDay, asOf: to }),
  async run(request, run) {
    const { members, spec, weights, confidence, distribution } = request;
    const series = await allSeriesOf(run.context, members);
    const sample = portfolioSample(series, request);
    const { days, originDay } = sample;
    const fit = ({ symbol, days: own, inputs: { returns } }: History) =>
      run.call("fitHolding", { spec, history: { symbol, days: own, inputs: { returns } }, days });
    const margins = await run.map(sample.histories, fit, { share: 0.3 });
    const dependence = await run.call("fitDependence", {
      residuals: margins.map(({ residuals }) => residuals),
      distribution,
    });
    const { correlation, dcc } = dependence;
    const measures =
      request.horizon === 1
        ? await run.call("oneDayPortfolioRisk", { margins, dependence, weights, confidence })
        : await simulatedRisk(request, sample, { fitted: margins, dcc }, run);
    if (!(measures.volatility > 0)) {
      throw new DomainError(
        "NO_RISK",
        "The holdings cancel exactly, so there is no risk to share out. Check the weights.",
      );
    }
    return {
      ...measures,
      originDay,
      observations: days.length,
      volatilities: margins.map(({ volatility }) => volatility),
      correlation,
      dcc: dcc && { a: dcc.a, b: dcc.b, shape: dcc.shape, converged: dcc.converged, logLikelihood: dcc.logLikelihood },
      notices: [
        ...sample.notices,
        ...closingHoursNotices(members, originDay),
        ...droppedDaysNotices(
          series,
          days,
          request.calendar === "OWN_DAYS" ? "the holdings' dependence" : "the returns",
        ),
        ...margins.flatMap(({ notices }) => notices),
        ...modelNotices(request, days.length, dcc),
      ],
    };
  },
});

export type PortfolioRisk = ResultOf<typeof portfolioJob>;

function volatilityModelOf({ volatilityModel }: PortfolioInput): GarchSpec {
  if (!volatilityModel) return garchSpec({ process: "GJR", distribution: "SKEW_T" });
  const spec = resolveModel({ garch: volatilityModel }) as GarchSpec;
  if (!spec.select && !spec.impliedVolatility) return spec;
  throw new DomainError(
    "UNSUPPORTED_OPTION",
    "Every holding gets the same model, fitted to its returns alone. Leave out `select` and `impliedVolatility`.",
  );
}

function planPaths({ config }: Context, input: PortfolioInput, method: PortfolioMethod, horizon: number): number {
  const size = input.holdings.length;
  if (horizon === 1) {
    if (input.paths == null && input.seed == null) return 0;
    throw new DomainError("UNSUPPORTED_OPTION", "One day needs no simulation. Leave out `paths` and `seed`.");
  }
  const work = workPerPath(size, { method, horizon });
  const affordable = Math.max(Math.floor(Math.min(MAX_OUTCOMES / size, MAX_WORK / 10 / work)), MIN_PATHS);
  const paths =
    input.paths == null
      ? Math.min(DEFAULT_PATHS, config.limits.paths, affordable)
      : checkInteger("paths", input.paths, MIN_PATHS);
  checkLimit("paths", paths, config.limits.paths);
  checkLimit("Paths times holdings", paths * size, MAX_OUTCOMES);
  checkLimit("The work of all paths, in multiplications (lower `horizon`)", Math.round(paths * work), MAX_WORK);
  return paths;
}

export async function planPortfolio(context: Context, input: PortfolioInput): Promise<PortfolioRequest> {
  const method = input.method ?? "FILTERED_HISTORICAL";
  if (input.distribution && method !== "DCC") {
    throw new DomainError("UNSUPPORTED_OPTION", "`distribution` is for DCC. Leave it out, or set `method: DCC`.");
  }
  const horizon = checkHorizon(context, input.horizon ?? 1);
  const confidence = checkConfidence(input.confidence ?? 0.99);
  const symbols = input.holdings.map(({ symbol }) => symbol);
  const members = await resolveMembers(context, symbols, { least: 1, exchanges: "optional" });
  const weights = input.holdings.map(({ weight }) => checkBetween("weight", weight, -MAX_WEIGHT, MAX_WEIGHT));
  if (weights.every((weight) => Math.abs(weight) < 1 / MAX_WEIGHT)) {
    throw new DomainError("NO_RISK", "Every weight is zero. Give at least one holding a weight.");
  }
  const request = {
    members,
    weights,
    method,
    distribution: method === "DCC" ? (input.distribution ?? "STUDENT_T") : null,
    spec: volatilityModelOf(input),
    calendar: input.calendar ?? "OWN_DAYS",
    from: input.from ?? null,
    to: input.to ?? null,
    confidence,
    horizon,
    paths: planPaths(context, input, method, horizon),
    seed: input.seed ?? DEFAULT_SEED,
  };
  portfolioSample(await allSeriesOf(context, members), request);
  return request;
}
