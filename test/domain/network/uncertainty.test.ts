import { expect, test } from "vitest";
import { addTallies, drawTables } from "../../../domain/network/bootstrap.ts";
import { fitVar } from "../../../domain/network/diebold-yilmaz.ts";
import { adjustedPValues } from "../../../domain/network/false-discoveries.ts";
import { fitWindows } from "../../../domain/network/fit-table.ts";
import { bandsOf, decompose } from "../../../domain/network/frequency.ts";
import { connectednessOf, shareTable } from "../../../domain/network/graph.ts";
import { chanceOfLinks, chanceProfile } from "../../../domain/network/independence.ts";
import { buildNarGarch } from "../../../domain/network/nar-garch.ts";
import { dieboldYilmazSpec, narGarchSpec, timeVaryingSpec } from "../../../domain/network/spec.ts";
import { runFilter, trainFilter } from "../../../domain/network/time-varying.ts";
import { zeros } from "../../../domain/numerics/small-matrix.ts";
import { dot, mean } from "../../../domain/numerics/statistics.ts";
import { measureCoverage, plantedSample, plantedVar } from "../../../studies/planted-networks.ts";
import { expectClose } from "../../support/close.ts";
import { plantedMarkets } from "../../support/markets.ts";

const independent = (size, own) => plantedVar(size, { own, lead: 0, correlation: 0 });

test.each([0, 0.9])(
  "the total under independence is the mean total of independent markets of persistence %f",
  (own) => {
    const spec = dieboldYilmazSpec({ lags: 2 });
    const bands = bandsOf([10], spec.horizon);
    const tables = zeros(40).map((_, seed) =>
      decompose(fitVar(plantedSample(independent(6, own), 250, seed), spec), spec, bands),
    );
    const meanTotal = (sharesOf) => mean(tables.map((table) => connectednessOf(shareTable(sharesOf(table))).total));
    // Markets that are strongly correlated tell it just as well.
    const columns = plantedSample(plantedVar(6, { own, lead: 0, correlation: 0.9 }), 250, 99);
    const profile = chanceProfile({ columns, spec });
    expectClose(
      [profile[0], ...bands.map(({ weights }) => dot(weights, profile))],
      [meanTotal(({ shares }) => shares), ...bands.map((_, band) => meanTotal((table) => table.bands[band]))],
      { relative: 0.12 },
    );
  },
);

test("the same holds for the time-varying VAR", () => {
  const spec = timeVaryingSpec();
  const columns = plantedSample(independent(5, 0.2), 4_000, 1);
  const training = columns.map((values) => values.subarray(0, 250));
  const ends = zeros(70).map((_, i) => 250 + 50 * i);
  const rest = columns.map((values) => values.subarray(249));
  const { tables } = runFilter({ filter: trainFilter({ columns: training, lags: 1 }), columns: rest, spec, ends });
  const reported = mean(tables.map((table) => connectednessOf(table).total));
  expectClose([chanceProfile({ columns: training, spec })[0]], [reported], { relative: 0.15 });
});

test("NAR-GARCH links independent markets about as often as its closed form says", () => {
  const spec = narGarchSpec();
  const markets = plantedMarkets(Array(30).fill({ exchange: "XNYS" }), { days: 300 }).map((market) => ({
    ...market,
    fits: fitWindows({ ...market, spans: [[market.days[0], market.days.at(-1)]] }),
  }));
  // Two standard errors of a share of 870 pairs.
  expectClose([chanceOfLinks(spec, 30)], [connectednessOf(buildNarGarch({ markets, spec }).graph).total], {
    absolute: 0.018,
  });
  expectClose([chanceOfLinks({ ...spec, tailFraction: 0.4999 }, 30)], [1 - 0.95 ** 2], { relative: 0.005 });
});

test.each([false, true])(
  "95%% intervals cover planted figures, and few false edges are kept (clustered: %s)",
  (clustered) => {
    const found = measureCoverage({ model: plantedVar(6), days: 300, clustered, samples: 50, draws: 50 });
    // Fifty totals, and hundreds of each other figure.
    expect(found.total).toBeGreaterThanOrEqual(0.86);
    for (const coverage of [found.net, found.linkedEdges, found.absentEdges]) {
      expect(coverage).toBeGreaterThan(0.9);
      expect(coverage).toBeLessThan(0.99);
    }
    expect(found.falseDiscoveries).toBeLessThan(0.08);
    expect(found.linksFound).toBeGreaterThan(0.85);
  },
);

test("how the draws are split over calls does not matter", () => {
  const columns = plantedSample(plantedVar(3), 200, 1);
  const spec = dieboldYilmazSpec({ penalised: true });
  const tally = (draws) => drawTables({ columns, autoregression: fitVar(columns, spec), spec, seed: 1, draws });
  const flat = ({ draws, errors, noise }) => [
    draws,
    ...errors.sums,
    ...errors.squares,
    ...noise.sums,
    ...noise.squares,
  ];
  expectClose(flat(addTallies(tally([0, 1]), tally([2]))), flat(tally([0, 1, 2])), { absolute: 1e-14 });
});

test("adjusted p-values follow the step-up rule, worked by hand", () => {
  const adjusted = adjustedPValues(Float64Array.of(0.04, NaN, 0.001, 0.03, 0.9));
  expect([...adjusted]).toEqual([0.16 / 3, NaN, 0.004, 0.16 / 3, 0.9]);
});
