import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import ort from "onnxruntime-node";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { modelValue } from "../../cli/model-option.ts";
import { formatDay } from "../../domain/calendar/day.ts";
import { temporaryDirectory } from "../../scripts/processes.ts";
import { api, cli, fitModel, importCsv, refusal, uniqueSymbol, until } from "../support/api.ts";
import { runBacktest } from "../support/backtest.ts";
import { expectClose } from "../support/close.ts";
import { priceCsv, weekdays } from "../support/data.ts";
import { FIRST_DATE, TRAIN_PANEL, tinyGru, trainPanel, wildMondays } from "../support/panels.ts";
import { savePortfolio } from "../support/portfolios.ts";

const DAYS = 700;
const dates = Array.from(weekdays(DAYS + 1, FIRST_DATE), formatDay);
const CUT_OFF = dates[600];
/** The last Friday. */
const FRIDAY = dates[699];
const FIT = "mutation ($input: FitModelInput!) { fitModel(input: $input) { id } }";
const NAME = "mutation ($id: ID!, $title: String) { nameResult(id: $id, title: $title) { id } }";
const CHECKPOINT = `id name cutOff horizon seriesCount symbols fellBack validationLoss baseValidationLoss onnxUrl
  trainingDays validationDays leftOut { symbol reason { reason } } notices { code message } training { validationLosses }`;

/** The runner and the functions are different runtimes, whose logarithms may differ in the last bit. */
const ROUNDING = { relative: 1e-8 };

const codesOf = ({ notices }) => notices.map(({ code }) => code);
const using = ({ id }, more = {}) => ({ pretrained: { checkpoint: id, ...more } });
let [members, unseen, short, weekly, title, input, trained, fallen] = [];

beforeAll(async () => {
  const csvs = [1, 2, 3, 4].map((seed) => priceCsv(wildMondays(DAYS, seed), FIRST_DATE));
  const fridays = csvs[0].split("\n").filter((_, row) => row % 5 === 0);
  const others = [priceCsv(wildMondays(30, 5), FIRST_DATE), fridays.join("\n")];
  [unseen, ...members] = await Promise.all(csvs.map((csv) => importCsv(csv)));
  [short, weekly] = await Promise.all(others.map((csv) => importCsv(csv)));
  input = { symbols: [short, ...members, weekly], to: CUT_OFF, horizon: 3, model: tinyGru() };
  trained = await trainPanel(input, CHECKPOINT);
  fallen = await trainPanel({ ...input, model: tinyGru({ epochs: 1, learningRate: 1e-12 }) }, CHECKPOINT);
  title = uniqueSymbol("Panel");
  await api.request(NAME, { id: trained.id, title });
});

async function runOnnx(bytes, inputs) {
  const session = await ort.InferenceSession.create(bytes, { intraOpNumThreads: 1 });
  expect([...session.inputNames].sort()).toEqual(inputs.map(({ name }) => name).sort());
  const feeds = inputs.map(({ name, shape, values }) => [name, new ort.Tensor(Float32Array.from(values), shape)]);
  const { variance } = await session.run(Object.fromEntries(feeds));
  await session.release();
  return variance.data;
}

describe("the job", () => {
  test("learns what the pooled model misses, and leaves out what it cannot learn from", () => {
    expect(trained).toMatchObject({ cutOff: CUT_OFF, horizon: 3, symbols: members.toSorted(), fellBack: false });
    expect(trained.validationLoss).toBeLessThan(trained.baseValidationLoss - 0.05);
    expect(Object.fromEntries(trained.leftOut.map(({ symbol, reason }) => [symbol, reason.reason]))).toEqual({
      [short]: "SERIES_TOO_SHORT",
      [weekly]: "NOT_DAILY",
    });
    expect(codesOf(trained)).toEqual(expect.arrayContaining(["SERIES_LEFT_OUT", "FEW_TRAINING_DAYS"]));
    expect(codesOf(trained)).not.toContain("STALE_END");
    expect(fallen.fellBack).toBe(true);
    expect(codesOf(fallen)).toContain("FELL_BACK_TO_BASE");
  });

  test("the same series are the same request, in any order and from a portfolio", async () => {
    const { name } = await savePortfolio({ positions: members.map((symbol) => ({ symbol, value: 1 })) });
    expect(await trainPanel({ ...input, symbols: [weekly, short, weekly], portfolio: name })).toEqual({
      id: trained.id,
    });
    const found = await api.request(`{
      node(id: "${trained.id}") { __typename }
      panelCheckpoints(search: "${title}") { nodes { id } }
      panelCheckpointNamed(name: "${title}") { id }
    }`);
    expect(Object.values(found)).toEqual([
      { __typename: "PanelCheckpoint" },
      { nodes: [{ id: trained.id }] },
      { id: trained.id },
    ]);
  });

  test("days after the cut-off change nothing", async () => {
    const cut = (seed) =>
      importCsv(priceCsv(wildMondays(DAYS, seed).slice(0, 601), FIRST_DATE), { symbol: `${members[seed - 2]}.` });
    const symbols = await Promise.all([2, 3, 4].map(cut));
    const { training } = await trainPanel({ ...input, symbols, to: null }, "training { validationLosses }");
    expect(training).toEqual(trained.training);
  });

  test("what cannot be trained is refused before a job is stored", async () => {
    const reasonOf = async (change) => (await refusal(TRAIN_PANEL, { input: { ...input, ...change } })).reason;
    const cases = [
      [{ symbols: [] }, "TOO_FEW_SYMBOLS"],
      [{ symbols: [members[0], "NO-SUCH"] }, "UNKNOWN_SYMBOL"],
      [{ symbols: [short] }, "SERIES_TOO_SHORT"],
      [{ symbols: [weekly] }, "NOT_DAILY"],
      [{ symbols: Array.from({ length: 10_001 }, (_, k) => `S${k}`) }, "LIMIT_EXCEEDED"],
      [{ portfolio: "no such" }, "UNKNOWN_PORTFOLIO"],
      [{ from: dates[650] }, "EMPTY_RANGE"],
      [{ horizon: 23 }, "LIMIT_EXCEEDED"],
      [{ model: { garch: {} } }, "UNSUPPORTED_OPTION"],
      [{ model: { recurrent: { form: "PUBLISHED" } } }, "UNSUPPORTED_OPTION"],
      [{ model: { informer: { otherMarkets: ["SPX"] } } }, "NO_EXCHANGE"],
    ];
    for (const [change, reason] of cases) expect(await reasonOf(change), Object.keys(change)[0]).toBe(reason);
  });
});

describe("a checkpoint", () => {
  const FORECAST = "forecast(horizon: 5) { variance notices { code } risk { valueAtRisk } }";

  test("forecasts a series that it never saw, by its title, and leaves later days to the pooled model", async () => {
    const range = { symbol: unseen, to: FRIDAY };
    const pooled = await fitModel(range, FORECAST);
    const fit = await fitModel({ ...range, model: using({ id: title }) }, `modelSpec ${FORECAST}`);
    expect(fit.modelSpec).toEqual(using(trained, { fineTune: false }));
    const factors = fit.forecast.variance.map((variance, day) => variance / pooled.forecast.variance[day]);
    expect(factors[0]).toBeGreaterThan(1.5);
    expect(Math.max(factors[1], factors[2])).toBeLessThan(1);
    expectClose(factors.slice(3), [1, 1], ROUNDING);
    expect(codesOf(fit.forecast)).not.toContain("LOOK_AHEAD");

    const { index } = await api.request(
      `query ($model: ModelSpec) { index(symbol: "${unseen}") { risk(asOf: "${FRIDAY}", horizon: 5, model: $model) { valueAtRisk } } }`,
      { model: using(trained) },
    );
    expect(index.risk).toEqual(fit.forecast.risk);
    const plain = await fitModel({ ...range, model: using(fallen) }, FORECAST);
    const figuresOf = ({ forecast }) => [...forecast.variance, forecast.risk.valueAtRisk];
    expectClose(figuresOf(plain), figuresOf(pooled), ROUNDING);
  });

  test("its ONNX file, fed with onnxInputs, gives the forecast", async () => {
    const selection = `onnxUrl onnxInputs(asOf: "${FRIDAY}") { name shape values }
      forecast(horizon: 3, asOf: "${FRIDAY}") { variance }`;
    const cases = [
      [using(trained), trained.onnxUrl],
      [using(fallen), fallen.onnxUrl],
      [using(trained, { fineTune: true, training: { epochs: 1 } })],
    ];
    for (const [model, url] of cases) {
      const fit = await fitModel({ symbol: unseen, to: dates[650], model }, selection);
      const variance = await runOnnx(await api.download(url ?? fit.onnxUrl), fit.onnxInputs);
      expectClose(variance, fit.forecast.variance, { relative: 1e-5 });
    }
    expect(await fitModel({ symbol: unseen }, "onnxInputs { name }")).toEqual({ onnxInputs: null });
  });

  test("is backtested alone, in a combination and in a study, with a warning before its cut-off", async () => {
    const combination = { members: [using({ id: title }), { pooled: {} }], weighting: "EQUAL" };
    const models = [using(trained), { combination }, { pooled: {} }].map((model, k) => ({ label: `${k}`, model }));
    const test = { models, testFrom: dates[601], refitEvery: 0 };
    const { results } = await runBacktest({ symbol: unseen, ...test }, "results { forecast actual notices { code } }");
    const [own, combined, pooled] = results;
    const qlike = ({ forecast, actual }) => forecast.reduce((sum, f, t) => sum + Math.log(f) + actual[t] / f, 0);
    expect(qlike(own)).toBeLessThan(qlike(pooled));
    const means = own.forecast.map((value, t) => (value + pooled.forecast[t]) / 2);
    expectClose(combined.forecast, means, { relative: 1e-12 });
    expect(codesOf(own)).not.toContain("LOOK_AHEAD");

    const { runBacktestStudy: job } = await api.request(
      `mutation ($input: RunBacktestStudyInput!) { runBacktestStudy(input: $input, wait: 170) {
        backtestStudy { series { results { notices { code } } } }
      } }`,
      { input: { symbols: [unseen, members[0]], models: [models[0]], testFrom: dates[595], to: dates[605] } },
    );
    for (const { results } of job.backtestStudy.series) expect(codesOf(results[0])).toContain("LOOK_AHEAD");
  });

  test("simulates the pooled model's paths, scaled by its corrections", async () => {
    const returnsUnder = async (model, stress = null) => {
      const { id, forecast } = await fitModel(
        { symbol: unseen, to: FRIDAY, model },
        "id forecast(horizon: 5) { mean variance }",
      );
      const { simulate } = await api.request(
        "mutation ($input: SimulateInput!) { simulate(input: $input, wait: 170) { simulation { pricePaths(first: 1) } } }",
        { input: { fittedModel: id, horizon: 5, paths: 100, innovations: "NORMAL", startPrice: 1, stress } },
      );
      const [prices] = simulate.simulation.pricePaths;
      const returns = prices.map((price, day) => Math.log(price / (prices[day - 1] ?? 1)));
      return { returns, shocks: returns.map((r, day) => (r - forecast.mean[day]) / Math.sqrt(forecast.variance[day])) };
    };
    const [own, pooled] = [using(trained), { pooled: {} }];
    expectClose((await returnsUnder(own)).shocks, (await returnsUnder(pooled)).shocks, ROUNDING);
    expect((await returnsUnder(own, { shock: -0.1 })).returns[0]).toBeCloseTo(-0.1, 12);
    const stressed = [await returnsUnder(own, { volatility: 0.05 }), await returnsUnder(pooled, { volatility: 0.05 })];
    expect(stressed[0].returns[0]).toBeCloseTo(stressed[1].returns[0], 12);
  });

  test("that is unknown, ambiguous or deleted is refused, and its fits outlive it", async () => {
    const refused = (model, symbol = unseen) => refusal(FIT, { input: { symbol, model } });
    expect(await refused(using({ id: `${title}x` }))).toMatchObject({ reason: "UNKNOWN_CHECKPOINT" });
    expect(await refused(using(trained), weekly)).toMatchObject({ reason: "NOT_DAILY" });

    const doomed = await trainPanel({ ...input, seed: 2, model: tinyGru({ epochs: 1 }) });
    const fit = await fitModel({ symbol: unseen, to: FRIDAY, model: using(doomed) });
    expect(await refused(using(fit))).toMatchObject({ reason: "UNKNOWN_CHECKPOINT" });
    const twin = uniqueSymbol("Twin");
    for (const { id } of [doomed, fallen]) await api.request(NAME, { id, title: twin });
    expect(await refused(using({ id: twin }))).toMatchObject({ reason: "AMBIGUOUS_TITLE" });

    await api.request(`mutation { deleteResult(id: "${doomed.id}") { id } }`);
    expect(await refused(using(doomed))).toMatchObject({ reason: "UNKNOWN_CHECKPOINT" });
    const { fittedModel } = await api.request(`{ fittedModel(id: "${fit.id}") { ${FORECAST} } }`);
    expect(fittedModel.forecast.risk.valueAtRisk).toBeGreaterThan(0);
  });

  test("is refused for data without dates, whose calendar is made up", async () => {
    const { holdData } = await api.request("mutation ($data: [DataInput!]!) { holdData(data: $data) { symbol } }", {
      data: [{ values: wildMondays(100, 9) }],
    });
    const [{ symbol }, model] = [holdData[0], using(trained)];
    const measure = "mutation ($input: MeasurePortfolioRiskInput!) { measurePortfolioRisk(input: $input) { id } }";
    const refusals = [
      await refusal(FIT, { input: { symbol, model: { combination: { members: [model] } } } }),
      await refusal(measure, { input: { holdings: [{ symbol, weight: 1 }], model } }),
      await refusal(TRAIN_PANEL, { input: { symbols: [symbol] } }),
    ];
    expect(refusals.map(({ reason }) => reason)).toEqual(["UNDATED_MIX", "UNDATED_MIX", "UNDATED_MIX"]);
  });

  test("is trained, listed and exported from the command line", async () => {
    const model = JSON.stringify(input.model);
    const flags = ["--to", CUT_OFF, "--horizon", "3", "--model", model, "--title", title];
    const { stdout, stderr } = await cli(["panel", "train", ...input.symbols, ...flags]);
    expect(stdout).toContain(`${title} (${trained.id})`);
    expect(stderr).toContain("leaves out 2 of its 5 series");
    expect((await cli(["panel", "list", "--csv"])).stdout).toContain(`${trained.id},${title},`);
    const folder = temporaryDirectory();
    onTestFinished(() => rmSync(folder, { recursive: true }));
    await cli(["onnx", title, join(folder, "panel.onnx")]);
    expect(readFileSync(join(folder, "panel.onnx")).equals(await api.download(trained.onnxUrl))).toBe(true);
    expect(modelValue("pretrained:checkpoint=2024,fineTune=true")).toEqual(using({ id: "2024" }, { fineTune: true }));
    expect(modelValue("informer:otherMarkets=7203+SPX")).toEqual({ informer: { otherMarkets: ["7203", "SPX"] } });
  });
});

describe("a portfolio", () => {
  const RISK = `query ($name: String!, $model: ModelSpec, $horizon: Int, $asOf: Date, $method: PortfolioMethod) {
    portfolio(name: $name) { risk(model: $model, horizon: $horizon, asOf: $asOf, method: $method) {
      value volatility valueAtRisk expectedShortfall valueAtRiskShare expectedShortfallShare notices { code message }
    } }
  }`;
  const riskOf = async (name, model, settings = {}) =>
    (await api.request(RISK, { name, model, asOf: FRIDAY, ...settings })).portfolio.risk;
  const figuresOf = ({ valueAtRisk, expectedShortfall }) => [valueAtRisk, expectedShortfall];
  const bookOf = async (...symbols) =>
    (await savePortfolio({ positions: symbols.map((symbol) => ({ symbol, value: 1e6 })) })).name;

  // The tolerances are the pooled model's, in test/domain/portfolio/invariants.test.ts. A book blends its tail as money
  // and a series as log returns, which differ by the square of the loss, so this share's Mondays are of a usual size.
  test("of one share has that share's risk", async () => {
    const prices = wildMondays(DAYS, 1).map((price) => price ** 0.25);
    const [symbol, model] = [await importCsv(priceCsv(prices, FIRST_DATE)), using(trained)];
    const figures = "risk { volatility valueAtRiskShare expectedShortfallShare }";
    const { day, days } = await fitModel(
      { symbol, to: FRIDAY, model },
      `day: forecast { ${figures} } days: forecast(horizon: 3) { ${figures} }`,
    );
    const name = await bookOf(symbol);
    const ofBook = async (horizon) => {
      const risk = await riskOf(name, model, { horizon });
      return [risk.volatility / risk.value, risk.valueAtRiskShare, risk.expectedShortfallShare];
    };
    expectClose(await ofBook(1), Object.values(day.risk), { relative: 2e-3 });
    expectClose(await ofBook(3), Object.values(days.risk), { relative: 0.03 });
  });

  test("has the pooled model's figures under a checkpoint that fell back", async () => {
    const name = await bookOf(unseen, members[0], weekly, short);
    for (const settings of [{ horizon: 1 }, { horizon: 2 }, { method: "DCC" }]) {
      const [own, pooled] = [await riskOf(name, using(fallen), settings), await riskOf(name, null, settings)];
      expectClose(figuresOf(own), figuresOf(pooled), ROUNDING);
    }
    const { notices } = await riskOf(name, using(fallen));
    expect(notices).toContainEqual({ code: "NOT_CORRECTED", message: expect.stringContaining(weekly) });
    expect(codesOf({ notices })).toContain("FELL_BACK_TO_BASE");
  });

  test("gets the same figure from the field, the job and the backtest", async () => {
    const [portfolio, model] = [await bookOf(unseen, members[0]), using({ id: title })];
    const asOf = dates[694];
    const job = async (mutation, type, result, given) =>
      (
        await api.request(
          `mutation ($input: ${type}!) { job: ${mutation}(input: $input, wait: 170) { result: ${result} } }`,
          {
            input: { portfolio, model, ...given },
          },
        )
      ).job.result;
    const measure = (given) =>
      job("measurePortfolioRisk", "MeasurePortfolioRiskInput", "portfolioRisk { valueAtRisk }", { to: asOf, ...given });
    const served = await riskOf(portfolio, model, { asOf });
    expect((await measure({})).valueAtRisk).toBe(served.valueAtRisk);
    expect(served.valueAtRisk).toBeGreaterThan(1.2 * (await riskOf(portfolio, null, { asOf })).valueAtRisk);

    const paths = { horizon: 2, paths: 1000 };
    const { results } = await job(
      "runPortfolioBacktest",
      "RunPortfolioBacktestInput",
      "portfolioBacktest { results { coverage(confidence: 0.99) { valueAtRisk } } }",
      { ...paths, testFrom: dates[696], to: dates[697], refitEvery: 1, methods: ["FILTERED_HISTORICAL"] },
    );
    const measured = [await measure(paths), await measure({ ...paths, to: dates[695] })];
    expectClose(
      results[0].coverage.valueAtRisk,
      measured.map(({ valueAtRisk }) => valueAtRisk),
      { relative: 1e-6 },
    );
  });

  test("refuses a network for each holding", async () => {
    const name = await bookOf(unseen);
    for (const model of [tinyGru(), using(trained, { fineTune: true })]) {
      const { reason, message } = await refusal(RISK, { name, model });
      expect([reason, message]).toEqual(["UNSUPPORTED_OPTION", expect.stringContaining("trainPanel")]);
    }
  });
});

test("a panel's job shows its epochs, and stores nothing once it is cancelled", async () => {
  const endless = { ...input, model: tinyGru({ epochs: 1_000, patience: 1_000, batchSize: 4 }) };
  const { trainPanel: job } = await api.request(TRAIN_PANEL, { input: endless });
  const query =
    "query ($id: ID!) { job(id: $id) { status progress epochs { epoch } ... on PanelJob { panelCheckpoint { id } } } }";
  const look = async () => (await api.request(query, job)).job;
  await until(async () => (await look()).epochs.length > 0);
  await api.request("mutation ($id: ID!) { cancelJob(id: $id) { id } }", job);
  const ended = await look();
  expect(ended).toMatchObject({ status: "CANCELLED", panelCheckpoint: null });
  expect(ended.progress).toBeGreaterThan(0);
});
