import { expect, test } from "vitest";
import { empirical } from "../../../domain/distributions/empirical.ts";
import { standardNormal } from "../../../domain/distributions/normal.ts";
import { mean } from "../../../domain/numerics/statistics.ts";
import { summedRisk } from "../../../domain/risk/value-at-risk.ts";
import { expectClose } from "../../support/close.ts";

function riskOf(innovations, volatility, horizon) {
  const prediction = {
    mean: new Float64Array(horizon),
    variance: new Float64Array(horizon).fill(volatility ** 2 / horizon),
  };
  return summedRisk({ originDay: 0, prediction, tail: { innovations }, confidences: [0.99], seed: 1 })[0];
}

test.each([
  [1, 1e-3],
  [4, 5e-3],
])("over %i days the shares of value are those of a lognormal price", (horizon, relative) => {
  const [volatility, z] = [0.6, standardNormal.quantile(0.01)];
  const { valueAtRisk, valueAtRiskShare, expectedShortfallShare } = riskOf(standardNormal, volatility, horizon);
  const left = (Math.exp(volatility ** 2 / 2) * standardNormal.cdf(z - volatility)) / 0.01;
  expect(valueAtRisk).toBeGreaterThan(1);
  expectClose([valueAtRiskShare, expectedShortfallShare], [1 - Math.exp(volatility * z), 1 - left], { relative });
});

test("the ES of a sample is the mean share lost in its tail, and not the share of the mean", () => {
  const shocks = Float64Array.from({ length: 200 }, (_, t) => [-70, -3][t] ?? t / 100);
  const lost = [-0.7, -0.03].map((move) => 1 - Math.exp(move));
  expect(riskOf(empirical(shocks), 0.01, 1).expectedShortfallShare).toBeCloseTo(mean(lost), 12);
});
