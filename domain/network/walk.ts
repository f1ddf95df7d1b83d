import { fitEnds } from "../backtest/schedule.ts";
import { countBefore, type Day } from "../calendar/day.ts";
import { latestCloses, sessionsOf } from "./alignment.ts";
import type { WindowSpan } from "./fit-table.ts";
import type { FittedMarket } from "./nar-garch.ts";
import { residualsThroughTime } from "./residuals.ts";
import { type FittedReturns, type Neighbour, type ReturnModelName, returnModels } from "./return-models.ts";
import { IN_SAMPLE_WIDTH, inSampleScorer, tailPosition } from "./scores.ts";
import type { NarGarchSpec } from "./spec.ts";

export interface ReturnWalkSettings {
  readonly window: number;
  /** In the market's own days; 0 fits once. */
  readonly refitEvery: number;
  readonly models: readonly ReturnModelName[];
  readonly spec: NarGarchSpec;
}

export interface MarketWalkRequest extends ReturnWalkSettings {
  readonly markets: readonly FittedMarket[];
  readonly target: number;
  /** The first and last days to forecast. The first is a day of refitting. */
  readonly span: WindowSpan;
}

interface WalkedModel {
  readonly forecast: Float64Array;
  /** The `tailPosition` of each forecast in the window before it. */
  readonly forecastPositions: Float64Array;
  /** For each day, the in-sample scores of the fit in force. */
  readonly inSample: Float64Array;
  /** The days on which a refit failed. */
  readonly failedDays: Day[];
}

export type MarketWalk = { readonly actualPositions: Float64Array; readonly models: readonly WalkedModel[] };

/**
 * The windows that a market is fitted to, for a test that starts on `testFrom`. The first is a day early:
 * another market may open its first test day before this one has closed the day before.
 */
export function refitSpans(days: Int32Array, testFrom: Day, { window, refitEvery }: ReturnWalkSettings): WindowSpan[] {
  const first = countBefore(days, testFrom);
  // The fit up to the last close is made too, since another market may open after it.
  const lastRows = [first - 2, ...fitEnds(refitEvery, [1], { start: first, end: days.length + 1 })];
  return lastRows.map((last) => [days[Math.max(last + 1 - window, 0)], days[last]]);
}

function neighboursOf(markets: readonly FittedMarket[], target: number): Neighbour[] {
  const { days } = markets[target];
  const { opens } = sessionsOf(markets[target]);
  return markets.map((source, market) => {
    const latest = market === target ? days.map((_, t) => t - 1) : latestCloses(opens, sessionsOf(source).closes);
    const previous = latest.map((row, t) => (row < 0 ? row : Math.min(row, countBefore(source.days, days[t]) - 1)));
    return { market, latest, previous, residualsAt: residualsThroughTime(source, source.fits) };
  });
}

/** Forecasts one market's return before each open, refitting on a moving window. */
export function walkMarket(request: MarketWalkRequest): MarketWalk {
  const { target, window, refitEvery, models, spec, span } = request;
  const { days, returns } = request.markets[target];
  const markets = neighboursOf(request.markets, target);
  const first = countBefore(days, span[0]);
  const count = countBefore(days, span[1] + 1) - first;
  const actualPositions = new Float64Array(count);
  const walked = models.map(() => ({
    forecast: new Float64Array(count),
    forecastPositions: new Float64Array(count),
    inSample: new Float64Array(count * IN_SAMPLE_WIDTH),
    failedDays: [] as Day[],
  }));
  let inForce: { fit: FittedReturns; scores: number[] }[] = [];

  for (let t = 0; t < count; t++) {
    const end = first + t;
    const start = Math.max(end - window, 0);
    const past = returns.subarray(start, end);
    const sorted = past.slice().sort();
    if (t % (refitEvery || Infinity) === 0) {
      const scene = { target, returns, start, end, markets, spec };
      const score = inSampleScorer(past, sorted);
      inForce = models.map((name, i) => {
        const own = returnModels[name](scene);
        if (!own) walked[i].failedDays.push(days[end]);
        const fit = own ?? (returnModels.ARMA_GARCH(scene) as FittedReturns);
        return { fit, scores: score(fit.fitted) };
      });
    }
    actualPositions[t] = tailPosition(sorted, returns[end]);
    inForce.forEach(({ fit, scores }, i) => {
      walked[i].forecast[t] = fit.forecast(end);
      walked[i].forecastPositions[t] = tailPosition(sorted, walked[i].forecast[t]);
      walked[i].inSample.set(scores, t * IN_SAMPLE_WIDTH);
    });
  }
  return { actualPositions, models: walked };
}
