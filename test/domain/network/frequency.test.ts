import fc from "fast-check";
import { expect, test } from "vitest";
import { fitVar } from "../../../domain/network/diebold-yilmaz.ts";
import { bandNotices, bandsOf, decompose } from "../../../domain/network/frequency.ts";
import { connectednessOf, shareTable } from "../../../domain/network/graph.ts";
import { sum } from "../../../domain/numerics/statistics.ts";
import { plantedVar } from "../../../studies/planted-networks.ts";
import { expectClose } from "../../support/close.ts";
import { csvColumns, noShared, oracle, readShared } from "../../support/shared.ts";

const { cases } = oracle("frequency");

/** The packages' edge pi / d is a cycle of 2 d days. */
const cyclesOf = ({ exactEdges }) => exactEdges.slice(1, -1).map((edge) => 2 * Number(edge.split("/")[1]));

function modelOf({ coefficients, covariance, settings }) {
  const size = covariance.length;
  return {
    coefficients: Array.from({ length: settings.lags }, (_, lag) =>
      coefficients.map((row) => row.slice(lag * size, (lag + 1) * size)),
    ),
    covariance: covariance.map((row, i) => row.map((value, j) => (settings.diagonalCovariance && i !== j ? 0 : value))),
  };
}

function expectBands(model, peer) {
  const { maTerms: horizon, generalized } = peer.settings;
  const settings = { horizon, decomposition: generalized ? "GENERALIZED" : "CHOLESKY" };
  const table = decompose(model, settings, bandsOf(cyclesOf(peer.settings), horizon));
  expect(table.bands).toHaveLength(peer.bands.length);
  peer.bands.forEach((band, i) => {
    const { total } = connectednessOf(shareTable(table.bands[i]));
    expectClose(table.bands[i], band.shares.flat(), { absolute: 1e-8 });
    const totals = [100 * total, (100 * total * table.size) / sum(table.bands[i])];
    expectClose(totals, [band.totalAbsolutePercent, band.totalWithinPercent], { absolute: 1e-8 });
  });
}

test.each(cases)("$id agrees with frequencyConnectedness, from its coefficients", (peer) => {
  expectBands(modelOf(peer), peer);
});

test.skipIf(noShared).each(cases.filter(({ settings }) => !settings.diagonalCovariance))(
  "$id, from its data",
  (peer) => {
    const file = csvColumns(readShared(`data/connectedness/${peer.data}`));
    expectBands(
      fitVar(
        peer.series.map((name) => file[name]),
        peer.settings,
      ),
      peer,
    );
  },
);

test("the integral is that of an AR(1)'s spectrum, whose cycles are named by their true length", () => {
  const own = 0.7;
  const slowerThan = (cycle) => (2 / Math.PI) * Math.atan(((1 + own) / (1 - own)) * Math.tan(Math.PI / cycle));
  const model = { coefficients: [[[own]]], covariance: [[3]] };
  const { bands } = decompose(
    model,
    { horizon: 120, decomposition: "GENERALIZED" },
    bandsOf([10, 40], 120, "INTEGRAL"),
  );
  const expected = [1 - slowerThan(10), slowerThan(10) - slowerThan(40), slowerThan(40)];
  expectClose(
    bands.map(([share]) => share),
    expected,
    { absolute: 1e-12 },
  );
});

test("at any horizon the bands sum to the whole table, and none is empty", () => {
  const cycles = fc.uniqueArray(fc.integer({ min: 3, max: 400 }), { minLength: 1, maxLength: 4 });
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 130 }), cycles, (horizon, lengths) => {
      const wanted = bandsOf(
        lengths.toSorted((a, b) => a - b),
        horizon,
      );
      const { shares, bands } = decompose(plantedVar(3), { horizon, decomposition: "GENERALIZED" }, wanted);
      expectClose(
        shares.map((_, cell) => sum(bands.map((band) => band[cell]))),
        shares,
        { absolute: 1e-12 },
      );
      expect(Math.min(...bands.map(([own]) => own))).toBeGreaterThan(0);
    }),
    { seed: 1, numRuns: 40 },
  );
});

test("cycles ascend from above two days, and a horizon that blurs them draws a notice", () => {
  for (const cycles of [[2], [40, 10], [10, 10], [-5]]) expect(() => bandsOf(cycles, 100)).toThrow(/ascend/);
  expect(() => bandsOf([], 100)).toThrow(/at least one/);
  expect(() => bandsOf([10, 40], 10, "FOURIER_GRID")).toThrow(/INTEGRAL/);
  expect([20, 80].map((horizon) => bandsOf([10, 40], horizon).flatMap(bandNotices).length)).toEqual([2, 0]);
});
