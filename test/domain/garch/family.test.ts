import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { resolveModel } from "../../../domain/catalog/catalog.ts";
import { fitGarch } from "../../../domain/garch/fit.ts";
import { forecastGarch, simulateGarch } from "../../../domain/garch/forecast.ts";
import { garchForecaster } from "../../../domain/garch/forecaster.ts";
import { GarchLikelihood } from "../../../domain/garch/likelihood.ts";
import { GarchModel } from "../../../domain/garch/model.ts";
import { garchSpec } from "../../../domain/garch/spec.ts";
import { convolve } from "../../../domain/numerics/convolution.ts";
import { Random } from "../../../domain/numerics/random.ts";
import { dot, mean } from "../../../domain/numerics/statistics.ts";
import { sliceHistory } from "../../../domain/series/history.ts";
import { expectClose } from "../../support/close.ts";
import { historyWith, simulatedReturns, sp500 } from "../../support/data.ts";
import { oracle, percentReturns } from "../../support/shared.ts";

const PROCESSES = { apARCH: "APARCH", iGARCH: "IGARCH", fiGARCH: "FIGARCH" };
const DISTRIBUTIONS = { norm: "NORMAL", std: "STUDENT_T", sstd: "SKEW_T", ged: "GED" };
const ADDED = Object.values(PROCESSES);
const ALL = ["GARCH", "GJR", "EGARCH", ...ADDED];

const estimates = ({ parameters }) => Object.fromEntries(parameters.map(({ name, estimate }) => [name, estimate]));
const codes = ({ notices }) => notices.map(({ code }) => code);
const decade = () => percentReturns(sp500(), "2012-01-03", "2019-12-31");

/** Returns whose variance is `0.5` of yesterday's implied variance and some GARCH, with the quotes. */
function impliedMarket(n) {
  const random = new Random(4);
  const [returns, quotes] = [new Float64Array(n), new Float64Array(n)];
  for (let t = 0, log = 0, variance = 1e-4; t < n; t++) {
    returns[t] = Math.sqrt(variance) * random.normal();
    log = 0.9 * log + 0.15 * random.normal();
    quotes[t] = 16 * Math.exp(log);
    variance = 5e-6 + 0.05 * returns[t] ** 2 + 0.3 * variance + (0.5 * (quotes[t] / 100) ** 2) / 252;
  }
  return { returns, quotes };
}

test("APARCH, IGARCH and FIGARCH are those of rugarch", () => {
  const returns = percentReturns(sp500(), "2010-01-04", "2019-12-31");
  const cases = oracle("garch").cases.filter(({ model }) => PROCESSES[model]);
  expect(cases).toHaveLength(12);
  for (const { id, model: name, distribution, rugarch, refined } of cases) {
    const process = PROCESSES[name];
    const spec = garchSpec({ process, distribution: DISTRIBUTIONS[distribution], startUp: "FIRST_VARIANCES" });
    const model = new GarchModel(spec);
    const { alpha1, gamma1, delta } = rugarch.params;
    const known = {
      ...rugarch.params,
      d: delta,
      fall1: alpha1 * (1 + gamma1) ** delta,
      rise1: alpha1 * (1 - gamma1) ** delta,
    };
    const params = model.parameters.map((parameter) => known[parameter.name]);
    const likelihood = new GarchLikelihood(model, returns);
    expectClose(likelihood.evaluate(params), rugarch.logLik, { absolute: 1e-6 }, id);
    const state = { params, level: likelihood.level(params) };
    const sigmas = model.filter(state, returns).variances.map(Math.sqrt);
    expectClose(sigmas.slice(0, 3), rugarch.sigmaFirst, { relative: 1e-8 }, id);
    expectClose(sigmas.slice(-4, -1), rugarch.sigmaLast, { relative: 1e-8 }, id);
    // Beyond a day, rugarch's APARCH forecast is not the expected variance.
    const days = process === "APARCH" ? 1 : 10;
    const { variance } = forecastGarch(model, state, returns, days);
    expectClose(variance.map(Math.sqrt), rugarch.sigmaForecast.slice(0, days), { relative: 1e-8 }, id);
    if (rugarch.persistence) expectClose(model.persistence(params), rugarch.persistence, { absolute: 1e-5 }, id);

    const fit = fitGarch(spec, returns);
    expect(fit.converged, id).toBe(true);
    expect(fit.logLikelihood, id).toBeGreaterThan(rugarch.logLik - 1e-3);
    for (const { name, estimate, standardError, robustStandardError } of fit.parameters) {
      expectClose(estimate, known[name], { absolute: name === "shape" ? 0.05 : 1e-3 }, `${id} ${name}`);
      if (!refined?.se?.[name]) continue;
      const wanted = [refined.se[name], refined.sandwichSe[name]];
      expectClose([standardError, robustStandardError], wanted, { relative: 0.02 }, `${id} ${name}`);
    }
  }
});

test("a convolution is the plain double sum", () => {
  const values = fc.array(fc.integer({ min: -1000, max: 1000 }), { minLength: 1, maxLength: 70 });
  const property = fc.property(values, values, fc.integer({ min: 1, max: 150 }), (a, b, length) => {
    const plain = Array.from({ length }, (_, t) => a.reduce((total, x, k) => total + x * (b[t - k] ?? 0), 0));
    expectClose(convolve(Float64Array.from(a), Float64Array.from(b), length), plain, { absolute: 1e-7 });
  });
  fc.assert(property, { seed: 1 });
});

test("every gradient is the slope of its likelihood", () => {
  const { returns, quotes } = impliedMarket(300);
  const scaled = returns.map((value) => 100 * value);
  for (const process of ALL) {
    for (const order of [1, process === "FIGARCH" ? 0 : 2]) {
      for (const startUp of ["PRESAMPLE", "FIRST_VARIANCES"]) {
        const orders = { archOrder: order, garchOrder: order, arOrder: 1 };
        const model = new GarchModel(
          garchSpec({ process, ...orders, startUp, distribution: "SKEW_T", impliedVolatility: true }),
        );
        const likelihood = new GarchLikelihood(model, scaled, model.lagImplied(quotes, 300, 0.01));
        const params = [0.03, 0.1, ...model.process.starts[0].with(-1, 0.04), 0.9, 6];
        const gradient = params.map(() => 0);
        likelihood.evaluate(params, gradient);
        const at = (i, by) => likelihood.evaluate(params.with(i, params[i] + by));
        const slopes = params.map((_, i) => (at(i, 1e-6) - at(i, -1e-6)) / 2e-6);
        expectClose(gradient, slopes, { absolute: 1e-5, relative: 1e-6 }, `${process} ${order} ${startUp}`);
      }
    }
  }
});

test("APARCH with a power of 2 forecasts as GJR does in closed form", () => {
  const returns = decade();
  const forecast = (process, params) =>
    forecastGarch(new GarchModel(garchSpec({ process, distribution: "SKEW_T" })), { params, level: 1 }, returns, 300);
  expectClose(
    forecast("APARCH", [0.05, 0.03, 0.2, 0.85, 0.02, 2, 0.85, 6]).variance,
    forecast("GJR", [0.05, 0.03, 0.02, 0.85, 0.18, 0.85, 6]).variance,
    { relative: 1e-5 },
  );
});

test("APARCH with a power of 1 forecasts the exact second moment of the volatility", () => {
  const [omega, fall, beta, rise] = [0.04, 0.25, 0.86, 0.01];
  const model = new GarchModel(garchSpec({ process: "APARCH" }));
  const { variance } = forecastGarch(model, { params: [0, omega, fall, beta, rise, 1], level: 1 }, decade(), 200);
  const news = (fall + rise) / Math.sqrt(2 * Math.PI);
  let [first, second] = [Math.sqrt(variance[0]), variance[0]];
  for (let k = 1; k < 200; k++) {
    second =
      omega ** 2 +
      2 * omega * (beta + news) * first +
      (beta ** 2 + 2 * beta * news + (fall ** 2 + rise ** 2) / 2) * second;
    first = omega + (beta + news) * first;
    expectClose(variance[k], second, { relative: 1e-6 });
  }
});

/** The mean squared return of each day over many simulated paths. */
function simulatedVariances(model, state, returns, horizon, paths, quotes?) {
  const futures = simulateGarch(model, state, returns, paths, undefined, quotes);
  const [shocks, out] = [new Float64Array(paths), new Float64Array(paths)];
  const random = new Random(9);
  return Array.from({ length: horizon }, () => {
    model.law(state.params).sample(random, shocks);
    futures.step(shocks, out);
    // Each day's own shock is divided out, which leaves its variance.
    return mean(out.map((value, i) => ((value - state.params[0]) / shocks[i]) ** 2));
  });
}

describe.each([...ADDED.map((process) => ({ process })), { process: "APARCH", garchOrder: 2 }])("%o", (settings) => {
  const spec = garchSpec({ ...settings, distribution: "GED" });
  const model = new GarchModel(spec);

  test("the unit of the returns changes nothing but the unit of the answer", () => {
    const returns = decade();
    const base = fitGarch(spec, returns);
    for (const scale of [100, 0.01]) {
      const scaled = returns.map((value) => value * scale);
      const fit = fitGarch(spec, scaled);
      expectClose(fit.state.params.slice(2), base.state.params.slice(2), { absolute: 1e-4 });
      expectClose(fit.logLikelihood + returns.length * Math.log(scale), base.logLikelihood, { absolute: 1e-5 });
      expectClose(
        forecastGarch(model, fit.state, scaled, 5).variance.map((value) => value / scale ** 2),
        forecastGarch(model, base.state, returns, 5).variance,
        { relative: 1e-4 },
      );
    }
  });

  test("horizons 1, 2 and 22 agree with each other, with the filter and with a large simulation", () => {
    const returns = decade();
    const { state } = fitGarch(spec, returns, { inference: false });
    const [one, two, month] = [1, 2, 22].map((days) => forecastGarch(model, state, returns, days).variance);
    expect(month.slice(0, 1)).toEqual(one);
    expect(month.slice(0, 2)).toEqual(two);
    const appended = model.filter(state, Float64Array.of(...returns, -3)).variances;
    expectClose(appended.at(-2), one[0], { relative: 1e-12 });
    expect(appended.at(-1)).toBeGreaterThan(2 * one[0]);
    expectClose(month, simulatedVariances(model, state, returns, 22, 40_000), { relative: 0.03 });
  });
});

test("FIGARCH paths follow the exact recursion, although old days are pooled", () => {
  const returns = decade();
  const model = new GarchModel(garchSpec({ process: "FIGARCH" }));
  const state = { params: [0, 0.04, 0.1, 0.45, 0.5], level: 1 };
  const futures = simulateGarch(model, state, returns, 1);
  const random = new Random(2);
  const shocks = Float64Array.from({ length: 1260 }, () => random.normal());
  const path = new Float64Array(shocks.length);
  for (let k = 0; k < path.length; k++) futures.step(shocks.subarray(k, k + 1), path.subarray(k, k + 1));
  const exact = model.filter(state, Float64Array.of(...returns, ...path)).variances.slice(returns.length, -1);
  const simulated = path.map((value, k) => (value / shocks[k]) ** 2);
  expectClose(simulated.slice(0, 25), exact.slice(0, 25), { relative: 1e-10 });
  expectClose(simulated, exact, { relative: 0.01 });
});

test("IGARCH has a persistence of 1 and says so; FIGARCH says that it has long memory", () => {
  const fit = fitGarch(garchSpec({ process: "IGARCH", archOrder: 2 }), decade());
  const { alpha1, alpha2, beta1 } = estimates(fit);
  expectClose(alpha1 + alpha2 + beta1, 1, { absolute: 1e-12 });
  expect(codes(fit)).toContain("UNIT_PERSISTENCE");
  expect(codes(fitGarch(garchSpec({ process: "FIGARCH" }), decade()))).toContain("LONG_MEMORY");
});

describe("implied volatility in the variance", () => {
  test("its weight is recovered, and only yesterday's quote enters", () => {
    const { returns, quotes } = impliedMarket(4000);
    const spec = garchSpec({ impliedVolatility: true });
    const fit = fitGarch(spec, returns, { impliedVolatility: quotes });
    const weight = fit.parameters.find(({ name }) => name === "implied");
    expect(Math.abs(weight.estimate - 0.5)).toBeLessThan(2.5 * weight.standardError);
    expect(weight.standardError).toBeLessThan(0.1);

    const { mu, omega, alpha1, beta1, implied } = estimates(fit);
    const { variances } = new GarchModel(spec).filter(fit.state, returns, quotes);
    const plain = returns.map(
      (r, t) => omega + alpha1 * (r - mu) ** 2 + beta1 * variances[t] + (implied * quotes[t] ** 2) / 252e4,
    );
    expectClose(variances.subarray(1), plain, { relative: 1e-12 });

    const daily = quotes.map((quote) => quote ** 2 / 252e4);
    const centred = daily.map((value) => value - mean(daily));
    const tomorrow = mean(daily) + (dot(centred.subarray(1), centred) / dot(centred, centred)) * centred.at(-1);
    const { variance } = forecastGarch(new GarchModel(spec), fit.state, returns, 2, quotes);
    expectClose(variance[1], omega + (alpha1 + beta1) * variance[0] + implied * tomorrow, { relative: 1e-10 });
  });

  test.each(ALL)("%s never fits worse with it, and its forecast is the mean of its paths", (process) => {
    const { returns, quotes } = impliedMarket(1200);
    const spec = garchSpec({ process, impliedVolatility: true });
    const { state, logLikelihood, converged } = fitGarch(spec, returns, { impliedVolatility: quotes });
    expect(converged).toBe(true);
    expect(logLikelihood).toBeGreaterThan(fitGarch(garchSpec({ process }), returns).logLikelihood - 1e-6);
    const [model, stressed] = [new GarchModel(spec), quotes.with(-1, 60)];
    const { variance } = forecastGarch(model, state, returns, 8, stressed);
    expectClose(variance, simulatedVariances(model, state, returns, 8, 10_000, stressed), { relative: 0.015 });
  });

  test.each(ALL)("%s forecasts a batch bit for bit as it does one origin at a time", async (process) => {
    const { returns, quotes } = impliedMarket(300);
    const history = historyWith({ returns, impliedVolatility: quotes });
    const spec = garchSpec({ process, arOrder: 1, impliedVolatility: true });
    const { state } = garchForecaster.fit(spec, sliceHistory(history, 0, 250), { inference: false });
    const histories = [250, 300, 271].map((end) => sliceHistory(history, 0, end));
    expect(await garchForecaster.forecastBatch(spec, state, histories, 3)).toEqual(
      histories.map((known) => garchForecaster.forecast(spec, state, known, 3)),
    );
  });

  test("without the series, the error names it", () => {
    expect(() => fitGarch(garchSpec({ impliedVolatility: true }), decade())).toThrow(/impliedVolatility/);
  });
});

describe("selection", () => {
  test("BIC finds the model that made the data, and forecasts and paths use it", () => {
    const returns = simulatedReturns(3000, { alpha: 0.02, gamma: 0.14, beta: 0.89 });
    const history = historyWith({ returns });
    const select = {
      processes: ["GARCH", "GJR", "FIGARCH"],
      distributions: ["STUDENT_T", "NORMAL"],
      archOrders: [2, 1],
    };
    const spec = resolveModel({ garch: { select } });
    const fit = garchForecaster.fit(spec, history, {});
    const { candidates } = fit.state.selection;
    expect(candidates).toHaveLength(10);
    expect(candidates[0].name).toBe("GJR(1,1) normal");

    const named = garchSpec({ process: "GJR" });
    const direct = fitGarch(named, returns);
    expect([fit.parameters, fit.law]).toEqual([direct.parameters, direct.law]);
    expectClose(candidates[0].value, (-2 * direct.logLikelihood + 5 * Math.log(3000)) / 3000, { relative: 1e-12 });
    const { variance } = garchForecaster.forecast(spec, fit.state, history, 3);
    expect(variance).toEqual(garchForecaster.forecast(named, direct.state, history, 3).variance);
    const out = new Float64Array(1);
    garchForecaster.simulate(spec, fit.state, history, 1).step(Float64Array.of(1), out);
    expectClose(out[0], fit.state.params[0] + Math.sqrt(variance[0]), { relative: 1e-12 });
  });

  const many = [0, 1, 2, 3, 4];
  test.each([
    [{ select: {} }, /nothing to choose/],
    [{ select: { processes: [] } }, /select.processes is empty/],
    [{ process: "GJR", select: { processes: ["GARCH"] } }, /not both/],
    [{ select: { arOrders: [11] } }, /arOrder/],
    [{ select: { arOrders: many, maOrders: many, garchOrders: many } }, /limit is 100/],
    [{ process: "FIGARCH", archOrder: 2 }, /0 or 1/],
    [{ process: "IGARCH", garchOrder: 0 }, /at least 1/],
  ])("%j is refused", (garch, message) => {
    expect(() => resolveModel({ garch })).toThrow(message);
  });
});

test("APARCH with a power below 1 has standard errors, that of the mean close to GJR's", () => {
  const returns = percentReturns(sp500(), "2010-01-04");
  const [aparch, gjr] = ["APARCH", "GJR"].map((process) => fitGarch(garchSpec({ process }), returns));
  expect(estimates(aparch).delta).toBeLessThan(1);
  expect(aparch.parameters.filter(({ standardError }) => !standardError).map(({ name }) => name)).toEqual(["gamma1"]);
  expectClose(aparch.parameters[0].standardError, gjr.parameters[0].standardError, { relative: 0.15 });
});

test("a forecast that explodes says so", () => {
  const model = new GarchModel(garchSpec({ process: "APARCH" }));
  const forecast = (days) => forecastGarch(model, { params: [0, 0.04, 0.5, 0.79, 0.02, 1], level: 1 }, decade(), days);
  expect(forecast(5).notices).toBeUndefined();
  expect(codes(forecast(100))).toEqual(["EXPLOSIVE_FORECAST"]);
});
