import { beforeAll, expect, test } from "vitest";
import { formatDay } from "../../domain/calendar/day.ts";
import { Random } from "../../domain/numerics/random.ts";
import { api, fitModel, importCsv, refusal } from "../support/api.ts";
import { runBacktest } from "../support/backtest.ts";
import { weekdays } from "../support/data.ts";
import { returnsCsv } from "../support/markets.ts";
import { FIRST_DATE, trainPanel } from "../support/panels.ts";
import { savePortfolio } from "../support/portfolios.ts";

// Tokyo is wild on the day after New York was, and New York closes after Tokyo does.
const days = weekdays(700, FIRST_DATE);
const dates = Array.from(days, formatDay);
const random = new Random(7);
const abroad = Array.from(days, () => 0.01 * random.normal());
const atHome = abroad.map((_, t) => (0.002 + Math.abs(abroad[t - 1] ?? 0)) * random.normal());
/** A Tuesday, with no holiday near it. */
const ORIGIN = 676;

const FIT = "mutation ($input: FitModelInput!) { fitModel(input: $input) { id } }";
const training = { epochs: 4, batchSize: 32, learningRate: 0.02 };
const informerOn = (...otherMarkets) => ({
  informer: { window: 6, hiddenSize: 4, encoderLayers: 1, otherMarkets, training },
});
const codesOf = ({ notices }) => notices.map(({ code }) => code);
const importDays = (returns, input) =>
  importCsv(returnsCsv({ days: days.subarray(0, returns.length), returns }), { kind: "RETURN", ...input });
let [tokyo, newYork, nowhere, checkpoint, model] = [];

beforeAll(async () => {
  tokyo = await importDays(atHome, { exchange: "XTKS" });
  newYork = await importDays(abroad.slice(0, ORIGIN), { exchange: "XNYS" });
  nowhere = await importDays(atHome);
  const input = { symbols: [tokyo, nowhere], to: dates[600], horizon: 1, model: informerOn(newYork) };
  checkpoint = await trainPanel(input, "id fellBack otherMarkets revisions { symbol } notices { code }");
  model = { pretrained: { checkpoint: checkpoint.id } };
});

test("a panel records the market that it read, and names a series that has no exchange", async () => {
  expect(checkpoint).toMatchObject({ fellBack: false, otherMarkets: [newYork] });
  expect(checkpoint.revisions).toContainEqual({ symbol: newYork });
  expect(codesOf(checkpoint)).toContain("MARKETS_NOT_READ");
  const { forecast } = await fitModel({ symbol: nowhere, model }, "forecast { notices { code } }");
  expect(codesOf(forecast)).toContain("MARKETS_NOT_READ");
});

test("a forecast reads the closes up to its next open, and no later one", async () => {
  const FORECAST = "variance notices { code }";
  const fit = await fitModel({ symbol: tokyo, to: dates[ORIGIN], model }, `id forecast { ${FORECAST} }`);
  expect(codesOf(fit.forecast)).toContain("CLOSE_AWAITED");
  const after = async (returns) => {
    await importDays(returns, { symbol: newYork });
    const { fittedModel } = await api.request(`{ fittedModel(id: "${fit.id}") {
      stored: forecast { ${FORECAST} } forecast(asOf: "${dates[ORIGIN]}") { ${FORECAST} }
    } }`);
    expect(fittedModel.stored).toEqual(fit.forecast);
    const test = { symbol: tokyo, testFrom: dates[ORIGIN + 1], to: dates[ORIGIN + 2], models: [{ label: "A", model }] };
    const { results } = await runBacktest(test, "results { forecast }");
    expect(results[0].forecast[0]).toBeCloseTo(fittedModel.forecast.variance[0], 10);
    return { ...fittedModel.forecast, walked: results[0].forecast };
  };
  const calm = await after(abroad.with(ORIGIN, 0));
  const later = await after(abroad.with(ORIGIN, 0).with(ORIGIN + 1, -0.04));
  const earlier = await after(abroad.with(ORIGIN, -0.04));
  expect(codesOf(calm)).toContain("LATER_CLOSES_READ");
  expect([later.variance, later.walked[0]]).toEqual([calm.variance, calm.walked[0]]);
  expect(later.walked[1]).toBeGreaterThan(calm.walked[1]);
  expect(earlier.variance[0]).toBeGreaterThan(1.2 * calm.variance[0]);
});

test("an Informer of one series reads them too, in a combination as well", async () => {
  const combination = { members: [informerOn(newYork), { ewma: {} }], weighting: "EQUAL" };
  const fit = await fitModel(
    { symbol: tokyo, to: dates[600], model: { combination } },
    "revisions { symbol } forecast { notices { code } }",
  );
  expect(fit.revisions).toEqual([{ symbol: tokyo }, { symbol: newYork }]);
  expect(codesOf(fit.forecast)).toContain("LATER_CLOSES_READ");
});

test("markets that cannot be placed in time are refused", async () => {
  const brief = await importDays(abroad.slice(0, 20), { exchange: "XNYS" });
  const late = await importCsv(returnsCsv({ days: weekdays(100, "2021-01-04"), returns: abroad }), {
    exchange: "XNYS",
  });
  const cases = [
    [tokyo, "NO-SUCH", "UNKNOWN_SYMBOL", "NO-SUCH"],
    [tokyo, nowhere, "NO_EXCHANGE", nowhere],
    [nowhere, newYork, "NO_EXCHANGE", nowhere],
    [tokyo, brief, "SERIES_TOO_SHORT", brief],
    [tokyo, late, "EMPTY_RANGE", late],
  ];
  for (const [symbol, market, reason, named] of cases) {
    const refused = await refusal(FIT, { input: { symbol, model: informerOn(market) } });
    expect(refused).toMatchObject({ reason, message: expect.stringContaining(named) });
  }
  const { name } = await savePortfolio({ positions: [{ symbol: tokyo, value: 1 }] });
  const query = `query ($model: ModelSpec) { portfolio(name: "${name}") { risk(model: $model) { valueAtRisk } } }`;
  expect((await refusal(query, { model })).message).toContain("otherMarkets");
});
