import { beforeAll, describe, expect, test } from "vitest";
import { api, cli, importCsv, refusal } from "../support/api.ts";
import { priceCsv, simulatedReturns } from "../support/data.ts";
import { portfolioRisk, savePortfolio } from "../support/portfolios.ts";

/** A yield in percent that moves some 5 basis points a day, rises more sharply than it falls, and crosses zero. */
const changes = Array.from(simulatedReturns(800, { seed: 4 }), (r) => 5 * (r > 0 ? 1.3 * r : r) - 0.0055);
const yields = changes.map((_, t) => changes.slice(0, t + 1).reduce((a, b) => a + b, -changes[0] - 0.01));
const store = (values) => importCsv(priceCsv(values), { kind: "LEVEL" });
const FIELDS = `unit volatility valueAtRisk expectedShortfall valueAtRiskShare expectedShortfallShare
  rise { valueAtRisk expectedShortfall } notices { code }`;
const riskOf = async (symbol, args = "horizon: 1") =>
  (await api.request(`{ index(symbol: "${symbol}") { risk(${args}) { ${FIELDS} } } }`)).index.risk;
const figures = ({ volatility, valueAtRisk, expectedShortfall, rise }) => [
  ...[volatility, valueAtRisk, expectedShortfall],
  ...[rise.valueAtRisk, rise.expectedShortfall],
];
const near = (values, share) => values.map((value) => expect.toSatisfy((got) => Math.abs(got / value - 1) < share));

let symbol: string;
beforeAll(async () => {
  symbol = await store(yields);
});

describe.concurrent("the risk of a level", () => {
  test("is that of its changes, by the closed form of a normal EWMA", async () => {
    const variance = changes.slice(1).reduce((before, change) => 0.94 * before + 0.06 * change ** 2, 0);
    const risk = await riskOf(symbol, "model: { ewma: {} }, tail: NORMAL");
    const normal = [1, 2.326348, 2.665214, 2.326348, 2.665214].map((z) => z * Math.sqrt(variance));
    expect(figures(risk)).toEqual(near(normal, 1e-6));
    expect(risk).toMatchObject({ unit: "LEVEL", valueAtRiskShare: null, expectedShortfallShare: null });
    expect(risk.notices).toContainEqual({ code: "LEVEL_UNITS" });
  });

  test.each([1, 10])("over %i days ignores where the level stands, and follows its unit", async (horizon) => {
    const inBasisPoints = await store(yields.map((value) => 100 * (value + 5)));
    const [percent, points] = await Promise.all(
      [symbol, inBasisPoints].map((each) => riskOf(each, `horizon: ${horizon}`)),
    );
    expect(figures(points).map((value) => value / 100)).toEqual(near(figures(percent), 1e-3));
  });

  test("favours neither side: its rise is the fall of its mirror image", async () => {
    const [own, mirror] = [await riskOf(symbol), await riskOf(await store(yields.map((value) => -value)))];
    expect(own.rise.valueAtRisk).toBeGreaterThan(1.05 * own.valueAtRisk);
    expect([own.volatility, ...figures(own).slice(3)]).toEqual(near(figures(mirror).slice(0, 3), 1e-9));
  });

  test("of a fall is what a portfolio loses on a bond that it is short of", async () => {
    const { name } = await savePortfolio({ positions: [{ symbol, dv01: -1 }] });
    const { valueAtRisk } = await portfolioRisk(name);
    expect([valueAtRisk]).toEqual(near([100 * (await riskOf(symbol)).valueAtRisk], 0.03));
  });

  test("is the same from a file, and is printed as no share of value", async () => {
    const file = { input: priceCsv(yields) };
    const printed = JSON.parse((await cli(["risk", "-", "--kind", "level", "--json"], file)).stdout);
    expect(figures(printed)).toEqual(near(figures(await riskOf(symbol)), 1e-6));
    const { stdout } = await cli(["risk", "-", "--kind", "level"], file);
    expect(stdout).toMatch(/1-day 99% value at risk +a fall of 0\.\d+, or a rise of 0\.\d+\n/);
  });

  test("is advised for a price that reaches zero", async () => {
    const price = await importCsv(priceCsv(changes.map((change, t) => (t === 500 ? -0.1 : 30 + change))));
    const { reason, message } = await refusal(`{ index(symbol: "${price}") { risk { valueAtRisk } } }`);
    expect([reason, message]).toEqual(["NON_POSITIVE_PRICE", expect.stringContaining("set its `kind` to LEVEL")]);
  });
});
