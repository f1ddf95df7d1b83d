import type { IndexRecord } from "../../db/queries/series.ts";
import type { Day } from "../../domain/calendar/day.ts";
import { type Frequency, frequencyOf } from "../../domain/calendar/frequency.ts";
import { nextPeriods } from "../../domain/calendar/next-periods.ts";
import { commonDays } from "../../domain/series/common-days.ts";
import { rowsIn } from "../../domain/series/history.ts";
import type { Context } from "../context.ts";
import { exchangeOf } from "./exchanges.ts";
import type { Member } from "./members.ts";
import { once } from "./once.ts";
import { holdSeries, indexAtRevision, loadSeries, seriesAt } from "./series.ts";

/** At the end of a revision, or at `to`. */
export async function frequencyOfIndex(context: Context, index: IndexRecord, to?: Day | null): Promise<Frequency> {
  const { id, frequency, lastDay } = index.revision;
  const end = Math.min(to ?? lastDay, lastDay);
  if (frequency && end === lastDay) return frequency;
  const found = await once(context, ["frequency", id, end], async () => ({
    frequency: frequencyOf((await holdSeries(context, index)).days, end),
  }));
  return found.frequency;
}

/** Of a result that read a revision up to `to`. */
export async function frequencyOfSample(
  context: Context,
  { source, to }: { readonly source: { readonly revisionId: number }; readonly to: Day },
): Promise<Frequency> {
  return frequencyOfIndex(context, await indexAtRevision(context, source.revisionId), to);
}

/** Of the dates that all the members have. */
export async function frequencyOfMembers(
  context: Context,
  members: readonly Member[],
  to?: Day | null,
): Promise<Frequency> {
  const ids = members.map(({ revisionId }) => revisionId);
  const found = await once(context, ["common frequency", ids, to], async () => {
    const series = await Promise.all(ids.map((id) => seriesAt(context, id)));
    return { frequency: frequencyOf(commonDays(series.map(({ days }) => days)), to) };
  });
  return found.frequency;
}

/** The dates of the next `count` periods of the index: for a daily one, the days on which it trades. */
export async function periodsAfter(context: Context, index: IndexRecord, origin: Day, count: number): Promise<Day[]> {
  const [{ days }, exchange] = await Promise.all([loadSeries(context, index), exchangeOf(context, index)]);
  return nextPeriods(days.subarray(...rowsIn(days, { to: origin })), count, exchange);
}
