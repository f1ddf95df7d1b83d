import type { IndexRecord } from "../../db/queries/series.ts";
import type { Day } from "../../domain/calendar/day.ts";
import { nextTradingDays } from "../../domain/calendar/trading-days.ts";
import type { Context } from "../context.ts";

/** The next `count` days on which the index trades. */
export async function tradingDaysAfter(
  _context: Context,
  _index: IndexRecord,
  origin: Day,
  count: number,
): Promise<Day[]> {
  return nextTradingDays(origin, count);
}
