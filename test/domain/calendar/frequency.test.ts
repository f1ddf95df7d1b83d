import { expect, test } from "vitest";
import { formatDay, parseDay } from "../../../domain/calendar/day.ts";
import { builtInExchange } from "../../../domain/calendar/exchanges.ts";
import { frequencyOf } from "../../../domain/calendar/frequency.ts";
import { nextPeriods } from "../../../domain/calendar/next-periods.ts";
import { nextTradingDays } from "../../../domain/calendar/trading-days.ts";
import { spacingNotices } from "../../../domain/series/spacing.ts";

const nyse = builtInExchange("XNYS");
const sessions = nextTradingDays(parseDay("1999-12-31"), 6_200, nyse);
const everyDay = Array.from({ length: 9_000 }, (_, t) => parseDay("2000-01-01") + t);
const week = (day) => Math.floor((day + 3) / 7);
const month = (day) => formatDay(day).slice(0, 7);
const quarter = (day) => formatDay(day).slice(0, 4) + Math.ceil(Number(formatDay(day).slice(5, 7)) / 3);
const year = (day) => formatDay(day).slice(0, 4);
const lasts = (days, periodOf) =>
  days.filter((day, t) => t + 1 < days.length && periodOf(day) !== periodOf(days[t + 1]));
const firsts = (days, periodOf) => days.filter((day, t) => t > 0 && periodOf(day) !== periodOf(days[t - 1]));
const dated = (...dates) => Int32Array.from(dates, parseDay);

test.each([
  ["sessions", sessions, "DAILY"],
  ["a week's last session", lasts(sessions, week), "WEEKLY"],
  ["a week's first session", firsts(sessions, week), "WEEKLY"],
  ["Sundays", lasts(everyDay, week), "WEEKLY"],
  ["Mondays, holidays or not", firsts(everyDay, week), "WEEKLY"],
  ["a month's last session", lasts(sessions, month), "MONTHLY"],
  ["a month's first session", firsts(sessions, month), "MONTHLY"],
  ["a month's last day", lasts(everyDay, month), "MONTHLY"],
  ["a month's first day", firsts(everyDay, month), "MONTHLY"],
  ["the 15th", everyDay.filter((day) => formatDay(day).endsWith("15")), "MONTHLY"],
  ["a quarter's last session", lasts(sessions, quarter), "QUARTERLY"],
  ["a quarter's first day", firsts(everyDay, quarter), "QUARTERLY"],
  ["a year's last day", lasts(everyDay, year), "YEARLY"],
  ["fortnights", everyDay.filter((day) => day % 14 === 3), "IRREGULAR"],
])("rows dated by %s go on as they then did", (_, all, frequency) => {
  for (let known = Math.min(60, all.length - 8); known < all.length - 6; known += Math.ceil(all.length / 200)) {
    const days = Int32Array.from(all.slice(0, known));
    expect(frequencyOf(days)).toBe(frequency);
    expect(nextPeriods(days, 6, nyse).map(formatDay)).toEqual(all.slice(known, known + 6).map(formatDay));
  }
});

test("a last row from within a period stands for that period", () => {
  const months = dated("2024-01-31", "2024-02-29", "2024-03-31", "2024-04-30", "2024-05-31", "2024-06-11");
  expect(nextPeriods(months, 1).map(formatDay)).toEqual(["2024-07-31"]);
  const weeks = dated("2024-01-05", "2024-01-12", "2024-01-19", "2024-01-26", "2024-01-29");
  expect(nextPeriods(weeks, 1).map(formatDay)).toEqual(["2024-02-09"]);
});

test("a few rows around a long holiday are daily", () => {
  for (const days of [
    dated("2019-04-26"),
    dated("2019-04-26", "2019-05-07"),
    dated("2019-04-26", "2019-05-07", "2019-05-08"),
  ])
    expect(frequencyOf(days)).toBe("DAILY");
});

test("a history that changes its frequency is that of its end, and says from when", () => {
  const days = Int32Array.from([...lasts(sessions.slice(0, 500), week), ...sessions.slice(500, 700)]);
  expect([frequencyOf(days), frequencyOf(days, sessions[400])]).toEqual(["DAILY", "WEEKLY"]);
  const [notice, ...others] = spacingNotices({ symbol: "A", days });
  expect([notice.code, others]).toEqual(["MIXED_FREQUENCY", []]);
  const from = parseDay(notice.message.slice(-11, -1));
  expect(Math.abs(from - sessions[500])).toBeLessThan(7);
  const slowed = Int32Array.from([...sessions.slice(0, 200), ...lasts(sessions.slice(200, 700), week)]);
  expect(spacingNotices({ symbol: "A", days: slowed }).map(({ code }) => code)).toEqual([
    "NOT_DAILY",
    "MIXED_FREQUENCY",
  ]);
});

test("a gap is measured in the series' own periods", () => {
  const codes = (days) => spacingNotices({ symbol: "A", days: Int32Array.from(days) }).map(({ code }) => code);
  const months = lasts(sessions, month);
  expect([codes(months), codes(months.toSpliced(100, 1))]).toEqual([["NOT_DAILY"], ["NOT_DAILY", "GAP"]]);
});
