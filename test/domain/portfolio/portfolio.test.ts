import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parseDay } from "../../../domain/calendar/day.ts";
import { garchSpec } from "../../../domain/garch/spec.ts";
import { Random } from "../../../domain/numerics/random.ts";
import { cholesky, multiply } from "../../../domain/numerics/small-matrix.ts";
import { sum, variance } from "../../../domain/numerics/statistics.ts";
import { correlationOf, covarianceOf, dccLogLikelihood, fitDcc } from "../../../domain/portfolio/dcc.ts";
import { ellipticalRisk } from "../../../domain/portfolio/elliptical.ts";
import { fitDependence, fitMargin } from "../../../domain/portfolio/margins.ts";
import { simulateHoldings } from "../../../domain/portfolio/paths.ts";
import { quantileLine } from "../../../domain/portfolio/quantile-line.ts";
import { portfolioSample } from "../../../domain/portfolio/sample.ts";
import { scenarioRisk } from "../../../domain/portfolio/scenario-risk.ts";
import { expectClose } from "../../support/close.ts";
import { plantedMarkets } from "../../support/markets.ts";
import { csvColumns, noShared, oracle, readShared } from "../../support/shared.ts";

/** Margins of constant mean and volatility. */
const steady = (mean, volatility) => ({
  state: { params: [mean, volatility ** 2, 0, 0], level: volatility ** 2 },
  returns: new Float64Array(2),
});
const simulate = (margins, shocks, horizon, paths) =>
  simulateHoldings({ spec: garchSpec(), margins, shocks, horizon, range: { first: 0, end: paths }, seed: 1 });

describe("DCC", () => {
  test.skipIf(noShared).each([
    [0, "NORMAL"],
    [1, "STUDENT_T"],
  ])("case %i (%s) agrees with rmgarch", (which, distribution) => {
    const { series: about, cases } = oracle("network").dcc;
    const { params, logLik, qBar, correlationNext } = cases[which];
    const series = about.files.map((file) => {
      const { date, close } = csvColumns(readShared(file));
      return { symbol: file, kind: "PRICE", days: Int32Array.from(date, parseDay), columns: { close } };
    });
    const spec = garchSpec({ startUp: "FIRST_VARIANCES" });
    const [from, to] = [about.firstReturn, about.lastReturn].map(parseDay);
    const { histories, days } = portfolioSample(series, { spec, calendar: "COMMON_DAYS", from, to });
    expect(days.length).toBe(about.n);
    expectClose(
      histories.map(({ inputs }) => 100 * sum(inputs.returns)),
      about.sum,
      { relative: 1e-9 },
    );

    const margins = histories.map((history) => fitMargin({ spec, history, days }));
    const { dcc, correlation } = fitDependence({ residuals: margins.map(({ residuals }) => residuals), distribution });
    expect(dcc.converged).toBe(true);
    expectClose([dcc.a, dcc.b], [params["[Joint]dcca1"], params["[Joint]dccb1"]], { absolute: 0.002 });
    expectClose([dcc.shape ?? 0], [params["[Joint]mshape"] ?? 0], { absolute: 0.05 });
    expectClose(dcc.target, qBar.flat(), { absolute: 1e-3 });
    expectClose([correlation[0][1], correlation[0][2], correlation[1][2]], correlationNext, { absolute: 0.002 });
    // rmgarch's includes the margins' log volatilities, and starts Q differently, which is worth about 0.2.
    const logVolatilities = histories.flatMap(({ inputs }, i) =>
      Array.from(inputs.returns, (value, t) => Math.log((100 * (value - margins[i].mean)) / margins[i].residuals[t])),
    );
    expectClose(dcc.logLikelihood - sum(logVolatilities), logLik, { absolute: 0.3 });
  });

  test("the gradient equals differences of the likelihood", () => {
    const columns = plantedMarkets([{}, { follows: [[0, 0, 0.6]] }, {}], { days: 80 }).map(({ returns }) =>
      returns.map((value) => 100 * value),
    );
    for (const params of [
      [0.05, 0.9],
      [0.1, 0.6, 6],
    ]) {
      const gradient = [0, 0, 0];
      dccLogLikelihood(columns, params, gradient);
      const moved = (i, by) => dccLogLikelihood(columns, params.with(i, params[i] + by));
      expectClose(
        gradient.slice(0, params.length),
        params.map((_, i) => (moved(i, 1e-6) - moved(i, -1e-6)) / 2e-6),
        { relative: 1e-5, absolute: 1e-6 },
      );
    }
  });

  test.each([3, 22])("planted weights come back from %i markets, drawn by a plain loop", (size) => {
    const random = new Random(5);
    const days = size === 3 ? 3_000 : 1_000;
    const target = (i, j) => (i === j ? 1 : 0.4);
    const columns = Array.from({ length: size }, () => new Float64Array(days));
    let q = columns.map((_, i) => columns.map((_, j) => target(i, j)));
    for (let t = 0; t < days; t++) {
      const normals = columns.map(() => random.normal());
      const z = multiply(cholesky(q), normals).map((value, i) => value / Math.sqrt(q[i][i]));
      for (let i = 0; i < size; i++) columns[i][t] = z[i];
      q = q.map((row, i) => row.map((value, j) => 0.05 * target(i, j) + 0.05 * z[i] * z[j] + 0.9 * value));
    }
    const { a, b, converged, logLikelihood } = fitDcc(columns, "NORMAL");
    expectClose([a, b], [0.05, 0.9], { absolute: 0.01, relative: 0.02 });
    expect([converged, logLikelihood === null]).toEqual([true, size > 20]);
  });
});

describe("risk", () => {
  const weights = [0.7, -0.2, 0.5];
  const [means, volatilities] = [
    [0.001, 0, -0.0005],
    [0.01, 0.02, 0.015],
  ];
  const target = Float64Array.of(1, 0.5, 0.3, 0.5, 1, -0.2, 0.3, -0.2, 1);
  const joint = (shape) => ({ means, volatilities, correlation: correlationOf(target), shape });
  const draws = (shape, paths) =>
    simulate(
      means.map((mean, i) => steady(mean, volatilities[i])),
      { dcc: { a: 0, b: 0, shape, target, next: target } },
      1,
      paths,
    );

  test("the normal closed forms and 60,000 scenarios agree on every figure", () => {
    const exact = ellipticalRisk(joint(null), weights, 0.95);
    const drawn = scenarioRisk({ scenarios: draws(null, 60_000), weights, confidence: 0.95 });
    const figures = ({ holdings, ...totals }) => [totals, ...holdings].flatMap(Object.values);
    expectClose(figures(drawn), figures(exact), { absolute: 0.015 * exact.valueAtRisk, relative: 0.01 });
  });

  test("under a t, VaR and CoVaR are breached as often as they say", () => {
    const { valueAtRisk, holdings } = ellipticalRisk(joint(5), weights, 0.95);
    const scenarios = draws(5, 300_000);
    const losses = scenarios[0].map((_, t) => -sum(weights.map((weight, i) => weight * scenarios[i][t])));
    expectClose(losses.filter((loss) => loss > valueAtRisk).length / losses.length, 0.05, { absolute: 0.0015 });
    holdings.forEach(({ standaloneValueAtRisk, coVaR }, i) => {
      const inDistress = losses.filter(
        (_, t) => Math.abs((-weights[i] * scenarios[i][t]) / standaloneValueAtRisk - 1) < 0.1,
      );
      expectClose(inDistress.filter((loss) => loss > coVaR).length / inDistress.length, 0.05, { absolute: 0.007 });
    });
  });

  test("a contribution is the weight times the derivative of the total", () => {
    const at = (i, by) => ellipticalRisk(joint(6), weights.with(i, weights[i] * (1 + by)), 0.99);
    at(0, 0).holdings.forEach((holding, i) => {
      for (const name of ["volatility", "valueAtRisk", "expectedShortfall"]) {
        expect(holding[`${name}Contribution`]).toBeCloseTo((at(i, 1e-6)[name] - at(i, -1e-6)[name]) / 2e-6, 9);
      }
    });
  });

  test("contributions sum to the totals for any weights", () => {
    const scenarios = draws(4, 300);
    const anyWeights = fc
      .array(fc.integer({ min: -9, max: 9 }), { minLength: 3, maxLength: 3 })
      .filter((all) => all.some(Boolean));
    fc.assert(
      fc.property(anyWeights, fc.constantFrom(0.5, 0.95, 0.999), (weights, confidence) => {
        for (const risk of [
          scenarioRisk({ scenarios, weights, confidence }),
          ellipticalRisk(joint(4), weights, confidence),
        ]) {
          for (const name of ["volatility", "valueAtRisk", "expectedShortfall"]) {
            expect(sum(risk.holdings.map((holding) => holding[`${name}Contribution`]))).toBeCloseTo(risk[name], 12);
          }
        }
      }),
      { seed: 1, numRuns: 25 },
    );
  });

  test("the quantile regression is no worse than the best line through any two points", () => {
    const [x, , y] = draws(4, 40);
    const loss = (intercept, slope) =>
      sum(y.map((value, t) => value - intercept - slope * x[t]).map((e) => e * (0.13 - Number(e < 0))));
    let least = Infinity;
    for (let i = 0; i < 40; i++) {
      for (let j = 0; j < i; j++) {
        const slope = (y[i] - y[j]) / (x[i] - x[j]);
        least = Math.min(least, loss(y[i] - slope * x[i], slope));
      }
    }
    const { intercept, slope } = quantileLine(x, y, 0.13);
    expect(loss(intercept, slope)).toBeCloseTo(least, 10);
  });

  test("replayed days keep a move that reaches the other market a day late", () => {
    const random = new Random(2);
    const leader = new Float64Array(5_000).map(() => random.normal());
    const residuals = [leader, leader.map((_, t) => leader.at(t - 1))];
    const sums = simulate([steady(0, 1), steady(0, 1)], { residuals }, 5, 20_000);
    // Four of the follower's five days are among the leader's.
    expectClose([variance(sums[0]), covarianceOf(sums)[1]], [5, 4], { absolute: 0.3 });
  });
});
