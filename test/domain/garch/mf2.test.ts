import { expect, test } from "vitest";
import { mf2Definition } from "../../../domain/garch/mf2.ts";
import { Random } from "../../../domain/numerics/random.ts";
import { mean } from "../../../domain/numerics/statistics.ts";
import { expectClose } from "../../support/close.ts";
import { historyWith, sp500 } from "../../support/data.ts";
import { csvColumns, noShared, oracle, percentReturns, readShared } from "../../support/shared.ts";

const { forecaster, inspect, resolve } = mf2Definition;
const spec = resolve({});
const returns = percentReturns(sp500());
const history = historyWith({ returns });
const fit = forecaster.fit(spec, history, {});
const annual = (variance) => Math.sqrt(252 * variance);

/** The equations as printed, with each window summed afresh. The last entry is for the day after the sample. */
function plainVariances([mu, alpha, gamma, beta, lambda0, lambda1, lambda2], level, y, m) {
  const [h, tau, V] = [[1], [level], [0]];
  for (let t = 1; t <= y.length; t++) {
    const r = y[t - 1] - mu;
    h[t] = 1 - alpha - gamma / 2 - beta + ((alpha + gamma * (r < 0)) * r * r) / tau[t - 1] + beta * h[t - 1];
    tau[t] = t < m ? level : lambda0 + lambda1 * mean(V.slice(t - m, t)) + lambda2 * tau[t - 1];
    V[t] = t < m ? 0 : (y[t] - mu) ** 2 / h[t];
  }
  return h.map((value, t) => value * tau[t]);
}

test.skipIf(noShared)("the authors' fit of the S&P 500 from 1971 is reproduced", () => {
  const { published, ownCheckAtPublishedEstimates: check } = oracle("mf2");
  const sample = historyWith({ returns: csvColumns(readShared("data/benchmarks/mf2-sp500.csv")).return_percent });
  const { state, parameters, logLikelihood, converged } = forecaster.fit(spec, sample, {});
  const estimates = Object.values(published.estimates);
  expect(converged).toBe(true);
  expectClose(state.params, estimates, { relative: 3e-5 });
  expectClose([logLikelihood, state.kappa], [published.logLikelihood, published.kappa], { absolute: 5e-4 });
  expectClose(annual(inspect(spec, state, sample).dynamics().longRunVariance), 16.043, { absolute: 5e-4 });

  const expectForecasts = (at, byDay, absolute) => {
    const { variance } = forecaster.forecast(spec, at, sample, 252);
    const days = Object.keys(byDay);
    expectClose(
      days.map((day) => annual(variance[day - 1])),
      Object.values(byDay),
      { absolute },
    );
  };
  expectForecasts(state, published.annualVolatilityOfDayAhead, 1e-4);
  expectForecasts({ ...state, params: estimates, kappa: check.kappa }, check.annualVolatilityOfDayAhead, 1e-10);

  // From complex-step derivatives in NumPy. Rounding spoils four of the published errors: see docs/models/mf2.md.
  const errors = parameters.slice(0, 7).map(({ robustStandardError }) => robustStandardError);
  expectClose(errors, [0.0070583, 0.0065283, 0.0205501, 0.0178376, 0.0089722, 0.0543148, 0.0617191], {
    relative: 1e-3,
  });
  const { mu, gamma, beta } = published.robustStandardErrors;
  expectClose([errors[0], errors[2], errors[3]], [mu, gamma, beta], { relative: 0.03 });
});

test("the fit is a maximum of the likelihood as printed", () => {
  const { params, level } = fit.state;
  const likelihoodAt = (at) =>
    plainVariances(at, level, returns, 63)
      .slice(504, -1)
      .reduce((total, v, t) => total - (Math.log(2 * Math.PI * v) + (returns[504 + t] - at[0]) ** 2 / v) / 2, 0);
  expect(fit).toMatchObject({ converged: true, observations: returns.length - 504 });
  expectClose(fit.logLikelihood, likelihoodAt(params), { relative: 1e-12 });
  const nearby = params.flatMap((value, i) => [-1e-4, 1e-4].map((step) => params.with(i, value + step)));
  for (const at of nearby.filter(([, alpha]) => alpha >= 0)) expect(likelihoodAt(at)).toBeLessThan(fit.logLikelihood);
});

test("the unit of the returns changes nothing but the unit of the answer", () => {
  const small = historyWith({ returns: returns.map((y) => y / 100) });
  const { variance } = forecaster.forecast(spec, forecaster.fit(spec, small, { inference: false }).state, small, 22);
  expectClose(
    variance.map((v) => 1e4 * v),
    forecaster.forecast(spec, fit.state, history, 22).variance,
    { relative: 1e-5 },
  );
});

test("a path is the filter run on its own returns, past the end of the window", () => {
  const paths = forecaster.simulate({ ...spec, window: 5 }, fit.state, history, 1);
  const [random, out, made, shocks] = [new Random(2), new Float64Array(1), [], []];
  for (let day = 0; day < 12; day++) {
    shocks.push(random.normal());
    paths.step(Float64Array.of(shocks[day]), out);
    made.push(out[0]);
  }
  const { params, level } = fit.state;
  const variances = plainVariances(params, level, [...returns, ...made], 5).slice(returns.length);
  expectClose(
    made,
    shocks.map((z, day) => params[0] + z * Math.sqrt(variances[day])),
    { relative: 1e-10 },
  );

  forecaster.simulate(spec, fit.state, history, 1, 9).step(Float64Array.of(1), out);
  expectClose(out[0], params[0] + 3, { relative: 1e-12 });
});

test("forecasts are the mean of a large simulation, and settle at the long-run variance", () => {
  // Shocks of -2, 0 or 2 have a variance of 1 and a kappa of 4.
  const state = { params: [0, 0.04, 0.12, 0.7, 0.1, 0.5, 0.35], level: 1, kappa: 4 };
  const short = resolve({ window: 10 });
  const { variance } = forecaster.forecast(short, state, history, 3_000);
  const count = 200_000;
  const paths = forecaster.simulate(short, state, history, count);
  const [random, shocks, out] = [new Random(1), new Float64Array(count), new Float64Array(count)];
  const simulated = Array.from({ length: 30 }, () => {
    const expected = mean(paths.variances());
    for (let i = 0; i < count; i++) shocks[i] = [-2, 2][random.integer(8)] ?? 0;
    paths.step(shocks, out);
    return expected;
  });
  expectClose(variance.subarray(0, 30), simulated, { relative: 0.01 });
  const withoutKappa = forecaster.forecast(short, { ...state, kappa: 1 }, history, 30).variance;
  expect(withoutKappa[29] / simulated[29]).toBeLessThan(0.95);
  expectClose(inspect(short, state, history).dynamics().longRunVariance, variance.at(-1), { relative: 1e-9 });
  expect(inspect(short, { ...state, kappa: 40 }, history).dynamics().longRunVariance).toBeNull();
});
