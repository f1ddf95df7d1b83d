import { countBefore } from "../calendar/day.ts";
import { checkInteger, checkLimit } from "../checks.ts";
import { DomainError } from "../errors.ts";
import { inBatches } from "../numerics/batches.ts";
import { commonDays, unionOfDays } from "../series/common-days.ts";
import { type DayRange, lastDay, rowsIn } from "../series/history.ts";
import type { Series } from "../series/series.ts";
import { checkVaries } from "./diebold-yilmaz.ts";
import type { WindowSpan } from "./fit-table.ts";
import { checkTailDays, MIN_OVERLAP } from "./links.ts";
import { MIN_WINDOW } from "./marginal.ts";
import { checkSpilloverSize, MAX_WORK, rollingWork, WORK_PER_CALL } from "./sizes.ts";
import type { DieboldYilmazSpec, NarGarchSpec, TableSpec } from "./spec.ts";
import { type SpilloverData, sliceSpilloverData, spilloverData } from "./spillover-data.ts";
import {
  checkFirstWindow,
  type ListedSeries,
  MAX_FITTED_DAYS,
  type MarketWindows,
  marketOf,
  sliceMarket,
} from "./windows.ts";

// The days behind a network, or behind each frame of a rolling one. Planning refuses what could not be built.

export interface NetworkDays extends DayRange {
  readonly window: number | null;
}

export interface RollingDays extends DayRange {
  readonly window: number;
  readonly step: number;
}

const MAX_FRAMES = 10_000;
/** Bounds the size of the stored result. */
const MAX_CELLS = 3_000_000;
/** A market whose data end this close to the last date is on holiday, and has not stopped. */
const HOLIDAY_DAYS = 7;

/** The range cut to a series' last `window` days, so that a fault in the data before them does no harm. */
function rangeOf({ days }: Series, { from, to, window }: NetworkDays): DayRange {
  const [start, end] = rowsIn(days, { from, to });
  return { from: window !== null && end - window > start ? days[end - window] : from, to };
}

function checkWindowFilled(what: string, days: number, { window }: NetworkDays): void {
  if (window === null || days >= window) return;
  throw new DomainError(
    "SERIES_TOO_SHORT",
    `The window is ${window} days, but the range holds ${days} ${what}. Choose a shorter window or a wider range.`,
  );
}

/** The one window of each market of a NAR-GARCH network. */
export function narGarchSample(
  request: NetworkDays,
  spec: NarGarchSpec,
  series: readonly ListedSeries[],
): MarketWindows[] {
  const markets = series.map((each) => marketOf(each, rangeOf(each, request)));
  for (const market of markets) {
    checkWindowFilled(`returns of ${market.symbol}`, market.days.length, request);
    checkFirstWindow(market);
    checkTailDays(spec, market.days.length);
  }
  const latestToStart = markets.reduce((a, b) => (b.days[0] > a.days[0] ? b : a));
  const apart = markets.find(({ days }) => days.length - countBefore(days, latestToStart.days[0]) < MIN_OVERLAP);
  if (apart) {
    throw new DomainError(
      "NO_OVERLAP",
      `${apart.symbol} and ${latestToStart.symbol} overlap on fewer than ${MIN_OVERLAP} days. ` +
        "Leave one out, or set `to` to a date that both reach.",
    );
  }
  return markets.map((market) => ({ ...market, spans: [[market.days[0], lastDay(market)]] }));
}

/** The end of the range that fills the window with days to spare: hundreds of long series are not read in full. */
function enoughData(request: NetworkDays, { of }: DieboldYilmazSpec, series: readonly Series[]): SpilloverData {
  const { window, to } = request;
  const calendars = series.map(({ days }) => days.subarray(...rowsIn(days, request)));
  const from = window && commonDays(calendars).at(-2 * window);
  const recent = from ? spilloverData(series, of, { from, to }) : null;
  return recent && window && recent.days.length >= window ? recent : spilloverData(series, of, request);
}

/** The common days of a Diebold-Yilmaz table. */
export function spilloverSample(
  request: NetworkDays,
  spec: DieboldYilmazSpec,
  series: readonly Series[],
): SpilloverData {
  const all = enoughData(request, spec, series);
  checkWindowFilled("dates that all the series have", all.days.length, request);
  checkSpilloverSize(all, spec, request.window ?? all.days.length);
  // The measures of variance are chosen for the window itself.
  const data = request.window
    ? spilloverData(series, spec.of, { to: request.to, from: all.days.at(-request.window) })
    : all;
  const start = Math.max(data.days.length - (request.window ?? Infinity), 0);
  const sample = sliceSpilloverData(data, start, data.days.length);
  checkSpilloverSize(sample, spec, sample.days.length);
  checkVaries(sample);
  return sample;
}

/** Bands are summed up and not stored, so there may be some times as many. */
export function checkCells(frames: number, cellsPerFrame: number, bands = 0): void {
  checkLimit("The number of adjacency entries in all frames (raise `step`)", frames * cellsPerFrame, MAX_CELLS);
  checkLimit("Bands times the adjacency entries in all frames", bands * frames * cellsPerFrame, 4 * MAX_CELLS);
}

/** Every `step`th of `count` places, and the last. */
function framePlaces(count: number, cellsPerFrame: number, { window, step }: RollingDays): number[] {
  if (count < 1) {
    throw new DomainError(
      "SERIES_TOO_SHORT",
      `The series do not overlap on a full window of ${window} days in this range. Choose a shorter window or a wider range.`,
    );
  }
  const frames = Math.ceil((count - 1) / step) + 1;
  checkLimit("The number of frames (raise `step`)", frames, MAX_FRAMES);
  checkCells(frames, cellsPerFrame);
  return Array.from({ length: frames }, (_, i) => Math.min(i * step, count - 1));
}

/** Each market's windows, and the last days of the frames in batches of one call. */
export function planNarFrames(request: RollingDays, spec: NarGarchSpec, series: readonly ListedSeries[]) {
  const { window } = request;
  const size = series.length;
  checkTailDays(spec, checkInteger("window", window, MIN_WINDOW));
  const markets = series.map((each) => marketOf(each, request));
  const first = Math.max(...markets.map(({ days }) => days[window - 1] ?? Infinity));
  const last = Math.min(...markets.map(lastDay)) + HOLIDAY_DAYS;
  const calendar = unionOfDays(markets.map(({ days }) => days)).filter((day) => day >= first && day <= last);
  const days = framePlaces(calendar.length, size ** 2 * spec.lags, request).map((place) => calendar[place]);
  checkLimit("Frames times symbols times window (raise `step`)", days.length * size * window, MAX_FITTED_DAYS);
  const planned = markets.map((market): MarketWindows => {
    const ends = new Set(days.map((day) => countBefore(market.days, day + 1)));
    const spans = [...ends].map((end): WindowSpan => [market.days[end - window], market.days[end - 1]]);
    checkFirstWindow(sliceMarket(market, ...spans[0]));
    return { ...market, spans };
  });
  return { planned, batches: inBatches(days, WORK_PER_CALL / (10 * size ** 2 * window * spec.lags ** 2)) };
}

/** The common days, and the row after each frame's last. A time-varying VAR's frames follow its training days. */
export function planSpilloverFrames(request: RollingDays, spec: TableSpec, series: readonly Series[], bands = 0) {
  const { window } = request;
  const data = spilloverData(series, spec.of, request);
  checkSpilloverSize(data, spec, window);
  const first = spec.kind === "timeVarying" ? window + 1 : window;
  const cells = series.length ** 2;
  const ends = framePlaces(data.days.length - first + 1, cells, request).map((place) => place + first);
  checkCells(ends.length, cells, bands);
  checkVaries(spec.kind === "timeVarying" ? sliceSpilloverData(data, 0, window) : data);
  const advice = spec.kind === "timeVarying" ? "choose fewer days, or `dieboldYilmaz`" : "raise `step`";
  const work = rollingWork(data, spec, window, ends, bands > 0);
  checkLimit(`The work of all frames, in multiplications (${advice})`, work, MAX_WORK);
  return { data, ends };
}
