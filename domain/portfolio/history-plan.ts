import { countBefore, type Day } from "../calendar/day.ts";
import type { Notice } from "../errors.ts";
import { inBatches } from "../numerics/batches.ts";
import { sum } from "../numerics/statistics.ts";
import { firstFew } from "../series/findings.ts";
import type { Series } from "../series/series.ts";
import type { HistoryStep, HistoryWalkRequest } from "./history.ts";
import { type BookLayout, type FactorId, keyOf, layoutOf, sizeOf } from "./layout.ts";
import { type Holding, symbolsOf } from "./positions.ts";
import { type Pause, WORK, WORK_PER_CALL } from "./work.ts";

// Which days a portfolio's history has, and which positions on each.

/** A revision's holdings, from the close of a day until the next tenure. */
export interface Tenure {
  readonly revision: number;
  readonly from: Day;
  readonly holdings: readonly Holding[];
}

/** A row of the history. Its date is after its origin where positions were saved after the latest close. */
export interface HistoryEntry {
  readonly day: Day;
  readonly originDay: Day;
  readonly tenure: Tenure;
}

type SeriesBySymbol = ReadonlyMap<string, Series>;

const heldSymbolsOf = ({ holdings }: Tenure) => symbolsOf(holdings.filter((holding) => sizeOf(holding) !== 0));

/** Whether one of the series has a date after `after` and up to `day`. Positions that read none have every day. */
function hasNews(symbols: readonly string[], series: SeriesBySymbol, after: Day, day: Day): boolean {
  const isNew = ({ days }: Series) => days[countBefore(days, after + 1)] <= day;
  return symbols.length === 0 || symbols.some((symbol) => isNew(series.get(symbol) as Series));
}

/**
 * The book days from `first` to the origin on which the positions changed or had a close. `tenures` are oldest first.
 * The last entry has the last tenure at the origin, whenever that began.
 */
export function entriesOf(
  tenures: readonly Tenure[],
  series: SeriesBySymbol,
  { calendar, first, originDay }: { readonly calendar: Int32Array; readonly first: Day; readonly originDay: Day },
): HistoryEntry[] {
  const symbols = new Map(tenures.map((tenure) => [tenure, heldSymbolsOf(tenure)]));
  const entries: HistoryEntry[] = [];
  for (let at = countBefore(calendar, first); calendar[at - 1] < originDay || at === 0; at++) {
    const day = Math.min(calendar[at], originDay);
    const tenure = tenures.findLast(({ from }) => from <= day);
    if (!tenure) continue;
    const isTraded = entries.length > 0 && entries[entries.length - 1].tenure !== tenure;
    if (day === originDay || isTraded || hasNews(symbols.get(tenure) ?? [], series, calendar[at - 1] ?? day - 1, day)) {
      entries.push({ day, originDay: day, tenure });
    }
  }
  const last = tenures[tenures.length - 1];
  return last.from > originDay ? [...entries, { day: last.from, originDay, tenure: last }] : entries;
}

export interface HistorySteps {
  readonly layouts: readonly BookLayout[];
  /** For each entry. */
  readonly steps: readonly HistoryStep[];
  readonly notices: readonly Notice[];
}

/** A quantity has no value before its first close, and joins on that day as a trade would. */
export async function stepsOf(
  entries: readonly HistoryEntry[],
  series: SeriesBySymbol,
  pause: Pause,
): Promise<HistorySteps> {
  const firstDayOf = (symbol: string) => (series.get(symbol) as Series).days[0];
  const layouts: BookLayout[] = [];
  const steps: HistoryStep[] = [];
  const unlisted = new Set<string>();
  let nextListing = -Infinity;
  for (const [i, { tenure, originDay }] of entries.entries()) {
    if (entries[i - 1]?.tenure !== tenure || nextListing <= originDay) {
      await pause();
      const missing = tenure.holdings.map((holding) =>
        "quantity" in holding && holding.quantity !== 0
          ? symbolsOf([holding]).filter((symbol) => firstDayOf(symbol) > originDay)
          : [],
      );
      for (const symbol of missing.flat()) unlisted.add(symbol);
      nextListing = missing.flat().reduce((earliest, symbol) => Math.min(earliest, firstDayOf(symbol)), Infinity);
      layouts.push(layoutOf(tenure.holdings.filter((_, row) => missing[row].length === 0)));
    }
    const before = i > 0 ? { book: steps[i - 1].book, originDay: steps[i - 1].originDay } : null;
    steps.push({ book: layouts.length - 1, originDay, before });
  }
  const message = `Positions in these are in no figure before their first close: ${firstFew([...unlisted], String, 20)}.`;
  return { layouts, steps, notices: unlisted.size > 0 ? [{ code: "HOLDING_LEFT_OUT", message }] : [] };
}

/** Steps under one fit, in pieces of about a second each. */
export interface HistoryPeriod {
  readonly pieces: readonly Pick<HistoryWalkRequest, "steps" | "layouts">[];
  /** All that they read. */
  readonly factors: readonly FactorId[];
  /** The origins of its first step, at which it is fitted, and of its last. */
  readonly firstDay: Day;
  readonly lastDay: Day;
  /** One of the last two closes. Each has a fit of its own, so that its figures are the very ones that were served. */
  readonly isServed: boolean;
}

/** The fits that a history affords unasked take about three seconds of a worker. */
const USUAL_FIT_WORK = 2e9;
const USUAL_REFITS = [1, 5, 21, 63, 250];
/** Each step is measured with its own volatilities and with those of the step before. New positions need a panel too. */
const PASSES = { step: 2, book: 6 };

const booksOf = (steps: readonly HistoryStep[]) => [
  ...new Set(steps.flatMap(({ book, before }) => [before?.book ?? book, book])),
];

/** Without `refitEvery`, the models are refitted as often as takes a few seconds. `work` is in multiplications. */
export function planPeriods({ layouts, steps }: HistorySteps, series: SeriesBySymbol, asked: number | null) {
  const { originDay: lastDay } = steps[steps.length - 1];
  const rowsIn = (ids: readonly FactorId[]) =>
    sum(ids.map(({ symbol }) => countBefore((series.get(symbol) as Series).days, lastDay + 1)));
  const rows = layouts.map(({ factors }) => rowsIn(factors));
  const mostRows = rows.reduce((a, b) => Math.max(a, b), 1);
  const isAffordable = (every: number) => (steps.length / every) * mostRows * WORK.fittedRow <= USUAL_FIT_WORK;
  const refitEvery = asked ?? USUAL_REFITS.find(isAffordable) ?? Math.max(...USUAL_REFITS);

  const served = [...new Set(steps.map(({ originDay }) => originDay))].slice(-2);
  const groups: HistoryStep[][] = [];
  for (const step of steps) {
    const open = groups.at(-1);
    const fits =
      open && (served.includes(step.originDay) ? open[0].originDay === step.originDay : open.length < refitEvery);
    if (fits) open.push(step);
    else groups.push([step]);
  }
  const stepsPerCall = Math.max((3 * WORK_PER_CALL) / (PASSES.step * WORK.scenario * mostRows), 1);
  const periods = groups.map((group): HistoryPeriod => {
    const ids = booksOf(group).flatMap((book) => layouts[book].factors);
    return {
      pieces: inBatches(group, stepsPerCall).map((batch) => ({
        steps: batch,
        layouts: Object.fromEntries(booksOf(batch).map((book) => [book, layouts[book]])),
      })),
      factors: [...new Map(ids.map((id) => [keyOf(id), id])).values()],
      firstDay: group[0].originDay,
      lastDay: group[group.length - 1].originDay,
      isServed: served.includes(group[0].originDay),
    };
  });
  const ofFits = WORK.fittedRow * sum(periods.map(({ factors }) => rowsIn(factors)));
  const ofSteps = WORK.scenario * (PASSES.step * sum(steps.map(({ book }) => rows[book])) + PASSES.book * sum(rows));
  return { periods, refitEvery, work: ofFits + ofSteps };
}
