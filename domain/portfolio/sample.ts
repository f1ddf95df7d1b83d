import { type Day, formatDay } from "../calendar/day.ts";
import type { Exchange } from "../calendar/exchanges.ts";
import { sessionOf } from "../calendar/sessions.ts";
import { checkSample } from "../catalog/plan.ts";
import { DomainError, type Notice } from "../errors.ts";
import type { GarchSpec } from "../garch/spec.ts";
import { commonDays } from "../series/common-days.ts";
import { commonReturns } from "../series/common-returns.ts";
import { type DayRange, type History, historyOf, lastDay } from "../series/history.ts";
import type { Series } from "../series/series.ts";

export type PortfolioCalendar = "OWN_DAYS" | "COMMON_DAYS";

export interface PortfolioSample {
  /** What each market's own model is fitted to. */
  readonly histories: readonly History[];
  /** The dates that all have, from which their dependence is learned. */
  readonly days: Int32Array;
  readonly originDay: Day;
  readonly notices: readonly Notice[];
}

/** A series that ends more than this many days before another has stopped, and is not just on holiday. */
const HOLIDAY_DAYS = 7;
const MIN_COMMON_DAYS = 100;
const HOUR_MS = 3_600_000;
const SYNCHRONOUS_HOURS = 2;

function historiesOf(series: readonly Series[], calendar: PortfolioCalendar, range: DayRange): History[] {
  if (calendar === "OWN_DAYS") return series.map((each) => historyOf(each, { ...range, needs: ["returns"] }));
  const { days, returns } = commonReturns(series, range);
  return series.map(({ symbol }, i) => ({ symbol, days, inputs: { returns: returns[i] } }));
}

export function portfolioSample(
  series: readonly Series[],
  { spec, calendar, from, to }: DayRange & { readonly spec: GarchSpec; readonly calendar: PortfolioCalendar },
): PortfolioSample {
  const ends = series.map((each) => Math.min(lastDay(each), to ?? Infinity));
  const earliest = Math.min(...ends);
  const stopped = Math.max(...ends) - earliest > HOLIDAY_DAYS && earliest >= (from ?? -Infinity);
  const histories = historiesOf(series, calendar, { from, to: stopped ? earliest : to });
  for (const history of histories) checkSample({ spec, target: "SQUARED_RETURN" }, history);
  const days = commonDays(histories.map((history) => history.days));
  const needed = Math.max(MIN_COMMON_DAYS, 2 * series.length);
  if (days.length < needed) {
    throw new DomainError(
      "SERIES_TOO_SHORT",
      `The holdings have ${days.length} dates in common; their dependence needs at least ${needed}. ` +
        "Choose a wider range, or leave out the series with the least history.",
    );
  }
  const message =
    `${series[ends.indexOf(earliest)].symbol} ends on ${formatDay(earliest)}, so the risk is as of that date. ` +
    "Import its later days for a current figure.";
  const notices: Notice[] = stopped ? [{ code: "SERIES_ENDS_EARLY", message }] : [];
  return { histories, days, originDay: Math.max(...histories.map(lastDay)), notices };
}

/** Warns where the closes of one date are hours apart. A market without a known exchange is passed over. */
export function closingHoursNotices(
  markets: readonly { symbol: string; exchange: Exchange | null }[],
  day: Day,
): Notice[] {
  const closes = markets
    .flatMap(({ symbol, exchange }) => (exchange ? [{ symbol, at: sessionOf(exchange, day).closesAt }] : []))
    .sort((a, b) => a.at - b.at);
  const [first, last] = [closes[0], closes[closes.length - 1]];
  const hours = closes.length > 0 ? (last.at - first.at) / HOUR_MS : 0;
  if (hours <= SYNCHRONOUS_HOURS) return [];
  const message =
    `${first.symbol} closes ${Number(hours.toFixed(1))} hours before ${last.symbol}. Each holding is valued at its own ` +
    "close of the date, so late news reaches the early market a day later, and same-date correlations understate " +
    "how they move together. FILTERED_HISTORICAL at a horizon of 5 days or more takes most of that in.";
  return [{ code: "ASYNCHRONOUS_CLOSES", message }];
}
