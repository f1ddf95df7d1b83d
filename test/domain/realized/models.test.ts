import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { lawOf } from "../../../domain/distributions/families.ts";
import { fractionalWeights } from "../../../domain/numerics/convolution.ts";
import { Random } from "../../../domain/numerics/random.ts";
import { dot, mean, sum } from "../../../domain/numerics/statistics.ts";
import { arfima } from "../../../domain/realized/arfima.ts";
import { filterRealizedGarch } from "../../../domain/realized/realized-garch.ts";
import { jointLikelihood, rescale } from "../../../domain/realized/realized-garch-likelihood.ts";
import { sliceHistory } from "../../../domain/series/history.ts";
import { expectClose } from "../../support/close.ts";
import { historyWith } from "../../support/data.ts";
import { expectNoLookAhead } from "../../support/look-ahead.ts";
import { noShared, oracle } from "../../support/shared.ts";
import { fitted, oracleHistory, simulatedMarket } from "./support.ts";

const codes = ({ notices }) => notices.map(({ code }) => code);

test.skipIf(noShared)("ARFIMA is that of rugarch, and its d that of fracdiff", () => {
  const history = oracleHistory();
  const { rugarch, fracdiff } = oracle("realized").arfima;
  for (const peer of rugarch.cases) {
    const orders = { arOrder: peer.ar, maOrder: peer.ma };
    const { spec, fit, estimates } = fitted({ arfima: { ...orders, log: true } }, history);
    const atPeers = { ...orders, params: Object.values(peer.params).with(-1, 0), floor: 1e-9, factor: 1 };
    const residuals = arfima
      .fitted(spec, atPeers, history)
      .map((f, t) => Math.log(history.inputs.realizedVariance[t] / f));
    expectClose(
      [...residuals.slice(1, 3), ...residuals.slice(-3)],
      [...peer.residualsFirst.slice(1), ...peer.residualsLast],
      { absolute: 1e-7 },
    );
    const forecast = arfima.predictor(spec, atPeers, history, 10)(history.days.length - 1);
    expectClose(forecast.map(Math.log), peer.forecast, { absolute: 1e-7 });

    expect(fit.converged).toBe(true);
    expect(fit.state.summary.logLikelihood).toBeGreaterThan(peer.logLik - 1e-3);
    expect(fit.state.summary.logLikelihood).toBeLessThan(peer.logLik + 0.01);
    expectClose(estimates.d, peer.params.arfima, { absolute: 0.005 });
  }
  for (const peer of fracdiff.cases) {
    const { estimates } = fitted({ arfima: { arOrder: peer.ar, maOrder: peer.ma, log: true } }, history, {
      inference: false,
    });
    expectClose(estimates.d, peer.params.d, { absolute: 0.02 });
  }
});

test("ARFIMA recovers d with its textbook error, and retransforms as the lognormal does", () => {
  const [n, d, sigma] = [3000, 0.3, 0.5];
  const random = new Random(3);
  const reversedShocks = Float64Array.from({ length: n }, () => sigma * random.normal());
  const response = fractionalWeights(-d, n).weights;
  const realizedVariance = response.map((_, t) => Math.exp(-9 + dot(reversedShocks.subarray(n - 1 - t), response)));
  const history = historyWith({ realizedVariance });
  const { spec, fit, estimates, errors, forecast } = fitted({ arfima: { arOrder: 0, maOrder: 0, log: true } }, history);
  expectClose(errors.d, Math.sqrt(6 / n) / Math.PI, { relative: 0.06 });
  expectClose(estimates.d, d, { absolute: 2.5 * errors.d });

  const median = arfima.predictor(
    spec,
    { ...fit.state.own, factor: 1, params: fit.state.own.params.with(-1, 0) },
    history,
    22,
  )(n - 1);
  const psi = fractionalWeights(-estimates.d, 22).weights;
  const lognormal = median.map(
    (value, k) => value * Math.exp((estimates.sigma ** 2 * dot(psi.subarray(0, k + 1), psi)) / 2),
  );
  expectClose(forecast(22).target, lognormal, { relative: 0.003 });
});

test.skipIf(noShared)("Realized GARCH is that of rugarch", () => {
  const whole = oracleHistory();
  const history = sliceHistory(whole, 1, whole.days.length);
  const { returns, realizedVariance } = history.inputs;
  for (const peer of oracle("realized").realizedGarch.cases) {
    const distribution = { norm: "NORMAL", std: "STUDENT_T", sstd: "SKEW_T" }[peer.distribution];
    const form = { archOrder: 1, garchOrder: 1, distribution };
    const { fit, estimates, errors, forecast } = fitted({ realizedGarch: form }, history);
    const params = Object.keys(estimates).map((name) => peer.params[name]);

    const likelihood = jointLikelihood(form, returns, realizedVariance.map(Math.log));
    const joint =
      likelihood.evaluate(rescale(form, params, 1 / likelihood.scale)) - returns.length * Math.log(likelihood.scale);
    expectClose(joint, peer.logLik, { absolute: 1e-5 });
    const level = mean(returns.map((r) => (r - params[0]) ** 2));
    const sigmas = filterRealizedGarch({ form, params, level, floor: 1e-9 }, history).logVariances.map((log) =>
      Math.exp(log / 2),
    );
    expectClose([...sigmas.slice(0, 3), ...sigmas.slice(-4)], [...peer.sigmaFirst, ...peer.sigmaLast, peer.nextSigma], {
      relative: 1e-8,
    });

    expect(fit.converged).toBe(true);
    expect(fit.state.joint.logLikelihood).toBeGreaterThan(peer.logLik - 1e-3);
    expectClose(fit.logLikelihood, peer.returnsLogLik, { absolute: 0.01 });
    expectClose(Math.sqrt(forecast(1).variance[0]), peer.nextSigma, { relative: 1e-3 });
    for (const name in peer.params) {
      expectClose(estimates[name], peer.params[name], { absolute: name === "shape" ? 0.05 : 1e-3 }, name);
      expectClose(errors[name], peer.se[name], { relative: 0.02 }, name);
    }
  }
});

test("Realized GARCH's gradient is the slope of its days' likelihoods", () => {
  const { returns, realizedVariance } = simulatedMarket(200).inputs;
  const form = { archOrder: 2, garchOrder: 2, distribution: "SKEW_T" };
  const { starts, evaluate, daily } = jointLikelihood(form, returns, realizedVariance.map(Math.log));
  const params = starts[0].with(0, 0.1);
  const gradient = params.map(() => 0);
  expectClose(evaluate(params, gradient), sum(daily(params)), { relative: 1e-12 });
  const at = (i, by) => sum(daily(params.with(i, params[i] + by)));
  expectClose(
    gradient,
    params.map((_, i) => (at(i, 1e-6) - at(i, -1e-6)) / 2e-6),
    { absolute: 1e-5, relative: 1e-6 },
  );
});

test("Realized GARCH chooses the orders with the least AIC, and its forecast is the mean of its paths", () => {
  const history = simulatedMarket(1200);
  const { spec, forecaster, fit, forecast } = fitted({ realizedGarch: { distribution: "STUDENT_T" } }, history);
  const criteria = [
    [1, 1],
    [1, 2],
    [2, 1],
    [2, 2],
  ].map(([archOrder, garchOrder]) => {
    const { joint } = fitted({ realizedGarch: { archOrder, garchOrder, distribution: "STUDENT_T" } }, history).fit
      .state;
    return (2 * (9 + archOrder + garchOrder - 1) - 2 * joint.logLikelihood) / 1200;
  });
  expectClose(
    fit.state.selection.candidates.map(({ value }) => value),
    criteria.sort((a, b) => a - b),
    { relative: 1e-12 },
  );

  const paths = 20_000;
  const futures = forecaster.simulate(spec, fit.state, history, paths);
  const [shocks, out, random] = [new Float64Array(paths), new Float64Array(paths), new Random(5)];
  const simulated = Array.from({ length: 22 }, () => {
    lawOf(fit.law).sample(random, shocks);
    futures.step(shocks, out);
    return mean(out.map((value, i) => ((value - fit.state.params[0]) / shocks[i]) ** 2));
  });
  expectClose(forecast(22).variance, simulated, { relative: 0.015 });
});

const WITHOUT_RETURNS = [
  ...["HAR", "CHAR", "JUMPS", "HARQ"].flatMap((variant) => [{ har: { variant } }, { har: { variant, log: true } }]),
  { extendedHar: {} },
  { arfima: {} },
  { arfima: { log: true } },
];
const MODELS = [...WITHOUT_RETURNS, { har: { variant: "LEVERAGE", log: true } }, { realizedGarch: {} }];

describe.each(MODELS)("%j", (model) => {
  const market = simulatedMarket(700);
  const training = sliceHistory(market, 0, 600);

  test("forecasts scale with the unit, and agree across horizons and with a fit for a longer one", () => {
    const { forecast } = fitted(model, training);
    const month = forecast(22).target;
    expect(forecast(2).target).toEqual(month.slice(0, 2));
    expect(fitted(model, training, { horizon: 22 }).forecast(22).target).toEqual(month);
    const far = forecast(1260).target;
    expectClose(far.at(-1), mean(training.inputs.realizedVariance), { relative: 0.35 });

    const powers = { returns: 1, realizedVariance: 2, bipowerVariation: 2, realizedQuarticity: 4 };
    const inPercent = Object.entries(training.inputs).map(([name, x]) => [
      name,
      x.map((value) => value * 100 ** powers[name]),
    ]);
    const rescaled = fitted(model, historyWith(Object.fromEntries(inPercent))).forecast(22);
    expectClose(
      rescaled.target,
      month.map((value) => 1e4 * value),
      { relative: 1e-4 },
    );
  });

  test("a batch equals single forecasts, which have never seen a later day", async () => {
    const { spec, forecaster, fit, forecast } = fitted(model, training);
    const ends = fc.sample(fc.integer({ min: 600, max: 700 }), { numRuns: 5, seed: 2 });
    const histories = [...ends.map((end) => sliceHistory(market, 0, end)), simulatedMarket(650, 2)];
    const batch = await forecaster.forecastBatch(spec, fit.state, histories, 3);
    expect(batch).toEqual(histories.map((history) => forecast(3, history)));
  });

  test("the return's variance is scaled up from the session's, and zeros do no harm", () => {
    const { realizedVariance } = market.inputs;
    const withZeros = { ...market, inputs: { ...market.inputs, realizedVariance: realizedVariance.with(100, 0) } };
    const { fit, forecast } = fitted(model, withZeros);
    const { variance, target } = forecast(1);
    // The session holds 70% of the variance; 700 returns measure that to about 7%.
    expectClose(target[0] / variance[0], 0.7, { relative: 0.2 });
    expectClose(mean(fit.residuals.map((z) => z * z)), 1, { relative: 0.15 });
  });
});

test.each(WITHOUT_RETURNS)("%j works without prices, and with holes in them", (model) => {
  const market = simulatedMarket(300);
  const { returns, ...measures } = market.inputs;
  const bare = fitted(model, historyWith(measures));
  expect(bare.fit.residuals).toHaveLength(0);
  expect(codes(bare.fit)).toContain("NO_RETURNS");
  expect(bare.forecast(2).variance).toEqual(bare.forecast(2).target);

  const holed = fitted(model, historyWith({ ...measures, returns: returns.with(150, NaN).with(-1, NaN) }));
  expect(holed.fit.residuals).toHaveLength(fitted(model, market).fit.residuals.length - 2);
  expect(codes(holed.forecast(2))).toEqual([]);
  expect(holed.forecast(2).variance.every((value) => value > 0)).toBe(true);
});

test("fitted for squared returns, a realized model gives no forecast of another target", () => {
  for (const model of [{ har: {} }, { realizedGarch: { archOrder: 1, garchOrder: 1 } }]) {
    expect(fitted(model, simulatedMarket(200), { target: "SQUARED_RETURN" }).forecast(1).target).toBeUndefined();
  }
});

test.each([
  { extendedHar: {} },
  { har: { variant: "LEVERAGE" } },
  { arfima: { arOrder: 1, maOrder: 0, log: true } },
  { realizedGarch: { archOrder: 1, garchOrder: 1 } },
])("in a backtest, %j never looks ahead", (model) =>
  expectNoLookAhead(model, { days: 520, target: "REALIZED_VARIANCE" }),
);
