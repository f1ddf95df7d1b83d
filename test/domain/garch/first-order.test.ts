import fc from "fast-check";
import { test } from "vitest";
import { distributions } from "../../../domain/distributions/families.ts";
import { GarchLikelihood } from "../../../domain/garch/likelihood.ts";
import { GarchModel } from "../../../domain/garch/model.ts";
import { garchSpec } from "../../../domain/garch/spec.ts";
import { sum } from "../../../domain/numerics/statistics.ts";
import { expectClose } from "../../support/close.ts";
import { simulatedReturns } from "../../support/data.ts";

const between = (min, max) => fc.double({ min, max, noNaN: true });

test("the kernels give the likelihood of a plain loop and the gradient of the general parts, at any length", () => {
  const cases = fc.record({
    process: fc.constantFrom("GARCH", "GJR"),
    distribution: fc.constantFrom(...Object.keys(distributions)),
    startUp: fc.constantFrom("PRESAMPLE", "FIRST_VARIANCES"),
    days: fc.oneof(fc.integer({ min: 2, max: 9 }), fc.integer({ min: 700, max: 703 })),
    // Far from 1, the products of variances must be cut short many times.
    omega: fc.constantFrom(1e-9, 0.05, 90),
    alpha: between(0, 0.3),
    beta: between(0, 0.99),
  });
  fc.assert(
    fc.property(cases, ({ days, omega, alpha, beta, ...settings }) => {
      const model = new GarchModel(garchSpec(settings));
      const params = [
        0.03,
        omega,
        alpha,
        beta,
        ...(settings.process === "GJR" ? [0.1] : []),
        ...model.distribution.start,
      ];
      const likelihood = GarchLikelihood.scaled(model, simulatedReturns(days));
      const [quick, general] = [params.map(() => NaN), params.map(() => NaN)];
      const value = likelihood.evaluate(params, quick);
      likelihood.evaluateByParts(params, general);
      expectClose(quick, general, { relative: 1e-9, absolute: 1e-9 * Math.max(...general.map(Math.abs)) });

      const { residuals, variances } = model.filter({ params, level: likelihood.level(params) }, likelihood.returns);
      const z = residuals.map((e, t) => e / Math.sqrt(variances[t]));
      const law = model.law(params);
      expectClose(value, sum(z.map((each, t) => law.logDensity(each) - 0.5 * Math.log(variances[t]))), {
        relative: 1e-11,
      });
      expectClose(likelihood.largestShock(params), Math.max(...z.map(Math.abs)), { relative: 1e-12 });
    }),
    { seed: 1, numRuns: 200 },
  );
});
