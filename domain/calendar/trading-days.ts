import { countBefore, DAY_MS, type Day, weekdayOf } from "./day.ts";
import { type Exchange, hoursOn } from "./exchanges.ts";
import { isTabledHoliday } from "./holiday-table.ts";
import { isUsHoliday, US_CLOSURES } from "./us-holidays.ts";

export function isWeekend(exchange: Exchange, day: Day): boolean {
  return hoursOn(exchange, day).weekend.includes(weekdayOf(day));
}

/** By the exchange's rule, or in the user's list. */
export function isHoliday({ code, holidayRule, holidays }: Exchange, day: Day): boolean {
  if (holidays[countBefore(holidays, day)] === day) return true;
  if (holidayRule === "TABLE") return isTabledHoliday(code, day);
  return holidayRule !== null && (isUsHoliday(day) || (holidayRule === "US_SHARES" && US_CLOSURES.includes(day)));
}

/** Without an exchange, every day from Monday to Friday is one. */
export function isTradingDay(exchange: Exchange | null, day: Day): boolean {
  return exchange ? !isWeekend(exchange, day) && !isHoliday(exchange, day) : weekdayOf(day) % 6 !== 0;
}

/** The `count` trading days after `origin`. */
export function nextTradingDays(origin: Day, count: number, exchange: Exchange | null = null): Day[] {
  const days: Day[] = [];
  for (let day = origin + 1; days.length < count; day++) {
    if (isTradingDay(exchange, day)) days.push(day);
  }
  return days;
}

/** The holidays of a year that do not fall on a weekend. */
export function holidaysIn(exchange: Exchange, year: number): Day[] {
  const [first, next] = [year, year + 1].map((each) => Date.UTC(each, 0, 1) / DAY_MS);
  const days = Array.from({ length: next - first }, (_, offset) => first + offset);
  return days.filter((day) => isHoliday(exchange, day) && !isWeekend(exchange, day));
}
