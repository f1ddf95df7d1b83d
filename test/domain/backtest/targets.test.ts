import { expect, test } from "vitest";
import { standardNormal } from "../../../domain/distributions/normal.ts";
import { lossOf } from "../../../domain/forecasting/losses.ts";
import { targetForecaster, targetValues } from "../../../domain/forecasting/targets.ts";
import { Random } from "../../../domain/numerics/random.ts";
import { mean, variance } from "../../../domain/numerics/statistics.ts";
import { expectClose } from "../../support/close.ts";
import { historyWith, sp500 } from "../../support/data.ts";
import { percentReturns } from "../../support/shared.ts";
import { walk } from "../../support/walk.ts";

const returns = Float64Array.of(1, -2, 3, 0, 3, -1);
const history = historyWith({ returns, realizedVariance: Float64Array.of(NaN, 1, 5, 1, 2, 2.5) });
const residuals = Float64Array.from({ length: 4_000 }, (_, i) => standardNormal.quantile((i + 0.5) / 4_000));
const fit = { residuals, law: { name: "NORMAL", shape: [] } };
const prediction = { mean: new Float64Array(6).fill(0.1), variance: Float64Array.of(4, 1, 9, 4, 4, 1) };
const forecast = (target, rolling?) => targetForecaster(target, fit, history, rolling)(prediction, history);

test("rolling volatility is the deviation of five returns, with divisor 5", () => {
  expectClose(targetValues("ROLLING_VOLATILITY", history).slice(4), [Math.sqrt(3.6), Math.sqrt(4.24)], {
    relative: 1e-12,
  });
});

test("a variance becomes each target", () => {
  expect(forecast("SQUARED_RETURN")).toEqual(prediction.variance);
  expectClose(forecast("ABSOLUTE_RETURN")[0], 2 * Math.sqrt(2 / Math.PI), { relative: 1e-12 });
  // On the five days that have both, realized variance sums to 11.5 and squared returns to 23.
  expect(forecast("REALIZED_VARIANCE")[0]).toBe(2);
  expect(forecast("ROLLING_VOLATILITY", "RAW_SIGMA")[2]).toBe(3);
});

test("the forecast of rolling volatility is the mean of a simulation of the unknown days alone", () => {
  const random = new Random(1);
  const futures = Array.from({ length: 30_000 }, () => [
    ...returns,
    ...prediction.variance.map((value) => 0.1 + Math.sqrt(value) * random.normal()),
  ]);
  const simulated = prediction.variance.map((_, k) =>
    mean(futures.map((path) => Math.sqrt(variance(path.slice(k + 2, k + 7), 0)))),
  );
  expectClose(forecast("ROLLING_VOLATILITY"), simulated, { relative: 0.012 });
});

test("GARCH on the S&P 500 in 2019 has the errors of an independent calculation", async () => {
  const sample = historyWith({ returns: percentReturns(sp500(), "2010-01-05", "2019-12-31") });
  const input = { model: { garch: {} }, target: "ROLLING_VOLATILITY", testDays: 252, refitEvery: 0, confidences: [] };
  const errors = async (more) =>
    (await walk(sample, { ...input, horizons: [1, 3, 7], ...more })).map((result) => lossOf("MSE", result));
  expectClose(await errors({ rollingForecast: "RAW_SIGMA" }), [0.0776, 0.1209, 0.1905], { relative: 0.03 });
  expectClose(await errors({}), [0.016, 0.0585, 0.1289], { relative: 0.03 });
});
