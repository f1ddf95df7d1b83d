import { beforeAll, expect, test } from "vitest";
import { sum } from "../../domain/numerics/statistics.ts";
import { api, cli, fitModel, importCsv, refusal } from "../support/api.ts";
import { expectClose } from "../support/close.ts";
import { priceCsv, pricesFrom, simulatedReturns } from "../support/data.ts";
import { noShared, readShared } from "../support/shared.ts";

const mutation = (selection) => `mutation ($input: SimulateInput!) {
  simulate(input: $input, wait: 170) { status error { message } simulation { ${selection} } }
}`;
const skewT = { garch: { distribution: "SKEW_T" } };
const codes = ({ notices }) => notices.map(({ code }) => code);

let spx: string;
beforeAll(async () => {
  spx = (await fitModel({ symbol: "SPX", from: "2015-01-02", to: "2019-12-31", model: skewT })).id;
});

async function simulate(input, selection) {
  const { simulate: job } = await api.request(mutation(selection), { input: { fittedModel: spx, ...input } });
  expect(job.status, job.error?.message).toBe("SUCCEEDED");
  return job.simulation;
}

test("bands, paths, risk, drawdowns and touches all describe the same paths", async () => {
  const fields = `id dates startPrice hawkes { events } paths: pricePaths(first: 1000)
    low: band(probability: 0.05) median: band(probability: 0.5)
    risk(confidence: 0.95, horizon: 4) { originDate horizon valueAtRisk valueAtRiskStandardError }
    maxDrawdown(probability: 0.5) { estimate } touchProbability(price: 3200) { estimate }`;
  const found = await simulate({ horizon: 10, paths: 401, seed: 5 }, fields);
  const { paths, startPrice } = found;
  const ranked = (values) => values.toSorted((a, b) => a - b);
  expect(found).toMatchObject({ hawkes: null, risk: { originDate: "2019-12-31", horizon: 4 } });
  expect([paths.length, found.dates.length, found.dates[0]]).toEqual([401, 10, "2020-01-02"]);
  expect(startPrice).toBeCloseTo(3230.78, 2);
  expect(found.median).toEqual(found.dates.map((_, day) => ranked(paths.map((path) => path[day]))[200]));
  expectClose(found.risk.valueAtRisk, Math.log(startPrice / found.low[3]), { relative: 1e-10 });
  expect(found.touchProbability.estimate).toBe(paths.filter((path) => Math.min(...path) <= 3200).length / 401);
  const drawdown = (path) =>
    Math.max(0, ...path.map((price, t) => 1 - price / Math.max(startPrice, ...path.slice(0, t))));
  expectClose(found.maxDrawdown.estimate, ranked(paths.map(drawdown))[200], { relative: 1e-10 });

  expect((await api.request(`{ simulation(id: "${found.id}") { ${fields} } }`)).simulation).toEqual(found);
  expect((await simulate({ horizon: 10, paths: 401, seed: 5 }, "id")).id).toBe(found.id);
});

test("work that is split among calls agrees with the forecast, and begins with the paths of a small run", async () => {
  const large = await simulate(
    { horizon: 60, paths: 100_000 },
    `pricePaths risk { volatility } day: risk(horizon: 1) { valueAtRisk valueAtRiskStandardError }
    fittedModel { forecast(horizon: 60) { variance } day: forecast { risk { valueAtRisk valueAtRiskStandardError } } }`,
  );
  const { forecast, day } = large.fittedModel;
  expectClose(large.risk.volatility, Math.sqrt(sum(forecast.variance)), { relative: 0.04 });
  expectClose(large.day.valueAtRisk, day.risk.valueAtRisk, { absolute: 3.5 * large.day.valueAtRiskStandardError });
  expect(day.risk.valueAtRiskStandardError).toBeNull();
  expect((await simulate({ horizon: 60, paths: 3 }, "pricePaths")).pricePaths).toEqual(large.pricePaths);
});

test.skipIf(noShared)("corn: the fit, the extreme days and the three kinds of paths", async () => {
  const symbol = await importCsv(readShared("data/daily/corn.csv"));
  const model = await fitModel(
    { symbol, from: "2020-01-03", to: "2025-07-21", model: skewT },
    "id observations logLikelihood parameters { estimate }",
  );
  // R's fGarch on the same returns. Its mu stops at its own bound, ten times the mean return, so it falls a little short.
  expect(model.observations).toBe(1_394);
  expect(model.logLikelihood).toBeGreaterThan(3848.887);
  expect(model.logLikelihood).toBeLessThan(3848.887 + 0.05);
  const [mu, ...others] = model.parameters.map(({ estimate }) => estimate);
  expectClose(others, [0.0000215, 0.102019, 0.818152, 0.970929, 6.0343], { relative: 0.005 });
  // Between fGarch's and the published estimate, which are 0.3 standard errors apart.
  expect(mu).toBeGreaterThan(0.000221);
  expect(mu).toBeLessThan(0.000331);

  const selection = "risk { volatility } notices { code } hawkes { events eventDates dates intensity }";
  const [none, timed, added] = await Promise.all(
    ["NONE", "HAWKES", "HAWKES_ADDED"].map((jumps) => simulate({ fittedModel: model.id, jumps }, selection)),
  );
  expectClose(timed.risk.volatility, none.risk.volatility, { relative: 0.05 });
  expect(added.risk.volatility).toBeGreaterThan(1.15 * none.risk.volatility);
  expect(codes(timed)).toEqual(["WEAK_SELF_EXCITATION"]);
  expect(codes(added)).toContain("EXTREMES_COUNTED_TWICE");
  const { events, eventDates, dates, intensity } = timed.hawkes;
  expect(events).toBe(67);
  expect(dates.filter((_, t) => intensity[t] > (intensity[t - 1] ?? Infinity))).toEqual(eventDates);
});

test.each(["HAWKES", "HAWKES_ADDED"])("%s with no extreme day, or one, gives paths and a notice", async (jumps) => {
  const returns = simulatedReturns(600);
  returns[300] = -0.07;
  const { id } = await fitModel({ symbol: await importCsv(priceCsv(pricesFrom(returns))), model: skewT });
  const selection = `band(probability: 0.1) notices { code }
    hawkes { events baseline branchingRatio extremeDayProbability standardErrors { baseline } poissonTest { pValue } }`;
  for (const [threshold, events, code] of [
    [50, 0, "NO_EXTREME_DAYS"],
    [4.5, 1, "FEW_EXTREME_DAYS"],
  ]) {
    const found = await simulate({ fittedModel: id, jumps, threshold, horizon: 5, paths: 200 }, selection);
    expect(codes(found)).toContain(code);
    expect(found.hawkes).toMatchObject({ events, baseline: events / 600, branchingRatio: 0, standardErrors: null });
    expect(found.hawkes.extremeDayProbability).toBeCloseTo(events / 600, 12);
  }
});

test("a model without a distribution resamples its residuals, and one without dynamics is refused", async () => {
  const inputFor = async (model) => ({
    fittedModel: (await fitModel({ symbol: "SPX", from: "2018-01-02", model })).id,
    horizon: 2,
  });
  const [ewma, historical] = await Promise.all([inputFor({ ewma: {} }), inputFor({ historical: {} })]);
  expect(await simulate(ewma, "innovations")).toEqual({ innovations: "RESIDUALS" });
  expect(await refusal(mutation("id"), { input: { ...ewma, innovations: "FITTED" } })).toMatchObject({
    reason: "NO_DISTRIBUTION",
  });
  expect(await refusal(mutation("id"), { input: historical })).toMatchObject({ reason: "CANNOT_SIMULATE" });
});

test.each([
  [{ fittedModel: "nonsense" }, "id", "NOT_FOUND"],
  [{ paths: 100_001 }, "id", "LIMIT_EXCEEDED"],
  [{ horizon: 1_261 }, "id", "LIMIT_EXCEEDED"],
  [{ paths: 0 }, "id", "BAD_INPUT"],
  [{ threshold: 0 }, "id", "BAD_INPUT"],
  [{ startPrice: -1 }, "id", "BAD_INPUT"],
  [{ stress: { shock: -10 } }, "id", "BAD_INPUT"],
  [{ stress: { volatility: 20 } }, "id", "BAD_INPUT"],
  [{ stress: { shock: 0 }, jumps: "HAWKES_ADDED" }, "id", "BAD_INPUT"],
  [{}, "band(probability: 95)", "BAD_INPUT"],
  [{}, "risk(horizon: 3) { horizon }", "BAD_INPUT"],
  [{}, "touchProbability(price: 0) { estimate }", "BAD_INPUT"],
  [{}, "pricePaths(first: 1001)", "LIMIT_EXCEEDED"],
])("%o with %s is refused", async (fault, selection, code) => {
  const input = { fittedModel: spx, horizon: 2, paths: 10, ...fault };
  expect(await refusal(mutation(selection), { input })).toMatchObject({ code });
});

test("a single path has figures, but no errors", async () => {
  const { risk } = await simulate(
    { horizon: 2, paths: 1 },
    "risk { volatility valueAtRiskStandardError notices { code } }",
  );
  expect(risk).toEqual({ volatility: 0, valueAtRiskStandardError: null, notices: [{ code: "THIN_TAIL" }] });
});

test("the command fits and simulates a stress", async () => {
  const args = [
    "simulate",
    "SPX",
    "--horizon",
    "5",
    "--paths",
    "2000",
    "--shock",
    "-0.1",
    "--start-price",
    "100",
    "--touch",
    "91",
  ];
  const [text, json] = await Promise.all([cli([...args, "--jumps", "hawkes"]), cli([...args, "--json"])]);
  expect(text.stdout).toMatch(/Chance of touching 91 +100\.00%\nExtreme days.*2020-04-20 +90\.484 +90\.484 +90\.484/s);
  expect(JSON.parse(json.stdout).bands[0].prices[0]).toBeCloseTo(100 * Math.exp(-0.1), 9);
});
