import { countBefore, type Day, formatDay } from "../calendar/day.ts";
import { checkLimit } from "../checks.ts";
import { DomainError, type Notice } from "../errors.ts";
import { inBatches, joinColumns } from "../numerics/batches.ts";
import { sum } from "../numerics/statistics.ts";
import { windowStart } from "../series/cautions.ts";
import { noticeOfDays } from "../series/findings.ts";
import { lastDay } from "../series/history.ts";
import type { Market } from "./alignment.ts";
import type { WindowSpan } from "./fit-table.ts";
import { MIN_WINDOW } from "./marginal.ts";
import { meanInSample, yearsOf } from "./scores.ts";
import { type MarketWalk, type ReturnWalkSettings, refitSpans } from "./walk.ts";
import { checkFirstWindow, type ListedSeries, MAX_FITTED_DAYS, marketOf, sliceMarket } from "./windows.ts";

// How a backtest of several markets is cut into walks, and how the walks are joined.

export interface NetworkTest extends ReturnWalkSettings {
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

/** A first window may be this much of a full one, since a year of data is a few days short in many markets. */
const SHORTEST_SHARE = 0.9;
const MAX_FORECASTS = 4_000_000;
/** In multiplications: about half a second for a call, and about an hour for a job. */
const WORK_PER_CALL = 3e8;
const MAX_WORK = 5e12;
const DAYS_PER_CALL = 500;

/** The earliest fit ends a day before the first origin (see `refitSpans`). */
export const firstDayRead = (days: Int32Array, { testFrom, window }: NetworkTest) =>
  Math.min(windowStart(days, testFrom - 1, window + 1), testFrom);

function planMarket(test: NetworkTest, series: ListedSeries) {
  const { testFrom, to, window } = test;
  const market = marketOf(series, { from: firstDayRead(series.days, test), to });
  const first = countBefore(market.days, testFrom);
  const needed = Math.max(Math.ceil(SHORTEST_SHARE * window), MIN_WINDOW);
  if (first < needed) {
    throw new DomainError(
      "SERIES_TOO_SHORT",
      `${series.symbol} has ${first} returns before ${formatDay(testFrom)}; a window of ${window} needs at least ` +
        `${needed}. Choose a later \`testFrom\` or a shorter window.`,
    );
  }
  if (first === market.days.length) {
    throw new DomainError(
      "NO_TEST_DAYS",
      `${series.symbol} has no days to test from ${formatDay(testFrom)}: its last in the range is ` +
        `${formatDay(lastDay(market))}. Choose an earlier \`testFrom\`, or leave it out.`,
    );
  }
  const spans = refitSpans(market.days, testFrom, test);
  checkFirstWindow(sliceMarket(market, ...spans[1]));
  return { market: { ...market, spans }, first, testDays: [...market.days.subarray(first)] };
}

/** Each market's windows, and its test days in runs of one call, each of which starts with a refit. */
export function planWalks(test: NetworkTest, series: readonly ListedSeries[]) {
  const { window, refitEvery, models, spec } = test;
  const plans = series.map((each) => planMarket(test, each));
  const refits = sum(plans.map(({ market }) => market.spans.length));
  const days = sum(plans.map(({ testDays }) => testDays.length));
  const work = window * series.length * (20 + 10 * spec.lags ** 2 + (models.includes("VAR_GARCH") ? series.length : 0));
  checkLimit("The number of forecasts", days * models.length, MAX_FORECASTS);
  checkLimit("Refits times window (raise `refitEvery`)", refits * window, MAX_FITTED_DAYS);
  checkLimit("Test days times window", days * window, 10 * MAX_FITTED_DAYS);
  checkLimit("The work of all refits, in multiplications (raise `refitEvery`)", refits * work, MAX_WORK);
  const refitsPerCall = Math.max(Math.floor(Math.min(WORK_PER_CALL / work, DAYS_PER_CALL / refitEvery)), 1);
  const short = plans.filter(({ first }) => first < window);
  return {
    planned: plans.map(({ market }) => market),
    runs: plans.map(({ testDays }) =>
      inBatches(testDays, refitEvery * refitsPerCall || days).map((run): WindowSpan => [run[0], run[run.length - 1]]),
    ),
    // Measured in multiplications, an order search costs about 8,000 for each day of its window.
    fitShare: 1 / (1 + work / (8_000 * window)),
    notices: short.map(
      ({ market, first }): Notice => ({
        code: "SHORT_WINDOW",
        message: `${market.symbol} has only ${first} returns before the test. Its window grows to ${window}.`,
      }),
    ),
  };
}

/** Joins one market's walks. `failedWindows` are the last days of its windows without a checked optimum. */
export function joinWalks(
  test: NetworkTest,
  market: Market,
  walks: readonly MarketWalk[],
  failedWindows: readonly Day[],
) {
  const first = countBefore(market.days, test.testFrom);
  const days = market.days.slice(first);
  // The first and last windows serve only other markets.
  const failedFits = failedWindows.filter((day) => day > market.days[first - 2] && day < lastDay(market));
  const models = test.models.map((name, i): ModelRecord => {
    const parts = walks.map((walk) => walk.models[i]);
    const inSample = joinColumns(parts.map((part) => part.inSample));
    return {
      forecast: joinColumns(parts.map(({ forecast }) => forecast)),
      forecastPositions: joinColumns(parts.map(({ forecastPositions }) => forecastPositions)),
      failedRefits: parts.flatMap(({ failedDays }) => failedDays).length + (name === "AR" ? 0 : failedFits.length),
      inSample: meanInSample(inSample, 0, days.length),
      inSampleByYear: yearsOf(days).map(({ start, end }) => meanInSample(inSample, start, end)),
    };
  });
  const actualPositions = joinColumns(walks.map((walk) => walk.actualPositions));
  const record: MarketRecord = { days, actual: market.returns.slice(first), actualPositions, models };
  const notices = noticeOfDays(
    "REFIT_FAILED",
    walks.flatMap((walk) => walk.models.flatMap(({ failedDays }) => failedDays)),
    (when) => `The VAR for ${market.symbol} has no unique fit on ${when}. ARMA-GARCH stands in until the next refit.`,
  );
  return { record, notices };
}
