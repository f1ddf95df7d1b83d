import { DomainError } from "../../../domain/errors.ts";
import { type Band, type BandedTable, type BandMethod, bandsOf } from "../../../domain/network/frequency.ts";
import { type Frame, type GraphColumns, graphColumns, shareTable } from "../../../domain/network/graph.ts";
import { checkCells } from "../../../domain/network/plan.ts";
import { MAX_FIELD_WORK, rollingWork } from "../../../domain/network/sizes.ts";
import { requireTableSpec, type TableSpec } from "../../../domain/network/spec.ts";
import { spilloverData } from "../../../domain/network/spillover-data.ts";
import { sum } from "../../../domain/numerics/statistics.ts";
import type { Context } from "../../context.ts";
import { Workers } from "../jobs/workers.ts";
import { allSeriesOf } from "../members.ts";
import { once, together } from "../once.ts";
import { endsOf, tablesOf } from "./frames.ts";
import type { RollingNetwork } from "./rolling.ts";
import type { GraphView } from "./views.ts";

export interface BandArguments {
  readonly cycles: readonly number[];
  readonly method?: BandMethod | null;
}

export interface BandView extends GraphView {
  readonly band: Band;
}

/** One band through time. */
export interface BandColumns extends GraphColumns {
  /** The mean share of a market's variance that lies in the band. */
  readonly sizes: Float64Array;
}

const partOf = (table: BandedTable | null, band: number) => {
  if (table?.bands) return shareTable(table.bands[band]);
  throw new DomainError(
    "FIT_FAILED",
    "The VAR of a frame could not be fitted again. Build the spillover network anew.",
  );
};

export function bandColumns(tables: readonly (BandedTable | null)[], bands: readonly Band[]): BandColumns[] {
  return bands.map((_, band) => {
    const parts = tables.map((table) => partOf(table, band));
    return { ...graphColumns(parts), sizes: Float64Array.from(parts, ({ shares, size }) => sum(shares) / size) };
  });
}

/** A frame keeps its table and not its VAR, so that is fitted again, to the revisions that the result keeps. */
async function splitFrames(context: Context, { request }: RollingNetwork, frames: readonly Frame[], bands: Band[]) {
  const { window, members } = request;
  const spec = request.spec as TableSpec;
  checkCells(frames.length, members.length ** 2, bands.length);
  const data = spilloverData(await allSeriesOf(context, members), spec.of, request);
  const wanted = endsOf(data, frames);
  const ends = [...new Set(wanted)].sort((a, b) => a - b);
  if (rollingWork(data, spec, window, ends, true) > MAX_FIELD_WORK) {
    throw new DomainError(
      "LIMIT_EXCEEDED",
      `Splitting ${ends.length} of these frames into bands takes too long for a field. Give the same \`cycles\` to ` +
        "`buildRollingNetwork`, whose job then stores the bands through time.",
    );
  }
  const { tables } = await tablesOf(new Workers(context, "heavy"), { data, spec, window, ends, bands });
  const byEnd = new Map(ends.map((end, i) => [end, tables[i]]));
  return wanted.map((end) => byEnd.get(end) ?? null);
}

export async function bandsOfView(context: Context, view: GraphView, given: BandArguments): Promise<BandView[]> {
  const { result, network } = view;
  const settings = requireTableSpec(result.request.spec, "frequency bands");
  const bands = bandsOf(given.cycles, settings.horizon, given.method);
  const key = [given.cycles, bands[0].method];
  const model = network?.payload.model;
  const { table } = await once(context, ["network bands", view.key, key], async () => ({
    table: await (model?.kind === "dieboldYilmaz"
      ? context.functions.call(
          "splitSpillovers",
          { model: model.autoregression, settings, bands },
          { signal: context.signal },
        )
      : together(context, ["frame bands", result.id, key], view as Frame, (frames) =>
          splitFrames(context, result as RollingNetwork, frames, bands),
        )),
  }));
  return bands.map((band, i) => ({
    ...view,
    type: "FrequencyBand",
    key: JSON.stringify([view.key, key, i]),
    graph: partOf(table, i),
    network: null,
    band,
  }));
}

export interface RollingBand extends BandColumns {
  readonly rolling: RollingNetwork;
  readonly band: Band;
}

export async function bandsThroughTime(
  context: Context,
  rolling: RollingNetwork,
  given: BandArguments,
): Promise<RollingBand[]> {
  const { request, payload } = rolling;
  const { horizon } = requireTableSpec(request.spec, "frequency bands");
  const bands = bandsOf(given.cycles, horizon, given.method);
  const isStored =
    String(request.cycles) === String(given.cycles) && bands[0].method === bandsOf(given.cycles, horizon)[0].method;
  const columns =
    (isStored && payload.bands) ||
    (await once(context, ["rolling bands", rolling.id, given.cycles, bands[0].method], async () =>
      bandColumns(await splitFrames(context, rolling, payload.frames, bands), bands),
    ));
  return bands.map((band, i) => ({ ...columns[i], rolling, band }));
}
