import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { distributions } from "../../../domain/distributions/families.ts";
import { fitGarch } from "../../../domain/garch/fit.ts";
import { forecastGarch } from "../../../domain/garch/forecast.ts";
import { GarchLikelihood } from "../../../domain/garch/likelihood.ts";
import { GarchModel } from "../../../domain/garch/model.ts";
import { garchSpec } from "../../../domain/garch/spec.ts";
import { shifted } from "../../../domain/numerics/problem.ts";
import { Random } from "../../../domain/numerics/random.ts";
import { sum, variance } from "../../../domain/numerics/statistics.ts";
import { expectClose } from "../../support/close.ts";
import { simulatedReturns, sp500 } from "../../support/data.ts";
import { percentReturns } from "../../support/shared.ts";

const market = percentReturns(sp500()).map((r) => r / 100);
const PROCESSES = ["GARCH", "GJR", "EGARCH"];
const codes = (fit) => fit.notices.map(({ code }) => code);
const named = (fit) => Object.fromEntries(fit.parameters.map((parameter) => [parameter.name, parameter]));

/** The likelihood again, one logarithm at a time. */
function plainLikelihood(spec, { state }, returns) {
  const model = new GarchModel(spec);
  const { residuals, variances } = model.filter(state, returns);
  const law = model.law(state.params);
  return sum(residuals.map((e, t) => law.logDensity(e / Math.sqrt(variances[t])) - 0.5 * Math.log(variances[t])));
}

test("the gradient and the daily scores equal differences of the likelihood, for any composition", () => {
  const returns = market.slice(0, 300).map((r) => 80 * r);
  const specs = fc.record({
    process: fc.constantFrom(...PROCESSES),
    distribution: fc.constantFrom(...Object.keys(distributions)),
    archOrder: fc.integer({ min: 1, max: 3 }),
    garchOrder: fc.integer({ min: 0, max: 3 }),
    arOrder: fc.integer({ min: 0, max: 2 }),
    maOrder: fc.integer({ min: 0, max: 2 }),
    startUp: fc.constantFrom("PRESAMPLE", "FIRST_VARIANCES"),
  });
  const property = fc.property(specs, (settings) => {
    const model = new GarchModel(garchSpec(settings));
    const likelihood = new GarchLikelihood(model, returns);
    const params = [
      ...model.mean.parameters.map((_, i) => 0.05 + 0.04 * i),
      ...model.process.starts[1],
      ...model.distribution.start,
    ];
    const gradient = params.map(() => 0);
    likelihood.evaluate(params, gradient);
    const differences = params.map(
      (_, i) => (likelihood.evaluate(shifted(params, i, 1e-6)) - likelihood.evaluate(shifted(params, i, -1e-6))) / 2e-6,
    );
    expectClose(gradient, differences, { relative: 1e-5, absolute: 1e-5 });
    expectClose(likelihood.scores(params).map(sum), differences, { relative: 1e-3, absolute: 1e-3 });
  });
  fc.assert(property, { seed: 2, numRuns: 120 });
});

describe.each(PROCESSES)("%s", (process) => {
  const spec = garchSpec({ process, distribution: "SKEW_T", arOrder: 1 });
  const model = new GarchModel(spec);
  const returns = market.slice(0, 1500);
  const fit = fitGarch(spec, returns);

  test.each([100, 0.01])("returns times %d give the same dynamics, and variances in the caller's units", (factor) => {
    const scaled = returns.map((r) => r * factor);
    const other = fitGarch(spec, scaled);
    for (const name of ["ar1", "alpha1", "beta1", "skew", "shape"]) {
      expectClose(named(other)[name].estimate, named(fit)[name].estimate, { absolute: 1e-7, relative: 1e-7 }, name);
    }
    expectClose(other.logLikelihood, fit.logLikelihood - returns.length * Math.log(factor), { absolute: 1e-6 });
    const { variance: expected } = forecastGarch(model, fit.state, returns, 5);
    expectClose(
      forecastGarch(model, other.state, scaled, 5).variance,
      expected.map((h) => h * factor ** 2),
      { relative: 1e-7 },
    );
  });

  test("later days leave the earlier variances bit for bit the same", () => {
    const before = model.filter(fit.state, returns).variances;
    expect(model.filter(fit.state, market.slice(0, 1600)).variances.slice(0, before.length)).toEqual(before);
  });

  test.each([250, 1500])("warm-started refits on %d days reach the cold start's likelihood", (days) => {
    let warmStart = fitGarch(spec, market.slice(0, days)).state.params;
    for (let start = 150; start <= 2400; start += 150) {
      const window = market.slice(start, start + days);
      const warm = fitGarch(spec, window, { warmStart, inference: false });
      expect(warm.logLikelihood).toBeGreaterThan(fitGarch(spec, window, { inference: false }).logLikelihood - 1e-3);
      warmStart = warm.state.params;
    }
  });

  describe.each(Object.keys(distributions))("with %s errors", (distribution) => {
    const awkward = garchSpec({ process, distribution });
    const random = new Random(5);
    const base = simulatedReturns(1000);

    test.each([
      ["a fifth of the returns are zero", base.map((r) => (random.uniform() < 0.2 ? 0 : r))],
      ["a pegged rate", base.map((r, t) => (t < 200 || t % 190 === 0 ? r : 0))],
    ])("%s: the fit says that it is degenerate", (_, sample) => {
      const degenerate = fitGarch(awkward, sample);
      expect(codes(degenerate)).toContain("DEGENERATE_FIT");
      expectClose(degenerate.logLikelihood, plainLikelihood(awkward, degenerate, sample), { relative: 1e-8 });
    });

    test("one return of 40 sigma leaves a finite, true likelihood", () => {
      const sample = base.with(600, -0.4);
      const shocked = fitGarch(awkward, sample);
      expect(shocked.converged || codes(shocked).includes("NOT_CONVERGED")).toBe(true);
      expectClose(shocked.logLikelihood, plainLikelihood(awkward, shocked, sample), { relative: 1e-10 });
    });
  });
});

test("EGARCH-t reaches a checked optimum, no worse than constant variance, on each of 200 short windows", () => {
  const spec = garchSpec({ process: "EGARCH", distribution: "STUDENT_T" });
  for (let i = 0; i < 200; i++) {
    const window = market.slice(24 * i, 24 * i + 250);
    const fit = fitGarch(spec, window, { inference: false });
    expect(fit.converged, `window ${i}`).toBe(true);
    expect(fit.logLikelihood).toBeGreaterThan(-125 * (Math.log(2 * Math.PI * variance(window, 0)) + 1));
  }
});

test("known parameters are recovered within three standard errors", () => {
  const law = distributions.SKEW_T.law([0.85, 6]);
  const returns = simulatedReturns(20_000, { omega: 3e-6, alpha: 0.03, gamma: 0.1, beta: 0.89, law });
  const { parameters } = fitGarch(garchSpec({ process: "GJR", distribution: "SKEW_T" }), returns);
  [0, 3e-6, 0.03, 0.89, 0.1, 0.85, 6].forEach((truth, i) => {
    expectClose(parameters[i].estimate, truth, { absolute: 3 * parameters[i].standardError }, parameters[i].name);
  });
});

test("a parameter on its bound has no standard error, and a notice names it", () => {
  const fit = fitGarch(garchSpec({ process: "GJR" }), market);
  const bound = fitGarch(garchSpec({ process: "GJR" }), market.slice(0, 3000));
  expect(named(bound).alpha1).toEqual({ name: "alpha1", estimate: 0, standardError: null, robustStandardError: null });
  expect(bound.notices).toEqual([{ code: "PARAMETER_ON_BOUND", message: expect.stringContaining("alpha1") }]);
  expect(named(fit).beta1.standardError).toBeGreaterThan(0);
});

test("a singular Hessian gives estimates without standard errors", () => {
  // Every squared return is the same, so the data cannot tell omega, alpha and beta apart.
  const fit = fitGarch(
    garchSpec(),
    Float64Array.from({ length: 400 }, (_, t) => (t % 4 < 2 ? 0.01 : -0.01)),
  );
  expect(codes(fit)).toContain("SINGULAR_HESSIAN");
  expect(fit.parameters.every((p) => Number.isFinite(p.estimate) && p.standardError === null)).toBe(true);
});

test("variance that keeps growing stops at a persistence of 1, and says so", () => {
  const fit = fitGarch(
    garchSpec(),
    simulatedReturns(1500).map((r, t) => r * Math.exp(t / 300)),
  );
  expectClose(named(fit).alpha1.estimate + named(fit).beta1.estimate, 1, { absolute: 1e-9 });
  expect(codes(fit)).toContain("UNIT_PERSISTENCE");
  expect(fit.converged).toBe(true);
});
