import { countBefore, type Day } from "../calendar/day.ts";
import type { Exchange } from "../calendar/exchanges.ts";
import { type Frequency, PERIODS } from "../calendar/frequency.ts";
import { nextTradingDays } from "../calendar/trading-days.ts";
import { FLAT_RUN, levelsOf } from "../portfolio/factor-history.ts";
import type { Series } from "../series/series.ts";

/** Where the data of a series end. */
export interface SeriesEnd {
  readonly symbol: string;
  readonly lastDay: Day;
  readonly exchange: Exchange | null;
  readonly frequency: Frequency;
}

/** Its last close up to `asOf`. A feed that repeats one close ends where that began, unless the series never moved. */
export function lastNews(series: Series, asOf: Day | null): Day | null {
  const { values, closes } = levelsOf(series, series.kind === "LEVEL" ? "YIELD" : "PRICE");
  const run: Day[] = [];
  let latest: number | undefined;
  for (let row = countBefore(series.days, (asOf ?? Infinity) + 1) - 1; row >= 0; row--) {
    if (Number.isNaN(values[row])) continue;
    latest ??= closes ? values[row] : 0;
    if (values[row] !== latest) return (run.length >= FLAT_RUN ? run.at(-1) : run[0]) ?? series.days[row];
    run.push(series.days[row]);
  }
  return run[0] ?? null;
}

const WEEKDAYS_PER_YEAR = 261;

/** The day by whose end the next close of a series is `count` trading days late, counting the day that it was due. */
function missedBy({ lastDay, exchange, frequency }: SeriesEnd, count: number): Day {
  const step = Math.round(WEEKDAYS_PER_YEAR / (PERIODS[frequency].perYear ?? WEEKDAYS_PER_YEAR));
  return nextTradingDays(lastDay, step + count - 1, exchange).at(-1) as Day;
}

/** Those that lack the closes of `afterDays` trading days before `today`, the oldest first. */
export function staleEnds(ends: readonly SeriesEnd[], today: Day, afterDays: number): SeriesEnd[] {
  return ends.filter((end) => missedBy(end, afterDays) < today).sort((a, b) => a.lastDay - b.lastDay);
}

/**
 * The last day whose closes are all in, and the series that a later day waits for. Closes arrive one at a time, and a
 * hedged book would show a false loss in between. None is awaited that is stale, or two days behind the newest, and a
 * day that has been `judged` waits for none. The day is null for a book without series.
 */
export function lastWholeDay(ends: readonly SeriesEnd[], stale: readonly SeriesEnd[], judged: Day | null) {
  if (ends.length === 0) return { day: null, awaited: [] };
  const newest = Math.max(...ends.map(({ lastDay }) => lastDay));
  const isAwaited = (end: SeriesEnd) => !stale.includes(end) && missedBy(end, 1) <= newest && missedBy(end, 2) > newest;
  const awaited = newest === judged ? [] : ends.filter(isAwaited);
  const whole = Math.min(...awaited.map((end) => missedBy(end, 1) - 1));
  return { day: Math.min(newest, Math.max(whole, judged ?? whole)), awaited };
}
