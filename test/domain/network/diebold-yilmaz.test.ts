import fc from "fast-check";
import { expect, test } from "vitest";
import { buildSpillovers, rollSpillovers } from "../../../domain/network/diebold-yilmaz.ts";
import { adjacencyOf, connectednessOf } from "../../../domain/network/graph.ts";
import { traceVarShock } from "../../../domain/network/shock.ts";
import { dieboldYilmazSpec } from "../../../domain/network/spec.ts";
import { sliceSpilloverData, spilloverData } from "../../../domain/network/spillover-data.ts";
import { sum } from "../../../domain/numerics/statistics.ts";
import { expectClose } from "../../support/close.ts";
import { pricesFrom, simulatedReturns, weekdays } from "../../support/data.ts";
import { plantedMarkets } from "../../support/markets.ts";
import { csvColumns, noShared, oracle, readShared } from "../../support/shared.ts";

function dataOf(columns, measure = "LEVEL") {
  const days = weekdays(columns[0].length);
  return { days, variables: columns.map((values, i) => ({ symbol: `V${i}`, measure, days, values })) };
}
const build = (columns, settings = {}) => buildSpillovers({ data: dataOf(columns), spec: dieboldYilmazSpec(settings) });
const chain = (seed, days = 200) =>
  plantedMarkets([{}, { follows: [[0, 1, 0.5]] }, { follows: [[1, 0, 0.4]] }], { days, seed }).map(
    ({ returns }) => returns,
  );

test.skipIf(noShared).each([0, 1])("VAR %i, its tables and its Granger tests agree with statsmodels", (which) => {
  const { series, var: cases, pairwiseGranger } = oracle("network");
  const peer = cases[which];
  const file = csvColumns(readShared(series.file));
  const columns = series.columns.map((name) => file[name]);
  const close = (got, wanted) => expectClose([got].flat(3), [wanted].flat(3), { relative: 1e-6, absolute: 1e-30 });
  const percents = (graph) => adjacencyOf(graph, 1).map((row) => row.map((share) => 100 * share));

  const { graph, model } = build(columns, { lags: peer.lags });
  expect(model.autoregression.observations).toBe(peer.n);
  close(model.autoregression.intercept, peer.intercept);
  close(model.autoregression.coefficients, peer.coefficients);
  close(model.autoregression.covariance, peer.residualCovariance);
  close(percents(graph), peer.generalisedFevd.table);
  close(100 * connectednessOf(graph).total, peer.generalisedFevd.total);
  const ordered = build(columns, { lags: peer.lags, decomposition: "CHOLESKY" });
  close(percents(ordered.graph), peer.choleskyFevd.table);

  const at = ({ cause, effect }) => 4 * series.columns.indexOf(effect) + series.columns.indexOf(cause);
  for (const each of peer.granger)
    close([model.granger.statistics[at(each)], model.granger.pValues[at(each)]], [each.f, each.fP]);
  for (const each of pairwiseGranger.filter(({ lags }) => lags === peer.lags)) {
    close([model.pairwiseGranger.statistics[at(each)], model.pairwiseGranger.pValues[at(each)]], [each.f, each.p]);
  }
});

test("rows sum to 1, and neither units, levels nor the order of the markets change a share", () => {
  const scales = fc.double({ min: 1e-3, max: 1e3, noNaN: true });
  fc.assert(
    fc.property(fc.nat(), scales, (seed, scale) => {
      const [a, b, c] = chain(seed);
      const table = adjacencyOf(build([a, b, c]).graph, 1);
      expectClose(table.map(sum), [1, 1, 1], { absolute: 1e-12 });
      const reversed = adjacencyOf(build([c, b.map((value) => scale * (value + 50)), a]).graph, 1);
      expectClose(reversed.flat().reverse(), table.flat(), { absolute: 1e-9 });
    }),
    { seed: 1, numRuns: 15 },
  );
});

test("a frame is the network of its own window, GARCH variances included, and a constant window has none", () => {
  const spec = dieboldYilmazSpec({ lags: 1 });
  const data = dataOf(chain(2, 400), "GARCH_VARIANCE");
  data.variables[0].values.fill(0, 250);
  const [early, constant] = rollSpillovers({ data, spec, window: 150, ends: [200, 400] });
  expect(early).toEqual(buildSpillovers({ data: sliceSpilloverData(data, 50, 200), spec }).graph);
  expect(constant).toBeNull();
});

test("a copy is refused, and prices draw a warning that returns do not", () => {
  const [a, b] = chain(3, 2_000);
  expect(() => build([a, b, a.map((value) => 2 * value)])).toThrow(/copy of the others/);
  const prices = [a, b].map((returns) => Float64Array.from(pricesFrom(returns.map((value) => value + 0.001))));
  expect(build(prices).notices.map(({ code }) => code)).toEqual(["NOT_STATIONARY"]);
  expect(build([a, b]).notices).toEqual([]);
});

test("a shock follows the closed form of a VAR(1)", () => {
  const autoregression = {
    coefficients: [
      [
        [0.5, 0],
        [0.2, 0.1],
      ],
    ],
    covariance: [
      [4, 1],
      [1, 9],
    ],
  };
  const paths = traceVarShock({ autoregression, decomposition: "GENERALIZED", market: 0, size: -1, days: 3 });
  expectClose(paths.flat(), [-2, -1, -0.5, -0.5, -0.45, -0.245], { absolute: 1e-15 });
});

test("returns run across a holiday of the other market, from the common close before the range", () => {
  const days = weekdays(6);
  const series = (closes, keep) => ({
    symbol: "S",
    kind: "PRICE",
    days: days.filter((_, t) => keep.includes(t)),
    columns: { close: Float64Array.from(keep, (t) => closes[t]) },
  });
  const both = [series([1, 2, 3, 4, 5, 6], [0, 1, 2, 3, 4, 5]), series([9, 8, 7, 6, 5, 4], [1, 3, 5])];
  for (const range of [{}, { from: days[3] }]) {
    const data = spilloverData(both, "RETURNS", range);
    expect([...data.days]).toEqual([days[3], days[5]]);
    expectClose(data.variables[0].values, [Math.log(4 / 2), Math.log(6 / 4)], { absolute: 1e-15 });
  }
});

test("a variance is the realized one, else the range's, else a GARCH model's", () => {
  const close = Float64Array.from(pricesFrom(simulatedReturns(199)));
  const [high, low] = [close.map((price) => price * 1.02), close.map((price) => price / 1.01)];
  const columns = [
    { close, high, low, realizedVariance: close.map(() => 1e-4) },
    { close, high, low, realizedVariance: close.map((_, t) => (t < 100 ? NaN : 1e-4)) },
    { close, high: close, low: close },
  ];
  const series = columns.map((each) => ({ symbol: "S", kind: "PRICE", days: weekdays(200), columns: each }));
  const { variables } = spilloverData(series, "LOG_VARIANCE", {});
  expect(variables.map(({ measure }) => measure)).toEqual(["REALIZED_VARIANCE", "RANGE_VARIANCE", "GARCH_VARIANCE"]);
  expect(variables[0].values[0]).toBeCloseTo(Math.log(1e-4), 12);
  expect(variables[1].values[0]).toBeCloseTo(Math.log(Math.log(1.02 * 1.01) ** 2 / (4 * Math.LN2)), 10);
});
