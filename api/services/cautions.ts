import type { Result } from "../../db/queries/results.ts";
import type { Notice } from "../../domain/errors.ts";
import { type Caution, cautionsBySeries, type DaysRead, examine, groupCautions } from "../../domain/series/cautions.ts";
import type { Context } from "../context.ts";
import { once } from "./once.ts";
import { indexAtRevision, loadSeries } from "./series.ts";

export interface Reading extends DaysRead {
  readonly revisionId: number;
}

/** A revision is examined once for the same days, and its data are not loaded again. */
export async function examineReading(context: Context, { revisionId, from, to, asOf }: Reading) {
  const index = await indexAtRevision(context, revisionId);
  const found = await once(context, ["examined", revisionId, from, to, asOf], async () =>
    examine(await loadSeries(context, index), { from, to, asOf }),
  );
  return { ...found, simulated: index.series.simulated, dated: index.series.dated };
}

/** For each reading. */
export async function findCautions(context: Context, readings: readonly Reading[]): Promise<Caution[][]> {
  return cautionsBySeries(await Promise.all(readings.map((reading) => examineReading(context, reading))));
}

/** For a field that is computed on the spot. Give the series that matter most first: they are told in full. */
export async function cautionsOf(context: Context, readings: readonly Reading[]): Promise<Notice[]> {
  return groupCautions((await findCautions(context, readings)).flat());
}

/** What the executor stored with a result, for all its revisions or some. Results of the first release have none. */
export function storedCautions({ revisionIds, payload }: Result, only = revisionIds): Caution[] {
  const { cautions = [] } = payload as { cautions?: readonly Caution[][] };
  return cautions.filter((_, place) => only.includes(revisionIds[place])).flat();
}

/** A stored result's cautions, then its `own` notices. */
export function withCautions(result: Result, own: readonly Notice[]): Notice[] {
  return [...groupCautions(storedCautions(result)), ...own];
}
