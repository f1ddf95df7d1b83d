import { expect, test } from "vitest";
import { momentsOf } from "../../../domain/numerics/columns.ts";
import { kernels, loaded, scratch } from "../../../domain/numerics/kernels.ts";
import { Random } from "../../../domain/numerics/random.ts";
import { atOnce } from "../../../domain/numerics/steps.ts";
import { runsOf } from "../../../domain/portfolio/factors.ts";
import { panelOf } from "../../../domain/portfolio/panel.ts";
import { relationOf } from "../../../domain/portfolio/stand-ins.ts";
import { expectClose } from "../../support/close.ts";

const random = new Random(4);
const draws = (count) => Float64Array.from({ length: count }, () => 3 * random.normal());
const upTo = (count) => Int32Array.from({ length: count }, (_, t) => t);
const total = (rows, term) => [...rows].reduce((sum, t) => sum + term(t), 0);
const clip = (shock) => Math.max(-5, Math.min(shock, 5));
const soilMemory = () => scratch(1, 5_000)[0].fill(NaN);

test.each([2, 7, 250])("sums over %i days are those of plain loops, whatever the memory held", (count) => {
  const [values, rows] = [draws(count + 3), upTo(count)];
  const chances = Float64Array.from(rows, (t) => (2 * (t + 1)) / (count * (count + 1)));
  const centre = total(rows, (t) => chances[t] * values[t]);
  const spread = Math.sqrt(total(rows, (t) => chances[t] * (values[t] - centre) ** 2));
  soilMemory();
  expectClose(Object.values(momentsOf(values, chances)), [centre, spread], { relative: 1e-11 });

  soilMemory();
  const [column, weights] = scratch(2, count);
  const lagged = total(rows.subarray(1), (t) => chances[t] * clip(values[t]) * clip(values[t - 1]));
  expect(kernels.laggedProducts(loaded(column, values), loaded(weights, chances), count, 5)).toBeCloseTo(lagged, 12);
});

test.each([
  ["unbroken", upTo(101).subarray(20)],
  ["scattered", upTo(101).filter((t) => t % 3 > 0)],
])("a stand-in's line over %s rows is the clipped regression through the origin", (_, rows) => {
  const other = draws(101);
  const own = draws(101).map((noise, t) => noise + other[t]);
  const ones = Float64Array.of(1, 1);
  const factors = ["A", "B"].map((symbol) => ({ symbol, kind: "PRICE", pace: 1 }));
  const request = { factors, days: upTo(101), shocks: [own, other], observed: [rows], shares: ones, materiality: ones };
  soilMemory();
  const line = relationOf(0, [1], 101, request);

  const size = Math.sqrt(total(upTo(101), (t) => other[t] ** 2) / 101);
  const blend = other.map((shock) => shock / size);
  const slope = total(rows, (t) => clip(own[t]) * clip(blend[t])) / total(rows, (t) => clip(blend[t]) ** 2);
  const residuals = Float64Array.from(rows, (t) => own[t] - slope * blend[t]);
  expectClose([line.slope, ...line.blend, ...line.residuals], [slope, ...blend, ...residuals], { relative: 1e-10 });
});

test("each shock keeps its day, and filling the panel leaves the factors' own shocks as they were", () => {
  const calendar = upTo(120);
  const daysOf = { WHOLE: calendar, LATE: calendar.slice(50), SHUT: calendar.filter((day) => day < 60 || day > 69) };
  const factors = Object.entries(daysOf).map(([symbol, days]) => {
    const shocks = draws(days.length);
    return { symbol, kind: "PRICE", pace: 1, history: { days }, shocks, runs: runsOf(days, shocks, calendar) };
  });
  const before = factors.map(({ shocks }) => shocks.slice());
  const panel = atOnce(panelOf(factors, Float64Array.of(0.5, 0.25, 0.25), calendar, 119));

  expect(factors.map(({ shocks }) => shocks)).toEqual(before);
  expect(factors.map(({ history }, f) => Float64Array.from(history.days, (day) => panel.shocks[f][day]))).toEqual(
    before,
  );
  expect(panel.shocks.some((column) => column.some(Number.isNaN))).toBe(false);
  // The first three days of a silence are a holiday.
  expect(panel.standIns.map(({ factor, days }) => [factor, days])).toEqual([
    [2, 7],
    [1, 50],
  ]);
});

test("a run goes on over a weekend, and ends at a holiday or a day without a shock", () => {
  const calendar = Int32Array.of(1, 2, 5, 6, 7, 8, 9, 12);
  const shocks = Float64Array.of(1, 1, 1, 1, NaN, 1, 1);
  expect([...runsOf(Int32Array.of(1, 2, 5, 7, 8, 9, 12), shocks, calendar)]).toEqual([1, 5, 7, 7, 9, 12]);
});
