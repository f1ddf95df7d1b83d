import { type Day, parseDay } from "../../calendar/day.ts";

/** From one close to another. */
export interface Span {
  readonly from: Day;
  readonly to: Day;
}

const span = (title: string, from: string, to: string) => ({ title, from: parseDay(from), to: parseDay(to) });

/** Oldest first. Most run from the last close before the event to the S&P 500's lowest close of it. */
export const NAMED_SPANS = {
  BLACK_MONDAY_1987: span("Black Monday, 1987", "1987-10-13", "1987-10-19"),
  RUSSIA_1998: span("Russia's default and LTCM, 1998", "1998-07-17", "1998-10-08"),
  DOT_COM_2000: span("The dot-com bust, 2000 to 2002", "2000-03-24", "2002-10-09"),
  SEPTEMBER_2001: span("September 2001", "2001-09-10", "2001-09-21"),
  FINANCIAL_CRISIS_2007: span("The financial crisis, 2007 to 2009", "2007-10-09", "2009-03-09"),
  AUTUMN_2008: span("Autumn 2008", "2008-09-12", "2008-11-20"),
  SUMMER_2011: span("The euro crisis and the US downgrade, 2011", "2011-07-22", "2011-10-03"),
  TAPER_2013: span("The taper tantrum, 2013", "2013-05-21", "2013-06-24"),
  AUGUST_2015: span("China's devaluation, August 2015", "2015-08-10", "2015-08-25"),
  BREXIT_2016: span("The Brexit vote, 2016", "2016-06-23", "2016-06-27"),
  FEBRUARY_2018: span("The volatility spike of February 2018", "2018-01-26", "2018-02-08"),
  LATE_2018: span("The last quarter of 2018", "2018-10-03", "2018-12-24"),
  MARCH_2020: span("The pandemic, March 2020", "2020-02-19", "2020-03-23"),
  RATE_RISES_2022: span("Inflation and rising rates, 2022", "2022-01-03", "2022-10-12"),
  AUGUST_2024: span("The yen carry trade's unwinding, August 2024", "2024-07-31", "2024-08-05"),
  APRIL_2025: span("US tariffs, April 2025", "2025-04-02", "2025-04-08"),
} satisfies Record<string, Span & { title: string }>;

export type SpanName = keyof typeof NAMED_SPANS;
export const SPAN_NAMES = Object.keys(NAMED_SPANS) as SpanName[];
