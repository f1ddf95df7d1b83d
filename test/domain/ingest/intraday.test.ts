import { expect, test } from "vitest";
import { formatClock } from "../../../domain/calendar/time-zones.ts";
import { expectClose } from "../../support/close.ts";
import { pricesFrom, simulatedReturns } from "../../support/data.ts";
import { read, refused } from "../../support/reader.ts";
import { noShared, readShared } from "../../support/shared.ts";

/** A price for every minute from midnight. */
const PRICES = pricesFrom(simulatedReturns(1500).map((value) => value / 20));
const [OPEN, CLOSE] = [570, 960];
const SPY = { symbol: "SPY" };

const range = (from, to, step) => Array.from({ length: Math.floor((to - from) / step) + 1 }, (_, i) => from + i * step);

/** Five-minute bars that start at `starts`, with `shift` minutes added to each stamp. */
function bars(starts, { shift = 0, suffix = "", date = "2024-03-05" } = {}) {
  const line = (start) => {
    const inside = PRICES.slice(start, start + 6);
    return `${date} ${formatClock(start + shift)}${suffix},${inside[0]},${Math.max(...inside)},${Math.min(...inside)},${inside[5]},10`;
  };
  return ["datetime,open,high,low,close,volume", ...starts.map(line)];
}

/** The definitions, by plain sums. */
function expectMeasures(result, prices, day = 0) {
  const r = prices.slice(1).map((price, i) => Math.log(price) - Math.log(prices[i]));
  const total = (term) => r.reduce((sum, value, i) => sum + term(value, i), 0);
  const expected = {
    open: prices[0],
    close: prices.at(-1),
    realizedVariance: total((x) => x ** 2),
    bipowerVariation: (Math.PI / 2) * total((x, i) => Math.abs(x * (r[i - 1] ?? 0))),
    realizedQuarticity: (r.length / 3) * total((x) => x ** 4),
    positiveSemivariance: total((x) => Math.max(x, 0) ** 2),
    negativeSemivariance: total((x) => Math.min(x, 0) ** 2),
  };
  for (const [name, value] of Object.entries(expected)) expectClose(result[name][day], value, { relative: 1e-9 }, name);
}

const sampled = (step, to = CLOSE) => range(OPEN, to, step).map((minute) => PRICES[minute]);
const REGULAR = range(OPEN, CLOSE - 5, 5);
const EXTENDED = range(480, 1015, 5);

test.each([
  ["stamped at their start", bars(REGULAR), {}],
  ["stamped at their end", bars(REGULAR, { shift: 5 }), {}],
  ["with extended hours", bars(EXTENDED), {}],
  ["with extended hours, stamped at their end", bars(EXTENDED, { shift: 5 }), { barStamp: "END" }],
  ["with an offset", bars(EXTENDED, { shift: 300, suffix: "Z" }), {}],
  ["in another zone", bars(REGULAR, { shift: 360 }), { timeZone: "Europe/Berlin" }],
  ["of an unknown market, with hours", bars(EXTENDED), { symbol: "X", hours: "09:30-16:00" }],
  [
    "as prices by the minute, with the time apart",
    ["Date,Time,Price", ...range(500, 1000, 1).map((minute) => `20240305,${formatClock(minute)}:00,${PRICES[minute]}`)],
    {},
  ],
])("bars %s give the measures of regular hours", async (_, file, options) => {
  const result = await read(file, { ...SPY, ...options });
  expect(result).toMatchObject({ dates: ["2024-03-05"], codes: ["INTRADAY"] });
  expectMeasures(result, sampled(5));
});

test("a longer interval ends with what is left of the session", async () => {
  expectMeasures(await read(bars(EXTENDED), { ...SPY, samplingMinutes: 30 }), sampled(30));
  expectMeasures(await read(bars(EXTENDED), { ...SPY, samplingMinutes: 60 }), [...sampled(60), PRICES[CLOSE]]);
});

test("a half day ends at 13:00, and the night is no part of any day", async () => {
  const file = [...bars(EXTENDED, { date: "2024-07-02" }), ...bars(EXTENDED, { date: "2024-07-03" }).slice(1)];
  const result = await read(file, SPY);
  expectMeasures(result, sampled(5, 780), 1);
  expect(result).toMatchObject({ volume: [780, 420], rowsKept: 120, codes: ["INTRADAY", "SHORT_DAYS"] });
});

test("without an exchange every bar counts, and a notice says so", async () => {
  expect(await read(bars(EXTENDED))).toMatchObject({ rowsKept: EXTENDED.length, codes: ["INTRADAY", "HOURS_UNKNOWN"] });
});

test("a session that opens the evening before belongs to the day of its close", async () => {
  const file = [...bars(range(1080, 1435, 5), { date: "2024-03-04" }), ...bars(range(0, 1015, 5)).slice(1)];
  expect(await read(file, { hours: "18:00-17:00" })).toMatchObject({ dates: ["2024-03-05"], rowsKept: 276 });
});

test("times in another zone, an interval finer than the bars and a misplaced option are refused", async () => {
  expect(await refused(bars(REGULAR, { shift: 300 }), SPY)).toMatch(/^OUTSIDE_HOURS: .*timeZone/);
  expect(await refused(bars(REGULAR, { shift: -60 }), SPY)).toMatch(/^OUTSIDE_HOURS/);
  expect(await refused(bars(REGULAR), { samplingMinutes: 1 })).toMatch(/^BAD_SAMPLING: The bars are 5 minutes/);
  expect(await refused(["date,close", "2020-01-02,1"], { samplingMinutes: 5 })).toMatch(/^NOT_INTRADAY/);
  expect(await refused([...bars(REGULAR), "2024-03-05 09:30,1,1,1,1,1"])).toMatch(/^CONFLICTING_DUPLICATE: Line 80/);
});

test.skipIf(noShared)("real bars agree with a plain filter on their times", async () => {
  const closes = { "2025-07-03": "13:00", "2025-11-28": "13:00" };
  for (const [name, days] of [
    ["spy-5min", 86],
    ["spy-5min-extended-hours", 42],
    ["stock-1min", 22],
  ]) {
    const text = readShared(`data/intraday/${name}.csv`);
    const rows = text
      .trim()
      .split("\n")
      .map((line) => line.split(","));
    const result = await read(text, SPY);
    expect(result.dates).toHaveLength(days);
    result.dates.forEach((date, day) => {
      const own = rows.filter(
        ([time]) =>
          time >= `${date}T09:30` && time < `${date}T${name === "stock-1min" ? "16:01" : (closes[date] ?? "16:00")}`,
      );
      const prices =
        name === "stock-1min"
          ? own.filter((_, i) => i % 5 === 0).map((row) => row[1])
          : [own[0][1], ...own.map((row) => row[4])];
      expectMeasures(result, prices.map(Number), day);
    });
  }
});
