import { joinFits } from "../../../domain/network/fit-table.ts";
import { type MarketWindows, sliceMarket } from "../../../domain/network/windows.ts";
import { inBatches } from "../../../domain/numerics/batches.ts";
import type { JobRun } from "../jobs/run.ts";
import type { Member } from "../members.ts";

/** The days of all the windows in one call: about half a second of work. */
const DAYS_PER_CALL = 50_000;

/**
 * Fits each market to each of its windows, which is `share` of the job. A fit depends on its own market's data
 * alone, so a network with other members finds it in the cache.
 */
export async function fitMarkets(
  run: JobRun,
  members: readonly Member[],
  planned: readonly MarketWindows[],
  share: number,
) {
  const batches = planned.map((market) =>
    inBatches(market.spans, DAYS_PER_CALL / sliceMarket(market, ...market.spans[0]).days.length),
  );
  const computed = new Set<number>();
  const fit = (spans: MarketWindows["spans"], place: number) =>
    run.context.cache.remember(["market fits", members[place].revisionId, spans], () => {
      computed.add(place);
      const { days, returns } = sliceMarket(planned[place], spans[0][0], spans[spans.length - 1][1]);
      return run.call("fitMarketWindows", { days, returns, spans });
    });
  const tables = await run.mapGroups(batches, fit, { share });
  const joined = tables.map((parts, place) => joinFits(members[place].symbol, parts));
  return {
    markets: planned.map(({ spans: _, ...market }, place) => ({ ...market, fits: joined[place].table })),
    reusedFits: members.filter((_, place) => !computed.has(place)).map(({ symbol }) => symbol),
    failedDays: joined.map(({ failedDays }) => failedDays),
    notices: joined.flatMap(({ notices }) => notices),
  };
}
