import { beforeAll, expect, test } from "vitest";
import { sum } from "../../domain/numerics/statistics.ts";
import { api, cli, importCsv, refusal } from "../support/api.ts";
import { expectClose } from "../support/close.ts";
import { priceCsv, pricesFrom } from "../support/data.ts";
import { plantedMarkets } from "../support/markets.ts";
import { buildPortfolioNetwork } from "../support/networks.ts";
import { savePortfolio } from "../support/portfolios.ts";

// One holding moves with the market and the other a day after it. A fourth series has nothing to do with them.
const planted = plantedMarkets([{}, { follows: [[0, 0, 0.8]] }, { follows: [[0, 1, 0.7]] }, {}], { days: 900 });
const importPrices = (returns, input) => importCsv(priceCsv(pricesFrom(returns)), input);
let [market, prompt, late, unrelated, portfolio] = [];

beforeAll(async () => {
  [market, prompt, late, unrelated] = await Promise.all(planted.map(({ returns }) => importPrices(returns)));
  const positions = [prompt, late].map((symbol) => ({ symbol, value: 1e6, tags: [{ key: "desk", value: "Shares" }] }));
  ({ name: portfolio } = await savePortfolio({ positions: [...positions, { currency: "USD", quantity: 5e5 }] }));
});

const ofBook = async (selection, name = portfolio) =>
  (await api.request(`{ portfolio(name: "${name}") { ${selection} } }`)).portfolio;

test("each market explains its planted share of the book, and a shock costs more on the second day", async () => {
  const network = await buildPortfolioNetwork(
    { portfolio, watch: [unrelated, market, prompt], window: 900 },
    `id totalConnectedness totalUnderIndependence senders { symbol exposure explainedShare share }
     shockCost(symbol: "${market}", size: -2, days: 3) { profit profits holdings { symbol profit } }
     grouped(tag: "desk") { nodes { name symbols } } bands(cycles: [4]) { totalConnectedness } csv`,
  );
  const { senders, shockCost } = network;
  // Over ten days, from the two holdings' volatilities. The last day's surprise has no day after.
  const { holdings } = (await ofBook("risk { holdings { nextVolatility } }")).risk;
  const [a, b] = holdings.map(({ nextVolatility }) => nextVolatility);
  const both = 0.8 * a + 0.7 * b;
  const variance = 9 * both ** 2 + 0.64 * a ** 2 + 10 * (0.36 * a ** 2 + 0.51 * b ** 2);
  for (const [symbol, exposure, explained] of [
    [market, 0, 9 * both ** 2 + 0.64 * a ** 2],
    [prompt, 1e6, 9 * (0.8 * both + 0.36 * a) ** 2 + a ** 2],
    [late, 1e6, 10 * 0.51 * b ** 2],
  ]) {
    const sender = senders.find((each) => each.symbol === symbol);
    expect(sender.exposure).toBe(exposure);
    expectClose(sender.explainedShare, explained / variance, { absolute: 0.06 });
  }
  expect(senders.slice(2).map(({ symbol }) => symbol)).toEqual([late, unrelated]);
  expect(await (await api.fetch(`/networks/${network.id}.csv`)).text()).toBe(network.csv);
  expect(senders[3].explainedShare).toBeLessThan(0.02);
  expectClose(sum(senders.map(({ share }) => share)), 1, { absolute: 1e-12 });
  expect(shockCost.profits[1]).toBeLessThan(1.4 * shockCost.profits[0]);
  expect(shockCost.holdings.map(({ symbol }) => symbol)).toEqual([prompt, late, null]);
  expectClose(sum(shockCost.holdings.map(({ profit }) => profit)), shockCost.profit, { relative: 1e-12 });
  expect(network.grouped.nodes[0]).toEqual({ name: "Shares", symbols: [prompt, late] });
  expectClose(sum(network.bands.map((band) => band.totalConnectedness)), network.totalConnectedness, {
    absolute: 1e-12,
  });
  expect(network.totalUnderIndependence).toBeLessThan(0.03);
});

test.each([false, true])(
  "its one-day volatility is about that of the book's risk (penalised: %s)",
  async (penalised) => {
    const { name } = await savePortfolio({ positions: [market, prompt].map((symbol) => ({ symbol, value: 1e6 })) });
    const network = await buildPortfolioNetwork({ portfolio: name, horizon: 1, penalised }, "volatility");
    expectClose(network.volatility, (await ofBook("risk { volatility }", name)).risk.volatility, { relative: 0.1 });
  },
);

test("a foreign holding brings its exchange rate in, and a yield moves in basis points", async () => {
  const [abroad, rate, yields] = await Promise.all([
    importPrices(planted[0].returns, { currency: "NOK" }),
    importPrices(planted[3].returns, { currencyPair: "NOKSEK" }),
    importCsv(priceCsv(pricesFrom(planted[2].returns, 4)), { kind: "LEVEL" }),
  ]);
  const { name } = await savePortfolio({
    currency: "SEK",
    positions: [
      { symbol: abroad, value: 1e6 },
      { symbol: yields, dv01: 100 },
    ],
  });
  const cost = (symbol, size) => `shockCost(symbol: "${symbol}", ${size}, days: 1) { holdings { profit } }`;
  const network = await buildPortfolioNetwork(
    { portfolio: name },
    `nodes { measure } currency krone: ${cost(rate, "change: -0.02")} rates: ${cost(yields, "basisPoints: 10")}`,
  );
  expect(network.nodes.map(({ measure }) => measure)).toEqual(["RETURN", "RETURN", "YIELD_CHANGE"]);
  expectClose(network.krone.holdings[0].profit, -20_000, { relative: 0.2 });
  expectClose(network.rates.holdings[1].profit, -1_000, { relative: 1e-9 });
});

test("the marginal shortfall of a holding on its own worst days is its expected shortfall", async () => {
  const { name } = await savePortfolio({ positions: [{ symbol: prompt, value: 1e6 }] });
  const book = await ofBook(
    `risk(confidence: 0.95) { expectedShortfall } marginalExpectedShortfall(market: "${prompt}") { loss }`,
    name,
  );
  // The book's risk also draws its tail towards a fitted law.
  expectClose(book.marginalExpectedShortfall.loss, book.risk.expectedShortfall, { relative: 0.1 });
});

test("given the market, the late holding loses only on the second day", async () => {
  const given = (days) => `marginalExpectedShortfall(market: "${market}", days: ${days}) { loss holdings { loss } }`;
  const { one, two } = await ofBook(`one: ${given(1)} two: ${given(2)}`);
  const [ofPrompt, ofLate, ofCash] = one.holdings.map(({ loss }) => loss);
  expect([Math.abs(ofLate) < 0.3 * ofPrompt, ofCash]).toEqual([true, 0]);
  expect(two.holdings[1].loss).toBeGreaterThan(0.5 * ofPrompt);
  expectClose(one.loss, ofPrompt + ofLate, { relative: 1e-12 });
});

test("what has no answer is refused with its reason", async () => {
  const [{ name: cash }, { name: lone }, ended] = await Promise.all([
    savePortfolio({ positions: [{ currency: "USD", quantity: 1 }] }),
    savePortfolio({ positions: [{ symbol: prompt, value: 1 }] }),
    importPrices(planted[0].returns.subarray(0, 300)),
  ]);
  const cases = [
    ["NO_RISK", { portfolio: cash, watch: [market, late] }],
    ["TOO_FEW_SYMBOLS", { portfolio: lone }],
    ["UNKNOWN_SYMBOL", { watch: ["NO-SUCH"] }],
    ["SERIES_TOO_SHORT", { window: 20 }],
    ["CONFLICTING_OPTIONS", {}, `shockCost(symbol: "${late}", size: 1, change: 0.1) { profit }`],
  ];
  for (const [reason, input, selection] of cases) {
    expect(await buildPortfolioNetwork.refusal({ portfolio, ...input }, selection)).toMatchObject({ reason });
  }
  const stale = await refusal(
    `{ portfolio(name: "${portfolio}") { marginalExpectedShortfall(market: "${ended}") { loss } } }`,
  );
  expect(stale.message).toMatch(/has moves on only 0 of/);
  const itself = await refusal(`{ index(symbol: "${market}") { comovement(benchmark: "${market}") { beta } } }`);
  expect(itself.reason).toBe("REPEATED_SYMBOL");
});

test("the command line has the senders, the shortfall and the beta", async () => {
  const [network, shortfall, beta] = await Promise.all([
    cli(["portfolios", "network", portfolio, "--watch", market, "--shock", market, "--change", "-0.05"]),
    cli(["portfolios", "shortfall", portfolio, market]),
    cli(["beta", prompt, market, "--json"]),
  ]);
  expect(network.stdout).toMatch(/under independence.*USD [\d,]+.*a profit of USD -[\d,]+ on the day/s);
  expect(shortfall.stdout).toMatch(/mean loss is USD [\d,]+/);
  const { dates, correlation, next } = JSON.parse(beta.stdout);
  expect([dates.length, correlation.length]).toEqual([900, 900]);
  expectClose(next.correlation, 0.8, { absolute: 0.08 });
});
