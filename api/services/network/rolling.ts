import { checkInteger } from "../../../domain/checks.ts";
import { collinearError } from "../../../domain/network/diebold-yilmaz.ts";
import { bandsOf } from "../../../domain/network/frequency.ts";
import { type Frame, type GraphColumns, graphColumns, shareTable } from "../../../domain/network/graph.ts";
import { planNarFrames, planSpilloverFrames, type RollingDays } from "../../../domain/network/plan.ts";
import { fewDaysNotices } from "../../../domain/network/sizes.ts";
import { type NarGarchSpec, requireTableSpec, type TableSpec } from "../../../domain/network/spec.ts";
import { type Measure, spilloverNotices } from "../../../domain/network/spillover-data.ts";
import { marketInForce } from "../../../domain/network/windows.ts";
import { windowStart } from "../../../domain/series/cautions.ts";
import { noticeOfDays } from "../../../domain/series/findings.ts";
import type { Context } from "../../context.ts";
import { defineJobKind } from "../jobs/kind.ts";
import type { JobRun } from "../jobs/run.ts";
import { allSeriesOf, revisionsOf } from "../members.ts";
import type { ResultOf } from "../results.ts";
import { type BandColumns, bandColumns } from "./bands.ts";
import { chancesOfFrames, endsOf, tablesOf } from "./frames.ts";
import { fitMarkets } from "./marginals.ts";
import { type NetworkFacts, type NetworkInput, type NetworkRequest, networkRequestOf } from "./networks.ts";

export type RollingRequest = NetworkRequest & RollingDays & { readonly cycles?: readonly number[] };

/** Its columns spare a chart from going through every graph. */
export interface RollingPayload extends NetworkFacts, GraphColumns {
  readonly frames: readonly Frame[];
  /** Only where the request has `cycles`. */
  readonly bands?: readonly BandColumns[];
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

async function rollSpillovers(request: RollingRequest, spec: TableSpec, run: JobRun) {
  const { members, window, cycles } = request;
  const series = await allSeriesOf(run.context, members);
  const { data, ends } = planSpilloverFrames(request, spec, series);
  const bands = cycles && bandsOf(cycles, spec.horizon);
  const { tables, rejectedDays } = await tablesOf(run, { data, spec, window, ends, bands });
  const frames = ends.flatMap((end, i): Frame[] => {
    const firstDay = data.days[spec.kind === "timeVarying" ? 0 : end - window];
    return tables[i] ? [{ firstDay, lastDay: data.days[end - 1], graph: shareTable(tables[i].shares) }] : [];
  });
  if (frames.length === 0) throw collinearError();
  const notices = [
    ...fewDaysNotices(series.length, spec, window),
    ...spilloverNotices(series, data),
    ...noticeOfDays(
      "FRAMES_LEFT_OUT",
      ends.flatMap((end, i) => (tables[i] ? [] : [data.days[end - 1]])),
      (when) => `There is no frame on ${when}: in those windows a series is constant, or a copy of the others.`,
    ),
    ...noticeOfDays(
      "UPDATES_REJECTED",
      rejectedDays,
      (when) => `On ${when} the update would have made the VAR explosive, so the coefficients before it were kept.`,
    ),
  ];
  return {
    frames,
    ...(bands && { bands: bandColumns(tables.filter(Boolean), bands) }),
    chances: await chancesOfFrames(run, { data, spec, window, ends: endsOf(data, frames) }),
    measures: data.variables.map(({ measure }) => measure),
    reusedFits: [],
    notices,
  };
}

export const rollingNetworkJob = defineJobKind<RollingRequest, RollingPayload>({
  name: "rolling-network",
  lane: () => "heavy",
  revisionIds: revisionsOf,
  async run(request, run) {
    const { spec } = request;
    const rolled = await (spec.kind === "narGarch"
      ? rollNarGarch(request, spec, run)
      : rollSpillovers(request, spec, run));
    return { ...rolled, ...graphColumns(rolled.frames.map(({ graph }) => graph)) };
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
  input: NetworkInput & { readonly step?: number | null; readonly cycles?: readonly number[] | null },
): Promise<RollingRequest> {
  const step = checkInteger("step", input.step ?? 5, 1);
  const window = input.window ?? 250;
  const request = { ...(await networkRequestOf(context, { ...input, window })), window, step };
  const { spec } = request;
  const { cycles } = input;
  const bands = cycles ? bandsOf(cycles, requireTableSpec(spec, "frequency bands").horizon) : [];
  const series = await allSeriesOf(context, request.members);
  if (spec.kind === "narGarch") planNarFrames(request, spec, series);
  else planSpilloverFrames(request, spec, series, bands.length);
  return cycles ? { ...request, cycles } : request;
}
