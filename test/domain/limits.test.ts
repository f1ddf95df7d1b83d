import fc from "fast-check";
import { expect, test } from "vitest";
import { formatDay, parseDay } from "../../domain/calendar/day.ts";
import { builtInExchange } from "../../domain/calendar/exchanges.ts";
import { alertChanges } from "../../domain/limits/alerts.ts";
import { statusOf } from "../../domain/limits/check.ts";
import { lastNews, lastWholeDay, staleEnds } from "../../domain/limits/freshness.ts";

const end = (date, more = {}) => ({
  symbol: date,
  lastDay: parseDay(date),
  exchange: null,
  frequency: "DAILY",
  ...more,
});

test.each([
  ["a Friday's close, by Monday's and Tuesday's", end("2024-03-01"), "2024-03-06"],
  [
    "one before Good Friday, which New York's calendar knows",
    end("2024-03-28", { exchange: builtInExchange("XNYS") }),
    "2024-04-03",
  ],
  ["a weekly one, by next Friday's and the day after", end("2024-03-01", { frequency: "WEEKLY" }), "2024-03-12"],
])("%s, goes stale on the right morning", (_name, series, date) => {
  expect([-1, 0].map((offset) => staleEnds([series], parseDay(date) + offset, 2).length)).toEqual([0, 1]);
});

test("a feed that repeats a close ends where that began, unless it never moved", () => {
  const newsOf = (closes, asOf = null) =>
    lastNews(
      {
        symbol: "A",
        kind: "PRICE",
        days: Int32Array.from(closes.keys()),
        columns: { close: Float64Array.from(closes) },
      },
      asOf,
    );
  expect(newsOf([1, 2, ...Array(9).fill(3)])).toBe(10);
  expect(newsOf([1, 2, ...Array(10).fill(3)])).toBe(2);
  expect(newsOf(Array(20).fill(3))).toBe(19);
  expect([newsOf([1, 2, NaN]), newsOf([1, 2, 3], 1)]).toEqual([1, 1]);
});

test("a day's loss waits one day for a close, and never for one that is stale or shut", () => {
  const judged = (ends, stale = []) => formatDay(lastWholeDay(ends, stale, null).day);
  const [monday, tuesday, wednesday] = ["2024-03-04", "2024-03-05", "2024-03-06"].map((date) => end(date));
  expect(judged([monday, tuesday])).toBe("2024-03-04");
  expect(judged([monday, tuesday], [monday])).toBe("2024-03-05");
  expect(judged([monday, wednesday])).toBe("2024-03-06");
  expect(judged([end("2024-07-03", { exchange: builtInExchange("XNYS") }), end("2024-07-04")])).toBe("2024-07-04");
});

const checks = fc
  .record({
    day: fc.integer({ min: 0, max: 2 }),
    figure: fc.constantFrom(null, 5, 10, 11, 20),
    symbols: fc.subarray(["A", "B"]),
    reason: fc.constantFrom("MISSING_EXCHANGE_RATE", "NO_SUCH_POSITIONS"),
  })
  .map(({ day, figure, symbols, reason }) => ({
    currency: "USD",
    readings: figure === null ? [] : [{ day, figure, threshold: 10 }],
    stale: figure === null ? [] : symbols.map((symbol) => ({ symbol, lastDay: 0 })),
    failure: figure === null ? { reason, message: "" } : null,
    notices: [],
  }));

test("whatever came before, no alert holds only if all is well, and the same check again changes nothing", () => {
  const property = fc.property(fc.array(checks), (sequence) => {
    let open = [];
    for (const check of sequence) {
      const { raised, ended, narrowed } = alertChanges("VALUE_AT_RISK", check, open);
      for (const { alert, causes } of narrowed) alert.causes = causes;
      open = [...open.filter((alert) => !ended.includes(alert)), ...raised];
      expect(open.length === 0).toBe(statusOf(check) === "WITHIN");
      expect(new Set(open.map(({ kind }) => kind)).size).toBe(open.length);
      expect(alertChanges("VALUE_AT_RISK", check, open)).toEqual({ raised: [], ended: [], narrowed: [] });
    }
  });
  fc.assert(property, { seed: 16 });
});

test("a breach is news again on the same day once it has grown by a quarter", () => {
  const at = (figure) => ({ currency: "USD", readings: [{ day: 1, figure, threshold: 10 }], stale: [], failure: null });
  const { raised: open } = alertChanges("VALUE_AT_RISK", at(20), []);
  expect([25, 26].map((figure) => alertChanges("VALUE_AT_RISK", at(figure), open).raised.length)).toEqual([0, 1]);
});
