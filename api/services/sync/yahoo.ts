import { z } from "zod";
import { DAY_MS, type Day, formatDay } from "../../../domain/calendar/day.ts";
import { checkTimeZone, type Instant, localTimeOf } from "../../../domain/calendar/time-zones.ts";
import { DomainError, type Notice } from "../../../domain/errors.ts";
import { parseCurrency } from "../../../domain/series/currency.ts";
import type { DailyRow } from "../../../domain/series/rows.ts";
import type { Context } from "../../context.ts";
import { getFromProvider } from "./http.ts";
import { badReply, type Download, type Provider, unknownSymbol } from "./provider.ts";

const BASE_URL = "https://query2.finance.yahoo.com";
/** For some symbols Yahoo refuses a request for over 100 years. */
const MOST_DAYS = Math.floor(99 * 365.25);
/** Quotes are delayed, and a closing auction follows the bell. */
const SETTLING_MS = 30 * 60_000;

// yahoo-finance2 turns some seconds into dates and leaves others.
const instant = z.union([z.number().transform((seconds) => 1000 * seconds), z.date().transform(Number)]);
const column = z.array(z.number().nullable()).optional();
const chart = z.object({
  meta: z.object({
    exchangeTimezoneName: z.string(),
    dataGranularity: z.literal("1d"),
    regularMarketTime: instant.nullish(),
    currentTradingPeriod: z.object({ regular: z.object({ end: instant }) }),
    currency: z.string().nullish(),
    longName: z.string().nullish(),
    shortName: z.string().nullish(),
  }),
  timestamp: z.array(instant).default([]),
  indicators: z.object({
    quote: z.array(z.object({ open: column, high: column, low: column, close: column, volume: column })),
    adjclose: z.array(z.object({ adjclose: column })).optional(),
  }),
});
type Chart = z.infer<typeof chart>;

/** Whatever address the library asks for, its path goes to the configured one. Cookies are not kept. */
function confinedFetch(context: Context, symbol: string): typeof fetch {
  return async (address, init) => {
    const { pathname, search } = new URL(String(address));
    const { status, text } = await getFromProvider(context, {
      title: yahoo.title,
      baseUrl: context.config.providers.yahooUrl ?? BASE_URL,
      pathAndQuery: pathname + search,
      headers: init?.headers,
    });
    if (status === 200) return new Response(text);
    if (status === 404) throw unknownSymbol(yahoo, symbol);
    if (text.includes("Data doesn't exist")) {
      throw new DomainError("NO_DATA", `Yahoo Finance has no data for ${symbol} on those dates.`, "NOT_FOUND");
    }
    throw new DomainError("PROVIDER_REFUSED", `Yahoo Finance refused the request with status ${status}.`);
  };
}

async function fetchChart(context: Context, symbol: string, from: Day): Promise<Chart> {
  const { default: YahooFinance } = await import("yahoo-finance2");
  const quiet = () => {};
  const client = new YahooFinance({
    fetch: confinedFetch(context, symbol),
    // The check would go to the npm registry, past our fetch.
    versionCheck: false,
    logger: { info: quiet, warn: quiet, error: quiet, debug: quiet, dir: quiet },
  });
  try {
    // A day early, since midnight in UTC is already morning in the east.
    const period1 = new Date((from - 1) * DAY_MS);
    const query = { period1, interval: "1d", includePrePost: false, return: "object" } as const;
    // The library's own validation fails on fields that are of no use here, or that may be missing.
    const reply = chart.parse(await client.chart(encodeURIComponent(symbol), query, { validateResult: false }));
    checkTimeZone(reply.meta.exchangeTimezoneName);
    return reply;
  } catch (error) {
    context.signal.throwIfAborted();
    throw error instanceof DomainError && error.reason !== "UNKNOWN_TIME_ZONE" ? error : badReply(yahoo);
  }
}

/** A bar bears the time of its open, or of midnight, which around a change of the clocks can come an hour early. */
function dayOfBar({ meta }: Chart, stamp: Instant): Day {
  const { day, minute } = localTimeOf(meta.exchangeTimezoneName, stamp);
  return minute === 23 * 60 && stamp !== meta.regularMarketTime ? day + 1 : day;
}

/** One row a date. The latest quote may repeat the date of the last bar, and is then the newer of the two. */
function rowsOf(reply: Chart): DailyRow[] {
  const columns = { ...reply.indicators.quote[0], adjustedClose: reply.indicators.adjclose?.[0]?.adjclose };
  const given = Object.entries(columns).flatMap(([name, values]) => (values ? [{ name, values }] : []));
  if (given.some(({ values }) => values.length !== reply.timestamp.length)) throw badReply(yahoo);
  const rows = new Map<Day, DailyRow>();
  reply.timestamp.forEach((stamp, t) => {
    if (columns.close?.[t] == null) return;
    const day = dayOfBar(reply, stamp);
    rows.set(day, { day, ...Object.fromEntries(given.map(({ name, values }) => [name, values[t] ?? NaN])) });
  });
  return [...rows.values()].sort((a, b) => a.day - b.day);
}

function firstUnfinishedDay({ meta }: Chart, now: Instant): Day {
  const { end } = meta.currentTradingPeriod.regular;
  const lastSession = localTimeOf(meta.exchangeTimezoneName, end - 1).day;
  if (now < end + SETTLING_MS) return lastSession;
  return Math.max(lastSession + 1, localTimeOf(meta.exchangeTimezoneName, now).day);
}

export const yahoo: Provider = {
  title: "Yahoo Finance",
  symbols: /^\^?[A-Z0-9][A-Z0-9.=&_-]{0,39}$/,
  example: "^GSPC",
  async download(context, symbol, from): Promise<Download> {
    const earliest = Math.floor(Date.now() / DAY_MS) - MOST_DAYS;
    const first = Math.max(from ?? earliest, earliest);
    const reply = await fetchChart(context, symbol, first);
    const unfinished = firstUnfinishedDay(reply, Date.now());
    const rows = rowsOf(reply).filter(({ day }) => day >= first);
    const live = rows.find(({ day }) => day >= unfinished);
    const notices: Notice[] = [];
    if (live) {
      const message = `${symbol} has no final close for ${formatDay(live.day)} yet, so that day is left out.`;
      notices.push({ code: "DAY_UNFINISHED", message });
    }
    if (first === earliest && rows[0]?.day < earliest + 7) {
      const message = `Yahoo Finance is asked for 99 years at most, so any days of ${symbol} before ${formatDay(earliest)} were not fetched.`;
      notices.push({ code: "HISTORY_CUT", message });
    }
    return {
      rows: rows.filter(({ day }) => day < unfinished),
      since: Math.max(first, dayOfBar(reply, reply.timestamp[0] ?? 0)),
      name: reply.meta.longName ?? reply.meta.shortName,
      currency: parseCurrency(reply.meta.currency ?? ""),
      notices,
    };
  },
};
