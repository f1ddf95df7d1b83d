import { describe, expect, test } from "vitest";
import { parseDay } from "../../../domain/calendar/day.ts";
import { Random } from "../../../domain/numerics/random.ts";
import { cholesky, multiply } from "../../../domain/numerics/small-matrix.ts";
import { sum } from "../../../domain/numerics/statistics.ts";
import { correlationOf, dccLogLikelihood, fitDcc, pairLogLikelihood } from "../../../domain/portfolio/dcc.ts";
import { holdingsInDistress } from "../../../domain/portfolio/distress.ts";
import { ellipticalDistress } from "../../../domain/portfolio/elliptical.ts";
import { measureUnder } from "../../../domain/portfolio/futures.ts";
import { layoutOf, valueBook } from "../../../domain/portfolio/layout.ts";
import { simulateFactors } from "../../../domain/portfolio/paths.ts";
import { quantileLine } from "../../../domain/portfolio/quantile-line.ts";
import { bookProfits, scenariosOf } from "../../../domain/portfolio/scenarios.ts";
import { weightedBook } from "../../../domain/portfolio/weights.ts";
import { commonDays } from "../../../domain/series/common-days.ts";
import { assess, host } from "../../support/books.ts";
import { expectClose } from "../../support/close.ts";
import { plantedMarkets } from "../../support/markets.ts";
import { csvColumns, noShared, oracle, readShared } from "../../support/shared.ts";

describe("DCC", () => {
  test.skipIf(noShared).each([
    [0, "NORMAL"],
    [1, "STUDENT_T"],
  ])("case %i (%s) agrees with rmgarch", async (which, distribution) => {
    const { series: about, cases } = oracle("network").dcc;
    const { params, logLik, qBar, correlationNext } = cases[which];
    const series = about.files.map((file) => {
      const { date, close } = csvColumns(readShared(file));
      return { symbol: file, kind: "PRICE", days: Int32Array.from(date, parseDay), columns: { close } };
    });
    const [from, asOf] = [about.firstReturn, about.lastReturn].map(parseDay);
    const options = { from, asOf, calendar: commonDays(series.map(({ days }) => days)), method: "DCC", distribution };
    // Factors are in the order of their symbols.
    const named = series.map((each, i) => ({ ...each, symbol: `M${i}` }));
    const positions = named.map(({ symbol }) => ({ symbol, value: 1 }));
    const { model, dcc } = await assess(named, positions, {
      ...options,
      model: { garch: { startUp: "FIRST_VARIANCES" } },
    });
    const histories = model.factors.map(({ history }) => history);
    expect(model.panel.days.length).toBe(about.n);
    expectClose(
      histories.map(({ inputs }) => 100 * sum(inputs.returns)),
      about.sum,
      { relative: 1e-9 },
    );

    const correlation = correlationOf(dcc.next);
    expect(dcc.converged).toBe(true);
    expectClose([dcc.a, dcc.b], [params["[Joint]dcca1"], params["[Joint]dccb1"]], { absolute: 0.002 });
    expectClose([dcc.shape ?? 0], [params["[Joint]mshape"] ?? 0], { absolute: 0.05 });
    expectClose(dcc.target, qBar.flat(), { absolute: 1e-3 });
    expectClose([correlation[0][1], correlation[0][2], correlation[1][2]], correlationNext, { absolute: 0.002 });
    // rmgarch's includes the margins' log volatilities, and starts Q differently, which is worth about 0.2.
    const logVolatilities = histories.flatMap(({ inputs }, i) =>
      Array.from(inputs.returns, (value, t) =>
        Math.log((100 * (value - model.factors[i].means[0])) / model.factors[i].shocks[t]),
      ),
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

  test.each([[[0.05, 0.9]], [[0.1, 0.6, 6]]])("that of a pair is the general one, at %j", (params) => {
    const columns = plantedMarkets([{}, { follows: [[0, 0, 0.6]] }]).map(({ returns }) => returns.map((r) => 100 * r));
    const [fast, general] = [pairLogLikelihood, dccLogLikelihood].map((logLikelihood) => {
      const gradient = [0, 0, 0];
      return [logLikelihood(columns, params, gradient), ...gradient];
    });
    expectClose(fast, general, { relative: 1e-9 });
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
    expect([converged, logLikelihood === null]).toEqual([true, size > 5]);
  });
});

describe("risk", () => {
  const weights = [0.7, -0.2, 0.5];
  const [means, volatilities] = [
    [0.001, 0, -0.0005],
    [0.01, 0.02, 0.015],
  ];
  const target = Float64Array.of(1, 0.5, 0.3, 0.5, 1, -0.2, 0.3, -0.2, 1);
  const layout = layoutOf(weightedBook(weights.map((weight, i) => ({ symbol: `M${i}`, weight }))).holdings);
  const valuation = valueBook(layout, []);
  const joint = (shape) => {
    const law = shape === null ? { name: "NORMAL", shape: [] } : { name: "STUDENT_T", shape: [shape] };
    return { means, volatilities, correlation: correlationOf(target), law };
  };
  const draws = (shape, paths) => {
    const factors = volatilities.map((volatility, i) => ({ key: `M${i}`, own: null, volatility, pace: 1 }));
    const dcc = { a: 0, b: 0, shape, target, next: target };
    const blocks = { block: 500, seed: 1, firstStream: 0, range: { first: 0, end: paths } };
    const moves = simulateFactors({ factors, draws: { dcc, order: [0, 1, 2] }, horizon: 1, ...blocks }, host);
    return moves.map((column, i) => column.map((move) => means[i] + move));
  };

  test("the normal closed forms and 60,000 scenarios agree on every figure", () => {
    const scenarios = scenariosOf(draws(null, 60_000));
    const [exact, drawn] = [joint(null), scenarios].map((futures) => measureUnder(futures, layout, valuation, 0.95));
    const profits = bookProfits(scenarios, layout, valuation);
    const request = { layout, amounts: weights, scenarios, factors: [], profits, ...drawn, confidence: 0.95 };
    const figures = ({ marginals, ...totals }, distress) => [
      ...[totals, ...distress].flatMap(Object.values),
      ...marginals.flatMap((each, i) => Object.values(each).map((marginal) => weights[i] * marginal)),
    ];
    expectClose(
      figures(drawn, holdingsInDistress(request)),
      figures(exact, ellipticalDistress(joint(null), layout, valuation, 0.95)),
      { absolute: 0.015 * exact.valueAtRisk, relative: 0.01 },
    );
  });

  test("under a t, VaR and CoVaR are breached as often as they say", () => {
    const { valueAtRisk } = measureUnder(joint(5), layout, valuation, 0.95);
    const holdings = ellipticalDistress(joint(5), layout, valuation, 0.95);
    const scenarios = draws(5, 300_000).map((moves) => moves.map(Math.expm1));
    const losses = scenarios[0].map((_, t) => -sum(weights.map((weight, i) => weight * scenarios[i][t])));
    expectClose(losses.filter((loss) => loss > valueAtRisk).length / losses.length, 0.05, { absolute: 0.0015 });
    holdings.forEach(({ standaloneValueAtRisk, coVaR }, i) => {
      const inDistress = losses.filter(
        (_, t) => Math.abs((-weights[i] * scenarios[i][t]) / standaloneValueAtRisk - 1) < 0.1,
      );
      expectClose(inDistress.filter((loss) => loss > coVaR).length / inDistress.length, 0.05, { absolute: 0.007 });
    });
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
});
