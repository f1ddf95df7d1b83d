import { expect, test } from "vitest";
import { mean, quantile, sum } from "../../domain/numerics/statistics.ts";
import { api, cli } from "../support/api.ts";
import { expectClose } from "../support/close.ts";
import { plantedMarkets } from "../support/markets.ts";
import { buildNetwork, importMarket, runNetworkBacktest } from "../support/networks.ts";

const symbols = ["SIM-TOKYO", "SIM-LONDON", "SIM-NEWYORK"];
const study = { symbols, testFrom: "2018-01-01", refitEvery: 50 };

test("NAR-GARCH removes the planted share of variance, and the VAR misses the link within a date", async () => {
  const markets = plantedMarkets(
    [{ exchange: "XTKS", follows: [[2, 1, 0.6]] }, { exchange: "XLON", follows: [[0, 0, -0.6]] }, { exchange: "XNYS" }],
    { days: 2_500, from: "2010-01-04" },
  );
  const [tokyo, london, newYork] = await Promise.all(markets.map((market) => importMarket(market)));
  const { results } = await runNetworkBacktest(
    { symbols: [tokyo, london, newYork], testFrom: "2012-01-01", window: 500, refitEvery: 0 },
    "results { symbol model relativeMse dieboldMariano { statistic } failedRefits inSample { mse } }",
  );
  const of = (symbol, model) => results.find((result) => result.symbol === symbol && result.model === model);
  const ratios = (model) => [tokyo, london, newYork].map((symbol) => of(symbol, model).relativeMse);
  expect(results.map(({ failedRefits }) => failedRefits)).toEqual(Array(12).fill(0));
  // The VAR sees only what reaches London from New York through Tokyo. The network's equal weights dilute Tokyo with it.
  expectClose(ratios("VAR_GARCH"), [1 - 0.6 ** 2, 1 - 0.6 ** 4, 1], { absolute: 0.05 });
  expectClose(ratios("NAR_GARCH"), [1 - 0.6 ** 2, 1 - (0.6 + 0.6 ** 2) ** 2 / (2 + 2 * 0.6), 1], { absolute: 0.05 });
  expect(of(tokyo, "NAR_GARCH").dieboldMariano.statistic).toBeLessThan(-4);
  expect(of(tokyo, "ARMA_GARCH").dieboldMariano.statistic).toBeNull();
  expect(of(tokyo, "NAR_GARCH").inSample.mse).toBeLessThan(0.75 * of(tokyo, "ARMA_GARCH").inSample.mse);
});

test("scores and trades equal plain calculations from the forecasts and the history", async () => {
  const { id, results } = await runNetworkBacktest(
    study,
    `id results(symbol: "SIM-TOKYO", model: NAR_GARCH) {
      targetDates forecast actual mse mae partialMse(tailFraction: 0.13)
      byYear { year observations mse trading(tailFraction: 0.3) { profit } }
      trading(tailFraction: 0.3) { dates profit }
      published: trading(tailFraction: 0.3, entry: PREVIOUS_CLOSE) { meanReturn }
      real: trading(tailFraction: 0.3) { meanReturn }
      index { history { dates open close logReturn } }
    }`,
  );
  const [{ targetDates, forecast, actual, index, byYear, trading, ...scores }] = results;
  const { dates, open, close, logReturn } = index.history;
  const first = dates.findIndex((date) => date >= study.testFrom);
  expect([targetDates, actual]).toEqual([dates.slice(first), logReturn.slice(first)]);

  const side = (value, t, share) => {
    const window = logReturn.slice(first + t - 250, first + t);
    return Number(value > quantile(window, 1 - share)) - Number(value < quantile(window, share));
  };
  const squares = actual.map((value, t) => (value - forecast[t]) ** 2);
  const profits = forecast.map((value, t) => side(value, t, 0.3) * (close[first + t] - open[first + t]));
  expectClose(
    [
      scores.mse,
      scores.mae,
      scores.partialMse,
      byYear[1].mse,
      trading.profit,
      sum(byYear.map((year) => year.trading.profit)),
    ],
    [
      ...[mean(squares), mean(squares.map(Math.sqrt)), mean(squares.filter((_, t) => side(actual[t], t, 0.13)))],
      ...[mean(squares.filter((_, t) => targetDates[t].startsWith("2019"))), sum(profits), sum(profits)],
    ],
    { relative: 1e-10 },
  );
  // The sample's spillover arrives in the overnight gap, so only the published entry seems to earn it.
  expect(scores.published.meanReturn).toBeGreaterThan(scores.real.meanReturn + 0.003);
  const csv = await (await api.fetch(`/network-backtests/${id}.csv`)).text();
  expect(csv.split("\n", 2)).toEqual([
    "date,symbol,actual,AR,ARMA_GARCH,VAR_GARCH,NAR_GARCH",
    expect.stringMatching(`^${targetDates[0]},SIM-TOKYO,.*,${forecast[0]}$`),
  ]);
});

test("a forecast does not depend on where the test starts or ends, nor on how it is split into calls", async () => {
  const selection = "reusedFits results { targetDates forecast }";
  const common = (short, long) =>
    short.results.forEach(({ targetDates, forecast }, i) => {
      const at = long.results[i].targetDates.indexOf(targetDates[0]);
      expect(forecast).toEqual(long.results[i].forecast.slice(at, at + forecast.length));
    });
  const daily = { symbols, testFrom: "2019-06-26", to: "2019-07-09" };
  common(
    await runNetworkBacktest({ ...daily, testFrom: "2019-07-05", to: "2019-07-08" }, selection),
    await runNetworkBacktest(daily, selection),
  );

  // Tokyo's second call starts on its 501st test day, which is also the first of the shorter test.
  const models = ["AR", "ARMA_GARCH"];
  const [whole] = (await runNetworkBacktest({ ...study, models }, selection)).results.slice(1);
  const tail = await runNetworkBacktest({ ...study, models, testFrom: whole.targetDates[450] }, selection);
  expect(tail.results[1].forecast).toEqual(whole.forecast.slice(450));
  expect((await runNetworkBacktest({ ...study, symbols: symbols.slice(1) }, selection)).reusedFits).toEqual(
    symbols.slice(1),
  );
});

test("a day's forecast is the one that the network of the day before gives", async () => {
  const pair = ["SIM-TOKYO", "SIM-NEWYORK"];
  const { results } = await runNetworkBacktest(
    { symbols: pair, testFrom: "2019-06-12", to: "2019-06-12", models: ["NAR_GARCH"] },
    "results { forecast }",
  );
  const { forecasts } = await buildNetwork(
    { symbols: pair, to: "2019-06-11", window: 250, method: { narGarch: {} } },
    "forecasts { expectedReturn }",
  );
  expect(results[0].forecast[0]).toBeCloseTo(forecasts[0].expectedReturn, 15);
});

test("a market whose price sticks for months keeps its earlier parameters, and does not poison the others", async () => {
  const markets = plantedMarkets([{ exchange: "XTKS", follows: [[1, 1, 0.6]] }, { exchange: "XNYS" }], { days: 420 });
  markets[1].returns.fill(0, 200, 340);
  const pair = await Promise.all(markets.map((market) => importMarket(market)));
  const { results, notices } = await runNetworkBacktest(
    { symbols: pair, testFrom: "2016-08-01", window: 120, refitEvery: 30, models: ["NAR_GARCH"] },
    "notices { code } results { failedRefits forecast }",
  );
  expect(notices.map(({ code }) => code)).toEqual(["EQUAL_CLOSES", "DEGENERATE_FIT", "NOT_CONVERGED"]);
  expect(results.map(({ failedRefits }) => failedRefits > 2)).toEqual([false, true]);
  expect(Math.max(...results[0].forecast.map(Math.abs))).toBeLessThan(0.05);
});

test("bad requests are refused with their reason", async () => {
  for (const [reason, input, selection] of [
    ["SERIES_TOO_SHORT", { testFrom: "2011-01-01" }],
    ["SERIES_TOO_SHORT", { testFrom: "1990-01-01" }],
    ["NO_TEST_DAYS", { testFrom: "2021-01-01" }],
    ["EMPTY_RANGE", { to: "2017-01-01" }],
    ["OUT_OF_RANGE", { window: 20 }],
    ["OUT_OF_RANGE", { narGarch: { tailFraction: 0.001 } }],
    ["OUT_OF_RANGE", { refitEvery: -1 }],
    ["NO_MODELS", { models: [] }],
    ["UNSUPPORTED_OPTION", { models: ["AR"], narGarch: {} }],
    ["OUT_OF_RANGE", {}, "results { partialMse(tailFraction: 0.7) }"],
    ["OUT_OF_RANGE", {}, "results { inSample { partialMse(tailFraction: 0.3) } }"],
    ["OUT_OF_RANGE", {}, "results { trading(costs: { fixed: -1 }) { profit } }"],
  ]) {
    expect(await runNetworkBacktest.refusal({ ...study, ...input }, selection), JSON.stringify(input)).toMatchObject({
      reason,
    });
  }
});

test("the command prints a row for each market, model and year", async () => {
  const flags = [
    "--test-from",
    study.testFrom,
    "--refit-every",
    "50",
    "--by-year",
    "--trade",
    "0.3",
    "--costs",
    "fixed=1",
    "--csv",
  ];
  const lines = (await cli(["network-backtest", ...symbols, ...flags])).stdout.trim().split("\n");
  expect(lines[0]).toBe("symbol,model,year,days,mse,mae,partialMse,relativeMse,inSampleMse,trades,profit");
  expect(lines).toHaveLength(1 + 3 * 4 * 3);
});
