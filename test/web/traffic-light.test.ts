import { expect, test } from "vitest";
import { api, importCsv, refusal } from "../support/api.ts";
import { runBacktest } from "../support/backtest.ts";
import { priceCsv, pricesFrom, simulatedReturns, sp500 } from "../support/data.ts";

const LIGHT = "trafficLight { zone days violations cumulativeProbability plusFactor }";
const OF_INDEX = `query ($symbol: String!) { index(symbol: $symbol) { ${LIGHT} } }`;
const lightOf = async (symbol) => (await api.request(OF_INDEX, { symbol })).index.trafficLight;

test("an index's traffic light is that of a backtest of the default model on its last 250 days", async () => {
  const { results } = await runBacktest(
    { symbol: "SPX", models: [{ label: "default" }], testFrom: sp500().date.at(-250) },
    `results { coverage(confidence: 0.99) { ${LIGHT} } }`,
  );
  expect(await lightOf("SPX")).toEqual(results[0].coverage.trafficLight);
});

test("it follows new data, and refuses a series that is too short or has no returns", async () => {
  const returns = simulatedReturns(900);
  const symbol = await importCsv(priceCsv(pricesFrom(returns.slice(0, 300))));
  expect(await refusal(OF_INDEX, { symbol })).toMatchObject({ reason: "SERIES_TOO_SHORT" });
  expect(await refusal(OF_INDEX, { symbol: "SIM-VIX" })).toMatchObject({ code: "BAD_INPUT" });

  await importCsv(priceCsv(pricesFrom(returns)), { symbol });
  expect(await lightOf(symbol)).toMatchObject({ zone: "GREEN", days: 250 });
  // Twelve falls, each larger than any before it, which no 99% VaR covers.
  const falls = returns.map((r, t) => (t >= 660 && t % 20 === 0 ? -0.06 * 1.2 ** ((t - 660) / 20) : r));
  await importCsv(priceCsv(pricesFrom(falls)), { symbol });
  expect(await lightOf(symbol)).toMatchObject({ zone: "RED" });
});
