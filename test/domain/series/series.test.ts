import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { formatDay } from "../../../domain/calendar/day.ts";
import { Random } from "../../../domain/numerics/random.ts";
import { dot, mean } from "../../../domain/numerics/statistics.ts";
import { rowsToDraw } from "../../../domain/series/downsample.ts";
import { historyOf } from "../../../domain/series/history.ts";
import { mergeSeries } from "../../../domain/series/merge.ts";
import { qualityNotices } from "../../../domain/series/quality.ts";
import { RANGE_ESTIMATORS, rangeVariance } from "../../../domain/series/range-variance.ts";
import { revise } from "../../../domain/series/revise.ts";
import { pickRows } from "../../../domain/series/rows.ts";
import { checkSymbol, logReturns } from "../../../domain/series/series.ts";
import { PLANTED_SPILLOVERS, simulateMarkets } from "../../../domain/series/simulated-markets.ts";
import { expectClose } from "../../support/close.ts";
import { pricesFrom, simulatedReturns, weekdays } from "../../support/data.ts";
import { plainSeries } from "../../support/reader.ts";
import { csvColumns, noShared, readShared } from "../../support/shared.ts";

/** On weekdays from 2010-01-04, less the first `skip`. */
function seriesOf(lists, { kind = "PRICE", skip = 0 } = {}) {
  const columns = Object.fromEntries(Object.entries(lists).map(([name, values]) => [name, Float64Array.from(values)]));
  return { symbol: "T", kind, days: weekdays(skip + Object.values(lists)[0].length).slice(skip), columns };
}

const codesOf = (notices) => notices.map(({ code }) => code);

describe("range variances", () => {
  const bars = seriesOf({ open: [99, 101], high: [101, 104], low: [98, 99], close: [100, 102] });
  const { log } = Math;

  test("follow their formulas", () => {
    const rogersSatchell = log(104 / 102) * log(104 / 101) + log(99 / 102) * log(99 / 101);
    const expected = [
      log(104 / 99) ** 2 / (4 * log(2)),
      0.5 * log(104 / 99) ** 2 - (2 * log(2) - 1) * log(102 / 101) ** 2,
      log(101 / 100) ** 2 + (0.34 / 2.34) * log(102 / 101) ** 2 + (2 / 2.34) * rogersSatchell,
    ];
    expectClose(
      RANGE_ESTIMATORS.map((name) => rangeVariance(bars, name).variance[1]),
      expected,
      { relative: 1e-12 },
    );
  });

  test("recover the variance of a random walk, and Yang-Zhang's that of the night too", () => {
    const random = new Random(1);
    const lists = { open: [], high: [], low: [], close: [] };
    for (let day = 0, level = 0; day < 2_000; day++) {
      const path = [level + 0.005 * random.normal()];
      for (let step = 0; step < 400; step++) path.push(path[step] + (0.01 / 20) * random.normal());
      level = path[400];
      // 0.5826 steps is how far the extreme of a walk falls short of that of a continuous path.
      const missed = 0.5826 * (0.01 / 20);
      const bar = { open: path[0], high: Math.max(...path) + missed, low: Math.min(...path) - missed, close: level };
      for (const name in bar) lists[name].push(Math.exp(bar[name]));
    }
    const means = RANGE_ESTIMATORS.map((name) => mean(rangeVariance(seriesOf(lists), name).variance.subarray(1)));
    expectClose(means, [1e-4, 1e-4, 1.25e-4], { relative: 0.04 });
  });

  test.each([100, 0, NaN])("do not use an open of %d after a close of 100, and say so", (open) => {
    const series = { ...bars, columns: { ...bars.columns, open: Float64Array.of(99, open) } };
    for (const name of ["GARMAN_KLASS", "YANG_ZHANG"]) {
      const { variance, notices } = rangeVariance(series, name);
      expect(variance[1]).toBe(rangeVariance(bars, "PARKINSON").variance[1]);
      expect(notices).toEqual([{ code: "RANGE_WITHOUT_OPEN", message: expect.stringContaining("2010-01-05") }]);
    }
  });

  test("do not take a split for a move overnight", () => {
    const split = seriesOf({
      open: [198, 101],
      high: [202, 104],
      low: [196, 99],
      close: [200, 102],
      adjustedClose: [100, 102],
    });
    expectClose(rangeVariance(split, "YANG_ZHANG").variance[1], rangeVariance(bars, "YANG_ZHANG").variance[1], {
      relative: 1e-12,
    });
  });

  test("give way to a measured variance, and never overwrite one", () => {
    const { revised } = revise(undefined, bars, "PARKINSON");
    const measured = revise(revised, seriesOf({ realizedVariance: [3e-4] }, { skip: 1 }), undefined).revised;
    expect(plainSeries(measured).realizedVariance).toEqual([NaN, 3e-4]);
    expect(() => revise(measured, bars, "PARKINSON")).toThrow(/measured realized variance/);
    expect(() => historyOf(bars, { needs: ["realizedVariance"] })).toThrow(/rangeEstimator/);
  });
});

describe("merging", () => {
  test("agrees with writing into a map by date, and a second time changes nothing", () => {
    const rows = fc.uniqueArray(fc.tuple(fc.nat(30), fc.integer({ min: 1, max: 99 })), {
      selector: ([day]) => day,
      minLength: 1,
    });
    const sorted = (pairs) => [...pairs].sort((a, b) => a[0] - b[0]);
    const from = (pairs) => ({
      ...seriesOf({ close: sorted(pairs).map(([, close]) => close) }),
      days: Int32Array.from(sorted(pairs), ([day]) => day),
    });
    fc.assert(
      fc.property(rows, rows, (a, b) => {
        const { series } = mergeSeries(from(a), from(b));
        expect(series).toEqual(from(new Map([...a, ...b])));
        expect(mergeSeries(series, from(b)).series).toEqual(series);
      }),
      { seed: 1 },
    );
  });

  test("keeps the columns that the new data lack, and names the dates that changed", () => {
    const { series, notices } = mergeSeries(
      seriesOf({ close: [1, 2], realizedVariance: [3, 4] }),
      seriesOf({ close: [5, 6] }, { skip: 1 }),
    );
    expect(plainSeries(series)).toMatchObject({ close: [1, 5, 6], realizedVariance: [3, 4, NaN] });
    expect(notices).toEqual([{ code: "VALUES_REPLACED", message: expect.stringContaining("1 day (2010-01-05)") }]);
  });

  test("a dividend between two downloads makes no false return at the join", () => {
    const stored = seriesOf({ close: [100, 100, 100], adjustedClose: [100, 100, 100] });
    const fresh = seriesOf({ close: [100, 98], adjustedClose: [98, 98] }, { skip: 2 });
    const { series } = mergeSeries(stored, fresh);
    expectClose(logReturns(series).subarray(1), [0, 0, 0], { absolute: 1e-14 });
    expect(mergeSeries(series, fresh).series).toEqual(series);
  });

  test("closes without an adjusted close join on those that have one", () => {
    const { series } = mergeSeries(
      seriesOf({ close: [100, 110], adjustedClose: [50, 55] }),
      seriesOf({ close: [121] }, { skip: 2 }),
    );
    expect(plainSeries(series).adjustedClose).toEqual([50, 55, 60.5]);
  });

  test("another scale is noticed, and another kind refused", () => {
    const stored = seriesOf({ close: [100, 102, 104, 106] });
    expect(codesOf(mergeSeries(stored, seriesOf({ close: [51, 52, 53] }, { skip: 1 })).notices)).toContain(
      "SCALE_CHANGED",
    );
    expect(() => mergeSeries(stored, seriesOf({ logReturn: [0.01] }, { kind: "RETURN" }))).toThrow(/is a PRICE series/);
    expect(mergeSeries({ ...stored, kind: "LEVEL" }, stored).series.kind).toBe("LEVEL");
  });
});

describe("quality notices", () => {
  const close = pricesFrom(simulatedReturns(99));
  const date = formatDay(weekdays(51)[50]);
  const changed = (change) => close.map((price, t) => change(price, t) ?? price);

  test("sound data have none", () => {
    expect(qualityNotices(seriesOf({ close, open: close }))).toEqual([]);
  });

  test.each([
    ["SPIKE", { close: changed((price, t) => (t === 50 ? 10 * price : null)) }],
    ["LIKELY_SPLIT", { close: changed((price, t) => (t >= 50 ? price / 4 : null)) }],
    ["EQUAL_CLOSES", { close: changed((_, t) => (t >= 50 && t < 55 ? close[50] : null)) }],
    ["NON_POSITIVE_PRICE", { close: close.with(50, -37.63) }],
    ["MISSING_PRICE", { close: close.with(50, NaN) }],
    ["ZERO_OPEN", { close, open: close.with(50, 0) }],
    ["STALE_OPEN", { close, open: changed((_, t) => (t >= 50 ? close[t - 1] : null)) }],
    ["HIGH_BELOW_LOW", { close, high: close.with(50, 1), low: close }],
  ])("%s names its date", (code, lists) => {
    expect(qualityNotices(seriesOf(lists))).toEqual([{ code, message: expect.stringContaining(date) }]);
  });

  test("a gap is told from a weekly series", () => {
    const whole = seriesOf({ close });
    const only = (keep) => codesOf(qualityNotices({ ...whole, ...pickRows(whole, [...close.keys()].filter(keep)) }));
    expect([only((t) => t < 50 || t > 60), only((t) => t % 5 === 0)]).toEqual([["GAP"], ["NOT_DAILY"]]);
  });

  test.each([0, -1, NaN])("a fit across a price of %d is refused with its date, and one beside it is not", (price) => {
    const series = seriesOf({ close: close.with(50, price) });
    for (const from of [null, series.days[50], series.days[51]])
      expect(() => historyOf(series, { needs: ["returns"], from })).toThrow(date);
    expect(historyOf(series, { needs: ["returns"], from: series.days[52] }).days).toHaveLength(48);
  });

  test.skipIf(noShared).each([
    ["implied/vxd", "SPIKE", "2021-07-13"],
    ["implied/vxn", "SPIKE", "2024-02-01"],
    ["realized/sti", "GAP", "2008-01-09 to 2015-09-21"],
    ["daily/ftse", "STALE_OPEN", "the first 2000-01-05"],
  ])("the known fault of %s is found", async (file, code, text) => {
    const { date: dates, ...columns } = csvColumns(readShared(`data/${file}.csv`));
    const days = Int32Array.from(dates, (each) => Date.parse(each) / 86_400_000);
    expect(qualityNotices({ symbol: "T", kind: "PRICE", days, columns })).toContainEqual({
      code,
      message: expect.stringContaining(text),
    });
  });
});

test("downsampling keeps to its count, and keeps both ends and both extremes", () => {
  fc.assert(
    fc.property(fc.integer({ min: 2, max: 400 }), fc.integer({ min: 2, max: 60 }), (length, maxPoints) => {
      const close = pricesFrom(simulatedReturns(length - 1, { seed: length }));
      const rows = rowsToDraw(seriesOf({ close }), 0, length, maxPoints);
      expect(rows.length).toBeLessThanOrEqual(maxPoints);
      expect(rows).toEqual([...new Set(rows)].sort((a, b) => a - b));
      const extremes = maxPoints >= 4 ? [close.indexOf(Math.min(...close)), close.indexOf(Math.max(...close))] : [];
      expect(rows).toEqual(expect.arrayContaining([0, length - 1, ...extremes]));
    }),
    { seed: 2 },
  );
});

test("symbols are short, visible text", () => {
  for (const symbol of ["^GSPC", "ZC=F", "BRK.B", "SPX Index", "日経"]) expect(checkSymbol(symbol)).toBe(symbol);
  for (const symbol of ["", " A", "A\0", "A\nB", "A\u202e", "A".repeat(65)])
    expect(() => checkSymbol(symbol)).toThrow(/cannot be a symbol/);
});

test("the simulated markets are sound, and carry the spillovers that were planted", () => {
  const markets = Object.fromEntries(simulateMarkets().map((series) => [series.symbol, series]));
  for (const series of Object.values(markets)) expect(qualityNotices(series)).toEqual([]);
  for (const { source, target, weight } of PLANTED_SPILLOVERS) {
    const sourceReturns = logReturns(markets[source]);
    const byDay = new Map(Array.from(markets[source].days, (day, t) => [day, sourceReturns[t]]));
    const lag = source === "SIM-NEWYORK" ? 1 : 0;
    const pairs = Array.from(logReturns(markets[target]), (value, t) => [
      byDay.get(markets[target].days[t] - lag),
      value,
    ]).filter((pair) => pair.every(Number.isFinite));
    const [x, y] = [0, 1].map((i) => Float64Array.from(pairs, (pair) => pair[i]));
    // The markets' volatilities move apart, which dilutes the correlation of raw returns a little.
    expectClose(dot(x, y) / Math.sqrt(dot(x, x) * dot(y, y)), weight, { absolute: 0.08 }, target);
  }
});
