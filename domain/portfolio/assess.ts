import { type Day, formatDay } from "../calendar/day.ts";
import { DomainError, type Notice } from "../errors.ts";
import { withPauses } from "../numerics/steps.ts";
import { type BookModel, type BookOutlook, bookDayOf, modelBookInSteps, outlookOn } from "./book-model.ts";
import type { Dcc } from "./dcc.ts";
import { dependenceRequest } from "./dependence.ts";
import { bookDays } from "./factor-history.ts";
import { type BookFutures, futuresOf } from "./futures.ts";
import { type BookLayout, layoutOf, type Valuation } from "./layout.ts";
import { hasRisk, type MethodSettings } from "./methods.ts";
import { originOf, type Quote, sharesOf, valueAt } from "./origin.ts";
import type { BookCalendar, Holding } from "./positions.ts";
import type { Workshop } from "./workshop.ts";

// From positions to their futures, in three steps: date the book, fit it, and look ahead.

export interface BookQuestion {
  readonly holdings: readonly Holding[];
  /** Or its very days. */
  readonly calendar: BookCalendar | Int32Array;
  /** The first move to learn from, and the last date whose data may be used. */
  readonly from: Day | null;
  readonly asOf: Day | null;
}

/** All that is known of a book without a model. */
export interface DatedBook {
  readonly layout: BookLayout;
  readonly quotes: readonly Quote[];
  /** At each series' latest close up to `asOf`. */
  readonly valuation: Valuation;
  /** Each factor's share in the money that the book moves, by its usual move. */
  readonly shares: Float64Array;
  readonly calendar: Int32Array;
  readonly from: Day | null;
  readonly originDay: Day;
  readonly notices: readonly Notice[];
}

/** The calendar begins this long before the data, so that no series' first close depends on where that is. */
const LEAD_DAYS = 31;

export async function valueOfBook(holdings: readonly Holding[], asOf: Day | null, workshop: Pick<Workshop, "quotes">) {
  const layout = layoutOf(holdings);
  const quotes = await workshop.quotes(layout.factors, asOf);
  return { layout, quotes, valuation: valueAt(layout, quotes, asOf) };
}

/** `today` dates a book that reads no series. */
export async function dateBook(question: BookQuestion, workshop: Workshop, today: Day): Promise<DatedBook> {
  const { holdings, from, asOf } = question;
  if (from !== null && asOf !== null && from > asOf) {
    throw new DomainError(
      "EMPTY_RANGE",
      `The range starts on ${formatDay(from)}, after its end on ${formatDay(asOf)}.`,
    );
  }
  const { layout, quotes, valuation } = await valueOfBook(holdings, asOf, workshop);
  const shares = sharesOf(
    valuation,
    quotes.map(({ usualMove }) => usualMove),
  );
  const { day, notices } = originOf(layout, quotes, shares);
  const originDay = day ?? asOf ?? today;
  const first = quotes.reduce((earliest, { firstDay }) => Math.min(earliest, firstDay), originDay) - LEAD_DAYS;
  const calendar =
    question.calendar instanceof Int32Array ? question.calendar : bookDays(question.calendar, first, originDay);
  return { layout, quotes, valuation, shares, calendar, from, originDay, notices };
}

export async function fitBook(
  dated: DatedBook,
  plan: MethodSettings["plan"],
  workshop: Workshop,
  held?: readonly boolean[],
): Promise<BookModel> {
  const { layout, quotes, calendar, from, originDay } = dated;
  const sample = { plan, calendar, from, to: originDay, fitDay: bookDayOf(calendar, originDay) };
  // A sliver of the book may have been listed after the origin. It is valued at its latest close.
  const factors = (await workshop.factors(layout.factors, sample)).map((factor, f) =>
    factor.history.days.length === 0 && Number.isNaN(factor.closes[0])
      ? { ...factor, closes: Float64Array.of(quotes[f].close) }
      : factor,
  );
  return withPauses(modelBookInSteps({ layout, factors, calendar, held }, originDay), () => workshop.pause());
}

/** A book at its origin, with what may happen to it. */
export interface Assessment {
  readonly dated: DatedBook;
  readonly settings: MethodSettings;
  readonly model: BookModel;
  readonly outlook: BookOutlook;
  readonly dcc: Dcc | null;
  readonly futures: BookFutures;
}

export async function assessBook(dated: DatedBook, settings: MethodSettings, workshop: Workshop): Promise<Assessment> {
  const { plan, distribution } = settings;
  const model = await fitBook(dated, plan, workshop);
  const outlook = outlookOn(model, dated.originDay);
  const dcc =
    distribution && hasRisk(model)
      ? await workshop.dependence(dependenceRequest(model, outlook.rows, distribution))
      : null;
  const futures = await futuresOf(model, outlook, settings, dcc, (request) => workshop.simulate(request));
  await workshop.pause();
  return { dated, settings, model, outlook, dcc, futures };
}
