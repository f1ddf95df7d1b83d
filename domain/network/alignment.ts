import { DAY_MS } from "../calendar/day.ts";
import type { Exchange } from "../calendar/exchanges.ts";
import { sessionOf } from "../calendar/sessions.ts";

/** A market's own trading days and returns. No day is dropped for another market's sake. */
export interface Market {
  readonly symbol: string;
  readonly exchange: Exchange;
  readonly days: Int32Array;
  readonly returns: Float64Array;
}

/** The instants of each row's open and close. */
export interface Sessions {
  readonly opens: Float64Array;
  readonly closes: Float64Array;
}

/** A close older than this is no news: its market is shut for long, or its data have ended. */
const STALE_MS = 7 * DAY_MS;

export function sessionsOf({ exchange, days }: Pick<Market, "exchange" | "days">): Sessions {
  const opens = new Float64Array(days.length);
  const closes = new Float64Array(days.length);
  days.forEach((day, t) => {
    ({ opensAt: opens[t], closesAt: closes[t] } = sessionOf(exchange, day));
  });
  return { opens, closes };
}

/** For each open, the row of the latest close strictly before it; -1 where there is none within a week. */
export function latestCloses(opens: Float64Array, closes: Float64Array): Int32Array {
  const rows = new Int32Array(opens.length);
  for (let t = 0, row = -1; t < opens.length; t++) {
    while (row + 1 < closes.length && closes[row + 1] < opens[t]) row++;
    rows[t] = row >= 0 && opens[t] - closes[row] <= STALE_MS ? row : -1;
  }
  return rows;
}

/** Whether the source had closed before the target opened on most of the dates that both traded. */
export function closesFirst(targetDays: Int32Array, sourceDays: Int32Array, latest: Int32Array): boolean {
  let balance = 0;
  targetDays.forEach((day, t) => {
    const row = latest[t];
    if (row < 0) return;
    if (sourceDays[row] === day) balance++;
    else if (sourceDays[row + 1] === day) balance--;
  });
  return balance > 0;
}
