import fc from "fast-check";
import { expect, test } from "vitest";
import { createRegistry } from "../../../domain/catalog/registry.ts";
import { modelTasks } from "../../../domain/catalog/tasks.ts";
import { empirical } from "../../../domain/distributions/empirical.ts";
import { distributions } from "../../../domain/distributions/families.ts";
import { fitGarch } from "../../../domain/garch/fit.ts";
import { GarchModel, standardise } from "../../../domain/garch/model.ts";
import { garchSpec } from "../../../domain/garch/spec.ts";
import { Random } from "../../../domain/numerics/random.ts";
import { mean } from "../../../domain/numerics/statistics.ts";
import { extremeValue, fitPareto } from "../../../domain/risk/extreme-value.ts";
import { TAIL_METHODS, tailOf } from "../../../domain/risk/tail.ts";
import { summedRisk } from "../../../domain/risk/value-at-risk.ts";
import { expectClose } from "../../support/close.ts";
import { historyWith, simulatedReturns } from "../../support/data.ts";

const studentFive = distributions.STUDENT_T.law([5]);
const returns = simulatedReturns(60_000, { law: studentFive, seed: 7 });
const spec = garchSpec({ distribution: "STUDENT_T" });
const fit = fitGarch(spec, returns.subarray(0, 20_000));

test.each([1, 10])("independent normal days give the closed form over %d days", (horizon) => {
  const prediction = { mean: new Float64Array(horizon).fill(0.001), variance: new Float64Array(horizon).fill(4e-4) };
  const [risk] = summedRisk({ originDay: 0, prediction, tail: tailOf(fit, "NORMAL"), confidences: [0.99], seed: 1 });
  const [centre, sigma] = [0.001 * horizon, 0.02 * Math.sqrt(horizon)];
  expectClose(risk.volatility, sigma, { relative: 1e-12 });
  const expected = [2.32634787404 * sigma - centre, 2.66521422035 * sigma - centre];
  expectClose([risk.valueAtRisk, risk.expectedShortfall], expected, { relative: horizon === 1 ? 1e-10 : 0.02 });
});

// AGE_WEIGHTED, and BLENDED with it, rest on far fewer residuals, so age-weighted.test.ts checks that over many samples.
test.each(TAIL_METHODS.filter((method) => !["NORMAL", "AGE_WEIGHTED", "BLENDED"].includes(method)))(
  "on later t(5) returns, the 99% VaR by %s is breached on about 1% of days, by about its ES",
  (method) => {
    const { innovations } = tailOf(fit, method);
    const later = standardise(new GarchModel(spec).filter(fit.state, returns)).subarray(20_000);
    const edge = innovations.quantile(0.01);
    const breaches = later.filter((z) => z < edge);
    // Three standard errors, of the estimation sample and the test days together.
    expectClose(breaches.length / later.length, 0.01, { absolute: 0.0026 });
    expectClose(mean(breaches), innovations.tailMean(0.01), { relative: 0.08 });
  },
);

test("the empirical tail counts the value at its edge in part", () => {
  const tail = empirical(Float64Array.of(3, -5, 0, -1, 2, -2, 1, 4, 5, 6));
  expectClose([tail.quantile(0.25), tail.tailMean(0.25)], [-0.75, (-5 - 2 - 0.5) / 2.5], { absolute: 1e-12 });
});

test.each([-0.2, 1e-9, 0.3])("a generalised Pareto shape of %d is recovered", (shape) => {
  const excesses = new Float64Array(5000).map((_, i) => (2 * (((i + 0.5) / 5000) ** -shape - 1)) / shape);
  const found = fitPareto(excesses);
  expectClose([found.shape, found.scale], [shape, 2], { absolute: 0.01 });
});

test("the extreme-value tail's mean is the average of its quantiles, and its draws follow them", () => {
  const tail = extremeValue(fit.residuals);
  const draws = new Float64Array(400_000);
  tail.sample(new Random(1), draws);
  for (const p of [0.001, 0.01, 0.1, 0.25]) {
    const quantiles = new Float64Array(50_000).map((_, i) => tail.quantile((p * (i + 0.5)) / 50_000));
    expectClose(tail.tailMean(p), mean(quantiles), { relative: 5e-4 });
    const edge = tail.quantile(p);
    expectClose(draws.filter((z) => z < edge).length / draws.length, p, { absolute: 4 * Math.sqrt(p / draws.length) });
  }
});

test("by every method, ES exceeds VaR and both grow with the confidence", () => {
  const tails = TAIL_METHODS.map((method) => tailOf({ residuals: fit.residuals.subarray(0, 1000) }, method));
  const prediction = { mean: Float64Array.of(0), variance: Float64Array.of(1e-4) };
  const property = fc.property(
    fc.constantFrom(...tails),
    fc.double({ min: 0.5, max: 0.99, noNaN: true }),
    (tail, confidence) => {
      const [low, high] = summedRisk({
        originDay: 0,
        prediction,
        tail,
        confidences: [confidence, confidence + 0.005],
        seed: 1,
      });
      expect(low.expectedShortfall).toBeGreaterThan(low.valueAtRisk);
      expect(high.valueAtRisk).toBeGreaterThan(low.valueAtRisk);
      expect(high.expectedShortfall).toBeGreaterThan(low.expectedShortfall);
    },
  );
  fc.assert(property, { seed: 4 });
});

test("a confidence beyond the reach of the residuals carries a notice", async () => {
  const history = historyWith({ returns: returns.subarray(0, 300) });
  const request = { spec, history, target: "SQUARED_RETURN", horizon: 1, seed: 1, confidence: 0.999 };
  const codesBy = async (tail) =>
    (await modelTasks.fitAndRisk({ ...request, tail }, { registry: createRegistry() })).notices.map(({ code }) => code);
  expect(await codesBy("FILTERED_HISTORICAL")).toContain("THIN_TAIL");
  expect(await codesBy("EXTREME_VALUE")).not.toContain("THIN_TAIL");
});
