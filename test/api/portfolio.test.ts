import { expect, test } from "vitest";
import { sum } from "../../domain/numerics/statistics.ts";
import { cli, fitModel, importCsv } from "../support/api.ts";
import { expectClose } from "../support/close.ts";
import { plantedMarkets, returnsCsv } from "../support/markets.ts";
import { measurePortfolioRisk } from "../support/networks.ts";

const from = "2016-01-01";
const holdings = [
  { symbol: "SPX", weight: 0.6 },
  { symbol: "SIM-TOKYO", weight: 0.7 },
  { symbol: "SIM-LONDON", weight: -0.3 },
];
const SHARES = "valueAtRisk: valueAtRiskShare expectedShortfall: expectedShortfallShare";
const TOTALS = ["volatility", "valueAtRisk", "expectedShortfall"];
const PARTS = `${TOTALS.join(" ")} holdings { ${TOTALS.map((name) => `${name}Contribution`).join(" ")} coVaR deltaCoVaR }`;

test.each([
  ["FILTERED_HISTORICAL", 1],
  ["FILTERED_HISTORICAL", 10],
  ["DCC", 1],
  ["DCC", 10],
])("%s over %i days: contributions sum to the totals, and the closing hours are told", async (method, horizon) => {
  const input = { holdings, from, method, horizon, paths: horizon > 1 ? 12_000 : null };
  const risk = await measurePortfolioRisk(input, `${PARTS} originDate dcc { converged } notices { code }`);
  for (const name of TOTALS)
    expect(sum(risk.holdings.map((each) => each[`${name}Contribution`]))).toBeCloseTo(risk[name], 12);
  expect(risk.expectedShortfall).toBeGreaterThan(risk.valueAtRisk);
  expect(risk.holdings[0].deltaCoVaR).toBeGreaterThan(0.3 * risk.valueAtRisk);
  expect(risk).toMatchObject({ originDate: "2020-04-17", dcc: method === "DCC" ? { converged: true } : null });
  expect(risk.notices.map(({ code }) => code)).toEqual(
    expect.arrayContaining(["SIMULATED_DATA", "ASYNCHRONOUS_CLOSES"]),
  );
});

test("one holding has the risk of its own model, times its weight", async () => {
  const { forecast } = await fitModel(
    { symbol: "SPX", from, model: { garch: {} } },
    `forecast { past: risk(tail: FILTERED_HISTORICAL) { ${SHARES} } normal: risk { ${SHARES} } }`,
  );
  const input = { holdings: [{ symbol: "SPX", weight: 1_000 }], from, volatilityModel: {} };
  for (const [alone, settings] of [
    [forecast.past, {}],
    [forecast.normal, { method: "DCC", distribution: "NORMAL" }],
  ]) {
    const risk = await measurePortfolioRisk({ ...input, ...settings }, PARTS);
    const wanted = [alone.valueAtRisk, alone.expectedShortfall, alone.valueAtRisk].map((loss) => 1_000 * loss);
    // A quantile between two days is interpolated in money here, and in log returns there.
    expectClose([risk.valueAtRisk, risk.expectedShortfall, risk.holdings[0].coVaR], wanted, { relative: 1e-4 });
  }
});

test("beyond one day it agrees with the simulation of the model alone", async () => {
  const { forecast } = await fitModel(
    { symbol: "SPX", from, model: { garch: {} } },
    "forecast(horizon: 10) { risk { volatility valueAtRiskShare } }",
  );
  const risk = await measurePortfolioRisk(
    {
      holdings: [{ symbol: "SPX", weight: 1 }],
      from,
      volatilityModel: {},
      method: "DCC",
      distribution: "NORMAL",
      horizon: 10,
    },
    "volatility valueAtRisk",
  );
  expectClose(Object.values(risk), Object.values(forecast.risk), { relative: 0.03 });
});

test("a series that ends early sets the origin, and says so", async () => {
  const [market] = plantedMarkets([{}], { days: 600 });
  const symbol = await importCsv(returnsCsv(market), { kind: "RETURN" });
  const risk = await measurePortfolioRisk(
    { holdings: [holdings[0], { symbol, weight: 1 }], from },
    "originDate notices { code }",
  );
  expect(risk.originDate).toBe("2018-04-20");
  expect(risk.notices).toContainEqual({ code: "SERIES_ENDS_EARLY" });
});

test("bad requests are refused with their reason", async () => {
  for (const [reason, input] of [
    ["TOO_FEW_SYMBOLS", { holdings: [] }],
    ["REPEATED_SYMBOL", { holdings: [holdings[0], holdings[0]] }],
    ["NO_RISK", { holdings: [{ symbol: "SPX", weight: 0 }] }],
    ["OUT_OF_RANGE", { holdings: [{ symbol: "SPX", weight: 1e300 }] }],
    ["MISSING_COLUMN", { holdings: [{ symbol: "SIM-VIX", weight: 1 }] }],
    ["SERIES_TOO_SHORT", { from: "2020-03-01" }],
    ["SERIES_TOO_SHORT", { to: "2005-01-01", calendar: "COMMON_DAYS" }],
    ["OUT_OF_RANGE", { confidence: 99 }],
    ["UNSUPPORTED_OPTION", { distribution: "NORMAL" }],
    ["UNSUPPORTED_OPTION", { volatilityModel: { impliedVolatility: true } }],
    ["UNSUPPORTED_OPTION", { paths: 5_000 }],
    ["LIMIT_EXCEEDED", { horizon: 5, paths: 1e6 }],
    ["LIMIT_EXCEEDED", { horizon: 1e6 }],
    ["UNSUPPORTED_OPTION", { horizon: 5, method: "HISTORICAL", paths: 5_000 }],
    ["WRONG_SIZE_FOR_SERIES", { holdings: [{ symbol: "SPX", weight: 1, unit: "DV01" }] }],
    ["CONFLICTING_OPTIONS", { portfolio: "Any" }],
    ["UNKNOWN_PORTFOLIO", { portfolio: "None such", holdings: null }],
    ["EMPTY_RANGE", { from, to: "2015-01-01" }],
  ]) {
    expect(await measurePortfolioRisk.refusal({ holdings, ...input }), JSON.stringify(input)).toMatchObject({ reason });
  }
});

test("the command gives the API's figures", async () => {
  const { stdout } = await cli([
    "portfolio",
    ...holdings.map(({ symbol, weight }) => `${symbol}=${weight}`),
    "--from",
    from,
    "--json",
  ]);
  expect(JSON.parse(stdout)).toMatchObject(await measurePortfolioRisk({ holdings, from }, "id valueAtRisk"));
});
