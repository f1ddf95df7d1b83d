import { checkInteger } from "../../../domain/checks.ts";
import { collinearError, fewDaysNotices } from "../../../domain/network/diebold-yilmaz.ts";
import { connectednessOf, type Frame } from "../../../domain/network/graph.ts";
import { planNarFrames, planSpilloverFrames, type RollingDays } from "../../../domain/network/plan.ts";
import type { DieboldYilmazSpec, NarGarchSpec } from "../../../domain/network/spec.ts";
import { type Measure, sliceSpilloverData, spilloverNotices } from "../../../domain/network/spillover-data.ts";
import { marketInForce } from "../../../domain/network/windows.ts";
import { windowStart } from "../../../domain/series/cautions.ts";
import { noticeOfDays } from "../../../domain/series/findings.ts";
import type { Context } from "../../context.ts";
import { defineJobKind } from "../jobs/kind.ts";
import type { JobRun } from "../jobs/run.ts";
import { allSeriesOf, revisionsOf } from "../members.ts";
import type { ResultOf } from "../results.ts";
import { fitMarkets } from "./marginals.ts";
import { type NetworkFacts, type NetworkInput, type NetworkRequest, networkRequestOf } from "./networks.ts";

export type RollingRequest = NetworkRequest & RollingDays;

export interface RollingPayload extends NetworkFacts {
  readonly frames: readonly Frame[];
  /** What a chart needs, by frame, so that it need not go through every graph. */
  readonly totals: Float64Array;
  /** Both by market. */
  readonly toOthers: readonly Float64Array[];
  readonly fromOthers: readonly Float64Array[];
}

async function rollNarGarch(request: RollingRequest, spec: NarGarchSpec, run: JobRun) {
  const { members, window } = request;
  const { planned, batches } = planNarFrames(request, spec, await allSeriesOf(run.context, members));
  const { markets, reusedFits, notices } = await fitMarkets(run, members, planned, 0.9);
  const roll = async (days: number[]) => {
    const inForce = markets.map((market) => marketInForce(market, days[0], days[days.length - 1]));
    const graphs = await run.call("rollNarGarch", { markets: inForce, spec, days });
    return days.map((lastDay, i) => {
      const firstDay = Math.min(...markets.map((market) => windowStart(market.days, lastDay, window)));
      return { firstDay, lastDay, graph: graphs[i] };
    });
  };
  const frames = (await run.map(batches, roll, { share: 0.1 })).flat();
  return { frames, measures: markets.map((): Measure => "RETURN"), reusedFits, notices };
}

async function rollSpillovers(request: RollingRequest, spec: DieboldYilmazSpec, run: JobRun) {
  const { members, window } = request;
  const series = await allSeriesOf(run.context, members);
  const { data, batches } = planSpilloverFrames(request, spec, series);
  const rolled = await run.map(batches, async (ends) => {
    const start = ends[0] - window;
    const part = sliceSpilloverData(data, start, ends[ends.length - 1]);
    const graphs = await run.call("rollSpillovers", { data: part, spec, window, ends: ends.map((end) => end - start) });
    return ends.map((end, i) => ({ firstDay: data.days[end - window], lastDay: data.days[end - 1], graph: graphs[i] }));
  });
  const frames = rolled.flat().filter((frame): frame is Frame => frame.graph !== null);
  if (frames.length === 0) throw collinearError();
  const notices = [
    ...fewDaysNotices(series.length, spec, window),
    ...spilloverNotices(series, data),
    ...noticeOfDays(
      "FRAMES_LEFT_OUT",
      rolled.flat().flatMap(({ graph, lastDay }) => (graph ? [] : [lastDay])),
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
    const rolled = await (spec.kind === "narGarch"
      ? rollNarGarch(request, spec, run)
      : rollSpillovers(request, spec, run));
    const summaries = rolled.frames.map(({ graph }) => connectednessOf(graph));
    return {
      ...rolled,
      totals: Float64Array.from(summaries, ({ total }) => total),
      toOthers: members.map((_, i) => Float64Array.from(summaries, ({ toOthers }) => toOthers[i])),
      fromOthers: members.map((_, i) => Float64Array.from(summaries, ({ fromOthers }) => fromOthers[i])),
    };
  },
  daysRead: ({ spec, window, to }, { frames }, { days }) => ({
    from: spec.kind === "narGarch" ? windowStart(days, frames[0].lastDay, window) : frames[0].firstDay,
    to: frames[frames.length - 1].lastDay,
    asOf: to,
  }),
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
