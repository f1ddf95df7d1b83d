import { beforeAll, expect, test } from "vitest";
import { formatDay } from "../../domain/calendar/day.ts";
import { api, cli, fitModel, importCsv } from "../support/api.ts";
import { priceCsv, pricesFrom, weekdays } from "../support/data.ts";
import { plantedMarkets } from "../support/markets.ts";
import { buildNetwork } from "../support/networks.ts";
import { portfolioRisk, savePortfolio } from "../support/portfolios.ts";

const dates = Array.from(weekdays(501), formatDay);
const [soundPrices, prices] = plantedMarkets([{}, { follows: [[0, 0, 0.8]] }]).map(({ returns }) =>
  pricesFrom(returns),
);
const MISPRINT = 300;
const misprintedCsv = priceCsv(prices.with(MISPRINT, 100 * prices[MISPRINT]));
let [sound, corrected, misprinted] = [];

beforeAll(async () => {
  const files = [priceCsv(soundPrices), priceCsv(prices), misprintedCsv];
  [sound, corrected, misprinted] = await Promise.all(files.map((csv) => importCsv(csv, { exchange: "XNYS" })));
});

const NOTICES = "notices { code message }";
const spillovers = { dieboldYilmaz: { of: "RETURNS", lags: 1 } };
const models = [{ label: "EWMA", model: { ewma: {} } }];
const withCode = (wanted, { notices }) => notices.filter(({ code }) => code === wanted).map(({ message }) => message);

async function run(mutation, field, input, selection = NOTICES) {
  const { job } = await api.request(
    `mutation ($input: ${mutation[0].toUpperCase()}${mutation.slice(1)}Input!) {
      job: ${mutation}(input: $input, wait: 170) { error { message } result: ${field} { ${selection} } }
    }`,
    { input },
  );
  expect(job.error).toBeNull();
  return job.result;
}

const bookOf = async (symbol) =>
  (await savePortfolio({ positions: [sound, symbol].map((each) => ({ symbol: each, value: 1 })) })).name;

/** How to make each kind of stored result from `symbol`, up to the date `to`. */
const KINDS = {
  FittedModel: (symbol, to) => fitModel({ symbol, to }, NOTICES),
  Simulation: async (symbol, to) => {
    const { id } = await fitModel({ symbol, to, model: { ewma: {} } });
    const input = { fittedModel: id, horizon: 2, paths: 100 };
    const simulation = await run("simulate", "simulation", input, `${NOTICES} risk { ${NOTICES} }`);
    expect(simulation.risk.notices).toEqual(expect.arrayContaining(simulation.notices));
    return simulation;
  },
  Backtest: (symbol, to) => run("runBacktest", "backtest", { symbol, to, models, testFrom: dates[280] }),
  BacktestStudy: (symbol, to) =>
    run("runBacktestStudy", "backtestStudy", { symbols: [sound, symbol], to, models, testFrom: dates[280] }),
  PanelCheckpoint: (symbol, to) => {
    const recurrent = { window: 4, hiddenSize: 2, training: { epochs: 1, batchSize: 64, validateFrom: dates[230] } };
    return run("trainPanel", "panelCheckpoint", { symbols: [sound, symbol], to, horizon: 1, model: { recurrent } });
  },
  Network: (symbol, to) => run("buildNetwork", "network", { symbols: [sound, symbol], to, method: { narGarch: {} } }),
  RollingNetwork: (symbol, to) =>
    run("buildRollingNetwork", "rollingNetwork", { symbols: [sound, symbol], to, step: 100, method: spillovers }),
  NetworkBacktest: (symbol, to) =>
    run("runNetworkBacktest", "networkBacktest", { symbols: [sound, symbol], to, testFrom: dates[280], refitEvery: 0 }),
  PortfolioRisk: (symbol, to) =>
    run("measurePortfolioRisk", "portfolioRisk", {
      holdings: [sound, symbol].map((each) => ({ symbol: each, weight: 1 })),
      to,
    }),
  PortfolioNetwork: async (symbol, asOf) =>
    run("buildPortfolioNetwork", "portfolioNetwork", { portfolio: await bookOf(symbol), asOf }),
  PortfolioBacktest: async (symbol, to) =>
    run("runPortfolioBacktest", "portfolioBacktest", { portfolio: await bookOf(symbol), to, testFrom: dates[280] }),
};

/** The same for what is computed on the spot. */
const FIELDS = {
  "Portfolio.risk": async (symbol, asOf) => portfolioRisk(await bookOf(symbol), { asOf }, NOTICES),
  "Portfolio.marginalExpectedShortfall": async (symbol, to) => {
    const field = `given: marginalExpectedShortfall(market: "${symbol}", asOf: "${to}") { ${NOTICES} }`;
    return (await api.request(`{ portfolio(name: "${await bookOf(sound)}") { ${field} } }`)).portfolio.given;
  },
  "Index.comovement": async (symbol, to) =>
    (
      await api.request(
        `{ index(symbol: "${sound}") { comovement(benchmark: "${symbol}", to: "${to}") { ${NOTICES} } } }`,
      )
    ).index.comovement,
  "Index.risk": async (symbol, to) =>
    (await api.request(`{ index(symbol: "${symbol}") { risk(asOf: "${to}") { ${NOTICES} } } }`)).index.risk,
  "FittedModel.forecast": async (symbol, to) =>
    (await fitModel({ symbol, to: dates[280] }, `forecast(asOf: "${to}") { ${NOTICES} }`)).forecast,
  "Forecast.risk": async (symbol, to) =>
    (await fitModel({ symbol, to: dates[280] }, `forecast(asOf: "${to}") { risk { ${NOTICES} } }`)).forecast.risk,
};

test("every kind of stored result is tested here", async () => {
  const { __schema } = await api.request("{ __schema { types { kind name fields { name } } } }");
  const stored = __schema.types.filter(
    ({ kind, fields }) => kind === "OBJECT" && fields.some(({ name }) => name === "formatVersion"),
  );
  expect(stored.map(({ name }) => name).sort()).toEqual(Object.keys(KINDS).sort());
});

test.each(Object.entries({ ...KINDS, ...FIELDS }))("%s has the cautions of the days that it read", async (_, make) => {
  const [before, beyond] = await Promise.all([make(misprinted, dates[MISPRINT - 1]), make(misprinted, "2012-06-01")]);
  expect(["SPIKE", "OUTLIER_IN_SAMPLE", "STALE_END"].flatMap((code) => withCode(code, before))).toEqual([]);
  expect(withCode("SPIKE", beyond)).toEqual([expect.stringMatching(`^${misprinted} .*${dates[MISPRINT]}`)]);
  expect(withCode("STALE_END", beyond)).toContainEqual(
    expect.stringMatching(`^${misprinted} .*${dates[500]}.*2012-06-01`),
  );
});

test("one price at 100 times wipes out a network's connectedness, and the network says why", async () => {
  const build = (symbol, more = {}) =>
    buildNetwork({ symbols: [sound, symbol], method: spillovers, ...more }, `totalConnectedness ${NOTICES}`);
  const [right, wrong, later] = await Promise.all([
    build(corrected),
    build(misprinted),
    build(misprinted, { window: 150 }),
  ]);
  expect(wrong.totalConnectedness).toBeLessThan(right.totalConnectedness / 2);
  expect(wrong.notices.map(({ code }) => code)).toEqual(["SPIKE", "OUTLIER_IN_SAMPLE"]);
  expect([right.notices, later.notices]).toEqual([[], []]);
});

test("a moving window that begins after a fault is not warned of it", async () => {
  const [symbols, test] = [[sound, misprinted], { testFrom: dates[480], window: 150 }];
  const results = await Promise.all([
    run("runBacktest", "backtest", { symbol: misprinted, models, ...test }),
    run("runNetworkBacktest", "networkBacktest", { symbols, refitEvery: 0, ...test }),
    run("buildNetwork", "network", { symbols, window: 150, method: { narGarch: {} } }),
  ]);
  expect(results.flatMap((result) => withCode("SPIKE", result))).toEqual([]);
});

test("in a study, each series has its own cautions, and one that ends before the others is named", async () => {
  const short = await importCsv(priceCsv(prices.slice(0, -5)));
  const input = { symbols: [misprinted, short], models, testFrom: dates[450] };
  const { series } = await run("runBacktestStudy", "backtestStudy", input, `series { ${NOTICES} }`);
  expect(series.map((each) => [withCode("SPIKE", each).length, withCode("STALE_END", each).length])).toEqual([
    [1, 0],
    [0, 1],
  ]);
});

test("a network's forecast is warned of a fault between the sample and its open", async () => {
  const on = (row) => `forecasts(date: "${dates[row]}") { symbol ${NOTICES} }`;
  const { before, after } = await buildNetwork(
    { symbols: [misprinted, sound], to: dates[280], method: { narGarch: {} } },
    `before: ${on(MISPRINT)} after: ${on(MISPRINT + 2)}`,
  );
  expect(before.flatMap(({ notices }) => notices)).toEqual([]);
  expect(withCode("SPIKE", after[0])).toHaveLength(1);
});

test("volgraph risk gives the notices of Index.risk", async () => {
  const flags = ["--symbol", misprinted, "--as-of", "2012-06-01", "--json"];
  const { stdout } = await cli(["risk", "-", ...flags], { input: misprintedCsv });
  const served = await FIELDS["Index.risk"](misprinted, "2012-06-01");
  expect(JSON.parse(stdout).notices).toEqual(expect.arrayContaining(served.notices));
});
