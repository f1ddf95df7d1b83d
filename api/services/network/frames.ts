import { countBefore, type Day } from "../../../domain/calendar/day.ts";
import { collinearError } from "../../../domain/network/diebold-yilmaz.ts";
import type { Band, BandedTable } from "../../../domain/network/frequency.ts";
import type { ChanceProfile } from "../../../domain/network/independence.ts";
import { filterWork, rollingWork, tableWork, WORK_PER_CALL } from "../../../domain/network/sizes.ts";
import type { DieboldYilmazSpec, TableSpec, TimeVaryingSpec } from "../../../domain/network/spec.ts";
import { type SpilloverData, sliceSpilloverData } from "../../../domain/network/spillover-data.ts";
import { inBatches } from "../../../domain/numerics/batches.ts";
import type { Workers } from "../jobs/workers.ts";

// The tables of a rolling spillover network, a call at a time: for its job, or again for a view that was not stored.

export interface FrameWork<Spec = TableSpec> {
  readonly data: SpilloverData;
  readonly spec: Spec;
  readonly window: number;
  /** The row after each frame's last, ascending. */
  readonly ends: readonly number[];
  readonly bands?: readonly Band[];
}

interface Tables {
  /** Null for a frame without a fit. */
  readonly tables: (BandedTable | null)[];
  /** The days on which a time-varying VAR kept its coefficients. */
  readonly rejectedDays: Day[];
}

const MAX_FRAMES_PER_CALL = 500;
/** The tables' share of a job's progress. */
const SHARE = 0.85;

async function rollWindows(workers: Workers, work: FrameWork<DieboldYilmazSpec>): Promise<Tables> {
  const { data, spec, window, bands } = work;
  const perFrame = rollingWork(data, spec, window, [window], bands !== undefined);
  const roll = (ends: number[]) => {
    const start = ends[0] - window;
    const part = sliceSpilloverData(data, start, ends[ends.length - 1]);
    return workers.call("rollSpillovers", { data: part, spec, window, bands, ends: ends.map((end) => end - start) });
  };
  const batches = inBatches(work.ends, Math.min(WORK_PER_CALL / perFrame, MAX_FRAMES_PER_CALL));
  return { tables: (await workers.map(batches, roll, { share: SHARE })).flat(), rejectedDays: [] };
}

async function filterDays(workers: Workers, work: FrameWork<TimeVaryingSpec>): Promise<Tables> {
  const { data, spec, window, ends, bands } = work;
  const columns = await workers.call("spilloverColumns", { data, fitTo: data.days[window - 1] });
  const rowsOf = (start: number, end: number) => columns.map((values) => values.subarray(start, end));
  const trained = await workers.call("trainFilter", { columns: rowsOf(0, window), lags: spec.lags });
  if (!trained) throw collinearError();
  const rows = [...data.days.keys()].slice(window, ends[ends.length - 1]);
  const ofTables = (ends.length / rows.length) * tableWork(columns.length, spec, bands !== undefined);
  let filter = trained;
  const advance = async (batch: number[]) => {
    const [start, end] = [batch[0] - spec.lags, batch[batch.length - 1] + 1];
    const within = ends.filter((each) => each > batch[0] && each <= end).map((each) => each - start);
    const done = await workers.call("runFilter", { filter, columns: rowsOf(start, end), spec, ends: within, bands });
    filter = done.filter;
    return { tables: done.tables, rejectedDays: done.rejected.map((row) => data.days[start + row]) };
  };
  const batches = inBatches(rows, WORK_PER_CALL / (filterWork(columns.length, spec) + ofTables));
  const parts = await workers.map(batches, advance, { share: SHARE, atOnce: 1 });
  return { tables: parts.flatMap((part) => part.tables), rejectedDays: parts.flatMap((part) => part.rejectedDays) };
}

export function tablesOf(workers: Workers, work: FrameWork): Promise<Tables> {
  const { spec } = work;
  return spec.kind === "timeVarying" ? filterDays(workers, { ...work, spec }) : rollWindows(workers, { ...work, spec });
}

export const endsOf = ({ days }: SpilloverData, frames: readonly { lastDay: Day }[]): number[] =>
  frames.map(({ lastDay }) => countBefore(days, lastDay + 1));

/** What independent markets would show, found on the days up to `lastDay`. It serves the frames until the next one. */
export interface Chance {
  readonly lastDay: Day;
  readonly profile: ChanceProfile;
}

/** It depends on the data only through each market's persistence, so it is found once in a window's length. */
export function chancesOfFrames(workers: Workers, { data, spec, window, ends }: FrameWork): Promise<Chance[]> {
  const chosen = [spec.kind === "timeVarying" ? window : ends[0]];
  if (spec.kind === "dieboldYilmaz") {
    for (const end of ends) if (end >= chosen[chosen.length - 1] + window) chosen.push(end);
  }
  const find = async (end: number) => ({
    lastDay: data.days[end - 1],
    profile: await workers.call("chanceOfWindow", { data: sliceSpilloverData(data, end - window, end), spec }),
  });
  return workers.map(chosen, find, { share: 1 - SHARE });
}
