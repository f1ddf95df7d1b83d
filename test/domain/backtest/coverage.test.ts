import fc from "fast-check";
import { expect, test } from "vitest";
import { RISK_TESTS, scoreCoverage } from "../../../domain/backtest/coverage/coverage.ts";
import { failedTests } from "../../../domain/backtest/coverage/summary.ts";
import { trafficLight } from "../../../domain/backtest/coverage/traffic-light.ts";
import { standardNormal } from "../../../domain/distributions/normal.ts";
import { Random } from "../../../domain/numerics/random.ts";
import { expectClose } from "../../support/close.ts";

/** Scores constant figures. */
function score(returns, valueAtRisk, shortfall, confidence, horizon = 1) {
  const constant = (value) => new Float64Array(returns.length).fill(value);
  return scoreCoverage({
    returns: Float64Array.from(returns),
    valueAtRisk: constant(valueAtRisk),
    expectedShortfall: constant(shortfall),
    confidence,
    horizon,
    riskBasis: "SUMMED",
  });
}

/** Overlapping sums of normal returns, scored against the figures of a volatility of `forecast`. */
function scoreNormal(random, days, confidence, horizon, forecast = 1) {
  const daily = Float64Array.from({ length: days + horizon }, () => random.normal());
  const sums = daily.subarray(0, days).map((_, t) => daily.subarray(t, t + horizon).reduce((a, b) => a + b));
  const size = -forecast * Math.sqrt(horizon);
  const figures = [standardNormal.quantile(1 - confidence), standardNormal.tailMean(1 - confidence)];
  return score(sums, size * figures[0], size * figures[1], confidence, horizon);
}

test("a record without violations, or with nothing else, fails Kupiec by its closed form", () => {
  const none = score(new Array(5_000).fill(0), 1, 2, 0.95);
  expectClose(none.kupiec.statistic, -2 * 5_000 * Math.log(0.95), { relative: 1e-12 });
  expect(failedTests({ scores: none }, 0.05)).toContain("kupiec");
  const all = score(new Array(5_000).fill(-3), 1, 2, 0.95);
  expectClose(all.kupiec.statistic, -2 * 5_000 * Math.log(0.05), { relative: 1e-12 });
  expect([none.independence.statistic, all.independence.statistic]).toEqual([0, 0]);
});

test("every statistic is finite, or null with a reason", () => {
  const records = fc.tuple(
    fc.oneof(
      fc.array(fc.constantFrom(0, -1.5, -4), { minLength: 1, maxLength: 60 }),
      fc.integer({ min: 0, max: 299 }).map((at) => Array.from({ length: 300 }, (_, t) => (t === at ? -2 : 0))),
    ),
    fc.constantFrom(0.5, 0.95, 0.999),
    fc.constantFrom(1, 2, 22),
  );
  fc.assert(
    fc.property(records, ([returns, confidence, horizon]) => {
      const scores = score(returns, 1, 2, confidence, horizon);
      const reasons = scores.notices.map(({ message }) => message).join();
      for (const name of RISK_TESTS) {
        const { statistic, pValue } = scores[name];
        if (pValue === null) expect(reasons).toContain(name);
        else expect(Number.isFinite(statistic) && pValue >= 0 && pValue <= 1, name).toBe(true);
      }
    }),
    { seed: 1, numRuns: 200 },
  );
});

test("the figures of ES are those of their definitions", () => {
  // Two of five losses exceed a VaR of 1: 1.5 and 3.5, against an ES of 2.
  const scores = score([0.5, -1.5, -1, -3.5, 0], 1, 2, 0.9);
  expect(scores.violations).toBe(2);
  expectClose(scores.shortfallBias, 0.5, { relative: 1e-12 });
  expectClose(scores.acerbiSzekely.statistic, 1 + (-1.5 / 2 - 3.5 / 2) / (5 * 0.1), { relative: 1e-12 });
  expectClose(scores.fisslerZiegelLoss, (0.5 + 2.5) / (0.1 * 2) / 5 + 1 / 2 + Math.log(2) - 1, { relative: 1e-12 });
});

test("the joint loss is least at the true VaR and ES", () => {
  const returns = Array.from({ length: 4_000 }, (_, i) => standardNormal.quantile((i + 0.5) / 4_000));
  const loss = (valueAtRisk, shortfall) => score(returns, valueAtRisk, shortfall, 0.95).fisslerZiegelLoss;
  const others = [loss(1.55, 2.063), loss(1.75, 2.063), loss(1.645, 1.95), loss(1.645, 2.2)];
  expect(loss(1.645, 2.063)).toBeLessThan(Math.min(...others));
});

test("the traffic light is the Basel Committee's table", () => {
  const lights = [4, 5, 9, 10].map((violations) => trafficLight(violations, 250, 0.99));
  expect(lights.map(({ zone }) => zone)).toEqual(["GREEN", "YELLOW", "YELLOW", "RED"]);
  expect(lights.map(({ plusFactor }) => plusFactor)).toEqual([0, 0.4, 0.85, 1]);
  expectClose(
    lights.map(({ cumulativeProbability }) => cumulativeProbability),
    [0.8922, 0.9588, 0.9997, 0.9999],
    { absolute: 6e-5 },
  );
  expect(trafficLight(0, 3, 0.99)).toMatchObject({ zone: "GREEN", plusFactor: null });
});

test.each([1, 10])("right %i-day figures fail each test about as often as it says, and wrong ones fail", (horizon) => {
  const random = new Random(horizon);
  const runs = Array.from({ length: 150 }, () => scoreNormal(random, 1_500, 0.95, horizon));
  const failures = runs.flatMap((scores) => failedTests({ scores }, 0.05));
  // 7.5 are expected of each test. Without the allowance for overlap, independence would fail in all 150.
  for (const name of RISK_TESTS) expect(failures.filter((each) => each === name).length, name).toBeLessThan(19);
  expect(failures.length).toBeGreaterThan(20);

  const understated = failedTests({ scores: scoreNormal(random, 5_000, 0.95, horizon, 0.7) }, 0.05);
  expect(understated).toEqual(expect.arrayContaining(["kupiec", "dynamicQuantile", "mcNeilFrey", "acerbiSzekely"]));
});

test.each([1, 5])("violations of %i-day VaR that come in long runs fail the tests of timing", (horizon) => {
  const returns = Array.from({ length: 4_000 }, (_, t) => (t % 500 >= 475 ? -2 : 0));
  const failed = failedTests({ scores: score(returns, 1, 2, 0.95, horizon) }, 0.05);
  expect(failed).toEqual(["independence", "conditionalCoverage", "dynamicQuantile", "duration"]);
});
