import { describe, expect, test } from "vitest";
import { PLANTED_SPILLOVERS } from "../../domain/series/simulated-markets.ts";
import { api, cli, importCsv, uniqueSymbol } from "../support/api.ts";
import { expectClose } from "../support/close.ts";
import { plantedMarkets } from "../support/markets.ts";
import { buildNetwork, buildRollingNetwork, importMarket, SAMPLE_MARKETS as symbols } from "../support/networks.ts";
import { csvColumns, noShared, readShared } from "../support/shared.ts";

const narGarch = { narGarch: {} };
const dieboldYilmaz = { dieboldYilmaz: {} };
const codes = ({ notices }) => notices.map(({ code }) => code);

describe("NAR-GARCH", () => {
  test("finds the sample's planted links, and shows them in every view", async () => {
    const network = await buildNetwork(
      { symbols, from: "2016-01-01", method: { narGarch: { significance: 0.001 } } },
      `adjacency notices { code }
       nodes { symbol toOthers index { symbol } model { name converged parameters { name } coefficients { lag estimate } } }
       edges { source target sign lag sameDay weight tailCorrelation }
       strongestEdges(count: 1) { source target }
       neighbours(symbol: "SIM-TOKYO", direction: OUTGOING) { target }
       centrality { symbol }
       shock(symbol: "SIM-NEWYORK", size: -2, days: 2) { symbol response cumulative }`,
    );
    for (const { source, target, weight } of PLANTED_SPILLOVERS) {
      const edge = network.edges.find((each) => each.source === source && each.target === target && each.lag === 1);
      expect(edge).toMatchObject({
        sign: Math.sign(weight),
        sameDay: source === "SIM-TOKYO",
        weight: edge.tailCorrelation,
      });
      expect(network.adjacency[symbols.indexOf(target)][symbols.indexOf(source)]).toBe(Math.sign(weight));
    }
    expect(network.nodes.map(({ index }) => index.symbol)).toEqual(symbols);
    expect(network.nodes[1].model).toMatchObject({
      converged: true,
      coefficients: [{ lag: 1, estimate: expect.closeTo(0.45, 1) }],
    });
    expect(network.strongestEdges).toEqual([{ source: "SIM-NEWYORK", target: "SIM-TOKYO" }]);
    expect(network.neighbours).toEqual([{ target: "SIM-LONDON" }]);
    expect(network.centrality[0].symbol).toBe("SIM-NEWYORK");
    expect(network.shock.map(({ response }) => Math.sign(response[0]))).toEqual([0, 0, 0, -1]);
    expect(network.shock.slice(0, 3).map(({ cumulative }) => Math.sign(cumulative[1]))).toEqual([-1, -1, 1]);
    expect(codes(network)).toEqual(["SIMULATED_DATA"]);
  });

  test("forecasts each open from earlier closes, and awaits those that the data lack", async () => {
    const forecast =
      "{ symbol date opensAt expectedReturn ownMean notices { code } closes { symbol lag date closesAt contribution } }";
    const past = await buildNetwork(
      { symbols, to: "2019-06-28", window: 1_000, method: narGarch },
      `next: forecasts ${forecast} holiday: forecasts(date: "2019-07-04") { symbol } after: forecasts(date: "2019-07-05") ${forecast}`,
    );
    for (const { date, opensAt, closes, expectedReturn, ownMean } of past.next) {
      expect(date).toBe("2019-07-01");
      expect(closes.filter(({ closesAt }) => closesAt >= opensAt)).toEqual([]);
      expect(closes.reduce((total, { contribution }) => total + contribution, ownMean)).toBeCloseTo(expectedReturn, 15);
    }
    expect(past.next[2].closes).toContainEqual(
      expect.objectContaining({ symbol: "SIM-TOKYO", lag: 1, date: "2019-07-01" }),
    );
    expect(past.holiday.map(({ symbol }) => symbol)).toEqual(symbols.slice(0, 3));
    expect(past.after[1].closes).toContainEqual(
      expect.objectContaining({ symbol: "SIM-NEWYORK", lag: 1, date: "2019-07-03" }),
    );

    const latest = await buildNetwork({ symbols, window: 1_000, method: narGarch }, `forecasts ${forecast}`);
    expect(latest.forecasts[2]).toMatchObject({ date: "2020-04-20", notices: [{ code: "CLOSE_AWAITED" }] });
  });

  test("adding or removing a market reuses the other fits, and an edited exchange gives a new result", async () => {
    const code = uniqueSymbol("X");
    const save = (open) =>
      api.request("mutation ($input: ExchangeInput!) { saveExchange(input: $input) { code } }", {
        input: { code, name: "Test", timeZone: "UTC", open, close: "15:00" },
      });
    await save("09:00");
    const markets = plantedMarkets([{ exchange: "XTKS" }, { follows: [[0, 0, 0.6]] }, { exchange: "XNYS" }], {
      days: 250,
    });
    const [a, b, c] = await Promise.all(
      markets.map((market, i) => importMarket(market, i === 1 ? { exchange: code } : {})),
    );
    const build = (list) => buildNetwork({ symbols: list, method: narGarch }, "id reusedFits adjacency");

    const first = await build([a, b]);
    expect(first).toMatchObject({
      reusedFits: [],
      adjacency: [
        [0, 0],
        [1, 0],
      ],
    });
    expect((await build([a, b])).id).toBe(first.id);
    expect((await build([a, b, c])).reusedFits).toEqual([a, b]);
    expect((await build([c, a])).reusedFits).toEqual([c, a]);
    // Now it opens before Tokyo closes.
    await save("05:00");
    expect(await build([a, b])).toMatchObject({
      reusedFits: [a, b],
      adjacency: [
        [0, 0],
        [0, 0],
      ],
    });
  });
});

describe("Diebold-Yilmaz", () => {
  test.skipIf(noShared)("levels reproduce the published table", async () => {
    const { date, ...columns } = csvColumns(readShared("data/benchmarks/dy2012.csv"));
    const assets = await Promise.all(
      Object.values(columns).map((values) =>
        importCsv(`date,value\n${date.map((day, t) => `${day},${values[t]}`).join("\n")}`, { kind: "LEVEL" }),
      ),
    );
    const { adjacency, nodes, totalConnectedness } = await buildNetwork(
      { symbols: assets, method: { dieboldYilmaz: { of: "LEVELS" } } },
      "adjacency totalConnectedness nodes { toOthers fromOthers }",
    );
    const ours = [
      ...adjacency.flatMap((row, i) => [...row, nodes[i].fromOthers]),
      ...nodes.map(({ toOthers }) => toOthers),
      totalConnectedness,
    ];
    const published = readShared("data/benchmarks/dy2012-table.csv").match(/\d+\.\d+/g);
    expect(ours.map((share) => (100 * share).toFixed(2))).toEqual(published);
  });

  test("the sample's variances spill from New York to Tokyo, and each market says how it was measured", async () => {
    const network = await buildNetwork(
      { symbols: ["SIM-NEWYORK", "SIM-TOKYO", "SPX"], method: dieboldYilmaz },
      `nodes { measure net } netPairwise notices { code } autoregression { coefficients }
       edges { source target lag granger { pValue } pairwiseGranger { pValue } } shock(symbol: "SIM-NEWYORK") { response }`,
    );
    expect(network.nodes.map(({ measure }) => measure)).toEqual([
      "REALIZED_VARIANCE",
      "REALIZED_VARIANCE",
      "RANGE_VARIANCE",
    ]);
    expect(codes(network)).toEqual(["SIMULATED_DATA", "DAYS_NOT_COMMON", "MIXED_MEASURES"]);
    const edge = network.edges.find(({ source, target }) => source === "SIM-NEWYORK" && target === "SIM-TOKYO");
    expect(Math.max(edge.granger.pValue, edge.pairwiseGranger.pValue)).toBeLessThan(1e-6);
    expect(network.netPairwise[1][0]).toBeGreaterThan(0.02);
    expect(network.shock[1].response[3]).toBeGreaterThan(0.03);
    expect(network.autoregression.coefficients).toHaveLength(4);
  });
});

test.each([narGarch, dieboldYilmaz])(
  "a frame of a rolling network is the network of its window: %j",
  async (method) => {
    const graph = "firstDate lastDate adjacency totalConnectedness edges { source target weight } nodes { net }";
    const rolling = await buildRollingNetwork(
      { symbols, from: "2019-01-01", window: 200, step: 40, method },
      `id dates totalConnectedness nodes { net } weights(source: "SIM-NEWYORK", target: "SIM-TOKYO")
     early: frame(date: "2019-01-01") { lastDate } frame(date: "2020-01-15") { ${graph} }
     frames(first: 3) { nodes { lastDate } pageInfo { endCursor } }`,
    );
    const { frame, dates } = rolling;
    expect([rolling.early, dates.at(-1)]).toEqual([null, "2020-04-17"]);
    expect(frame).toEqual(await buildNetwork({ symbols, to: frame.lastDate, window: 200, method }, graph));
    const at = dates.findLastIndex((date) => date <= "2020-01-15");
    const edge = frame.edges.find(({ source, target }) => source === "SIM-NEWYORK" && target === "SIM-TOKYO");
    expectClose(
      [rolling.totalConnectedness[at], rolling.nodes[3].net[at], rolling.weights[at]],
      [frame.totalConnectedness, frame.nodes[3].net, edge.weight],
      {},
    );

    const { rollingNetwork: rest } = await api.request(
      "query ($id: ID!, $after: String) { rollingNetwork(id: $id) { frames(after: $after) { nodes { lastDate } } } }",
      { id: rolling.id, after: rolling.frames.pageInfo.endCursor },
    );
    expect([...rolling.frames.nodes, ...rest.frames.nodes].map(({ lastDate }) => lastDate)).toEqual(dates);
    const csv = await (await api.fetch(`/rolling-networks/${rolling.id}.csv`)).text();
    expect(csv.trim().split("\n")).toHaveLength(1 + 4 * dates.length);
  },
);

test("downloads keep users' names as text", async () => {
  const markets = plantedMarkets([{}, {}], { days: 120 });
  const pair = [
    await importMarket(markets[0], { symbol: uniqueSymbol("=A<"), name: "R&D" }),
    await importMarket(markets[1]),
  ];
  const { id, csv, graphMl } = await buildNetwork(
    { symbols: pair, method: { dieboldYilmaz: { of: "RETURNS" } } },
    "id csv graphMl",
  );
  expect(csv).toContain(`\n'${pair[0]},${pair[1]},0.`);
  expect(graphMl).toContain(`${pair[0].replace("<", "&lt;")}</data><data key="name">R&amp;D<`);
  expect(await (await api.fetch(`/networks/${id}.csv`)).text()).toBe(csv);
  expect(await (await api.fetch(`/networks/${id}.graphml`)).text()).toBe(graphMl);
  expect((await api.fetch("/networks/none.csv")).status).toBe(404);
});

test("bad requests are refused with their reason", async () => {
  const [market] = plantedMarkets([{}], { days: 300 });
  const homeless = await importMarket(market);
  const flat = await importMarket({ ...market, returns: market.returns.map(() => 0) }, { exchange: "XNYS" });
  expect(await buildNetwork.refusal({ symbols: ["SPX", homeless], method: narGarch })).toMatchObject({
    code: "BAD_INPUT",
    message: expect.stringMatching(new RegExp(`${homeless}.*Set \`exchange\``)),
  });
  for (const [reason, input, selection] of [
    ["TOO_FEW_SYMBOLS", { symbols: ["SPX"] }],
    ["REPEATED_SYMBOL", { symbols: ["SPX", "SPX"] }],
    ["UNKNOWN_SYMBOL", { symbols: ["SPX", "NONE"] }],
    ["LIMIT_EXCEEDED", { symbols: Array.from({ length: 501 }, (_, i) => `S${i}`) }],
    ["CONSTANT_SERIES", { symbols: ["SPX", flat] }],
    ["CONSTANT_SERIES", { symbols: ["SPX", flat], method: dieboldYilmaz }],
    ["COLLINEAR_SERIES", { symbols: [homeless, await importMarket(market)], method: dieboldYilmaz }],
    ["OUT_OF_RANGE", { method: { narGarch: { tailFraction: 0.0001 } } }],
    ["SERIES_TOO_SHORT", { from: "2020-02-01" }],
    ["SERIES_TOO_SHORT", { from: "2020-04-01", method: dieboldYilmaz }],
    ["SERIES_TOO_SHORT", { from: "2030-01-01", method: { dieboldYilmaz: { of: "RETURNS" } } }],
    ["SERIES_TOO_SHORT", { window: 5_000 }],
    ["EMPTY_RANGE", { from: "2019-01-01", to: "2018-01-01" }],
    ["OUT_OF_RANGE", { method: { narGarch: { lags: 11 } } }],
    ["OUT_OF_RANGE", { method: { narGarch: { tailFraction: 0.5 } } }],
    ["OUT_OF_RANGE", { method: { dieboldYilmaz: { horizon: 1e6 } } }],
    ["MISSING_COLUMN", { symbols: ["SPX", "SIM-VIX"], method: dieboldYilmaz }],
    ["OUT_OF_RANGE", { window: 250 }, "adjacency(lag: 3)"],
    ["UNKNOWN_SYMBOL", { window: 250 }, 'shock(symbol: "SPX") { symbol }'],
    ["NO_SESSION", { window: 250 }, 'forecasts(date: "2021-01-04") { date }'],
    ["UNSUPPORTED_METHOD", { method: dieboldYilmaz }, "forecasts { date }"],
  ]) {
    expect(
      await buildNetwork.refusal({ symbols, method: narGarch, ...input }, selection),
      JSON.stringify(input),
    ).toMatchObject({ reason });
  }
  expect(await buildRollingNetwork.refusal({ symbols, method: narGarch, step: 0 })).toMatchObject({
    reason: "OUT_OF_RANGE",
  });
  expect(await buildRollingNetwork.refusal({ symbols, method: narGarch, window: 9_000 })).toMatchObject({
    reason: "SERIES_TOO_SHORT",
  });
});

test("the command prints the edges, and refuses a flag of the other method", async () => {
  const [found, refused] = await Promise.all([
    cli(["network", ...symbols, "--window", "250", "--csv"]),
    cli(["network", ...symbols, "--horizon", "5"]),
  ]);
  expect(found.stdout).toMatch(/^source,target,lag,sameDay,sign,.*\nSIM-TOKYO,SIM-LONDON,1,true,-1,/s);
  expect(refused).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("--horizon needs --method diebold-yilmaz"),
  });
});
