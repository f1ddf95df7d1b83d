import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { api, cli, fitModel, importCsv, refusal, uniqueSymbol } from "../support/api.ts";
import { priceCsv, pricesFrom, SP500_FILE, simulatedReturns } from "../support/data.ts";

const RISK = "model tail volatility valueAtRisk expectedShortfall";
const RISK_QUERY = `query ($symbol: String!, $model: ModelSpec, $tail: TailMethod) {
  index(symbol: $symbol) { risk(model: $model, tail: $tail) { ${RISK} } }
}`;
const riskOf = async (variables) => (await api.request(RISK_QUERY, variables)).index.risk;
const fittedRisk = async (input) => (await fitModel(input, `forecast { risk { ${RISK} } }`)).forecast.risk;
const prices = pricesFrom(simulatedReturns(600));

test("the default is the pooled model with its blended tail, named or not", async () => {
  const risk = await riskOf({ symbol: "SPX" });
  expect(risk).toMatchObject({ model: "Pooled", tail: "BLENDED" });
  expect(await fittedRisk({ symbol: "SPX" })).toEqual(risk);
  expect(await fittedRisk({ symbol: "SPX", model: { pooled: {} } })).toEqual(risk);
});

test("the default of release 0.1.0 gives the figures of its README", async () => {
  const model = { garch: { process: "GJR", distribution: "SKEW_T" } };
  const served = await riskOf({ symbol: "SPX", model, tail: "AGE_WEIGHTED" });
  const run = await cli(["risk", SP500_FILE, "-m", "gjr:distribution=SKEW_T", "--tail", "age-weighted", "--json"]);
  for (const risk of [served, JSON.parse(run.stdout)]) {
    expect(risk).toMatchObject({ model: "GJR(1,1) skew-t", tail: "AGE_WEIGHTED" });
    expect(risk.valueAtRisk).toBeCloseTo(0.0784, 4);
    expect(risk.expectedShortfall).toBeCloseTo(0.1046, 4);
  }
});

test("risk in one step refuses a model that needs a job", async () => {
  const { reason } = await refusal(RISK_QUERY, { symbol: "SPX", model: { recurrent: {} } });
  expect(reason).toBe("UNSUPPORTED_OPTION");
});

test.each([
  ["gjr:distribution=cauchy", /distribution must be NORMAL or/],
  ["pooled:closesonly=true", /no setting closesonly/],
  ["pooled:weights=@/no/such/file", /There is no file/],
])("volgraph risk refuses the model %s", async (model, message) => {
  expect((await cli(["risk", SP500_FILE, "-m", model])).stderr).toMatch(message);
});

test("a fit to 60 returns answers in every field, and simulates", async () => {
  const symbol = await importCsv(priceCsv(prices.slice(0, 61), "2020-01-06"));
  const fit = await fitModel(
    { symbol },
    `id notices { code } logLikelihood persistence parameters { name } inSample { volatility } newsImpact { variance }
    diagnostics { signBias { __typename } } forecast(horizon: 22) { risk { valueAtRisk volatility } }`,
  );
  expect(fit.notices.map(({ code }) => code)).toContain("SHORT_HISTORY");
  expect(Object.keys(fit).filter((field) => fit[field] === null)).toEqual([]);
  expect(fit.inSample.volatility.filter((value) => value > 0)).toHaveLength(60);
  const { simulate } = await api.request(
    `mutation ($id: ID!) { simulate(input: { fittedModel: $id, horizon: 22, paths: 20000 }, wait: 170) {
      simulation { risk { model valueAtRisk } }
    } }`,
    { id: fit.id },
  );
  expect(simulate.simulation.risk.model).toBe("Pooled");
  expect(simulate.simulation.risk.valueAtRisk / fit.forecast.risk.valueAtRisk).toBeCloseTo(1, 1);
});

test("implied volatility counts once it is imported, and is not missed before", async () => {
  const quotes = uniqueSymbol();
  const symbol = await importCsv(priceCsv(prices), { impliedVolatility: quotes });
  const without = await riskOf({ symbol });
  expect(await fittedRisk({ symbol })).toEqual(without);
  await importCsv(priceCsv(prices.map((_, t) => (t === 600 ? 25 : 15 + (t % 2)))), { symbol: quotes, kind: "LEVEL" });
  const after = await riskOf({ symbol });
  expect(after.volatility).toBeGreaterThan(1.1 * without.volatility);
  expect(await fittedRisk({ symbol })).toEqual(after);
});

test("weights from volgraph train serve the command and the API alike", async () => {
  const folder = mkdtempSync(join(tmpdir(), "volgraph-train-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const [file, output] = [join(folder, "prices.csv"), join(folder, "weights.json")];
  writeFileSync(file, priceCsv(prices));
  const trained = await cli(["train", SP500_FILE, file, "--before", "2012-01-01", "-o", output, "--json"]);
  expect(JSON.parse(trained.stdout)).toMatchObject({ series: 2, trainedThrough: "2011-12-30" });

  const local = JSON.parse((await cli(["risk", file, "-m", `pooled:weights=@${output}`, "--json"])).stdout);
  const symbol = await importCsv(priceCsv(prices));
  const served = await fittedRisk({ symbol, model: { pooled: { weights: readFileSync(output, "utf8") } } });
  expect(served.model).toBe("Pooled, own weights");
  expect(local.valueAtRisk).toBeCloseTo(served.valueAtRisk, 8);
  expect(served.volatility).not.toBeCloseTo((await riskOf({ symbol })).volatility, 6);
});
