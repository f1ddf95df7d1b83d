import { beforeAll, expect, test } from "vitest";
import { formatDay } from "../../domain/calendar/day.ts";
import { sum } from "../../domain/numerics/statistics.ts";
import { plantedSample, plantedVar } from "../../studies/planted-networks.ts";
import { api, cli, importCsv } from "../support/api.ts";
import { expectClose } from "../support/close.ts";
import { weekdays } from "../support/data.ts";
import { returnsCsv } from "../support/markets.ts";
import { buildNetwork, buildRollingNetwork } from "../support/networks.ts";
import { savePortfolio } from "../support/portfolios.ts";

const days = weekdays(600);
const dates = Array.from(days, formatDay);
const planted = plantedSample(plantedVar(12), 600, 1);
const importScaled = (values, scale) =>
  importCsv(returnsCsv({ days, returns: values.map((value) => scale * value) }), { kind: "RETURN" });
let [all, symbols] = [];

beforeAll(async () => {
  all = await Promise.all(planted.map((values) => importScaled(values, 0.01)));
  symbols = all.slice(0, 4);
});

const method = { dieboldYilmaz: { of: "RETURNS", lags: 1 } };
const timeVarying = { timeVarying: { of: "RETURNS" } };
const TOTALS = "totalConnectedness totalUnderIndependence";
const added = (lists) => lists[0].map((_, at) => sum(lists.map((list) => list[at])));
const exactly = { absolute: 1e-12 };

test("a network's bands are graphs, and sum to its table and to its total under independence", async () => {
  const graph = `${TOTALS} adjacency nodes { net }`;
  const network = await buildNetwork(
    { symbols, method },
    `${graph} bands(cycles: [10, 40]) { ${graph} shortestCycle longestCycle varianceShare csv centrality { symbol } notices { code } }`,
  );
  const { bands } = network;
  const figures = (each) => [
    each.totalConnectedness,
    each.totalUnderIndependence,
    ...each.adjacency.flat(),
    each.nodes[0].net,
  ];
  expectClose(added(bands.map(figures)), figures(network), exactly);
  expect(bands.flatMap((band) => [band.shortestCycle, band.longestCycle])).toEqual([2, 10, 10, 40, 40, null]);
  expectClose(sum(bands.map((band) => band.varianceShare)), 1, exactly);
  expect(bands[1].csv).toContain(`${symbols[0]},${symbols[1]},${bands[1].adjacency[1][0]}`);
  expect(bands[2].notices).toEqual([{ code: "HORIZON_BELOW_CYCLE" }]);
});

test.each([method, timeVarying])("bands through time are those of the frames, stored or not: %j", async (method) => {
  const input = { symbols, method, window: 200, step: 70 };
  const bands = `bands(cycles: [8]) { ${TOTALS} withinConnectedness nodes { net } }`;
  const rolling = await buildRollingNetwork(input, `${TOTALS} ${bands} frames { nodes { ${bands} } }`);
  for (const total of TOTALS.split(" "))
    expectClose(added(rolling.bands.map((band) => band[total])), rolling[total], exactly);
  rolling.frames.nodes.forEach((frame, t) => {
    const [band, columns] = [frame.bands[1], rolling.bands[1]];
    expectClose(
      [band.withinConnectedness, band.nodes[0].net],
      [columns.withinConnectedness[t], columns.nodes[0].net[t]],
      exactly,
    );
  });
  expect((await buildRollingNetwork({ ...input, cycles: [8] }, bands)).bands).toEqual(rolling.bands);
});

test("time-varying frames follow the training days, and depend neither on later days nor on units", async () => {
  const build = (more) =>
    buildRollingNetwork({ symbols, method: timeVarying, window: 200, step: 1, ...more }, `dates ${TOTALS}`);
  const rescaled = symbols.with(0, await importScaled(planted[0], 0.0005));
  const [whole, early, other] = await Promise.all([build(), build({ to: dates[299] }), build({ symbols: rescaled })]);
  expect(whole.dates).toEqual(dates.slice(200));
  for (const total of TOTALS.split(" ")) {
    expect(early[total]).toEqual(whole[total].slice(0, 100));
    expectClose(other[total], whole[total], { absolute: 1e-9 });
  }
});

test("what least squares cannot take is refused with the method that can, which then does", async () => {
  const input = { symbols: all, window: 70 };
  const refused = await buildNetwork.refusal({ ...input, method: { dieboldYilmaz: { of: "RETURNS" } } });
  expect(refused).toMatchObject({ reason: "SERIES_TOO_SHORT", message: expect.stringContaining("penalised: true") });
  const wide = await buildRollingNetwork.refusal({ symbols: all, method: { timeVarying: { of: "RETURNS", lags: 7 } } });
  expect(wide).toMatchObject({ reason: "LIMIT_EXCEEDED", message: expect.stringContaining("penalised: true") });

  const penalised = { dieboldYilmaz: { of: "RETURNS", penalised: true } };
  const network = await buildNetwork(
    { ...input, method: penalised },
    `${TOTALS} adjacency autoregression { penalty { shrinkage } } edges { granger { pValue } } shock(symbol: "${all[0]}") { response }`,
  );
  expect(network.totalUnderIndependence).toBeLessThan(0.02);
  expect(network.autoregression.penalty.shrinkage).toBeGreaterThan(0.3);
  expect(network.edges[0].granger).toBeNull();
  const { frame } = await buildRollingNetwork({ ...input, step: 300, method: penalised }, "frame { adjacency }");
  expect(frame.adjacency).toEqual(network.adjacency);
});

test("a bootstrap keeps the planted edges, in the fields and in the exports", async () => {
  const network = await buildNetwork(
    { symbols, method, bootstrap: { draws: 100 } },
    `id totalInterval { lower upper } nodes { netInterval { lower upper } } csv(falseDiscoveryRate: 0.01)
     graphMl(falseDiscoveryRate: 0.01) significantEdges(falseDiscoveryRate: 0.01) { source target }`,
  );
  const places = network.significantEdges.map(
    ({ source, target }) => `${symbols.indexOf(source)}>${symbols.indexOf(target)}`,
  );
  expect(places.sort()).toEqual(["0>1", "1>2", "2>1"]);
  expect(network.totalInterval.lower).toBeGreaterThan(0.04);
  expect(network.nodes[0].netInterval.lower).toBeGreaterThan(0);
  expect(network.csv).toMatch(/^source,target,weight,lower,upper,pValue,qValue\n(.+\n){3}$/);
  expect(network.graphMl.match(/<edge /g)).toHaveLength(3);
  const download = await api.fetch(`/networks/${network.id}.csv?falseDiscoveryRate=0.01`);
  expect(await download.text()).toBe(network.csv);
});

test("groups come from the caller or from a portfolio's tags, in a frame and through time", async () => {
  const sectors = ["Banks", "Banks", "Oil"];
  const positions = sectors.map((value, i) => ({ symbol: symbols[i], value: 1, tags: [{ key: "sector", value }] }));
  const { name } = await savePortfolio({ positions });
  const byTag = `grouped(portfolio: "${name}", tag: "sector")`;
  const given = `[{ name: "Banks", symbols: ["${symbols[0]}", "${symbols[1]}"] }, { name: "Oil", symbols: ["${symbols[2]}"] }]`;
  const fields = `${TOTALS} nodes { name net }`;
  const { frame, grouped } = await buildRollingNetwork(
    { symbols, method, step: 200 },
    `${byTag} { ${fields} } frame { adjacency ${byTag} { ${fields} adjacency } given: grouped(groups: ${given}) { ${fields} adjacency } }`,
  );
  expect(frame.grouped).toEqual(frame.given);
  expect(frame.grouped.nodes.map((node) => node.name)).toEqual(["Banks", "Oil", "(other)"]);
  expectClose(frame.grouped.adjacency[0][1], (frame.adjacency[0][2] + frame.adjacency[1][2]) / 2, exactly);
  for (const total of TOTALS.split(" ")) expect(grouped[total].at(-1)).toBe(frame.grouped[total]);
});

test("a change is the later frame less the earlier one", async () => {
  const rolling = await buildRollingNetwork(
    { symbols, method, step: 200 },
    `totalConnectedness nodes { net } change(from: "${dates[300]}") {
      before { lastDate } totalConnectedness nodes { net } adjacency edges(count: 1) { change }
    }`,
  );
  const { change } = rolling;
  const rise = (column) => column.at(-1) - column[0];
  expect(change.before.lastDate).toBe(dates[249]);
  expectClose(
    [change.totalConnectedness, change.nodes[1].net],
    [rise(rolling.totalConnectedness), rise(rolling.nodes[1].net)],
    exactly,
  );
  const between = change.adjacency.flatMap((row, i) => row.toSpliced(i, 1));
  expect(Math.abs(change.edges[0].change)).toBe(Math.max(...between.map(Math.abs)));
});

test("views that cannot be had are refused with their reason", async () => {
  const narGarch = { symbols: ["SIM-TOKYO", "SIM-LONDON"], window: 250, method: { narGarch: {} } };
  const cases = [
    ["UNSUPPORTED_METHOD", { method: timeVarying }],
    ["UNSUPPORTED_METHOD", { ...narGarch, bootstrap: {} }],
    ["UNSUPPORTED_METHOD", narGarch, "bands(cycles: [10]) { method }"],
    ["OUT_OF_RANGE", { bootstrap: { draws: 5 } }],
    ["OUT_OF_RANGE", {}, "bands(cycles: [40, 10]) { method }"],
    ["NO_BOOTSTRAP", {}, "significantEdges { weight }"],
    ["BAD_GROUPS", {}, 'grouped(tag: "sector") { adjacency }'],
    ["UNKNOWN_SYMBOL", {}, 'grouped(groups: [{ name: "A", symbols: ["SPX"] }]) { adjacency }'],
  ];
  for (const [reason, input, selection] of cases) {
    expect(await buildNetwork.refusal({ symbols, method, ...input }, selection), selection).toMatchObject({ reason });
  }
  const tooEarly = await buildRollingNetwork.refusal(
    { symbols, method, step: 200 },
    `change(from: "${dates[0]}") { adjacency }`,
  );
  expect(tooEarly.message).toContain(dates[249]);
});

test("the command line has each view", async () => {
  const network = ["network", ...symbols, "--of", "returns", "--lags", "1", "--method"];
  const views = ["--cycles", "4", "--group", `Pair=${symbols[0]},${symbols[1]}`];
  const [single, rolling] = await Promise.all([
    cli([...network, "diebold-yilmaz", ...views, "--bootstrap", "100", "--pairwise"]),
    cli([...network, "time-varying", ...views, "--step", "200", "--csv"]),
  ]);
  expect(single.stdout).toMatch(
    /interval .* under independence.*edges stand out.*Pairwise.*Cycles of over 4 days.*Between groups/s,
  );
  expect(rolling.stdout).toMatch(/^date,totalConnectedness,net Pair,net \(other\),2 to 4 days,.*\n(.+\n){3}$/);
});
