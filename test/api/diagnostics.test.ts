import { expect, test } from "vitest";
import { formatDay } from "../../domain/calendar/day.ts";
import { mean } from "../../domain/numerics/statistics.ts";
import { simulatedMarket } from "../domain/realized/support.ts";
import { api, cli, fitModel, importCsv, refusal } from "../support/api.ts";
import { expectClose } from "../support/close.ts";
import { priceCsv, sp500 } from "../support/data.ts";
import { noShared, oracle, percentReturns, readShared } from "../support/shared.ts";

const DECADE = { symbol: "SPX", from: "2010-01-04", to: "2019-12-31" };
const FIT = "mutation ($input: FitModelInput!) { fitModel(input: $input) { id } }";
const statistics = async (symbol, selection) =>
  (await api.request(`{ index(symbol: "${symbol}") { statistics${selection} } }`)).index.statistics;

test.skipIf(noShared)("HAR's coefficients come through the API as statsmodels has them", async () => {
  const symbol = await importCsv(readShared("data/realized/spx.csv"));
  const [peer] = oracle("realized").har.cases;
  const har = await fitModel(
    { symbol, model: { har: {} } },
    "parameters { estimate } realizedFit { rSquared } forecast { variance }",
  );
  const { const: constant, ...slopes } = peer.params;
  expectClose(
    [...har.parameters.map(({ estimate }) => estimate), har.realizedFit.rSquared, ...har.forecast.variance],
    [constant / 1e4, ...Object.values(slopes), peer.rSquared, peer.forecast / 1e4],
    { relative: 1e-6 },
  );
});

test("a fit's diagnostics come through the API as rugarch has them", async () => {
  const [report] = oracle("diagnostics").fits;
  const garch = await fitModel(
    { ...DECADE, model: { garch: { distribution: "SKEW_T", startUp: "FIRST_VARIANCES" } } },
    "halfLife parameters { tValue pValue } diagnostics { nyblom { joint } informationCriteria { bayes } }",
  );
  const { mu } = report.coefficientTable;
  expectClose(
    [garch.halfLife, garch.diagnostics.nyblom.joint, garch.parameters[0].tValue],
    [report.halfLife, report.nyblom.joint, mu.t],
    { relative: 2e-3 },
  );
  expectClose(garch.parameters[0].pValue, mu.p, { relative: 0.05 });
  expectClose(garch.diagnostics.informationCriteria.bayes, report.infoCriteria.bayes - 2 * Math.log(100), {
    absolute: 1e-4,
  });
});

test("a selection shows its candidates, and everything else is of the chosen one", async () => {
  const fields = `persistence halfLife longRunVariance newsImpact(points: 3) { variance } inSample { dates volatility residuals standardisedResiduals }
    diagnostics { nyblom { joint } standardisedResiduals qqPlot(points: 5) { sample } } forecast(horizon: 2) { variance risk { valueAtRisk } }`;
  const { selection, ...chosen } = await fitModel(
    { ...DECADE, model: { garch: { select: { processes: ["GARCH", "GJR", "IGARCH"], criterion: "AIC" } } } },
    `selection { criterion chosen { name } candidates { name } } ${fields}`,
  );
  expect(selection).toEqual({
    criterion: "AIC",
    chosen: { name: "GJR(1,1) normal" },
    candidates: ["GJR", "GARCH", "IGARCH"].map((name) => ({ name: `${name}(1,1) normal` })),
  });
  expect(chosen).toEqual(await fitModel({ ...DECADE, model: { garch: { process: "GJR" } } }, fields));
  expect([chosen.inSample.dates[0], chosen.inSample.volatility.length]).toEqual([DECADE.from, 2516]);
  expectClose(chosen.inSample.standardisedResiduals, chosen.diagnostics.standardisedResiduals, { relative: 1e-12 });
});

test("implied volatility reaches the fit and its risk, and a missing column is named", async () => {
  const model = { garch: { impliedVolatility: true } };
  const { parameters, forecast } = await fitModel(
    { symbol: "SIM-NEWYORK", model },
    "parameters { name tValue } forecast(horizon: 2) { risk { valueAtRisk } }",
  );
  expect(parameters.find(({ name }) => name === "implied").tValue).toBeGreaterThan(2);
  expect(forecast.risk.valueAtRisk).toBeGreaterThan(0);
  for (const [symbol, lacking, name] of [
    ["SIM-TOKYO", model, "impliedVolatility"],
    ["SPX", { har: {} }, "realizedVariance"],
  ]) {
    const error = await refusal(FIT, { input: { symbol, model: lacking } });
    expect(error).toMatchObject({
      code: "BAD_INPUT",
      reason: "MISSING_COLUMN",
      message: expect.stringContaining(name),
    });
  }
});

test("the default realized model works without prices, where risk is a clear error", async () => {
  const { days, inputs } = simulatedMarket(200);
  const symbol = await importCsv(
    `date,rv\n${Array.from(days, (day, t) => `${formatDay(day)},${inputs.realizedVariance[t]}`).join("\n")}`,
  );
  const fitted = await fitModel(
    { symbol, target: "REALIZED_VARIANCE" },
    `id name persistence newsImpact { shocks } inSample { residuals realizedVariance }
     diagnostics { signBias { joint { pValue } } qqPlot { sample } notices { code } }`,
  );
  expect(fitted).toMatchObject({
    name: "Extended HAR",
    persistence: null,
    newsImpact: null,
    diagnostics: { signBias: null },
  });
  expect(fitted.diagnostics.notices).toContainEqual({ code: "TOO_FEW_RESIDUALS" });
  expect(fitted.inSample.realizedVariance.findIndex((value) => value !== null)).toBe(22);
  expect(await refusal(`{ fittedModel(id: "${fitted.id}") { forecast { risk { valueAtRisk } } } }`)).toMatchObject({
    reason: "MISSING_COLUMN",
  });
  const bipower = await refusal(FIT, { input: { symbol, model: { har: { variant: "CHAR" } } } });
  expect(bipower.message).toContain("bipowerVariation");
  expect(await statistics(symbol, "{ of observations }")).toEqual({ of: "REALIZED_VARIANCE", observations: 200 });
});

test("statistics cover their range, are null for a constant, and refuse lags that cannot be", async () => {
  const returns = percentReturns(sp500(), DECADE.from, DECADE.to);
  const found = await statistics(
    "SPX",
    `(from: "${DECADE.from}", to: "${DECADE.to}") { observations mean acf(lags: 3) }`,
  );
  expect([found.observations, found.acf.length]).toEqual([returns.length, 3]);
  expectClose(found.mean, mean(returns) / 100, { relative: 1e-6 });

  const flat = await importCsv(priceCsv(Array(12).fill(100)));
  const tests = "adf { pValue } archLm { pValue } ljungBox { pValue } jarqueBera { pValue } zeroMean { pValue }";
  const { notices, pacf, ...undefinedTests } = await statistics(flat, `{ ${tests} pacf(lags: 1) notices { code } }`);
  expect([notices, pacf]).toEqual([[{ code: "CONSTANT_SERIES" }], [null]]);
  expect(Object.values(undefinedTests)).toEqual(Array(5).fill({ pValue: null }));

  for (const [symbol, field, reason] of [
    [flat, "acf(lags: 11)", "OUT_OF_RANGE"],
    ["SPX", "acf(lags: 0)", "OUT_OF_RANGE"],
    ["SPX", "archLm(lags: 2000000) { lag }", "LIMIT_EXCEEDED"],
    ["SPX", "adf(lags: 1, criterion: BIC) { lags }", "UNSUPPORTED_OPTION"],
  ]) {
    expect(await refusal(`{ index(symbol: "${symbol}") { statistics { ${field} } } }`)).toMatchObject({ reason });
  }
});

test("volgraph fit and volgraph statistics print reports", async () => {
  const range = ["--from", DECADE.from, "--to", DECADE.to];
  const [report, series] = await Promise.all([
    cli(["fit", "SPX", "--model", "garch:distribution=SKEW_T", "--horizon", "2", ...range]),
    cli(["statistics", "SPX", "--lags", "5", ...range]),
  ]);
  expect(report.stdout).toMatch(/^GARCH\(1,1\) skew-t for SPX: 2516 days/);
  // rugarch has 0.1674 for alpha1, and 25.39 for the joint sign bias.
  for (const line of [
    /alpha1 +0\.167\d+ /,
    /Sign bias, joint +25\.\d+ +<0\.0001 +asymmetry is left/,
    /Nyblom/,
    /2020-01-0\d /,
  ]) {
    expect(report.stdout).toMatch(line);
  }
  // statsmodels has 24.447.
  expect(series.stdout).toMatch(/Ljung-Box, lag 5 +24\.4\d+ +0\.0002 +autocorrelated/);
});
