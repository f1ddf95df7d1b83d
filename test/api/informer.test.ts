import { expect, test } from "vitest";
import { api, fitModel, importCsv, refusal } from "../support/api.ts";
import { runBacktest } from "../support/backtest.ts";
import { priceCsv, pricesFrom } from "../support/data.ts";
import { fullHistory } from "../support/look-ahead.ts";

const model = { informer: { form: "CORRECTION", window: 6, hiddenSize: 4, training: { epochs: 2 } } };
const codesOf = ({ notices }) => notices.map(({ code }) => code);

async function importMarket() {
  const { returns, impliedVolatility: quotes } = fullHistory(400).inputs;
  const impliedVolatility = await importCsv(priceCsv([quotes[0], ...quotes]));
  return importCsv(priceCsv(pricesFrom(returns)), { impliedVolatility });
}

test("a fitted Informer forecasts, measures risk by either mapping, and has an ONNX file", async () => {
  const fitted = await fitModel(
    { symbol: await importMarket(), model, horizon: 2 },
    `notices { code } parameters { name } onnxUrl forecast(horizon: 2) { variance }
     tomorrow: forecast(horizon: 1) {
       normal: risk(confidence: 0.99, tail: NORMAL) { volatility valueAtRisk }
       student: risk(confidence: 0.999, tail: STUDENT_T) { valueAtRisk }
     }`,
  );
  expect(codesOf(fitted)).not.toContain("NO_IMPLIED_VOLATILITY");
  expect(fitted.parameters.map(({ name }) => name)).toContain("gamma1");
  const { normal, student } = fitted.tomorrow;
  expect(normal.volatility ** 2).toBeCloseTo(fitted.forecast.variance[0], 15);
  // The normal's 99% quantile is 2.33; the rest is the small fitted mean.
  expect(normal.valueAtRisk / normal.volatility).toBeCloseTo(2.33, 0);
  expect(student.valueAtRisk).toBeGreaterThan(normal.valueAtRisk);
  const file = await api.download(new URL(fitted.onnxUrl, api.url).pathname);
  expect(Buffer.from(file).includes("impliedVolatility")).toBe(true);
});

test("an index without implied volatility is backtested beside EGARCH", async () => {
  const models = [
    { label: "Informer", model },
    { label: "EGARCH", model: { garch: { process: "EGARCH" } } },
  ];
  const { results } = await runBacktest(
    { symbol: "SPX", from: "2018-01-02", testFrom: "2019-12-02", to: "2019-12-31", target: "ABSOLUTE_RETURN", models },
    "results { label forecast notices { code } coverage(confidence: 0.99) { observations } }",
  );
  expect(codesOf(results[0])).toContain("NO_IMPLIED_VOLATILITY");
  expect(results.map(({ forecast }) => forecast.filter((size) => size > 0).length)).toEqual([21, 21]);
  expect(results[0].coverage.observations).toBe(21);
});

test.each([
  [{ horizon: 67 }, "LIMIT_EXCEEDED"],
  [{ target: "REALIZED_VARIANCE" }, "UNSUPPORTED_TARGET"],
  [{ model: { informer: { training: { validateFrom: "2000-04-03" } } } }, "SERIES_TOO_SHORT"],
])("%j is refused before a job is stored", async (change, reason) => {
  const mutation = "mutation ($input: FitModelInput!) { fitModel(input: $input) { id } }";
  expect((await refusal(mutation, { input: { symbol: "SPX", model, ...change } })).reason).toBe(reason);
});
