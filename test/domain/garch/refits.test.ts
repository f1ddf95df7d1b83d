import { expect, test } from "vitest";
import { fitGarch } from "../../../domain/garch/fit.ts";
import { garchSpec } from "../../../domain/garch/spec.ts";
import { minimize, minimizeAgain } from "../../../domain/numerics/minimize.ts";
import { expectClose } from "../../support/close.ts";
import { sp500 } from "../../support/data.ts";
import { percentReturns } from "../../support/shared.ts";

const market = percentReturns(sp500());

test.each([[{}], [{ process: "GJR", distribution: "SKEW_T" }], [{ process: "EGARCH", distribution: "STUDENT_T" }]])(
  "daily refits that carry their curvature into the crash of 2020 equal cold fits: %o",
  (settings) => {
    const spec = garchSpec(settings);
    const reuses = [];
    let before;
    for (let end = market.length - 65; end <= market.length - 20; end++) {
      const window = market.subarray(end - 1500, end);
      const warm = fitGarch(spec, window, {
        warmStart: before?.params,
        curvature: before?.curvature,
        inference: false,
      });
      const cold = fitGarch(spec, window, { inference: false });
      expect(warm.converged).toBe(true);
      // At a kink a search ends at a gain of 1e-5.
      expectClose(warm.logLikelihood, cold.logLikelihood, { absolute: spec.process === "EGARCH" ? 1e-4 : 1e-7 });
      before = warm.state;
      reuses.push(before.curvature?.reuses ?? 0);
    }
    expect(Math.max(...reuses)).toBeGreaterThan(2);
    expect(Math.max(...reuses)).toBeLessThanOrEqual(20);
  },
);

test("a fit with standard errors stores no curvature", () => {
  expect(Object.keys(fitGarch(garchSpec(), market).state)).toEqual(["params", "level"]);
});

/** A bowl about `centre`, with x at least 0. */
const bowl = (centre, steepness = 1000) => ({
  lower: [0, -10],
  upper: [10, 10],
  evaluate([x, y], gradient = []) {
    const [a, b] = [x - centre[0], y - centre[1]];
    [gradient[0], gradient[1]] = [steepness * (2 * a + b), steepness * (2 * b + a)];
    return steepness * (a * a + a * b + b * b);
  },
});

test.each([
  ["is reused nearby", [1, 1], [1.001, 1], 1000, 1],
  ["is measured anew beyond a standard error", [1, 1], [1.5, 1], 1000, 0],
  ["is measured anew when a bound lets go", [-0.001, 1], [0.001, 1], 1000, 0],
  ["does no harm when it is far too steep", [1, 1], [1.5, 1], 1, 0],
])("a known curvature %s", (_, from, to, steepness, reuses) => {
  const first = minimize(bowl(from), [2, 2]);
  const again = minimizeAgain(bowl(to, steepness), first.x, first.curvature);
  expect(again).toMatchObject({ converged: true, curvature: { reuses } });
  expectClose(again.x, to, { absolute: 1e-4 / Math.sqrt(steepness) });
});
