import { expect, test } from "vitest";
import { estimate } from "../../../domain/garch/estimate.ts";
import { GarchModel } from "../../../domain/garch/model.ts";
import { garchSpec } from "../../../domain/garch/spec.ts";
import { minimize } from "../../../domain/numerics/minimize.ts";
import { expectClose } from "../../support/close.ts";
import { csvColumns, noShared, percentReturns, readShared } from "../../support/shared.ts";

/** `slope . x - |x|^2 / 2`, which curves downwards everywhere: only walls can hold a minimum. */
const dome = (slope) => (x, gradient) => {
  if (gradient) for (let i = 0; i < x.length; i++) gradient[i] = slope[i] - x[i];
  return x.reduce((total, value, i) => total + slope[i] * value - value ** 2 / 2, 0);
};

test("a corner of a bound and a constraint is a checked minimum", () => {
  const problem = { evaluate: dome([3, -1]), lower: [0, 0], upper: [5, 5], constraints: [([x, y]) => 1 - x - y] };
  const found = minimize(problem, [0.2, 0.5]);
  expectClose(found.x, [0, 1], { absolute: 1e-9 });
  expect(found.converged).toBe(true);
});

test("a corner of two constraints is a checked minimum, though the gradient points away from one", () => {
  // At the origin the gradient is 1 times (0, 1) plus 3 times (1, -1), and its product with (0, 1) is negative.
  const constraints = [([, y]) => y, ([x, y]) => x - y];
  const found = minimize({ evaluate: dome([3, -2]), lower: [-1, -1], upper: [0.5, 0.5], constraints }, [0.2, 0.1]);
  expectClose(found.x, [0, 0], { absolute: 1e-9 });
  expect(found.converged).toBe(true);
});

test.skipIf(noShared).each([
  [5700, "GARCH", "GED"],
  [480, "GJR", "SKEW_T"],
  [900, "GJR", "SKEW_T"],
])("corn from day %i has a checked %s %s optimum in a corner", (start, process, distribution) => {
  const returns = percentReturns(csvColumns(readShared("data/daily/corn.csv"))).slice(-6300);
  const model = new GarchModel(garchSpec({ process, distribution }));
  expect(estimate(model, returns.slice(start, start + 250)).converged).toBe(true);
});
