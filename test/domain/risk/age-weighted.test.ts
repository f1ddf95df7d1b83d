import { expect, test } from "vitest";
import { Random } from "../../../domain/numerics/random.ts";
import { mean, variance } from "../../../domain/numerics/statistics.ts";
import { ageWeighted } from "../../../domain/risk/age-weighted.ts";
import { expectClose } from "../../support/close.ts";

test("without decay, the i-th lowest of n residuals is the quantile at i / (n + 1)", () => {
  const tail = ageWeighted(Float64Array.of(3, -4, 1, -2), 1e12);
  expectClose([0.1, 0.2, 0.3, 0.4, 0.9].map(tail.quantile), [-4, -4, -3, -2, 3], { relative: 1e-9 });
  expectClose([tail.tailMean(0.5), tail.effectiveSize], [-3, 4], { relative: 1e-9 });
});

test("a residual counts half as much for each half-life of its age", () => {
  // The weights are 1/7, 2/7 and 4/7.
  const tail = ageWeighted(Float64Array.of(-5, -1, 2), 1);
  expectClose(tail.tailMean(0.5), (-5 / 7 - 2 / 7 + 2 / 14) / 0.5, { relative: 1e-12 });
  const draws = new Float64Array(50_000);
  tail.sample(new Random(1), draws);
  const lowest = draws.reduce((a, b) => Math.min(a, b));
  expectClose(mean(draws.map((z) => Number(z === lowest))), 1 / 7, { absolute: 0.005 });
  expectClose([mean(draws), variance(draws)], [0, 1], { absolute: 0.02 });
});

test("a new draw falls below the quantile as often as promised, even from few residuals", () => {
  const random = new Random(1);
  const uniforms = () => new Float64Array(60).map(() => random.uniform());
  // For uniform draws, the chance of falling below a quantile is that quantile. The usual rule would give 0.064.
  const chances = Array.from({ length: 3_000 }, () => ageWeighted(uniforms(), 40).quantile(0.05));
  expect(Math.abs(mean(chances) - 0.05)).toBeLessThan(0.003);
});
