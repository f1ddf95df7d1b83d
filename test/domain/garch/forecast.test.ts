import { describe, expect, test } from "vitest";
import { forecastGarch } from "../../../domain/garch/forecast.ts";
import { garchForecaster } from "../../../domain/garch/forecaster.ts";
import { GarchModel } from "../../../domain/garch/model.ts";
import { garchSpec } from "../../../domain/garch/spec.ts";
import { Random } from "../../../domain/numerics/random.ts";
import { mean, quantile, sum, variance } from "../../../domain/numerics/statistics.ts";
import { summedRisk } from "../../../domain/risk/value-at-risk.ts";
import { expectClose } from "../../support/close.ts";
import { historyWith, simulatedReturns } from "../../support/data.ts";

const past = simulatedReturns(300)
  .map((r) => 100 * r)
  .with(299, -2.5);

// Each model's equations written out, over lists whose newest entry is first.
const MODELS = [
  {
    spec: { archOrder: 2, garchOrder: 2, distribution: "STUDENT_T" },
    params: [0.05, 0.04, 0.05, 0.06, 0.5, 0.35, 9],
    mean: () => 0.05,
    variance: (e, h) => 0.04 + 0.05 * e[0] ** 2 + 0.06 * e[1] ** 2 + 0.5 * h[0] + 0.35 * h[1],
  },
  {
    spec: { process: "GJR", distribution: "SKEW_T", arOrder: 1, maOrder: 1 },
    params: [0.05, 0.4, -0.15, 0.03, 0.02, 0.85, 0.18, 0.7, 10],
    mean: (r, e) => 0.05 + 0.4 * (r[0] - 0.05) - 0.15 * e[0],
    variance: (e, h) => 0.03 + (e[0] < 0 ? 0.2 : 0.02) * e[0] ** 2 + 0.85 * h[0],
  },
  {
    spec: { process: "EGARCH", archOrder: 2 },
    params: [0, 0.01, -0.15, 0.03, 0.94, 0.2, 0.05],
    mean: () => 0,
    variance(e, h) {
      const [z1, z2] = [e[0] / Math.sqrt(h[0]), e[1] / Math.sqrt(h[1])];
      const size = (z) => Math.abs(z) - Math.sqrt(2 / Math.PI);
      return Math.exp(0.01 - 0.15 * z1 + 0.03 * z2 + 0.2 * size(z1) + 0.05 * size(z2) + 0.94 * Math.log(h[0]));
    },
  },
  {
    spec: { process: "EGARCH", distribution: "GED" },
    params: [0, 0, -0.12, 0.95, 0.15, 1],
    mean: () => 0,
    variance(e, h) {
      const z = e[0] / Math.sqrt(h[0]);
      return Math.exp(-0.12 * z + 0.15 * (Math.abs(z) - Math.SQRT1_2) + 0.95 * Math.log(h[0]));
    },
  },
];

describe.each(MODELS)("$spec", (equations) => {
  const spec = garchSpec(equations.spec);
  const model = new GarchModel(spec);
  const state = { params: equations.params, level: 1 };
  const law = model.law(state.params);

  /** The lists after one more day, whose return `returnOf` gives from its mean and variance. */
  function step({ r, e, h }, returnOf) {
    const [expected, next] = [equations.mean(r, e), equations.variance(e, h)];
    const value = returnOf(expected, next);
    return { r: [value, r[0]], e: [value - expected, e[0]], h: [next, h[0]] };
  }
  // The start-up is forgotten long before day 300.
  const origin = past.reduce((lists, value) => step(lists, () => value), { r: [0, 0], e: [1, 1], h: [1, 1] });

  test("one day ahead is the recursion on the last return", () => {
    const forecast = forecastGarch(model, state, past, 1);
    expectClose(forecast.variance, [equations.variance(origin.e, origin.h)], { relative: 1e-6 });
    expectClose(forecast.mean, [equations.mean(origin.r, origin.e)], { absolute: 1e-12 });
  });

  test("22 days ahead, the variances and the risk of the sum agree with a plain simulation", () => {
    const [paths, horizon] = [60_000, 22];
    const shocks = new Float64Array(horizon);
    const random = new Random(11);
    const variances = new Float64Array(horizon);
    const sums = new Float64Array(paths).map(() => {
      law.sample(random, shocks);
      let [lists, total] = [origin, 0];
      for (let k = 0; k < horizon; k++) {
        lists = step(lists, (expected, h) => expected + Math.sqrt(h) * shocks[k]);
        variances[k] += lists.h[0] / paths;
        total += lists.r[0];
      }
      return total;
    });

    const prediction = forecastGarch(model, state, past, horizon);
    expectClose(prediction.variance, variances, { relative: 0.02 });
    expect(forecastGarch(model, state, past, 2).variance).toEqual(prediction.variance.slice(0, 2));
    expectClose(sum(prediction.mean), mean(sums), { absolute: 4 * Math.sqrt(variance(sums) / paths) });

    const [risk] = summedRisk({
      originDay: 0,
      prediction,
      tail: { method: spec.distribution, innovations: law },
      confidences: [0.99],
      simulate: (count) => garchForecaster.simulate(spec, state, historyWith({ returns: past }), count),
      seed: 1,
    });
    const edge = quantile(sums, 0.01);
    expectClose(risk.volatility, Math.sqrt(variance(sums)), { relative: 0.02 });
    expectClose([risk.valueAtRisk, risk.expectedShortfall], [-edge, -mean(sums.filter((total) => total < edge))], {
      relative: 0.04,
    });
  });
});
