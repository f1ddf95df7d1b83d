import { countBefore, type Day } from "../../../domain/calendar/day.ts";
import { checkInteger, checkLimit } from "../../../domain/checks.ts";
import { DomainError, type Notice } from "../../../domain/errors.ts";
import {
  checkSpilloverSize,
  checkVaries,
  collinearError,
  fewDaysNotices,
} from "../../../domain/network/diebold-yilmaz.ts";
import type { Span } from "../../../domain/network/fit-table.ts";
import { connectednessOf, type Graph } from "../../../domain/network/graph.ts";
import { checkTailDays } from "../../../domain/network/links.ts";
import { MIN_WINDOW } from "../../../domain/network/marginal.ts";
import type { DieboldYilmazSpec, NarGarchSpec } from "../../../domain/network/spec.ts";
import {
  type Measure,
  sliceSpilloverData,
  spilloverData,
  spilloverNotices,
} from "../../../domain/network/spillover-data.ts";
import { inBatches } from "../../../domain/numerics/batches.ts";
import { unionOfDays } from "../../../domain/series/common-days.ts";
import { noticeOfDays } from "../../../domain/series/findings.ts";
import { lastDay } from "../../../domain/series/history.ts";
import type { Series } from "../../../domain/series/series.ts";
import type { Context } from "../../context.ts";
import { defineJobKind } from "../jobs/kind.ts";
import type { JobRun } from "../jobs/run.ts";
import { allSeriesOf, marketOf, revisionsOf, simulatedNotices } from "../members.ts";
import type { ResultOf } from "../results.ts";
import { checkFirstWindow, fitMarkets, MAX_FITTED_DAYS, marketInForce, sliceMarket } from "./marginals.ts";
import { type NetworkInput, type NetworkRequest, networkRequestOf } from "./networks.ts";

export interface RollingRequest extends NetworkRequest {
  readonly window: number;
  readonly step: number;
}

export interface Frame {
  readonly firstDay: Day;
  readonly lastDay: Day;
  readonly graph: Graph;
}

export interface RollingPayload {
  readonly frames: readonly Frame[];
  /** What a chart needs, by frame, so that it need not go through every graph. */
  readonly totals: Float64Array;
  /** All three by market. */
  readonly toOthers: readonly Float64Array[];
  readonly fromOthers: readonly Float64Array[];
  readonly measures: readonly Measure[];
  readonly reusedFits: readonly string[];
  readonly notices: readonly Notice[];
}

const MAX_FRAMES = 10_000;
/** Bounds the size of the stored result. */
const MAX_CELLS = 3_000_000;
/** In multiplications: about half a second for a call, and some minutes for a job. */
const WORK_PER_CALL = 2e8;
const MAX_WORK = 5e11;
/** A market whose data end this close to the last date is on holiday, and has not stopped. */
const HOLIDAY_DAYS = 7;

/** Every `step`th of `count` places, and the last. */
function framePlaces(count: number, { members, spec, window, step }: RollingRequest): number[] {
  if (count < 1) {
    throw new DomainError(
      "SERIES_TOO_SHORT",
      `The series do not overlap on a full window of ${window} days in this range. Choose a shorter window or a wider range.`,
    );
  }
  const frames = Math.ceil((count - 1) / step) + 1;
  checkLimit("The number of frames (raise `step`)", frames, MAX_FRAMES);
  const cells = frames * members.length ** 2 * (spec.kind === "narGarch" ? spec.lags : 1);
  checkLimit("The number of adjacency entries in all frames (raise `step`)", cells, MAX_CELLS);
  return Array.from({ length: frames }, (_, i) => Math.min(i * step, count - 1));
}

function planNarFrames(request: RollingRequest, spec: NarGarchSpec, series: readonly Series[]) {
  const { members, window } = request;
  checkTailDays(spec, checkInteger("window", window, MIN_WINDOW));
  const markets = members.map((member, i) => marketOf(member, series[i], request));
  const first = Math.max(...markets.map(({ days }) => days[window - 1] ?? Infinity));
  const last = Math.min(...markets.map(lastDay)) + HOLIDAY_DAYS;
  const calendar = unionOfDays(markets.map(({ days }) => days)).filter((day) => day >= first && day <= last);
  const days = framePlaces(calendar.length, request).map((place) => calendar[place]);
  checkLimit(
    "Frames times symbols times window (raise `step`)",
    days.length * members.length * window,
    MAX_FITTED_DAYS,
  );
  const work = markets.map((market, i) => {
    const ends = new Set(days.map((day) => countBefore(market.days, day + 1)));
    const spans = [...ends].map((end): Span => [market.days[end - window], market.days[end - 1]]);
    checkFirstWindow(sliceMarket(market, ...spans[0]));
    return { member: members[i], market, spans };
  });
  return { days, work };
}

function planSpilloverFrames(request: RollingRequest, spec: DieboldYilmazSpec, series: readonly Series[]) {
  const { members, window, from, to } = request;
  const data = spilloverData(series, spec.of, { from, to });
  checkSpilloverSize(data, spec, window);
  const ends = framePlaces(data.days.length - window + 1, request).map((place) => place + window);
  checkVaries(data);
  const regressors = members.length * spec.lags;
  const fitted = data.variables.filter(({ measure }) => measure === "GARCH_VARIANCE").length;
  const workPerFrame =
    members.length * regressors * (2 * window + members.length * spec.horizon) +
    regressors ** 3 +
    3_000 * fitted * window;
  checkLimit("The work of all frames, in multiplications (raise `step`)", workPerFrame * ends.length, MAX_WORK);
  return { data, ends, workPerFrame };
}

async function rollNarGarch(request: RollingRequest, spec: NarGarchSpec, series: readonly Series[], run: JobRun) {
  const { days, work } = planNarFrames(request, spec, series);
  const { markets, reusedFits, notices } = await fitMarkets(run, work, 0.9);
  const batches = inBatches(days, WORK_PER_CALL / (10 * markets.length ** 2 * request.window * spec.lags ** 2));
  let done = 0;
  const graphs = await run.map(batches, async (batch) => {
    const inForce = markets.map((market) => marketInForce(market, batch[0], batch[batch.length - 1]));
    const rolled = await run.call("rollNarGarch", { markets: inForce, spec, days: batch });
    run.progress(0.9 + (0.1 * ++done) / batches.length);
    return rolled;
  });
  const firstDayAt = (day: Day) =>
    Math.min(...markets.map((market) => market.days[countBefore(market.days, day + 1) - request.window]));
  const frames = graphs.flat().map((graph, i) => ({ firstDay: firstDayAt(days[i]), lastDay: days[i], graph }));
  return { frames, measures: markets.map((): Measure => "RETURN"), reusedFits, notices };
}

async function rollSpillovers(
  request: RollingRequest,
  spec: DieboldYilmazSpec,
  series: readonly Series[],
  run: JobRun,
) {
  const { window } = request;
  const { data, ends, workPerFrame } = planSpilloverFrames(request, spec, series);
  const batches = inBatches(ends, Math.min(WORK_PER_CALL / workPerFrame, 500));
  let done = 0;
  const rolled = await run.map(batches, async (batch) => {
    const start = batch[0] - window;
    const part = sliceSpilloverData(data, start, batch[batch.length - 1]);
    const found = await run.call("rollSpillovers", { data: part, spec, window, ends: batch.map((end) => end - start) });
    run.progress(++done / batches.length);
    return found;
  });
  const all = rolled
    .flat()
    .map((graph, i) => ({ firstDay: data.days[ends[i] - window], lastDay: data.days[ends[i] - 1], graph }));
  const frames = all.filter((frame): frame is Frame => frame.graph !== null);
  if (frames.length === 0) throw collinearError();
  const notices = [
    ...fewDaysNotices(series.length, spec, window),
    ...spilloverNotices(series, data),
    ...noticeOfDays(
      "FRAMES_LEFT_OUT",
      all.filter(({ graph }) => !graph).map((frame) => frame.lastDay),
      (when) => `There is no frame on ${when}: in those windows a series is constant, or a copy of the others.`,
    ),
  ];
  return { frames, measures: data.variables.map(({ measure }) => measure), reusedFits: [], notices };
}

export const rollingNetworkJob = defineJobKind<RollingRequest, RollingPayload>({
  name: "rolling-network",
  lane: () => "heavy",
  revisionIds: revisionsOf,
  async run(request, run) {
    const { members, spec } = request;
    const series = await allSeriesOf(run.context, members);
    const rolled =
      spec.kind === "narGarch"
        ? await rollNarGarch(request, spec, series, run)
        : await rollSpillovers(request, spec, series, run);
    const summaries = rolled.frames.map(({ graph }) => connectednessOf(graph));
    return {
      ...rolled,
      totals: Float64Array.from(summaries, ({ total }) => total),
      toOthers: members.map((_, i) => Float64Array.from(summaries, ({ toOthers }) => toOthers[i])),
      fromOthers: members.map((_, i) => Float64Array.from(summaries, ({ fromOthers }) => fromOthers[i])),
      notices: [...(await simulatedNotices(run.context, members)), ...rolled.notices],
    };
  },
});

export type RollingNetwork = ResultOf<typeof rollingNetworkJob>;

export async function planRollingNetwork(
  context: Context,
  input: NetworkInput & { readonly step?: number | null },
): Promise<RollingRequest> {
  const step = checkInteger("step", input.step ?? 5, 1);
  const window = input.window ?? 250;
  const request = { ...(await networkRequestOf(context, { ...input, window })), window, step };
  const series = await allSeriesOf(context, request.members);
  if (request.spec.kind === "narGarch") planNarFrames(request, request.spec, series);
  else planSpilloverFrames(request, request.spec, series);
  return request;
}
