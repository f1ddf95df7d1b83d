import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { distributions, fitLaw } from "../../domain/distributions/families.ts";
import { Random } from "../../domain/numerics/random.ts";
import { mean } from "../../domain/numerics/statistics.ts";
import { expectClose } from "../support/close.ts";
import { oracle } from "../support/shared.ts";

const NAMES = { norm: "NORMAL", std: "STUDENT_T", sstd: "SKEW_T", ged: "GED" };

test("densities, probabilities, quantiles and partial moments equal rugarch's", () => {
  const { x, p, tailProbability, cases } = oracle("distributions");
  expect(cases).toHaveLength(20);
  for (const peer of cases) {
    const shape = [peer.skew, peer.shape].filter((value) => value != null);
    const law = distributions[NAMES[peer.distribution]].law(shape);
    const label = `${peer.distribution} ${shape}`;
    expectClose(
      x.map((z) => Math.exp(law.logDensity(z))),
      peer.pdf,
      { absolute: 1e-10 },
      `${label} pdf`,
    );
    expectClose(
      x.map((z) => law.cdf(z)),
      peer.cdf,
      { absolute: 1e-10 },
      `${label} cdf`,
    );
    expectClose(
      p.map((q) => law.quantile(q)),
      peer.quantile,
      { absolute: 1e-7 },
      `${label} quantile`,
    );
    expectClose(
      tailProbability.map((q) => law.tailMean(q)),
      peer.expectedShortfall,
      { absolute: 1e-7 },
      `${label} ES`,
    );
    expectClose(
      [law.meanAbs(), law.negativeSecondMoment()],
      [peer.meanAbs, peer.secondMomentNegative],
      { absolute: 1e-7 },
      label,
    );
  }
});

describe.each([
  ["NORMAL", []],
  ["STUDENT_T", [8]],
  ["SKEW_T", [0.8, 9]],
  ["SKEW_T", [1.4, 12]],
  ["GED", [1.2]],
])("%s %j", (name, shape) => {
  const law = distributions[name].law(shape);
  const draws = new Float64Array(200_000);
  law.sample(new Random(3), draws);

  test("the moments equal a plain sum over the density", () => {
    const integral = (f) => {
      let total = 0;
      for (let z = -79.999; z < 80; z += 0.002) total += f(z) * Math.exp(law.logDensity(z)) * 0.002;
      return total;
    };
    const moments = [() => 1, (z) => z, (z) => z * z, Math.abs, (z) => (z < 0 ? z * z : 0)].map(integral);
    expectClose(moments, [1, 0, 1, law.meanAbs(), law.negativeSecondMoment()], { absolute: 2e-6 });
  });

  test("the quantile inverts the distribution function", () => {
    const property = fc.property(fc.double({ min: 1e-6, max: 1 - 1e-6, noNaN: true }), (p) => {
      expectClose(law.cdf(law.quantile(p)), p, { absolute: 1e-11 });
    });
    fc.assert(property, { seed: 1, numRuns: 50 });
  });

  test("draws fall below each quantile as often as they should", () => {
    for (const p of [0.001, 0.01, 0.3, 0.5, 0.95]) {
      const edge = law.quantile(p);
      expectClose(mean(draws.map((z) => (z < edge ? 1 : 0))), p, {
        absolute: 4 * Math.sqrt((p * (1 - p)) / draws.length),
      });
    }
  });

  test("the shape is recovered from draws", () => {
    expectClose(fitLaw(name, draws).shape, shape, { relative: 0.06 });
  });
});
