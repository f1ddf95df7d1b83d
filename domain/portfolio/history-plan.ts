import { countBefore, type Day } from "../calendar/day.ts";
import type { Notice } from "../errors.ts";
import { firstFew } from "../series/findings.ts";
import type { Series } from "../series/series.ts";
import type { HistoryStep } from "./history.ts";
import { type FactorId, keyOf, type Layout, layoutOf, sizeOf } from "./layout.ts";
import { type Holding, symbolsOf } from "./positions.ts";

// Which days a portfolio's history has, and which positions on each.

/** A revision's holdings, from the close of a day until the next tenure. */
export interface Tenure {
  readonly revision: number;
  readonly from: Day;
  readonly holdings: readonly Holding[];
}

/** A row of the history. Its date is after its origin where positions were saved after the latest close. */
export interface Entry {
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
): Entry[] {
  const symbols = new Map(tenures.map((tenure) => [tenure, heldSymbolsOf(tenure)]));
  const entries: Entry[] = [];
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
  readonly layouts: readonly Layout[];
  /** For each entry. */
  readonly steps: readonly HistoryStep[];
  readonly notices: readonly Notice[];
}

/** A quantity has no value before its first close, and joins on that day as a trade would. */
export function stepsOf(entries: readonly Entry[], series: SeriesBySymbol): HistorySteps {
  const layouts: Layout[] = [];
  const steps: HistoryStep[] = [];
  const unlisted = new Set<string>();
  for (const [i, { tenure, originDay }] of entries.entries()) {
    const isListed = (symbol: string) => (series.get(symbol) as Series).days[0] <= originDay;
    const held = tenure.holdings.filter((holding) => {
      const missing = "quantity" in holding && holding.quantity !== 0 ? symbolsOf([holding]).filter((each) => !isListed(each)) : [];
      for (const symbol of missing) unlisted.add(symbol);
      return missing.length === 0;
    });
    const isSame = entries[i - 1]?.tenure === tenure && layouts[layouts.length - 1].holdings.length === held.length;
    if (!isSame) layouts.push(layoutOf(held));
    const before = i > 0 ? { book: steps[i - 1].book, originDay: steps[i - 1].originDay } : null;
    steps.push({ book: layouts.length - 1, originDay, before });
  }
  const message = `Positions in these are in no figure before their first close: ${firstFew([...unlisted], String, 20)}.`;
  return { layouts, steps, notices: unlisted.size > 0 ? [{ code: "HOLDING_LEFT_OUT", message }] : [] };
}

/** Steps under one fit, with all that they read. */
export interface HistoryPeriod {
  readonly steps: readonly HistoryStep[];
  readonly layouts: ReadonlyMap<number, Layout>;
  readonly factors: readonly FactorId[];
}

/** The last two closes each have a fit of their own, so that they are the very figures that were served. */
export function periodsOf({ layouts, steps }: HistorySteps, refitEvery: number): HistoryPeriod[] {
  const served = [...new Set(steps.map(({ originDay }) => originDay))].slice(-2);
  const groups: HistoryStep[][] = [];
  for (const step of steps) {
    const open = groups.at(-1);
    if (open && open.length < refitEvery && !served.includes(step.originDay)) open.push(step);
    else groups.push([step]);
  }
  return groups.map((group) => {
    const books = group.flatMap(({ book, before }) => [before?.book ?? book, book]);
    const read = new Map(books.map((book) => [book, layouts[book]]));
    const factors = new Map([...read.values()].flatMap((layout) => layout.factors.map((id) => [keyOf(id), id])));
    return { steps: group, layouts: read, factors: [...factors.values()] };
  });
}
