import { describe, expect, test } from "vitest";
import { changeOf } from "../../../domain/series/changes.ts";
import { edit } from "../../../domain/series/edit.ts";
import { historyOf } from "../../../domain/series/history.ts";
import { mergeSeries } from "../../../domain/series/merge.ts";
import { qualityNotices } from "../../../domain/series/quality.ts";
import { logReturns } from "../../../domain/series/series.ts";
import { pricesFrom, simulatedReturns, weekdays } from "../../support/data.ts";

const days = weekdays(100);
const walk = (seed) => Float64Array.from(pricesFrom(simulatedReturns(99, { seed })));
const close = walk(1);
const seriesOf = (columns, kind = "PRICE", own = days) => ({
  symbol: "X",
  kind,
  days: own,
  columns,
  rangeEstimator: null,
});
const near = (values) => Array.from(values, (value) => expect.closeTo(value, 10));

describe("a split", () => {
  test.each([2, 1.5, 0.1])("of %d is found, and one edit undoes it once", (ratio) => {
    const raw = seriesOf({ close: close.map((price, t) => (t < 60 ? price * ratio : price)) });
    expect(qualityNotices(raw)).toMatchObject([{ code: "LIKELY_SPLIT", message: expect.stringContaining("--split") }]);
    const corrected = edit(raw, { split: { date: days[60] } });
    expect([[...corrected.columns.close], corrected.notices]).toEqual([near(close), []]);
    expect(() => edit(corrected, { split: { date: days[60], ratio } })).toThrow(/corrected already/);
  });

  test("in the adjusted closes alone leaves the closes", () => {
    const adjustedClose = close.map((price, t) => (t < 60 ? price * 3 : price));
    const { columns } = edit(seriesOf({ close, adjustedClose }), { split: { date: days[60], ratio: 3 } });
    expect([columns.close, [...columns.adjustedClose]]).toEqual([close, near(close)]);
  });

  test("in a later download that does not overlap makes no return at the join", () => {
    const part = (from, to, quoted, adjusted) =>
      seriesOf(
        { close: quoted.slice(from, to), adjustedClose: adjusted.slice(from, to) },
        "PRICE",
        days.slice(from, to),
      );
    const quoted = close.map((price, t) => (t < 60 ? 2 * price : price));
    const [early, late] = [part(0, 50, quoted, quoted), part(50, 100, quoted, close)];
    const expected = near(logReturns(seriesOf({ close })).slice(1));
    expect([...logReturns(mergeSeries(early, late).series).slice(1)]).toEqual(expected);
    expect([...logReturns(mergeSeries(late, early).series).slice(1)]).toEqual(expected);
  });
});

test("returns that were taken for log returns are read again as simple ones, and back", () => {
  const written = Float64Array.from(simulatedReturns(100));
  const simple = edit(seriesOf({ logReturn: written }, "RETURN"), { kind: "SIMPLE_RETURN" });
  expect(historyOf(simple, { needs: ["returns"] }).inputs.returns).toEqual(written.map(Math.log1p));
  expect([...edit(simple, { kind: "RETURN" }).columns.logReturn]).toEqual(near(written));
  expect(mergeSeries(seriesOf({ logReturn: written }, "RETURN"), simple).series.kind).toBe("SIMPLE_RETURN");
  expect(mergeSeries(simple, { ...simple, kind: "RETURN" }).series.kind).toBe("SIMPLE_RETURN");
});

test("a series that reaches zero is advised to be a LEVEL", () => {
  const series = seriesOf({ close: close.with(50, -0.1) });
  expect(qualityNotices(series)[0].message).toContain("LEVEL");
  expect(() => historyOf(series, { needs: ["returns"] })).toThrow(/LEVEL/);
});

test.each([
  ["another market", walk(2), 99, true],
  ["a doubled history", close.map((price) => 2 * price), 100, true],
  ["three corrected closes", close.map((price, t) => (t % 40 === 5 ? 2 * price : price)), 3, false],
  ["a dividend's rescaling", close.map((price) => 0.99 * price), 100, false],
])("whether %s rewrites history", (_, fresh, daysChanged, rewritesHistory) => {
  expect(changeOf(seriesOf({ close }), seriesOf({ close: fresh }))).toMatchObject({
    daysAdded: 0,
    daysChanged,
    rewritesHistory,
  });
});
