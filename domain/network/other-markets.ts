import type { Exchange } from "../calendar/exchanges.ts";
import { checkDaily } from "../calendar/frequency.ts";
import { sessionOf } from "../calendar/sessions.ts";
import { nextTradingDays } from "../calendar/trading-days.ts";
import { Signals } from "../pooled/signals.ts";
import { forecastSpans } from "../pooled/spans.ts";
import { SHIPPED_WEIGHTS } from "../pooled/weights.ts";
import { column, type History, historyOf, lastDay, type OtherMarket, TIMING } from "../series/history.ts";
import type { Series } from "../series/series.ts";
import { latestCloses, sessionsOf } from "./alignment.ts";

export interface MarketSource {
  readonly series: Series;
  readonly exchange: Exchange;
}

/** What each close of a market told, by the pooled model's regression, which needs no fit. */
interface News {
  readonly days: Int32Array;
  readonly closes: Float64Array;
  /** The return over its forecast volatility, and the log of the next day's variance over the day's own. */
  readonly shocks: Float64Array;
  readonly rises: Float64Array;
}

/** A panel reads the same few markets beside each of its series. */
const known = new WeakMap<Int32Array, { exchange: string; columns: Series["columns"]; news: News }>();

function newsOf({ series, exchange }: MarketSource): News {
  const before = known.get(series.days);
  if (before?.columns === series.columns && before.exchange === JSON.stringify(exchange)) return before.news;
  const history = historyOf(series, { needs: ["returns"] });
  checkDaily(history, "Another market is read close by close.");
  const { days } = history;
  const returns = column(history, "returns");
  const signals = new Signals(history);
  const span = new Float64Array(1);
  const [shocks, rises] = [new Float64Array(days.length), new Float64Array(days.length)];
  for (let t = signals.firstOrigin, variance = 0; t < days.length; t++) {
    signals.advanceTo(t);
    forecastSpans(SHIPPED_WEIGHTS, signals, span);
    const next = signals.variance * Math.exp(span[0]);
    if (variance > 0 && next > 0) [shocks[t], rises[t]] = [returns[t] / Math.sqrt(variance), Math.log(next / variance)];
    variance = next;
  }
  const news = { days, closes: sessionsOf({ exchange, days }).closes, shocks, rises };
  known.set(series.days, { exchange: JSON.stringify(exchange), columns: series.columns, news });
  return news;
}

/** Of each row: its close, and the open after it by the calendar, as it was known then. */
interface Clock {
  readonly closes: Float64Array;
  readonly nextOpens: Float64Array;
}

function aligned(source: MarketSource, rows: number, clock: Clock | null): OtherMarket {
  const [shocks, rises, timing] = [new Float64Array(rows), new Float64Array(rows), new Uint8Array(rows)];
  const market = { symbol: source.series.symbol, shocks, rises, timing };
  if (!clock) return { ...market, timing: timing.fill(TIMING.unknown) };
  const news = newsOf(source);
  const latest = latestCloses(clock.nextOpens, news.closes);
  const [firstMissing] = nextTradingDays(lastDay(news), 1, source.exchange);
  const dueAt = sessionOf(source.exchange, firstMissing).closesAt;
  for (let t = 0; t < rows; t++) {
    // After a holiday of the series' own, there are several closes that it has not seen.
    const first = t > 0 && latest[t - 1] >= 0 ? latest[t - 1] + 1 : Math.max(latest[t], 0);
    for (let row = first; row <= latest[t]; row++) {
      shocks[t] += news.shocks[row] / Math.sqrt(latest[t] - first + 1);
      rises[t] += news.rises[row];
    }
    if (first <= latest[t]) timing[t] = news.closes[latest[t]] > clock.closes[t] ? TIMING.later : TIMING.earlier;
    else if (dueAt < clock.nextOpens[t]) timing[t] = TIMING.awaited;
  }
  return market;
}

/**
 * Gives each row the closes of other markets that came before the series' next open, and that no row before it had.
 * Without an exchange it is not known which those are, so there are none.
 */
export function withOtherMarkets(
  history: History,
  exchange: Exchange | null,
  others: readonly MarketSource[],
): History {
  if (others.length === 0) return history;
  const { days } = history;
  const clock = exchange && {
    closes: sessionsOf({ exchange, days }).closes,
    nextOpens: sessionsOf({ exchange, days: days.map((day) => nextTradingDays(day, 1, exchange)[0]) }).opens,
  };
  return { ...history, markets: others.map((source) => aligned(source, days.length, clock)) };
}
