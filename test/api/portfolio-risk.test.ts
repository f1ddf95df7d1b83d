import { beforeAll, describe, expect, test } from "vitest";
import { formatDay } from "../../domain/calendar/day.ts";
import { sum } from "../../domain/numerics/statistics.ts";
import { api, cli, importCsv, refusal } from "../support/api.ts";
import { noticeOf } from "../support/books.ts";
import { expectClose } from "../support/close.ts";
import { priceCsv, pricesFrom, weekdays } from "../support/data.ts";
import { plantedMarkets } from "../support/markets.ts";
import { measurePortfolioRisk, runPortfolioBacktest } from "../support/networks.ts";
import { portfolioRisk, riskQuery, savePortfolio } from "../support/portfolios.ts";

const DAYS = 500;
const dates = Array.from(weekdays(DAYS + 1), formatDay);
const follower = { follows: [[0, 0, 0.6]] };
const moves = plantedMarkets([{}, follower, follower, {}], { days: DAYS }).map(({ returns }) => returns);
const [home, abroad, late] = moves.map((returns) => pricesFrom(returns));
/** Kwacha for one pula: no other test file has either. */
const rate = pricesFrom(moves[3], 1.6);
const LISTED = 330;
const symbols = {};
let [name, positions] = [];

beforeAll(async () => {
  [symbols.home, symbols.abroad, symbols.late, symbols.rate] = await Promise.all([
    importCsv(priceCsv(home), { currency: "ZMW" }),
    importCsv(priceCsv(abroad), { currency: "BWP" }),
    importCsv(priceCsv(late.slice(LISTED), dates[LISTED]), { currency: "ZMW" }),
    importCsv(priceCsv(rate), { currencyPair: "BWPZMW" }),
  ]);
  positions = [
    { currency: "ZMW", quantity: 20_000 },
    { symbol: symbols.home, quantity: 1_000, tags: [{ key: "desk", value: "Cash" }] },
    { symbol: symbols.abroad, quantity: 300 },
    { symbol: symbols.abroad, quantity: -2, multiplier: 50 },
    { currency: "BWP", quantity: 10_000 },
  ];
  ({ name } = await savePortfolio({ currency: "ZMW", positions }));
});

const valueOn = (t) => 20_000 + 1_000 * home[t] + (300 * abroad[t] + 10_000) * rate[t];
const profitOver = (origin, t) => valueOn(t) - valueOn(origin) - 100 * (abroad[t] - abroad[origin]) * rate[t];

const ALL = `originDate observations currency value paths volatility valueAtRisk expectedShortfall valueAtRiskShare correlation
  holdings { symbol position tags { value } weight value nextVolatility valueAtRiskContribution standaloneValueAtRisk coVaR }
  notices { code message }`;

test("the value is that of the closes up to asOf, without the futures", async () => {
  const { portfolio } = await api.request(
    `{ portfolio(name: "${name}") { now: value then: value(asOf: "${dates[100]}") } }`,
  );
  expectClose([portfolio.now, portfolio.then], [valueOn(DAYS), valueOn(100)], { relative: 1e-12 });
  expect(await refusal(`{ portfolio(name: "${name}") { value(asOf: "2001-01-01") } }`)).toMatchObject({
    reason: "SERIES_TOO_SHORT",
  });
});

test.each([
  ["FILTERED_HISTORICAL", 1],
  ["FILTERED_HISTORICAL", 3],
  ["HISTORICAL", 3],
  ["DCC", 1],
])("%s over %i days is the same from the field and from the job, which alone stores it", async (method, horizon) => {
  const field = await portfolioRisk(name, { method, horizon }, `${ALL} id stored`);
  const job = await measurePortfolioRisk({ portfolio: name, method, horizon }, `${ALL} id stored`);
  expect({ ...field, id: job.id, stored: true }).toEqual(job);
  expect(field).toMatchObject({ stored: false, currency: "ZMW", originDate: dates[DAYS] });
  expect(field.holdings.map(({ position, symbol, tags }) => [position, symbol, tags.length])).toEqual([
    [1, symbols.home, 1],
    [2, symbols.abroad, 0],
    [3, symbols.abroad, 0],
    [4, symbols.rate, 0],
  ]);
  expectClose(
    [
      field.value,
      sum(field.holdings.map((each) => each.valueAtRiskContribution)),
      field.valueAtRiskShare * field.value,
    ],
    [valueOn(DAYS), field.valueAtRisk, field.valueAtRisk],
    { relative: 1e-12 },
  );
  const found = await api.request(
    `{ unsaved: portfolioRisk(id: "${field.id}") { id } saved: portfolioRisk(id: "${job.id}") { id } }`,
  );
  expect(found).toEqual({ unsaved: null, saved: { id: job.id } });
});

test("the risk after trades is that of the book with them, and nothing is saved", async () => {
  const before = await portfolioRisk(name, {}, ALL);
  const trades = [
    { symbol: symbols.late, value: 80_000 },
    { symbol: symbols.home, quantity: -400 },
  ];
  const traded = await savePortfolio({ currency: "ZMW", positions: [...positions, ...trades] });
  expect(await portfolioRisk(name, { trades }, ALL)).toEqual(await portfolioRisk(traded.name, {}, ALL));
  expect(await portfolioRisk(name, {}, ALL)).toEqual(before);
  const closing = positions.map((position) => ({ ...position, quantity: -position.quantity }));
  expect(await portfolioRisk(name, { trades: closing }, "valueAtRisk valueAtRiskShare")).toEqual({
    valueAtRisk: 0,
    valueAtRiskShare: null,
  });
  const bad = await refusal(riskQuery("valueAtRisk"), { name, trades: [{ symbol: "NONE-SUCH", value: 1 }] });
  expect(bad).toMatchObject({ reason: "UNKNOWN_SYMBOL", message: expect.stringMatching(/^Trade 1/) });
});

test("the sample, with its range and its holidays, has its Index.risk", async () => {
  const saved = await savePortfolio({ positions: [{ symbol: "SPX", quantity: 10 }] });
  const selection = "originDate valueAtRiskShare expectedShortfallShare";
  for (const asOf of ["2008-10-12", "2019-12-25"]) {
    const { originDate, ...own } = (
      await api.request(`{ index(symbol: "SPX") { risk(asOf: "${asOf}") { ${selection} } } }`)
    ).index.risk;
    const { originDate: origin, ...ofBook } = await portfolioRisk(saved.name, { asOf }, selection);
    expect(origin).toBe(originDate);
    expectClose(Object.values(ofBook), Object.values(own), { relative: 1e-3 });
  }
});

test("weights move with their exchange rates where they are given a currency, and say so where they are not", async () => {
  const holdings = [symbols.home, symbols.abroad].map((symbol) => ({ symbol, weight: 1e5 }));
  const saved = await savePortfolio({
    currency: "ZMW",
    positions: holdings.map(({ symbol }) => ({ symbol, value: 1e5 })),
  });
  expect(await measurePortfolioRisk({ holdings, currency: "zmw" }, ALL)).toEqual(
    await portfolioRisk(saved.name, {}, ALL),
  );
  expect(noticeOf(await measurePortfolioRisk({ holdings }, ALL), "CURRENCIES_IGNORED")).toMatch("BWP, ZMW");
});

test("work that is too long for a field is refused, and the job is named", async () => {
  const many = await Promise.all(
    Array.from({ length: 24 }, () => importCsv(priceCsv(home.slice(0, 5)), { currency: "ZMW" })),
  );
  const trades = many.map((symbol) => ({ symbol, value: 1e5 }));
  const refused = await refusal(riskQuery("valueAtRisk"), {
    name,
    trades,
    asOf: dates[4],
    method: "DCC",
    horizon: 1_260,
  });
  expect(refused).toMatchObject({ reason: "WORK_NEEDS_JOB", message: expect.stringContaining("measurePortfolioRisk") });
});

describe("the backtest", () => {
  const COVERAGE = "coverage(confidence: 0.99) { dates returns valueAtRisk expectedShortfall violations }";

  test.each([1, 3])("with daily refits gives the served figures of every method, over %i days", async (horizon) => {
    const withLate = await savePortfolio({
      currency: "ZMW",
      positions: [...positions, { symbol: symbols.late, value: 5e4 }],
    });
    const paths = horizon > 1 ? 1_000 : null;
    const input = { portfolio: withLate.name, testFrom: dates[440], to: dates[441], refitEvery: 1, horizon, paths };
    const { originDates, results } = await runPortfolioBacktest(input, `originDates results { method ${COVERAGE} }`);
    expect(originDates).toEqual([dates[440 - horizon], dates[441 - horizon]]);
    expect(results.map(({ method }) => method)).toEqual(["FILTERED_HISTORICAL", "HISTORICAL", "PLAIN_FILTERED", "DCC"]);
    for (const { method, coverage } of results) {
      const settings = {
        portfolio: withLate.name,
        method,
        horizon,
        to: originDates[1],
        paths: method === "HISTORICAL" ? null : paths,
      };
      const served = await measurePortfolioRisk(settings, "valueAtRisk expectedShortfall");
      expectClose(
        [coverage.valueAtRisk[1], coverage.expectedShortfall[1]],
        Object.values(served),
        { relative: 1e-9 },
        method,
      );
    }
  });

  test("tests the profits of plain arithmetic, and gives a verdict", async () => {
    const backtest = await runPortfolioBacktest(
      { portfolio: name, testFrom: dates[251], refitEvery: 100 },
      `currency fitDates values results { ${COVERAGE} light: coverage(confidence: 0.99) { trafficLight { days } kupiec { pValue } } }
       verdict(draws: 200) { riskLoss recommended { label } leaderboard { label result { method } } }`,
    );
    expect(backtest).toMatchObject({ currency: "ZMW", fitDates: [250, 350, 450].map((t) => dates[t]) });
    const [{ coverage, light }] = backtest.results;
    expect(coverage.dates).toEqual(dates.slice(251));
    expectClose(
      coverage.returns,
      coverage.dates.map((_, i) => profitOver(250 + i, 251 + i)),
      { absolute: 1e-6 },
    );
    expectClose(backtest.values[7], valueOn(257), { relative: 1e-12 });
    expect([light.trafficLight.days, light.kupiec.pValue > 0.05]).toEqual([250, true]);
    expect(backtest.verdict.leaderboard.map(({ label }) => label).sort()).toEqual([
      "DCC",
      "Default",
      "Historical",
      "Plain filtered",
    ]);
  });

  test("sees no later day, and takes in a holding from the first fit after its listing", async () => {
    const withLate = await savePortfolio({
      currency: "ZMW",
      positions: [positions[1], { symbol: symbols.late, quantity: 500 }],
    });
    const input = { portfolio: withLate.name, testFrom: dates[301], refitEvery: 50 };
    const [whole, part] = await Promise.all(
      [dates[430], dates[420]].map((to) =>
        runPortfolioBacktest({ ...input, to }, `notices { code message } results { ${COVERAGE} }`),
      ),
    );
    whole.results.forEach(({ coverage }, m) => {
      expectClose(part.results[m].coverage.valueAtRisk, coverage.valueAtRisk.slice(0, 120), { relative: 1e-12 });
    });
    expect(noticeOf(whole, "HOLDING_LEFT_OUT")).toContain(`${symbols.late} up to ${dates[350]}`);
    const profit = (t, held) => 1_000 * (home[t] - home[t - 1]) + held * (late[t] - late[t - 1]);
    expectClose(whole.results[0].coverage.returns.slice(49, 51), [profit(350, 0), profit(351, 500)], {
      absolute: 1e-6,
    });
  });

  test("refuses what cannot be run, with the reason", async () => {
    const cash = await savePortfolio({ positions: [{ currency: "USD", quantity: 1 }] });
    for (const [reason, input] of [
      ["UNKNOWN_PORTFOLIO", { portfolio: "None such" }],
      ["NO_RISK", { portfolio: cash.name }],
      ["EMPTY_RANGE", { testFrom: "2030-01-01" }],
      ["SERIES_TOO_SHORT", { testFrom: dates[20] }],
      ["SERIES_TOO_SHORT", { testFrom: dates[0] }],
      ["SERIES_TOO_SHORT", { testFrom: "1990-01-01" }],
      ["EMPTY_LIST", { methods: [] }],
      ["OUT_OF_RANGE", { confidences: [99] }],
      ["OUT_OF_RANGE", { refitEvery: -1 }],
      ["UNSUPPORTED_OPTION", { paths: 5_000 }],
    ]) {
      const refused = await runPortfolioBacktest.refusal({ portfolio: name, testFrom: dates[300], ...input });
      expect(refused, JSON.stringify(input)).toMatchObject({ reason });
    }
  });
});

test("the commands print money with its currency and separators", async () => {
  const [risk, backtest, daily] = await Promise.all(
    [[], ["--test-from", dates[450]], ["--test-from", dates[450], "--methods", "dcc", "--daily", "--csv"]].map(
      (flags) => cli(["portfolios", flags.length > 0 ? "backtest" : "risk", name, ...flags]),
    ),
  );
  const { valueAtRisk, valueAtRiskShare } = await portfolioRisk(name, {}, "valueAtRisk valueAtRiskShare");
  const money = Math.round(valueAtRisk).toLocaleString("en-US");
  expect(risk.stdout).toMatch(
    new RegExp(`Value at risk +ZMW ${money} +${(100 * valueAtRiskShare).toFixed(2)}% of value`),
  );
  expect(backtest.stdout).toMatch(/Historical +ZMW \d/);
  const [header, first] = daily.stdout.split(/\r?\n/).map((line) => line.split(","));
  expect(first.slice(0, 3)).toEqual(["DCC", dates[449], dates[450]]);
  expectClose(Number(first[header.indexOf("profit")]), profitOver(449, 450), { relative: 1e-9 });
});
