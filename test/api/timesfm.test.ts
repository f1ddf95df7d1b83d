import { createHash } from "node:crypto";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { basename, join } from "node:path";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { formatDay } from "../../domain/calendar/day.ts";
import { realizedHistory, scratchPaths, tinyCheckpoint } from "../models/timesfm/fixtures.ts";
import { api, cli, fitModel, importCsv, refusal, sharedServer, uniqueSymbol, until } from "../support/api.ts";
import { runBacktest } from "../support/backtest.ts";
import { expectClose } from "../support/close.ts";
import { pricesFrom } from "../support/data.ts";
import { fixturePath, oracle } from "../support/shared.ts";

const newPath = scratchPaths();
const { days, inputs } = realizedHistory(500);
const date = (row) => formatDay(days[row]);
const prices = pricesFrom(inputs.returns);
const csv = `date,close,rv\n${[...days.keys()].map((t) => [date(t), prices[t + 1], inputs.realizedVariance[t]]).join("\n")}`;

const checkpoint = uniqueSymbol("local");
const local = (...args) => cli(["checkpoint", ...args, "--data-dir", sharedServer.dataDir]);
const timesFm = (settings = {}) => ({ timesFm: { checkpoint, context: 64, ...settings } });
const codes = ({ notices }) => notices.map(({ code }) => code);
let symbol: string;

beforeAll(async () => {
  symbol = await importCsv(csv);
  const file = `${newPath()}.csv`;
  writeFileSync(file, csv);
  const settings = ["--cut-off", date(349), "--width", "16", "--layers", "1", "--context", "64", "--epochs", "3"];
  const { code, stdout, stderr } = await local("pretrain", checkpoint, file, "--symbols", symbol, ...settings);
  expect(code, stderr).toBe(0);
  expect(stdout).toContain(`${symbol} up to ${date(349)}`);
});

test("a pretrained checkpoint is labelled in the API and on the command line", async () => {
  const query = "{ checkpoints { nodes { name origin cutOff label sha256 series } } }";
  const served = await until(async () =>
    (await api.request(query)).checkpoints.nodes.find((c) => c.name === checkpoint),
  );
  expect(served).toMatchObject({ origin: "LOCALLY_TRAINED", cutOff: date(349), series: "REALIZED_VARIANCE" });
  expect(served.label).toMatch(/^locally trained/);
  expect(JSON.parse((await local("list", "--json")).stdout)).toContainEqual(expect.objectContaining(served));
});

test("a zero-shot model forecasts realized variance, and scales it for risk", async () => {
  const model = await fitModel(
    { symbol, model: timesFm() },
    `target checkpoint { name } parameters { name estimate } notices { code }
     forecast(horizon: 40) { variance returnVariance }
     tomorrow: forecast { returnVariance risk(tail: NORMAL) { valueAtRisk notices { code } } }`,
  );
  expect(model).toMatchObject({ target: "REALIZED_VARIANCE", checkpoint: { name: checkpoint } });
  const { mu, closeToCloseRatio } = Object.fromEntries(model.parameters.map(({ name, estimate }) => [name, estimate]));
  const { variance, returnVariance } = model.forecast;
  expect(variance).toHaveLength(40);
  expectClose(
    returnVariance,
    variance.map((value) => value * closeToCloseRatio),
    { relative: 1e-12 },
  );
  expect(model.tomorrow.returnVariance).toEqual([returnVariance[0]]);
  expectClose(model.tomorrow.risk.valueAtRisk, 2.3263478740408 * Math.sqrt(returnVariance[0]) - mu, { relative: 1e-9 });
  expect([model, model.tomorrow.risk].map(codes)).toEqual([["LOCALLY_TRAINED"], ["LOCALLY_TRAINED"]]);
});

test("prices alone serve the targets of returns", async () => {
  const input = { symbol: "SPX", from: "2018-01-01", to: "2019-12-31", target: "SQUARED_RETURN", model: timesFm() };
  const [volatility] = (await fitModel(input, "forecast { volatility }")).forecast.volatility;
  // The index's daily deviation over these two years was 0.94%.
  expect(volatility).toBeGreaterThan(0.003);
  expect(volatility).toBeLessThan(0.02);
});

test("a checkpoint of daily ranges reads them from a file and from the API alike", async () => {
  const bar = (t) => {
    const reach = Math.exp(0.4 * Math.sqrt(inputs.realizedVariance[t]));
    const [open, close] = [prices[t], prices[t + 1]];
    return [date(t), reach * Math.max(open, close), Math.min(open, close) / reach, close];
  };
  const bars = `date,high,low,close\n${[...days.keys()].map(bar).join("\n")}`;
  const [ranged, file, name] = [await importCsv(bars), `${newPath()}.csv`, uniqueSymbol("ranged")];
  writeFileSync(file, bars);
  const settings = ["--cut-off", date(349), "--width", "16", "--layers", "1", "--context", "64", "--epochs", "1"];
  const run = await local(
    "pretrain",
    name,
    file,
    "--symbols",
    ranged,
    "--series",
    "daily-range",
    ...settings,
    "--json",
  );
  expect(JSON.parse(run.stdout)).toMatchObject({ series: "DAILY_RANGE", days: 2 * 349, notices: [] });

  const model = timesFm({ series: "DAILY_RANGE" });
  const fits = [ranged, symbol].map((each) => fitModel({ symbol: each, model }, "target notices { code }"));
  const [withRange, without] = await Promise.all(fits);
  expect(withRange.target).toBe("SQUARED_RETURN");
  expect([withRange, without].map((fit) => codes(fit).includes("CLOSES_STAND_IN"))).toEqual([false, true]);
});

test("a backtest tunes at each refit, and tells of look-ahead only before the cut-off", async () => {
  const training = { epochs: 2, learningRate: 0.001 };
  const models = ["NONE", "LINEAR_PROBE", "HEAD_ONLY"].map((fineTuning) => ({
    label: fineTuning,
    model: timesFm({ fineTuning, training: fineTuning === "NONE" ? null : training }),
  }));
  const run = async (first, more) => {
    const input = { symbol, models, target: "REALIZED_VARIANCE", testFrom: date(first), ...more };
    const fields = "results { forecast failedRefits notices { code } coverage(confidence: 0.95) { observations } }";
    return (await runBacktest(input, fields)).results;
  };
  const [single, twice, early] = [await run(350), await run(350, { refitDates: [date(450)] }), await run(349)];
  twice.forEach((result, k) => {
    expect(result).toMatchObject({ failedRefits: 0, coverage: { observations: 150 } });
    expect(result.forecast.slice(0, 100)).toEqual(single[k].forecast.slice(0, 100));
    expect(result.forecast[100]).not.toBe(single[k].forecast[100]);
    expect(codes(result)).toContain("LOCALLY_TRAINED");
    expect(codes(result)).not.toContain("LOOK_AHEAD");
    expect(codes(early[k])).toContain("LOOK_AHEAD");
  });
  expect(new Set(twice.map(({ forecast }) => forecast[0])).size).toBe(3);
});

const FIT = "mutation ($input: FitModelInput!) { fitModel(input: $input, wait: 60) { error { code message } } }";

test.each([
  [{ checkpoint: "../secrets" }, "BAD_INPUT", /never a path/],
  [{ context: 100 }, "BAD_INPUT", /multiple of 32/],
  [{ context: 2 ** 30 }, "LIMIT_EXCEEDED", /16384/],
  [{ training: { epochs: 2 } }, "BAD_INPUT", /zero-shot/],
  [{ checkpoint: "timesfm-2.0-500m" }, "NOT_FOUND", /volgraph checkpoint pull timesfm-2.0-500m/],
  [{ context: 4_096 }, "BAD_INPUT", /up to 2048/],
])("%o is refused before a job is stored", async (settings, code, message) => {
  const error = await refusal(FIT, { input: { symbol, model: timesFm(settings) } });
  expect(error).toMatchObject({ code, message: expect.stringMatching(message) });
});

test("`checkpoint forecast` prints the raw forecast", async () => {
  const { input, mean, quantiles } = oracle("timesfm/cases").cases.find(({ name }) => name.endsWith("padded-to-512"));
  const args = ["checkpoint", "forecast", fixturePath("peers/timesfm"), "--context", "512", "--horizon", "22"];
  const printed = JSON.parse((await cli(args, { input: JSON.stringify(input) })).stdout);
  const absolute = 1e-5 * Math.max(...mean.map(Math.abs));
  expectClose(printed.mean, mean, { absolute });
  expectClose(printed.quantiles.flat(), quantiles.flat(), { absolute });
});

test("`checkpoint pull` downloads from a mirror, with progress", async () => {
  const folder = tinyCheckpoint(newPath());
  const mirror = createServer(({ url }, response) => {
    const body = readFileSync(join(folder, basename(url)));
    response.writeHead(200, { etag: createHash("sha256").update(body).digest("hex"), "content-length": body.length });
    response.end(body);
  }).listen(0, "127.0.0.1");
  onTestFinished(() => void mirror.close());
  await once(mirror, "listening");
  const places = ["--endpoint", `http://127.0.0.1:${mirror.address().port}`, "--checkpoint-dir", newPath()];
  const { stdout, stderr } = await cli(["checkpoint", "pull", "someone/tiny", ...places]);
  expect(stderr).toMatch(/^0% .*^100% /ms);
  expect(stdout).toMatch(/^Installed tiny .*not pretrained/);
});

test("the command says what is wrong", async () => {
  const folder = tinyCheckpoint(newPath());
  const [taken, noSeries] = await Promise.all([
    local("add", folder, "--name", checkpoint),
    cli(["checkpoint", "forecast", folder], { input: '["a"]' }),
  ]);
  expect(taken).toMatchObject({ code: 2, stderr: expect.stringContaining("belongs to other weights") });
  expect(noSeries).toMatchObject({ code: 2, stderr: expect.stringContaining("JSON array of numbers") });
});
