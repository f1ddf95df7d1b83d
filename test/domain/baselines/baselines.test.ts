import { expect, test } from "vitest";
import { coverageOf } from "../../../domain/backtest/results.ts";
import { resolveModel } from "../../../domain/catalog/catalog.ts";
import { createRegistry } from "../../../domain/catalog/registry.ts";
import { Random } from "../../../domain/numerics/random.ts";
import { mean, quantile, sum } from "../../../domain/numerics/statistics.ts";
import { expectClose } from "../../support/close.ts";
import { historyWith, simulatedReturns, sp500 } from "../../support/data.ts";
import { fullHistory } from "../../support/look-ahead.ts";
import { percentReturns } from "../../support/shared.ts";
import { walk } from "../../support/walk.ts";

const returns = simulatedReturns(1_200, { alpha: 0.15, beta: 0.83 });
const history = historyWith({ returns });

async function fitted(model, sample, target = "SQUARED_RETURN", horizon = 5) {
  const spec = resolveModel(model);
  const forecaster = createRegistry()(spec);
  const fit = await forecaster.fit(spec, sample, { target, horizon, seed: 1 });
  const estimates = fit.parameters.map(({ estimate }) => estimate);
  return { ...fit, estimates, prediction: await forecaster.forecast(spec, fit.state, sample, horizon) };
}

test("EWMA is the weighted sum of past squared returns, at every horizon", async () => {
  const { prediction, residuals } = await fitted({ ewma: { decay: 0.9 } }, history);
  const weightedTo = (end) => sum(returns.slice(0, end).map((r, t) => 0.1 * 0.9 ** (end - 1 - t) * r * r));
  expectClose(prediction.variance, new Array(5).fill(weightedTo(1_200)), { relative: 1e-12 });
  expectClose(residuals.at(-1), returns.at(-1) / Math.sqrt(weightedTo(1_199)), { relative: 1e-12 });
});

test("historical VaR is the quantile of a window that moves daily, even when fitted once", async () => {
  const [result] = await walk(history, { model: { historical: { window: 100 } }, testDays: 150, refitEvery: 0 });
  const windows = Array.from({ length: 150 }, (_, t) => returns.slice(950 + t, 1_050 + t));
  const close = (actual, of) => expectClose(actual, windows.map(of), { relative: 1e-12 });
  close(coverageOf(result, 0.95).valueAtRisk, (window) => -quantile(window, 0.05));
  close(coverageOf(result, 0.95).expectedShortfall, (window) => -mean(window.toSorted().slice(0, 5)));
  close(result.forecast, (window) => mean(window.map((r) => r * r)));
});

// From R's arima(method = "ML") and predict, on absolute percent returns of 2010-2019. Its likelihood is exact and
// ours is conditional, so the two differ by a small part of a standard error.
test.each([
  [
    [1, 0, 1],
    [0.638709, 0.961976, -0.842662],
    [0.050842, 0.008807, 0.017703],
    [0.390565, 0.426209],
  ],
  [
    [2, 0, 0],
    [0.640643, 0.157203, 0.263087],
    [0.02197, 0.01923, 0.01923],
    [0.570159, 0.626453],
  ],
  [
    [1, 1, 1],
    [-0.0546921, -0.8667907],
    [0.02507, 0.01599],
    [0.317708, 0.316487],
  ],
])("ARIMA%j agrees with R", async ([arOrder, differences, maOrder], estimates, errors, forecasts) => {
  const sample = historyWith({ returns: percentReturns(sp500(), "2010-01-01", "2019-12-31") });
  const fit = await fitted({ arima: { arOrder, differences, maOrder } }, sample, "ABSOLUTE_RETURN");
  expect(fit.converged).toBe(true);
  const inErrors = (values) => values.map((value, i) => value / errors[i]);
  expectClose(inErrors(fit.estimates), inErrors(estimates), { absolute: 0.3 });
  expectClose(
    fit.parameters.map(({ standardError }) => standardError),
    errors,
    { relative: 0.3 },
  );
  expectClose(
    [0, 4].map((k) => fit.prediction.target[k]),
    forecasts,
    { relative: 0.01 },
  );
});

test("AIC finds planted lags and differences", async () => {
  const random = new Random(2);
  const autoregression = (first, second) => {
    let [last, before] = [0, 0];
    return new Float64Array(600).map(() => {
      [last, before] = [first * last + second * before + random.normal(), last];
      return 1_000 + last;
    });
  };
  const chosen = (arima, realizedVariance) => fitted({ arima }, historyWith({ realizedVariance }), "REALIZED_VARIANCE");
  const stationary = await chosen({ maOrder: 0 }, autoregression(0.2, 0.4));
  expect(stationary.notices).toEqual([{ code: "ORDERS_CHOSEN", message: "AIC chose ARIMA(2,0,0)." }]);
  expect(stationary.residuals).toHaveLength(0);
  // Its differences follow an AR(1) with weight 0.5.
  expect((await chosen({ arOrder: 1, maOrder: 0 }, autoregression(1.5, -0.5))).state.differences).toBe(1);
});

test("an ARIMA forecast is kept above zero, and says so", async () => {
  const realizedVariance = new Float64Array(200).map((_, t) => 200.5 - t + 0.1 * Math.sin(t));
  const model = { arima: { arOrder: 0, differences: 2, maOrder: 0 } };
  const { prediction } = await fitted(model, historyWith({ realizedVariance }), "REALIZED_VARIANCE");
  expectClose(prediction.target[4], 0.05 * mean(realizedVariance), { relative: 1e-12 });
  expect(prediction.notices).toMatchObject([{ code: "FORECAST_BOUNDED" }]);
});

test("equal weights give the mean of the members, and residuals under that variance", async () => {
  const members = [{ ewma: {} }, { historical: { window: 50 } }];
  const combination = { combination: { members, weighting: "EQUAL" } };
  const results = await Promise.all([combination, ...members].map((model) => walk(history, { model, testDays: 3 })));
  const [whole, first, second] = results.map(([{ forecast }]) => forecast);
  expectClose(
    whole,
    first.map((value, t) => (value + second[t]) / 2),
    { relative: 1e-12 },
  );
  const { residuals } = await fitted(combination, history);
  expectClose(
    residuals.slice(-3),
    returns.slice(-3).map((r, t) => r / Math.sqrt(whole[t])),
    { relative: 1e-9 },
  );
});

test.each(["SQUARED_RETURN", "REALIZED_VARIANCE", "ABSOLUTE_RETURN"])(
  "the weights for %s are the best on a grid, given the held-out errors",
  async (target) => {
    const sample = fullHistory(700, 4);
    const members = [{ ewma: { decay: 0.88 } }, { historical: { window: 300 } }];
    const heldOut = members.map((model) => walk(sample, { model, target, testDays: 250, refitEvery: 0 }));
    const [[{ forecast: a, actual }], [{ forecast: b }]] = await Promise.all(heldOut);
    const total = (w, loss) => sum(actual.map((value, t) => loss(value, w * a[t] + (1 - w) * b[t])));
    const squared = (value, f) => (value - f) ** 2;
    const misfit = {
      SQUARED_RETURN: (w) => total(w, (value, f) => Math.log(f) + value / f) / 2,
      REALIZED_VARIANCE: (w) => 125 * Math.log(total(w, (value, f) => value / f - Math.log(value / f) - 1)),
      ABSOLUTE_RETURN: (w) => 125 * Math.log(total(w, squared)),
    }[target];
    const grid = Array.from({ length: 999 }, (_, i) => (i + 1) / 1_000);
    const objective = grid.map((w) => misfit(w) - Math.log(w * (1 - w)));
    const weightBy = async (weighting) =>
      (await fitted({ combination: { members, weighting } }, sample, target)).state.weights[0];
    expectClose(await weightBy("LEAST_LOSS"), grid[objective.indexOf(Math.min(...objective))], { absolute: 1e-3 });
    const inverse = total(0, squared) / (total(0, squared) + total(1, squared));
    expectClose(await weightBy("INVERSE_MSE"), inverse, { relative: 1e-9 });
  },
);

const nested = (depth) => (depth === 0 ? { ewma: {} } : { combination: { members: [nested(depth - 1)] } });

test.each([
  [{ ewma: { decay: 1 } }, /decay must be above 0 and below 1/],
  [{ historical: { window: 1 } }, /window must be a whole number/],
  [{ arima: { differences: 3 } }, /differences must be a whole number from 0 to 2/],
  [{ combination: { members: [] } }, /no members/],
  [{ combination: { members: [nested(0)], weighting: "EQUAL", holdOut: 100 } }, /no holdOut/],
  [{ combination: { members: new Array(21).fill(nested(0)) } }, /is 21; the limit is 20/],
  [nested(3), /nesting of combinations is 3/],
])("bad settings are refused (%#)", (model, message) => {
  expect(() => resolveModel(model)).toThrow(message);
});
