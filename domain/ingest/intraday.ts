import { DAY_MS, type Day, formatDay } from "../calendar/day.ts";
import type { Exchange } from "../calendar/exchanges.ts";
import { type Session, sessionOf } from "../calendar/sessions.ts";
import { formatClock, instantOf, localTimeOf } from "../calendar/time-zones.ts";
import { DomainError, type Notice } from "../errors.ts";
import { quantile } from "../numerics/statistics.ts";
import { counted, noticeOfDays } from "../series/findings.ts";
import { realizedMeasures } from "../series/realized-measures.ts";
import { type DailyRow, fromRows } from "../series/rows.ts";
import type { Daily } from "./daily.ts";
import { commonest, faultAt } from "./grid.ts";
import { inTimeOrder, type Observations } from "./observations.ts";
import { type FileOptions, option, parseHours } from "./options.ts";

const MINUTE_MS = 60_000;
const DEFAULT_SAMPLING_MS = 5 * MINUTE_MS;
const MIN_RETURNS = 2;

/** Bars, not days: on average at least two times of day for each date. */
export function isIntraday({ days, minutes }: Observations): boolean {
  if (minutes.every((minute) => minute === minutes[0])) return false;
  return new Set(days.map((day, i) => day * 1440 + minutes[i])).size >= Math.max(3, 2 * new Set(days).size);
}

/** When each bar is, and when the market is open. Without any zone, the file's own clock serves as if it were UTC. */
function clockOf(
  { days, minutes, offsets }: Observations,
  exchange: Exchange | null,
  { timeZone, hours }: FileOptions,
) {
  const marketZone = exchange?.timeZone ?? timeZone;
  const instants = days.map((day, i) => {
    const wall = day * DAY_MS + Math.round(minutes[i] * MINUTE_MS);
    if (!marketZone) return wall;
    return Number.isNaN(offsets[i])
      ? instantOf(timeZone ?? marketZone, day, minutes[i])
      : wall - offsets[i] * MINUTE_MS;
  });
  const zone = marketZone ?? "UTC";
  const { open, close } = parseHours(hours ?? "00:00-24:00");
  const sessions = new Map<Day, Session>();
  const sessionOn = (day: Day): Session => {
    const session =
      sessions.get(day) ??
      (exchange && hours == null
        ? sessionOf(exchange, day)
        : { opensAt: instantOf(zone, open < close ? day : day - 1, open), closesAt: instantOf(zone, day, close) });
    sessions.set(day, session);
    return session;
  };
  /** The date of the session that an instant lies in, or is nearest to. A session may open the evening before. */
  const dayAt = (instant: number): Day => {
    const { day } = localTimeOf(zone, instant);
    return instant >= sessionOn(day + 1).opensAt ? day + 1 : day;
  };
  return { instants, sessionOn, dayAt };
}

function samplingOf(barMs: number, minutes: number | null | undefined): number {
  if (minutes == null) return barMs < MINUTE_MS ? DEFAULT_SAMPLING_MS : barMs * Math.ceil(DEFAULT_SAMPLING_MS / barMs);
  if (barMs < MINUTE_MS || (minutes * MINUTE_MS) % barMs === 0) return minutes * MINUTE_MS;
  throw new DomainError(
    "BAD_SAMPLING",
    `The bars are ${barMs / MINUTE_MS} minutes long, so ${option("samplingMinutes")} must be a multiple of that; got ${minutes}.`,
  );
}

/** One day from its bars, in order: the first price, then the last of each interval since the open that has one. */
function summarise({ columns }: Observations, day: Day, bars: readonly number[], intervalOf: (bar: number) => number) {
  const close = columns.close as Float64Array;
  const opening = columns.open?.[bars[0]] ?? NaN;
  const prices = [opening > 0 ? opening : close[bars[0]]];
  let [high, low, volume] = [prices[0], prices[0], 0];
  bars.forEach((bar, i) => {
    const endsInterval = i === bars.length - 1 || intervalOf(bars[i + 1]) !== intervalOf(bar);
    if (endsInterval && (i > 0 || opening > 0)) prices.push(close[bar]);
    high = Math.max(high, close[bar], columns.high?.[bar] || close[bar]);
    low = Math.min(low, close[bar], columns.low?.[bar] || close[bar]);
    volume += columns.volume?.[bar] || 0;
  });
  const returns = prices.slice(1).map((price, i) => Math.log(price / prices[i]));
  const bar = { open: prices[0], high, low, close: prices[prices.length - 1], volume: columns.volume && volume };
  return { count: returns.length, row: { day, ...bar, ...realizedMeasures(returns) } satisfies DailyRow };
}

/** Turns bars or ticks into daily prices and realized measures, over regular hours and without the move overnight. */
export function fromIntraday(
  observations: Observations,
  exchange: Exchange | null,
  options: FileOptions,
  notices: Notice[],
): Daily {
  const { symbol, rows, columns, days, minutes } = observations;
  const { close } = columns;
  if (!close || (options.kind ?? "PRICE") !== "PRICE") {
    throw new DomainError(
      "INTRADAY_NOT_PRICES",
      `${symbol} has several rows a day, and only prices can be read that way.`,
    );
  }
  const { instants, sessionOn, dayAt } = clockOf(observations, exchange, options);
  const sorted = [...instants.keys()].sort((a, b) => instants[a] - instants[b]);
  const barMs =
    commonest(
      sorted
        .slice(1)
        .map((i, at) => instants[i] - instants[sorted[at]])
        .filter((step) => step > 0),
    ) ?? 0;
  // Several trades may share a second, but two bars cannot.
  const isTicks = barMs < MINUTE_MS && !columns.open;
  const order = isTicks
    ? sorted
    : inTimeOrder(observations, instants, (i) => `${formatDay(days[i])} ${formatClock(minutes[i])}`);
  const samplingMs = samplingOf(barMs, options.samplingMinutes);

  const stampedAt = (end: keyof Session) =>
    order.filter((i) => instants[i] === sessionOn(dayAt(instants[i]))[end]).length;
  const [atOpen, atClose] = [stampedAt("opensAt"), stampedAt("closesAt")];
  // A lone price is that of its moment, unless the stamps stop one bar short of the close.
  const atStart = options.barStamp
    ? options.barStamp === "START"
    : columns.open
      ? 2 * atOpen >= atClose
      : !isTicks && atOpen > 2 * atClose;
  const endOf = (bar: number) => instants[bar] + (atStart ? barMs : 0);

  const byDay = new Map<Day, number[]>();
  const outside = { early: 0, late: 0 };
  for (const bar of order) {
    const end = endOf(bar);
    const start = atStart || columns.open ? end - barMs : end;
    const day = dayAt(start);
    const { opensAt, closesAt } = sessionOn(day);
    if (start < opensAt && end <= opensAt) outside.early++;
    else if (end > closesAt && start >= closesAt) outside.late++;
    else if (!(close[bar] > 0))
      throw faultAt(
        rows[bar],
        "NON_POSITIVE_PRICE",
        `a price of ${close[bar]} has no log return. Correct it, or remove the line.`,
      );
    else if (byDay.has(day)) byDay.get(day)?.push(bar);
    else byDay.set(day, [bar]);
  }

  const hours = options.hours ?? (exchange ? `the regular hours of ${exchange.code}` : "all hours");
  const typicalGap = (gap: (session: Session, bars: number[]) => number) =>
    quantile(
      [...byDay].map(([day, bars]) => gap(sessionOn(day), bars)),
      0.5,
    ) - barMs;
  const isShifted =
    (outside.late > byDay.size && typicalGap(({ opensAt }, bars) => endOf(bars[0]) - opensAt) >= 55 * MINUTE_MS) ||
    (outside.early > byDay.size &&
      typicalGap(({ closesAt }, bars) => closesAt - endOf(bars[bars.length - 1])) >= 55 * MINUTE_MS - barMs);
  if (byDay.size === 0 || isShifted) {
    throw faultAt(
      rows[order[0]],
      "OUTSIDE_HOURS",
      `the bars of ${symbol}, from ${formatClock(minutes[order[0]])}, do not fit ${hours}. ` +
        `Set ${option("timeZone")} to the zone of the file's times, or give ${option("hours")}.`,
    );
  }

  const summaries = [...byDay].map(([day, bars]) => ({
    bars,
    ...summarise(observations, day, bars, (bar) => Math.ceil((endOf(bar) - sessionOn(day).opensAt) / samplingMs)),
  }));
  const kept = summaries.filter(({ count }) => count >= MIN_RETURNS);
  if (kept.length === 0) {
    throw new DomainError(
      "TOO_FEW_BARS",
      `No day of ${symbol} has ${MIN_RETURNS} intraday returns. Lower ${option("samplingMinutes")}, or import finer bars.`,
    );
  }
  const usual = quantile(
    kept.map(({ count }) => count),
    0.5,
  );
  const daysOf = (list: typeof summaries) => list.map(({ row }) => row.day);
  const left = outside.early + outside.late;
  const message =
    `The bars of ${symbol} became ${counted(kept.length, "day")} of realized measures, from ${samplingMs / MINUTE_MS}-minute ` +
    `returns over ${hours}${left > 0 ? `, leaving out ${counted(left, "bar")}` : ""}. A time was taken for the ` +
    `${atStart ? "start" : "end"} of its bar; if not, set ${option("barStamp")}.`;
  notices.push(
    { code: "INTRADAY", message },
    ...noticeOfDays(
      "SHORT_DAYS",
      daysOf(kept.filter(({ count }) => count < 0.75 * usual)),
      (when) => `${symbol} has fewer bars than usual on ${when}, so its variance there covers less time.`,
    ),
    ...noticeOfDays(
      "DAYS_DROPPED",
      daysOf(summaries.filter(({ count }) => count < MIN_RETURNS)),
      (when) => `Left out for too few bars of ${symbol}: ${when}.`,
    ),
  );
  if (!exchange && options.hours == null) {
    const unknown = `The exchange of ${symbol} is not known, so any bars outside regular hours count too. Set ${option("exchange")} or ${option("hours")}.`;
    notices.push({ code: "HOURS_UNKNOWN", message: unknown });
  }
  return { ...fromRows(kept.map(({ row }) => row)), used: kept.flatMap(({ bars }) => bars.map((bar) => rows[bar])) };
}
