import fc from "fast-check";
import { expect, test } from "vitest";
import { coverageOf, returnsOf } from "../../../domain/backtest/results.ts";
import { allOrigins, chunksOf, fitEnds } from "../../../domain/backtest/schedule.ts";
import { walkForward } from "../../../domain/backtest/walk.ts";
import { lawOf } from "../../../domain/distributions/families.ts";
import { DomainError } from "../../../domain/errors.ts";
import { lossOf } from "../../../domain/forecasting/losses.ts";
import { fitGarch } from "../../../domain/garch/fit.ts";
import { garchForecaster } from "../../../domain/garch/forecaster.ts";
import { garchSpec } from "../../../domain/garch/spec.ts";
import { mean } from "../../../domain/numerics/statistics.ts";
import { sliceHistory } from "../../../domain/series/history.ts";
import { expectClose } from "../../support/close.ts";
import { historyWith, simulatedReturns } from "../../support/data.ts";
import { planWalk, walk } from "../../support/walk.ts";

const returns = simulatedReturns(1_300);
const history = historyWith({ returns });
const garch = { garch: {} };

/** A registry in which GARCH has some of its parts replaced. */
const altered = (parts) => () => ({ ...garchForecaster, forecastBatch: undefined, ...parts });

test.each([null, 1_100])("warm daily refits on a window of %s give what cold fits give", async (window) => {
  const [{ forecast, actual }] = await walk(history, { model: garch, testDays: 8, refitEvery: 1, window });
  const cold = Array.from(forecast, (_, t) => {
    const known = returns.subarray(window ? 1_292 + t - window : 0, 1_292 + t);
    const { state } = fitGarch(garchSpec(), known);
    return garchForecaster.forecast(garchSpec(), state, historyWith({ returns: known }), 1).variance[0];
  });
  expectClose(forecast, cold, { relative: 1e-4 });
  expect(actual).toEqual(returns.slice(-8).map((r) => r * r));
});

test("every horizon has the same target dates, and a longer one leaves the shortest alone", async () => {
  const input = { model: garch, testDays: 60, refitEvery: 10, paths: 200 };
  const results = await walk(history, { ...input, horizons: [1, 2, 22] });
  for (const result of results) {
    expect(result.targetDays).toEqual(history.days.slice(-60));
    expect(result.originDays).toEqual(history.days.slice(-60 - result.horizon, -result.horizon));
    expectClose(returnsOf(result).at(-1), result.horizon * mean(returns.slice(-result.horizon)), { relative: 1e-12 });
  }
  const [alone] = await walk(history, input);
  expect(results[0].forecast).toEqual(alone.forecast);
  const steps = mean([lossOf("MAE", results[0]), lossOf("MAE", results[1])]);
  expectClose(results[1].stepAveraged.MAE, steps, { relative: 1e-12 });
});

test("the pieces of a walk cover each origin once, and do not move when the test goes on longer", () => {
  const walks = fc.record({
    targets: fc.integer({ min: 1, max: 3_000 }),
    horizons: fc.uniqueArray(fc.integer({ min: 1, max: 30 }), { minLength: 1, maxLength: 3 }),
    refits: fc.oneof(fc.nat(30), fc.nat(2_000), fc.array(fc.integer({ min: 1_900, max: 5_000 }))),
  });
  fc.assert(
    fc.property(walks, ({ targets, horizons, refits }) => {
      const settings = { horizons, confidences: [0.99], paths: 5_000, window: null };
      const refitEvery = typeof refits === "number" ? refits : null;
      const rows = (count) => ({ start: 2_000, end: 2_000 + count });
      const split = (count) =>
        chunksOf({ settings, fitEnds: fitEnds(refits, horizons, rows(count)), refitEvery, targets: rows(count) });
      const [chunks, { start, end }] = [split(targets), allOrigins(horizons, rows(targets))];
      expect(chunks.map((chunk) => chunk.start)).toEqual([start, ...chunks.slice(0, -1).map((chunk) => chunk.end)]);
      expect(chunks.at(-1).end).toBe(end);
      expect(fitEnds(refits, horizons, rows(targets))[0]).toBeLessThanOrEqual(start);
      expect(split(targets + 500).slice(0, chunks.length - 1)).toEqual(chunks.slice(0, -1));
    }),
    { seed: 1 },
  );
});

test("a refit that fails keeps the parameters before it, also at the start of a piece", async () => {
  const input = { model: garch, testDays: 30, refitEvery: 10, warmStart: false };
  const registry = altered({
    fit(spec, sample, options) {
      if (sample.days.length === 1_280) throw new DomainError("CONSTANT_SERIES", "Flat.");
      const fit = garchForecaster.fit(spec, sample, options);
      return sample.days.length === 1_290 ? { ...fit, converged: false } : fit;
    },
  });
  const [failing] = await walk(history, { ...input, registry });
  const [once] = await walk(history, { ...input, refitEvery: 0 });
  expect(failing.forecast).toEqual(once.forecast);
  expect(failing.walk.failedFitDays).toEqual([history.days[1_279], history.days[1_289]]);
  expect(failing.walk.notices).toMatchObject([{ code: "REFIT_FAILED", count: 2 }]);

  const [request] = planWalk(history, input).requests;
  const piece = await walkForward({ ...request, origins: { start: 1_289, end: 1_299 } }, { registry });
  expect(piece.columns[0].forecast).toEqual(once.forecast.slice(20));
  expect(piece.failedFitDays).toEqual([history.days[1_289]]);
});

test("a walk goes on through a window of stale prices", async () => {
  const stale = historyWith({ returns: returns.slice(0, 500).fill(0, 200, 340) });
  const [result] = await walk(stale, { model: garch, testDays: 350, window: 100, refitEvery: 30 });
  expect(result.walk.failedFitDays.length).toBeGreaterThan(0);
  expect(result.forecast.every(Number.isFinite)).toBe(true);
});

test("a window too short for its tail falls back on its residuals, and says so", async () => {
  const input = { model: { ewma: {} }, testDays: 4, window: 60, refitEvery: 2 };
  const [[asked], [plain]] = [await walk(history, { ...input, tail: "EXTREME_VALUE" }), await walk(history, input)];
  expect(asked.risks).toEqual(plain.risks);
  expect(asked.walk.notices[0]).toMatchObject({ code: "TAIL_REPLACED", count: 4 });
});

test("a forecast that is not finite is replaced and counted, as a model's own notices are", async () => {
  const registry = altered({
    forecast(spec, state, known, horizon) {
      const prediction = garchForecaster.forecast(spec, state, known, horizon);
      if (known.days.length === 1_299) prediction.variance[0] = Infinity;
      return { ...prediction, notices: [{ code: "OWN", message: `${known.days.length} days` }] };
    },
  });
  const [{ forecast, walk: outcome }] = await walk(history, { model: garch, testDays: 5, registry });
  expectClose(forecast[4], mean(returns.slice(-23, -1).map((r) => r * r)), { relative: 1e-12 });
  expect(outcome.notices).toMatchObject([
    { code: "OWN", message: "1295 days", count: 5 },
    { code: "FORECAST_REPLACED", count: 1 },
  ]);
});

test("an interrupted walk resumes within the training that it had reached", async () => {
  const trained = [];
  const registry = altered({
    async fit(spec, sample, options) {
      for (let epoch = (options.monitor.resumeFrom ?? 0) + 1; epoch <= 2; epoch++) {
        trained.push([sample.days.length, epoch]);
        await options.monitor.onEpoch({ epoch, epochs: 2 }, epoch);
      }
      return garchForecaster.fit(spec, sample, options);
    },
  });
  const input = { model: garch, testDays: 30, refitEvery: 10, registry };
  let resumeFrom = null;
  const onEpoch = async ({ epoch, epochs }, checkpoint) => {
    resumeFrom = structuredClone(checkpoint);
    if (epoch / epochs === 5 / 6) throw new Error("Stopped");
  };
  await expect(walk(history, { ...input, monitor: { onEpoch } })).rejects.toThrow("Stopped");
  trained.length = 0;
  const resumed = await walk(history, { ...input, monitor: { resumeFrom, onEpoch } });
  expect(trained).toEqual([[1_290, 2]]);
  expect(resumed).toEqual(await walk(history, { ...input, monitor: { onEpoch: async () => {} } }));
});

test("the 99% VaR of t(5) returns is breached on about 1% of days", async () => {
  const law = lawOf({ name: "STUDENT_T", shape: [5] });
  const long = historyWith({ returns: simulatedReturns(6_000, { law }) });
  const model = { garch: { distribution: "STUDENT_T" } };
  const [result] = await walk(long, { model, testDays: 4_000, refitEvery: 500, window: 2_000 });
  // Two standard errors of a binomial count.
  expectClose(coverageOf(result, 0.99).scores.violations, 40, { absolute: 13 });
});

test.each(["SUMMED", "SINGLE_DAY"])(
  "%s risk without dynamics is that of a normal, with its mean and echo",
  async (riskBasis) => {
    const prediction = {
      mean: Float64Array.of(0.1, 0.2, 0.3),
      variance: Float64Array.of(1, 4, 9),
      shockResponse: Float64Array.of(1, 0.5, 0.25),
    };
    const registry = altered({ forecast: () => prediction, simulate: undefined });
    const input = { model: garch, testDays: 20, horizons: [3], refitEvery: 0, registry, riskBasis };
    const [result] = await walk(sliceHistory(history, 0, 300), input);
    const [centre, variance] = riskBasis === "SUMMED" ? [0.6, 1.75 ** 2 + 4 * 1.5 ** 2 + 9] : [0.3, 0.25 ** 2 + 1 + 9];
    expectClose(result.volatility[0], Math.sqrt(variance), { relative: 1e-12 });
    const { valueAtRisk, expectedShortfall } = coverageOf(result, 0.95);
    const exact = [1.644854, 2.062713].map((size) => size * Math.sqrt(variance) - centre);
    expectClose([mean(valueAtRisk), mean(expectedShortfall)], exact, { relative: 0.02 });
  },
);

test("single-day risk with dynamics has the spread of that day's variance", async () => {
  const [result] = await walk(history, { model: garch, testDays: 20, horizons: [5], riskBasis: "SINGLE_DAY" });
  expect(returnsOf(result)).toEqual(returns.slice(-20));
  const ratios = coverageOf(result, 0.95).valueAtRisk.map((loss, t) => loss / Math.sqrt(result.forecast[t]));
  expectClose(mean(ratios), 1.645, { relative: 0.04 });
});

test("settings without effect get a notice", async () => {
  const noticesOf = async (input) => (await walk(history, { model: garch, testDays: 5, ...input }))[0].walk.notices;
  expect(await noticesOf({ refitDates: [history.days.at(-1)] })).toEqual([]);
  const [notice] = await noticesOf({ refitDates: [history.days.at(-1) + 1], paths: 300 });
  expect(notice).toMatchObject({ code: "SETTING_IGNORED", count: 1 });
  expect(notice.message).toMatch(/`refitDates` after the test's end.*`paths`/);
});
