import { expect, test } from "vitest";
import { fitModel } from "../support/api.ts";
import { runBacktest } from "../support/backtest.ts";
import { expectClose } from "../support/close.ts";

const garch = { label: "garch", model: { garch: {} } };
const autumn = { symbol: "SPX", from: "2015-01-01", testFrom: "2019-10-01", to: "2019-12-31" };

test("a backtest says what a fit and a forecast would have said at the time", async () => {
  const { results } = await runBacktest(
    { ...autumn, models: [garch], refitDates: ["2019-11-01"], horizons: [1, 5] },
    "results { horizon originDates targetDates forecast fitDates coverage(confidence: 0.99) { valueAtRisk } }",
  );
  expect(results[0].targetDates).toEqual(results[1].targetDates);
  expect(results[0].fitDates).toEqual(["2019-09-24", "2019-10-31"]);
  for (const { horizon, originDates, targetDates, forecast, coverage } of results) {
    const at = targetDates.indexOf("2019-11-04");
    // Five days before, the refit of 1 November was not yet to be had.
    const to = horizon === 1 ? "2019-10-31" : "2019-09-24";
    const live = await fitModel(
      { symbol: "SPX", from: autumn.from, to, model: garch.model },
      `forecast(horizon: ${horizon}, asOf: "${originDates[at]}") { variance risk { valueAtRisk } }`,
    );
    expectClose(forecast[at], live.forecast.variance.at(-1), { relative: 1e-9 });
    // Beyond one day both are simulated; 5,000 paths put the 99% quantile within about 3%.
    expectClose(coverage.valueAtRisk[at], live.forecast.risk.valueAtRisk, { relative: horizon === 1 ? 1e-9 : 0.1 });
  }
});
