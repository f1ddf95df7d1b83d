import type { Day } from "../../../domain/calendar/day.ts";
import type { Band } from "../../../domain/network/frequency.ts";
import { chanceOfLinks } from "../../../domain/network/independence.ts";
import { spilloverSample } from "../../../domain/network/plan.ts";
import type { DieboldYilmazSpec } from "../../../domain/network/spec.ts";
import { spilloverData } from "../../../domain/network/spillover-data.ts";
import { dot } from "../../../domain/numerics/statistics.ts";
import type { Context } from "../../context.ts";
import { Workers } from "../jobs/workers.ts";
import { allSeriesOf } from "../members.ts";
import { once } from "../once.ts";
import { type Chance, chancesOfFrames, endsOf } from "./frames.ts";
import type { Network } from "./networks.ts";
import type { RollingNetwork } from "./rolling.ts";
import { type GraphView, isRolling } from "./views.ts";

/** For a result of the first release, which stored none: from the revisions that it keeps. */
async function findChances(
  context: Context,
  result: Network | RollingNetwork,
  spec: DieboldYilmazSpec,
): Promise<Chance[]> {
  const workers = new Workers(context, "heavy");
  const series = await allSeriesOf(context, result.request.members);
  if (isRolling(result)) {
    const data = spilloverData(series, spec.of, result.request);
    const ends = endsOf(data, result.payload.frames);
    return chancesOfFrames(workers, { data, spec, window: result.request.window, ends });
  }
  const data = spilloverSample(result.request, spec, series);
  return [{ lastDay: result.payload.lastDay, profile: await workers.call("chanceOfWindow", { data, spec }) }];
}

/** The total that independent markets would show in the graphs that end on `days`, or in one band of them. */
export async function totalsUnderIndependence(
  context: Context,
  result: Network | RollingNetwork,
  days: readonly Day[],
  band?: Band,
): Promise<(number | null)[]> {
  const { spec, members } = result.request;
  if (spec.kind === "narGarch") return Array(days.length).fill(chanceOfLinks(spec, members.length));
  const chances =
    result.payload.chances ??
    (await once(context, ["network chances", result.id], () =>
      findChances(context, result, spec as DieboldYilmazSpec),
    ));
  return days.map((day) => {
    const profile = chances.findLast(({ lastDay }) => lastDay <= day)?.profile;
    return profile ? (band ? dot(band.weights, profile) : profile[0]) : null;
  });
}

export async function totalUnderIndependence(context: Context, view: GraphView): Promise<number | null> {
  return (await totalsUnderIndependence(context, view.result, [view.lastDay], view.band))[0];
}
