import { expect, test } from "vitest";
import { api, fitModel } from "../support/api.ts";
import { runBacktest } from "../support/backtest.ts";

// 100,000 paths and seed 1 are what served risk uses at these horizons.
const SETTINGS = { symbol: "SPX", testFrom: "2020-03-12", to: "2020-03-13", horizons: [1, 5], paths: 100_000, seed: 1 };
const FIGURES = "valueAtRisk expectedShortfall";

/** Each test day of a backtest of one model, as the arguments and figures of the risk served on its origin. */
async function backtestDays(model, more) {
  const { results } = await runBacktest(
    { ...SETTINGS, models: [{ label: "model", ...model }], confidences: [0.99], ...more },
    `results { horizon originDates coverage(confidence: 0.99) { ${FIGURES} } }`,
  );
  const days = results.flatMap(({ horizon, originDates, coverage }) =>
    originDates.map((asOf, t) => ({
      horizon,
      asOf,
      figures: { valueAtRisk: coverage.valueAtRisk[t], expectedShortfall: coverage.expectedShortfall[t] },
    })),
  );
  expect(days).toHaveLength(4);
  return days;
}

test("a backtest of the default model scores the very figures that Index.risk served", async () => {
  for (const { horizon, asOf, figures } of await backtestDays({}, { refitEvery: 1, warmStart: false })) {
    const { index } = await api.request(
      `{ index(symbol: "SPX") { risk(asOf: "${asOf}", horizon: ${horizon}) { ${FIGURES} } } }`,
    );
    expect(figures).toEqual(index.risk);
  }
});

test.each([
  ["with dynamics", { garch: { distribution: "STUDENT_T" } }],
  ["without", { historical: {} }],
])("a backtest of a model %s scores the figures that its stored fit served", async (_, model) => {
  for (const { horizon, asOf, figures } of await backtestDays({ model }, { refitEvery: 0 })) {
    const { forecast } = await fitModel(
      { symbol: "SPX", to: "2020-03-05", model },
      `forecast(asOf: "${asOf}", horizon: ${horizon}) { risk { ${FIGURES} } }`,
    );
    expect(figures).toEqual(forecast.risk);
  }
});
