import { countBefore, type Day } from "../calendar/day.ts";
import type { FittedLaw } from "../distributions/families.ts";
import { DomainError } from "../errors.ts";
import { asChances } from "../numerics/columns.ts";
import { atOnce, type Steps } from "../numerics/steps.ts";
import { firstFew } from "../series/findings.ts";
import { rowsKnownOn } from "./factor-history.ts";
import { type Factor, forecastOn, RECENT_ROWS } from "./factors.ts";
import { averageLaw } from "./laws.ts";
import { type BookLayout, type Valuation, valueBook } from "./layout.ts";
import { materiality, sharesOf } from "./origin.ts";
import { type Panel, panelOf } from "./panel.ts";

/** A book with its factors fitted. Served risk looks ahead from its last day, and a backtest from one day after another. */
export interface BookModel {
  readonly layout: BookLayout;
  /** In the layout's order. */
  readonly factors: readonly Factor[];
  readonly calendar: Int32Array;
  /** For each holding. A backtest leaves out those that have no close yet. */
  readonly held?: readonly boolean[];
  /** Each factor's share in the money that the book moves, on the day of the fit. */
  readonly shares: Float64Array;
  readonly panel: Panel;
  /** Of its profit, where its factors' tails are blended with laws. */
  readonly law: FittedLaw | null;
}

/** What is known at one close. Columns have an entry for each factor. */
export interface BookOutlook {
  readonly originDay: Day;
  /** The origin, or the next book day if it is none. */
  readonly bookDay: Day;
  /** How many of the panel's rows are past. */
  readonly rows: number;
  readonly valuation: Valuation;
  /** Of the move over the next book day. */
  readonly means: Float64Array;
  readonly volatilities: Float64Array;
  /** The book days since its next close was due. */
  readonly behind: Int32Array;
}

export const bookDayOf = (calendar: Int32Array, day: Day): Day => calendar[countBefore(calendar, day)] ?? day;

type Priced = Omit<BookModel, "shares" | "panel" | "law">;

function priceOn({ layout, factors, calendar, held }: Priced, originDay: Day): Omit<BookOutlook, "rows"> {
  const bookDay = bookDayOf(calendar, originDay);
  const passed = countBefore(calendar, originDay + 1);
  const [closes, means, volatilities] = [0, 0, 0].map(() => new Float64Array(factors.length));
  const behind = new Int32Array(factors.length);
  factors.forEach((factor, f) => {
    const known = rowsKnownOn(factor, bookDay);
    const { mean, volatility } = forecastOn(factor, bookDay);
    closes[f] = factor.closes[known];
    means[f] = mean;
    volatilities[f] = volatility;
    if (known === 0) return;
    const since = passed - countBefore(calendar, factor.history.days[known - 1] + 1);
    behind[f] = Math.max(since - (Math.ceil(1 / factor.pace) - 1), 0);
  });
  return { originDay, bookDay, valuation: valueBook(layout, closes, held), means, volatilities, behind };
}

export function outlookOn(model: BookModel, originDay: Day): BookOutlook {
  const priced = priceOn(model, originDay);
  return { ...priced, rows: countBefore(model.panel.days, priced.bookDay + 1) };
}

/** Refuses a book of which no real part has history enough for its model. */
export function* modelBookInSteps(book: Priced, originDay: Day): Steps<BookModel> {
  const { factors, calendar } = book;
  const { valuation, volatilities, bookDay } = priceOn(book, originDay);
  const shares = sharesOf(valuation, volatilities);
  const weighty = materiality(shares);
  const material = factors.filter((_, f) => weighty[f] > 0);
  const law = averageLaw(factors, shares, valuation.byFactor);
  const model = { ...book, shares, law, panel: yield* panelOf(factors, shares, calendar, bookDay) };
  const hasModel = material.some((factor) => factor.model === "OWN") && model.panel.days[0] <= bookDay;
  if (hasModel || material.length === 0) return model;
  const causes = material.flatMap(({ symbol, notices, model }) => (model === "OWN" ? [] : { symbol, ...notices[0] }));
  throw new DomainError(
    "SERIES_TOO_SHORT",
    "The book's main holdings have too little history for a model. " +
      `${firstFew(causes, ({ symbol, message }) => `${symbol} (${message.split(". ")[0]})`)}. ` +
      "Choose a wider range or a later date, or import more history.",
  );
}

export const modelBook = (book: Priced, originDay: Day): BookModel => atOnce(modelBookInSteps(book, originDay));

/** Of the days that are past, summing to 1. */
export function ageWeightsOf({ panel }: BookModel, { rows }: BookOutlook): Float64Array {
  return asChances(panel.ageWeights.subarray(0, rows));
}

/** One book day without a close may be a holiday, or a market further west. */
const STALE_DAYS = 2;

/**
 * For each factor, what its moves are multiplied by because its price is stale: it has the missed days to make up, or,
 * if that is more, its volatility is taken to have risen as that of the current holdings has.
 */
export function staleWidening(model: BookModel, outlook: BookOutlook, horizon: number): Float64Array {
  const { factors, calendar } = model;
  const { behind, volatilities, valuation, bookDay } = outlook;
  if (behind.every((missed) => missed < STALE_DAYS)) return new Float64Array(behind.length).fill(1);
  const rises = new Map<number, number>();
  const riseOver = (days: number) => {
    const then = calendar[Math.max(countBefore(calendar, bookDay) - days, 0)];
    let [now, before] = [0, 0];
    factors.forEach((factor, f) => {
      if (behind[f] >= STALE_DAYS) return;
      now += Math.abs(valuation.byFactor[f]) * volatilities[f];
      before += Math.abs(valuation.byFactor[f]) * forecastOn(factor, then).volatility;
    });
    return now / before || 1;
  };
  return Float64Array.from(behind, (missed) => {
    if (missed < STALE_DAYS) return 1;
    const days = Math.min(missed, RECENT_ROWS);
    if (!rises.has(days)) rises.set(days, riseOver(days));
    return Math.max(Math.sqrt(1 + days / horizon), rises.get(days) ?? 1);
  });
}
