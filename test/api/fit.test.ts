import { describe, expect, test } from "vitest";
import { api, fitModel, importCsv, refusal } from "../support/api.ts";
import { expectClose } from "../support/close.ts";
import { priceCsv, pricesFrom, simulatedReturns } from "../support/data.ts";

const FIT = "mutation ($input: FitModelInput!) { fitModel(input: $input, wait: 60) { status } }";
const DECADE = { symbol: "SPX", from: "2010-01-04", to: "2019-12-31" };
const RUGARCH = { garch: { startUp: "FIRST_VARIANCES" } };
const prices = pricesFrom(simulatedReturns(600));

const forecastOf = async (id, selection) =>
  (await api.request(`{ fittedModel(id: "${id}") { ${selection} } }`)).fittedModel.forecast;

test("a fit and its forecast are rugarch's, in natural units", async () => {
  const model = await fitModel(
    { ...DECADE, model: RUGARCH },
    `observations converged logLikelihood parameters { name estimate } index { symbol }
     forecast(horizon: 2) { originDate targetDates volatility }
     tomorrow: forecast { risk { originDate horizon confidence valueAtRisk expectedShortfall } }`,
  );
  expect(model).toMatchObject({ observations: 2516, converged: true, index: { symbol: "SPX" } });
  expect(model.parameters.map(({ name }) => name)).toEqual(["mu", "omega", "alpha1", "beta1"]);
  expectClose(
    model.parameters.map(({ estimate }) => estimate),
    [0.00079352, 3.6737e-6, 0.170524, 0.790417],
    { relative: 1e-4 },
  );
  expectClose(model.logLikelihood, -3007.450954 + 2516 * Math.log(100), { absolute: 0.01 });
  expect(model.forecast).toMatchObject({ originDate: "2019-12-31", targetDates: ["2020-01-02", "2020-01-03"] });
  expectClose(model.forecast.volatility, [0.00539917, 0.00562904], { relative: 1e-4 });
  const { risk } = model.tomorrow;
  expect(risk).toMatchObject({ originDate: "2019-12-31", horizon: 1, confidence: 0.99 });
  expectClose(
    [risk.valueAtRisk, risk.expectedShortfall],
    [2.326348, 2.665214].map((z) => z * 0.00539917 - 0.00079352),
    { relative: 1e-4 },
  );
});

test.each([1, 2, 22])("an index's %d-day risk is that of the default model fitted up to asOf", async (horizon) => {
  const figures = "originDate horizon volatility valueAtRisk expectedShortfall";
  const { index } = await api.request(
    `{ index(symbol: "SPX") { risk(horizon: ${horizon}, confidence: 0.975, asOf: "2015-06-07") { ${figures} } } }`,
  );
  const { forecast } = await fitModel(
    { symbol: "SPX", to: "2015-06-05" },
    `forecast(horizon: ${horizon}) { targetDates risk(confidence: 0.975) { ${figures} } }`,
  );
  expect(index.risk).toEqual(forecast.risk);
  expect(index.risk).toMatchObject({ originDate: "2015-06-05", horizon });
  expect(forecast.targetDates).toHaveLength(horizon);
});

test("each tail method gives its own figures at ten days, and the normal the smallest", async () => {
  const tails = ["NORMAL", "STUDENT_T", "SKEW_T", "FILTERED_HISTORICAL", "EXTREME_VALUE"];
  const fields = tails.map((tail) => `${tail}: risk(tail: ${tail}) { expectedShortfall }`);
  const { forecast } = await fitModel(DECADE, `forecast(horizon: 10) { ${fields.join(" ")} }`);
  const shortfalls = tails.map((tail) => forecast[tail].expectedShortfall);
  expect(new Set(shortfalls).size).toBe(5);
  expect(Math.min(...shortfalls)).toBe(shortfalls[0]);
});

test("an identical request gives the stored result, which records what it used", async () => {
  const selection = "id spec seed engineVersion revisions { symbol number }";
  const first = await fitModel({ ...DECADE, model: { garch: { process: "GJR" } } }, selection);
  const again = await fitModel(
    { ...DECADE, from: "2010-01-02", model: { garch: { process: "GJR", archOrder: 1 } } },
    selection,
  );
  expect(again).toEqual(first);
  expect(first).toMatchObject({
    spec: { kind: "garch", distribution: "NORMAL", garchOrder: 1 },
    seed: 1,
    revisions: [{ symbol: "SPX", number: 1 }],
  });
});

test("a day imported later is filtered with the parameters fixed, and changes no earlier forecast", async () => {
  const symbol = await importCsv(priceCsv(prices.slice(0, -1)));
  const { id, parameters, forecast } = await fitModel(
    { symbol, model: { garch: {} } },
    "id parameters { estimate } forecast { variance }",
  );
  await importCsv(priceCsv(prices), { symbol });

  const [mu, omega, alpha, beta] = parameters.map(({ estimate }) => estimate);
  const shock = Math.log(prices.at(-1) / prices.at(-2)) - mu;
  const later = await forecastOf(id, 'forecast(asOf: "2030-01-01") { variance revision { number } }');
  expectClose(later.variance, [omega + alpha * shock ** 2 + beta * forecast.variance[0]], { relative: 1e-12 });
  expect(later.revision.number).toBe(2);
  expect(await forecastOf(id, "forecast { variance }")).toEqual(forecast);
});

test("fitted models page newest first", async () => {
  const symbol = await importCsv(priceCsv(prices));
  const ids = [];
  for (const seed of [1, 2, 3]) ids.unshift((await fitModel({ symbol, seed })).id);
  const query = `query ($after: String) { index(symbol: "${symbol}") { fittedModels(first: 2, after: $after) { nodes { id } pageInfo { hasNextPage endCursor } } } }`;
  const first = (await api.request(query)).index.fittedModels;
  const second = (await api.request(query, { after: first.pageInfo.endCursor })).index.fittedModels;
  expect([...first.nodes, ...second.nodes].map(({ id }) => id)).toEqual(ids);
  expect([first.pageInfo.hasNextPage, second.pageInfo.hasNextPage]).toEqual([true, false]);
  expect(await refusal(query, { after: "nonsense" })).toMatchObject({ code: "BAD_INPUT", reason: "BAD_CURSOR" });
});

describe("bad input", () => {
  test.each([
    ["500 equal prices", Array(500).fill(10), /constant.*at least 60/],
    ["30 prices", prices.slice(0, 30), /29 returns.*at least 60/],
    ["a negative price", prices.with(300, -3), /-3 on 2011-02-28/],
  ])("%s: the error names the cause and the series, and nothing is stored", async (_, values, cause) => {
    const symbol = await importCsv(priceCsv(values));
    for (const error of [
      await refusal(FIT, { input: { symbol } }),
      await refusal(`{ index(symbol: "${symbol}") { risk { valueAtRisk } } }`),
    ]) {
      expect(error).toMatchObject({ code: "BAD_INPUT", message: expect.stringMatching(cause) });
      expect(error.message).toContain(symbol);
    }
    expect((await api.request(`{ fittedModels(symbol: "${symbol}") { nodes { id } } }`)).fittedModels.nodes).toEqual(
      [],
    );
  });

  test.each([
    [{ symbol: "NO-SUCH" }, "NOT_FOUND", /NO-SUCH.*Import/],
    [{ from: "2019-01-01", to: "2018-01-01" }, "BAD_INPUT", /after its end/],
    [{ from: "2019-02-30" }, "BAD_INPUT", /YYYY-MM-DD/],
    [{ model: { garch: { archOrder: 0 } } }, "BAD_INPUT", /archOrder.*got 0/],
    [{ model: { garch: { window: 5 } } }, "BAD_INPUT", /window/],
    [{ model: {} }, "BAD_INPUT", /one/i],
    [{ horizon: 5000 }, "LIMIT_EXCEEDED", /5000.*1260/],
  ])("fitModel refuses %j", async (input, code, message) => {
    expect(await refusal(FIT, { input: { symbol: "SPX", ...input } })).toMatchObject({
      code,
      message: expect.stringMatching(message),
    });
  });

  test.each([
    ["forecast(horizon: 0) { variance }", "BAD_INPUT", /horizon/],
    ["forecast(horizon: 1261) { variance }", "LIMIT_EXCEEDED", /1260/],
    ['forecast(asOf: "2015-01-02") { variance }', "BAD_INPUT", /has seen the days up to 2019-12-31/],
    ["forecast { risk(confidence: 99) { valueAtRisk } }", "BAD_INPUT", /give 0.99/],
    ["forecast { risk(confidence: 0.01) { valueAtRisk } }", "BAD_INPUT", /give 0.99/],
  ])("%s is refused", async (selection, code, message) => {
    const { id } = await fitModel(DECADE);
    expect(await refusal(`{ fittedModel(id: "${id}") { ${selection} } }`)).toMatchObject({
      code,
      message: expect.stringMatching(message),
    });
  });

  test("an unknown symbol or id is null", async () => {
    const data = await api.request(
      `{ index(symbol: "'; drop table series; --") { symbol } fittedModel(id: "x") { id } job(id: "x") { id } }`,
    );
    expect(data).toEqual({ index: null, fittedModel: null, job: null });
  });
});

test("a fit whose variance does not come back says so months ahead, in its risk and its simulations", async () => {
  const codes = async (model) => {
    const { id, ...risks } = await fitModel(
      { symbol: "SPX", model },
      "id soon: forecast(horizon: 10) { notices { code } } later: forecast(horizon: 126) { notices { code } }",
    );
    const { simulate } = await api.request(
      `mutation { simulate(input: { fittedModel: "${id}", horizon: 126, paths: 100 }, wait: 60) { simulation { notices { code } } } }`,
    );
    return [risks.soon, risks.later, simulate.simulation].map(({ notices }) => notices.map(({ code }) => code).join());
  };
  const ofGjr = await codes({ garch: { process: "GJR", distribution: "SKEW_T" } });
  expect(ofGjr).toEqual(["", "SLOW_REVERSION", "SLOW_REVERSION"]);
  expect(await codes(null)).toEqual(["", "", ""]);
  expect(await codes({ garch: { process: "EGARCH", distribution: "SKEW_T" } })).toEqual(["", "", ""]);
});

test("stale prices, an outlier and an absurd forecast get a notice, whatever the model", async () => {
  const returns = simulatedReturns(400);
  const [sound, stale, crashed] = await Promise.all(
    [returns, returns.slice().fill(0, 250), returns.slice().fill(-0.8, 399)].map((each) =>
      importCsv(priceCsv(pricesFrom(each))),
    ),
  );
  const codes = async (input, asOf = null) => {
    const { notices, forecast } = await fitModel(
      input,
      `notices { code } forecast(asOf: ${JSON.stringify(asOf)}) { risk(confidence: 0.8) { notices { code } } }`,
    );
    return [...notices, ...forecast.risk.notices].map(({ code }) => code);
  };
  for (const model of [{ ewma: {} }, { historical: { window: 100 } }]) {
    expect(await codes({ symbol: sound, model })).toEqual([]);
    const flat = ["EQUAL_CLOSES", "DEGENERATE_FIT"];
    expect(await codes({ symbol: stale, model })).toEqual([...flat, ...flat, "IMPLAUSIBLE_FORECAST"]);
    expect(await codes({ symbol: crashed, model })).toEqual(["OUTLIER_IN_SAMPLE", "OUTLIER_IN_SAMPLE"]);
  }
  const beforeCrash = { symbol: crashed, to: "2011-06-30", model: { garch: { process: "EGARCH" } } };
  expect(await codes(beforeCrash, "2012-01-02")).toContain("IMPLAUSIBLE_FORECAST");
});
