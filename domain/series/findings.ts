import { type Day, formatDay } from "../calendar/day.ts";
import type { NoticeCode } from "../codes/notices.ts";
import type { Notice } from "../errors.ts";

const ITEMS_SHOWN = 3;
const DATES_SHOWN = 8;

/** "1 day", "2 days". */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** The first few of a list, and how many more there are. */
export function firstFew<Item>(items: readonly Item[], show: (item: Item) => string, most = ITEMS_SHOWN): string {
  const shown = items.slice(0, most).map(show).join(", ");
  return items.length > most ? `${shown} and ${items.length - most} more` : shown;
}

/** No notice where there are no days; else one whose message is given "2 days (2020-01-02, 2020-01-03)". */
export function noticeOfDays(code: NoticeCode, days: readonly Day[], message: (days: string) => string): Notice[] {
  if (days.length === 0) return [];
  const list =
    days.length > DATES_SHOWN
      ? `the first ${formatDay(days[0])}, the last ${formatDay(days[days.length - 1])}`
      : days.map(formatDay).join(", ");
  return [{ code, message: message(`${counted(days.length, "day")} (${list})`) }];
}
