import { describe, expect, test } from "vitest";
import { parseDay } from "../../../domain/calendar/day.ts";
import { cautionsBySeries, examine, groupCautions } from "../../../domain/series/cautions.ts";
import { pricesFrom, simulatedReturns, weekdays } from "../../support/data.ts";

const prices = pricesFrom(simulatedReturns(399));
const days = weekdays(400);
const seriesOf = (symbol, close, own = days) => ({
  symbol,
  kind: "PRICE",
  days: own.subarray(0, close.length),
  columns: { close: Float64Array.from(close) },
});
const cautions = (all, read = {}) => groupCautions(cautionsBySeries(all.map((each) => examine(each, read))).flat());
const codes = (all, read = {}) => cautions(all, read).map(({ code }) => code);

const sound = seriesOf("SOUND", prices);
const misprinted = prices.with(200, 100 * prices[200]);
const split = prices.map((price, t) => (t < 200 ? price : price / 2));
const pegged = prices.map((price, t) => (t >= 200 && t < 300 ? prices[200] : price));

describe.each([
  ["a price at 100 times", misprinted, ["SPIKE", "OUTLIER_IN_SAMPLE"]],
  ["a split", split, ["LIKELY_SPLIT", "OUTLIER_IN_SAMPLE"]],
  ["a peg", pegged, ["EQUAL_CLOSES", "DEGENERATE_FIT"]],
])("%s", (_, close, expected) => {
  const faulty = seriesOf("FAULTY", close);

  test("is told with its symbol", () => {
    const named = expected.map((code) => ({ code, message: expect.stringContaining("FAULTY") }));
    expect(cautions([sound, faulty])).toEqual(named);
  });

  test("is not told for the days before it or after it", () => {
    expect(codes([faulty], { to: days[199] })).toEqual([]);
    expect(codes([faulty], { from: days[302] })).toEqual([]);
  });

  test("is told the same whether or not later days exist", () => {
    for (let last = 195; last < 230; last++) {
      const read = { to: days[last], asOf: days[last] };
      expect(cautions([faulty], read)).toEqual(cautions([seriesOf("FAULTY", close.slice(0, last + 1))], read));
    }
  });
});

test("a bad print counts on the last day, and on the close that the first return starts from", () => {
  expect(codes([seriesOf("A", misprinted)], { to: days[200] })).toContain("OUTLIER_IN_SAMPLE");
  expect(codes([seriesOf("A", misprinted)], { from: days[201] })).toContain("OUTLIER_IN_SAMPLE");
});

test("weekly rows, and returns that are filled in with zeros", () => {
  const weekly = days.map((_, t) => days[0] + 7 * t);
  expect(codes([seriesOf("A", prices, weekly)])).toEqual(["NOT_DAILY"]);
  const filled = { symbol: "A", kind: "RETURN", days, columns: { logReturn: simulatedReturns(400).fill(0, 0, 150) } };
  expect(codes([filled])).toEqual(["EQUAL_CLOSES", "DEGENERATE_FIT"]);
  expect(codes([filled], { from: days[150] })).toEqual([]);
});

test("an end is stale from two weekdays before the others' or the date asked for", () => {
  // The 400 weekdays end on Friday 15 July 2011.
  const short = (missing) => seriesOf("SHORT", prices.slice(0, -missing));
  expect(codes([sound, short(1)])).toEqual([]);
  expect(cautions([sound, short(5)])).toEqual([
    { code: "STALE_END", message: expect.stringMatching(/^SHORT .* 2011-07-08, but SOUND .* 2011-07-15/) },
  ]);
  expect(codes([sound, short(5)], { to: days[390], asOf: days[390] })).toEqual([]);
  expect(codes([sound], { asOf: parseDay("2011-07-18") })).toEqual([]);
  expect(codes([sound], { asOf: parseDay("2011-07-19") })).toEqual(["STALE_END"]);
  expect(codes([sound, seriesOf("EMPTY-ROWS", prices.slice().fill(NaN, 395))])).toEqual(["STALE_END"]);
});

test("2,000 faulty series give four notices for each code", () => {
  const examined = examine(seriesOf("S", misprinted), {});
  const all = Array.from({ length: 2_000 }, (_, i) => ({ ...examined, symbol: `S${i}`, simulated: true }));
  const grouped = groupCautions(cautionsBySeries(all).flat());
  expect(grouped).toHaveLength(1 + 4 + 4);
  expect(grouped[0].message).toContain("S0, S1, S2 and 1997 more");
  expect(grouped[4].message).toMatch(/SPIKE holds for 1997 more series: S3, .* S22 and 1977 more/);
});
