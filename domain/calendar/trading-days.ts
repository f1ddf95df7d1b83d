import { type Day, weekdayOf } from "./day.ts";

/** The `count` weekdays after `origin`. */
export function nextTradingDays(origin: Day, count: number): Day[] {
  const days: Day[] = [];
  for (let day = origin + 1; days.length < count; day++) {
    if (weekdayOf(day) % 6 !== 0) days.push(day);
  }
  return days;
}
