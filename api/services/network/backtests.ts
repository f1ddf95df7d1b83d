import { countBefore, type Day, formatDay } from "../../../domain/calendar/day.ts";
import { checkInteger, checkLimit } from "../../../domain/checks.ts";
import { DomainError, type Notice } from "../../../domain/errors.ts";
import type { Market } from "../../../domain/network/alignment.ts";
import type { Span } from "../../../domain/network/fit-table.ts";
import { checkTailDays } from "../../../domain/network/links.ts";
import { MIN_WINDOW } from "../../../domain/network/marginal.ts";
import type { FittedMarket } from "../../../domain/network/nar-garch.ts";
import { RETURN_MODELS, type ReturnModelName } from "../../../domain/network/return-models.ts";
import { meanInSample, yearsOf } from "../../../domain/network/scores.ts";
import { type NarGarchSpec, narGarchSpec, type Settings } from "../../../domain/network/spec.ts";
import { refitSpans, type WalkedModel, type WalkSettings } from "../../../domain/network/walk.ts";
import { inBatches, joinColumns } from "../../../domain/numerics/batches.ts";
import { noticeOfDays } from "../../../domain/series/findings.ts";
import { lastDay } from "../../../domain/series/history.ts";
import type { Series } from "../../../domain/series/series.ts";
import type { Context } from "../../context.ts";
import { defineJobKind } from "../jobs/kind.ts";
import type { JobRun } from "../jobs/run.ts";
import { allSeriesOf, type Member, marketOf, resolveMembers, revisionsOf, simulatedNotices } from "../members.ts";
import type { ResultOf } from "../results.ts";
import {
  checkFirstWindow,
  type FittedMarkets,
  fitMarkets,
  MAX_FITTED_DAYS,
  marketInForce,
  sliceMarket,
} from "./marginals.ts";

export interface NetworkBacktestInput {
  readonly symbols: readonly string[];
  readonly testFrom: Day;
  readonly to?: Day | null;
  readonly window?: number | null;
  readonly refitEvery?: number | null;
  readonly models?: readonly ReturnModelName[] | null;
  readonly narGarch?: Settings<NarGarchSpec> | null;
}

export interface NetworkBacktestRequest extends WalkSettings {
  readonly members: readonly Member[];
  readonly testFrom: Day;
  readonly to: Day | null;
}

export interface ModelRecord {
  readonly forecast: Float64Array;
  readonly forecastPositions: Float64Array;
  readonly failedRefits: number;
  /** The mean in-sample scores over all the test days, and over each year's. */
  readonly inSample: readonly number[];
  readonly inSampleByYear: readonly (readonly number[])[];
}

export interface MarketRecord {
  readonly days: Int32Array;
  readonly actual: Float64Array;
  readonly actualPositions: Float64Array;
  /** In the order of the request's. */
  readonly models: readonly ModelRecord[];
}

export interface NetworkBacktestPayload {
  readonly markets: readonly MarketRecord[];
  readonly reusedFits: readonly string[];
  readonly notices: readonly Notice[];
}

/** A first window may be this much of a full one, since a year of data is a few days short in many markets. */
const SHORTEST_SHARE = 0.9;
const MAX_FORECASTS = 4_000_000;
/** In multiplications: about half a second for a call, and about an hour for a job. */
const WORK_PER_CALL = 3e8;
const MAX_WORK = 5e12;
const DAYS_PER_CALL = 500;

function workPerRefit({ members: { length: size }, window, models, spec }: NetworkBacktestRequest): number {
  return window * size * (20 + 10 * spec.lags ** 2 + (models.includes("VAR_GARCH") ? size : 0));
}

function planMarket(request: NetworkBacktestRequest, member: Member, series: Series) {
  const { testFrom, to, window } = request;
  const from = series.days[Math.max(countBefore(series.days, testFrom) - window - 1, 0)];
  const market = marketOf(member, series, { from: Math.min(from, testFrom), to });
  const first = countBefore(market.days, testFrom);
  const needed = Math.max(Math.ceil(SHORTEST_SHARE * window), MIN_WINDOW);
  if (first < needed) {
    throw new DomainError(
      "SERIES_TOO_SHORT",
      `${member.symbol} has ${first} returns before ${formatDay(testFrom)}; a window of ${window} needs at least ` +
        `${needed}. Choose a later \`testFrom\` or a shorter window.`,
    );
  }
  if (first === market.days.length) {
    throw new DomainError(
      "NO_TEST_DAYS",
      `${member.symbol} has no days to test from ${formatDay(testFrom)}: its last in the range is ` +
        `${formatDay(lastDay(market))}. Choose an earlier \`testFrom\`, or leave it out.`,
    );
  }
  const spans = refitSpans(market.days, testFrom, request);
  checkFirstWindow(sliceMarket(market, ...spans[1]));
  return { member, market, spans, first };
}

function planMarkets(request: NetworkBacktestRequest, series: readonly Series[]) {
  const work = request.members.map((member, i) => planMarket(request, member, series[i]));
  const refits = work.reduce((total, { spans }) => total + spans.length, 0);
  const days = work.reduce((total, { market, first }) => total + market.days.length - first, 0);
  checkLimit("The number of forecasts", days * request.models.length, MAX_FORECASTS);
  checkLimit("Refits times window (raise `refitEvery`)", refits * request.window, MAX_FITTED_DAYS);
  checkLimit("Test days times window", days * request.window, 10 * MAX_FITTED_DAYS);
  checkLimit(
    "The work of all refits, in multiplications (raise `refitEvery`)",
    refits * workPerRefit(request),
    MAX_WORK,
  );
  return work;
}

/** Runs of a market's test days, each of which starts with a refit. */
function spansToWalk(request: NetworkBacktestRequest, { days }: Market, first: number): Span[] {
  const { refitEvery } = request;
  const refits = Math.floor(Math.min(WORK_PER_CALL / workPerRefit(request), DAYS_PER_CALL / refitEvery));
  const length = refitEvery === 0 ? days.length : refitEvery * Math.max(refits, 1);
  return inBatches([...days.subarray(first)], length).map((batch) => [batch[0], batch[batch.length - 1]]);
}

/** From two closes before the span, the oldest that another market may still be waiting behind. */
function marketForSpan(market: FittedMarket, [from, to]: Span): FittedMarket {
  return marketInForce(market, market.days[countBefore(market.days, from) - 2], to);
}

function modelRecord(days: Int32Array, parts: readonly WalkedModel[], failedFits: readonly Day[]): ModelRecord {
  const inSample = joinColumns(parts.map((part) => part.inSample));
  return {
    forecast: joinColumns(parts.map(({ forecast }) => forecast)),
    forecastPositions: joinColumns(parts.map(({ forecastPositions }) => forecastPositions)),
    failedRefits: parts.reduce((total, { failedDays }) => total + failedDays.length, failedFits.length),
    inSample: meanInSample(inSample, 0, days.length),
    inSampleByYear: yearsOf(days).map(({ start, end }) => meanInSample(inSample, start, end)),
  };
}

async function walkAll(request: NetworkBacktestRequest, fitted: FittedMarkets, run: JobRun, progressFrom: number) {
  const { window, refitEvery, models, spec, testFrom } = request;
  const firsts = fitted.markets.map(({ days }) => countBefore(days, testFrom));
  const calls = fitted.markets.flatMap((market, target) =>
    spansToWalk(request, market, firsts[target]).map((span) => ({ target, span })),
  );
  let done = 0;
  const walks = await run.map(calls, async ({ target, span }) => {
    const markets = fitted.markets.map((market) => marketForSpan(market, span));
    const walk = await run.call("walkMarket", { markets, target, span, window, refitEvery, models, spec });
    run.progress(progressFrom + ((1 - progressFrom) * ++done) / calls.length);
    return walk;
  });
  const notices: Notice[] = [];
  const markets = fitted.markets.map((market, target): MarketRecord => {
    const own = walks.filter((_, i) => calls[i].target === target);
    const days = market.days.slice(firsts[target]);
    // The first and last windows serve only other markets.
    const lastUnused = market.days[firsts[target] - 2];
    const failedFits = fitted.failedDays[target].filter((day) => day > lastUnused && day < lastDay(market));
    notices.push(
      ...noticeOfDays(
        "REFIT_FAILED",
        own.flatMap((walk) => walk.models.flatMap(({ failedDays }) => failedDays)),
        (when) =>
          `The VAR for ${market.symbol} has no unique fit on ${when}. ARMA-GARCH stands in until the next refit.`,
      ),
    );
    return {
      days,
      actual: market.returns.slice(firsts[target]),
      actualPositions: joinColumns(own.map(({ actualPositions }) => actualPositions)),
      models: models.map((name, i) =>
        modelRecord(
          days,
          own.map((walk) => walk.models[i]),
          name === "AR" ? [] : failedFits,
        ),
      ),
    };
  });
  return { markets, notices };
}

export const networkBacktestJob = defineJobKind<NetworkBacktestRequest, NetworkBacktestPayload>({
  name: "network-backtest",
  lane: () => "heavy",
  revisionIds: revisionsOf,
  async run(request, run) {
    const work = planMarkets(request, await allSeriesOf(run.context, request.members));
    // Measured in multiplications, an order search costs about 8,000 for each day of its window.
    const fitShare = 1 / (1 + workPerRefit(request) / (8_000 * request.window));
    const fitted = await fitMarkets(run, work, fitShare);
    const { markets, notices } = await walkAll(request, fitted, run, fitShare);
    const short = work
      .filter(({ first }) => first < request.window)
      .map(({ member, first }) => ({
        code: "SHORT_WINDOW" as const,
        message: `${member.symbol} has only ${first} returns before the test. Its window grows to ${request.window}.`,
      }));
    return {
      markets,
      reusedFits: fitted.reusedFits,
      notices: [...(await simulatedNotices(run.context, request.members)), ...short, ...fitted.notices, ...notices],
    };
  },
});

export type NetworkBacktest = ResultOf<typeof networkBacktestJob>;

export async function planNetworkBacktest(
  context: Context,
  input: NetworkBacktestInput,
): Promise<NetworkBacktestRequest> {
  const { testFrom, to = null } = input;
  const models = [...new Set(input.models ?? RETURN_MODELS)];
  if (models.length === 0)
    throw new DomainError("NO_MODELS", "Give at least one model, or leave `models` out for all.");
  if (input.narGarch && !models.includes("NAR_GARCH")) {
    throw new DomainError("UNSUPPORTED_OPTION", "`narGarch` is set, but NAR_GARCH is not among the `models`.");
  }
  if (to !== null && to < testFrom) {
    throw new DomainError(
      "EMPTY_RANGE",
      `The test starts on ${formatDay(testFrom)}, after its end on ${formatDay(to)}.`,
    );
  }
  const window = checkLimit(
    "window",
    checkInteger("window", input.window ?? 250, MIN_WINDOW),
    context.config.limits.days,
  );
  const refitEvery = checkInteger("refitEvery", input.refitEvery ?? 1, 0);
  const spec = narGarchSpec(input.narGarch ?? {});
  checkTailDays(spec, window);
  const least = models.includes("VAR_GARCH") || models.includes("NAR_GARCH") ? 2 : 1;
  const members = await resolveMembers(context, input.symbols, { least, exchanges: "required" });
  if (models.includes("VAR_GARCH") && window < 1.25 * members.length) {
    throw new DomainError(
      "SERIES_TOO_SHORT",
      `A VAR of ${members.length} markets needs a window of at least ${Math.ceil(1.25 * members.length)}; got ` +
        `${window}. Choose a longer one, or leave VAR_GARCH out of \`models\`.`,
    );
  }
  const request = { members, testFrom, to, window, refitEvery, models, spec };
  planMarkets(request, await allSeriesOf(context, members));
  return request;
}
