import { expect, test } from "vitest";
import { maximise } from "../../../domain/numerics/likelihood.ts";
import { Random } from "../../../domain/numerics/random.ts";
import { estimatesAt, slopesOf } from "../../../domain/numerics/standard-errors.ts";
import { mean, sum } from "../../../domain/numerics/statistics.ts";
import { expectClose } from "../../support/close.ts";

const random = new Random(1);
const sample = Float64Array.from({ length: 400 }, () => 100 * Math.exp(0.5 * random.normal()));
const n = sample.length;
const moment = (order) => mean(sample.map((value) => (value - mean(sample)) ** order));

/** The normal likelihood of the sample over 100. */
function normal({ highestMean = 10, reciprocal = false } = {}) {
  const daily = ([mu, variance]) =>
    sample.map((value) => -0.5 * (Math.log(2 * Math.PI * variance) + (value / 100 - mu) ** 2 / variance));
  return {
    ranges: [
      { name: "mu", lower: -10, upper: highestMean },
      { name: "variance", lower: 0.01, upper: 10, reciprocal },
    ],
    starts: [[0, 1]],
    scalingGain: n * Math.log(100),
    natural: ([mu, variance]) => [100 * mu, 1e4 * variance],
    daily,
    evaluate(params, gradient) {
      gradient?.splice(0, 2, ...slopesOf(daily, params).map(sum));
      return sum(daily(params));
    },
  };
}

test.each([false, true])("a normal fit has the closed-form estimates and errors (reciprocal: %s)", (reciprocal) => {
  const maximum = maximise(normal({ reciprocal }));
  const { converged, parameters } = estimatesAt(maximum);
  const [m2, m4] = [moment(2), moment(4)];
  expect(converged).toBe(true);
  expectClose(maximum.logLikelihood, -0.5 * n * (Math.log(2 * Math.PI * m2) + 1), { absolute: 1e-6 });
  expectClose(
    parameters.flatMap((each) => [each.estimate, each.standardError, each.robustStandardError]),
    [mean(sample), Math.sqrt(m2 / n), Math.sqrt(m2 / n), m2, m2 * Math.sqrt(2 / n), Math.sqrt((m4 - m2 * m2) / n)],
    { relative: 1e-3 },
  );
});

test("a parameter on a bound is named, and only the others have errors", () => {
  const { parameters, onBound, singular } = estimatesAt(maximise(normal({ highestMean: 0.5 })));
  expect([onBound, singular]).toEqual([["mu"], false]);
  expect(parameters[0]).toEqual({ name: "mu", estimate: 50, standardError: null, robustStandardError: null });
  expectClose(parameters[1].standardError, parameters[1].estimate * Math.sqrt(2 / n), { relative: 1e-3 });
});

/** A true peak of height 0 at 1, and at -1 a trough of height `lead`, where a search stops but fails the check. */
const peakAndTrough = (lead, starts) => ({
  ranges: [{ name: "x", lower: -2, upper: 2 }],
  starts,
  evaluate([x], gradient = []) {
    gradient[0] = x > 0 ? -2 * (x - 1) : 2 * (x + 1);
    return x > 0 ? -((x - 1) ** 2) : lead + (x + 1) ** 2;
  },
});

// Hawkes fits rest on this: ranking their starts by value alone lets rounding pick one that failed the check.
test.each([[[[-1], [0.5]]], [[[0.5], [-1]]]])("an unchecked point wins only by more than rounding: %j", (starts) => {
  expect(maximise(peakAndTrough(1e-6, starts))).toMatchObject({ converged: true, params: [expect.closeTo(1, 4)] });
  const unchecked = maximise(peakAndTrough(0.1, starts));
  expect(unchecked).toMatchObject({ converged: false, params: [-1] });
  expect(estimatesAt(unchecked)).toMatchObject({ singular: false, parameters: [{ standardError: null }] });
});
