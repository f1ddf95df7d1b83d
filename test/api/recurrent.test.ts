import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import ort from "onnxruntime-node";
import { expect, onTestFinished, test } from "vitest";
import { temporaryDirectory } from "../../scripts/processes.ts";
import { api, cli, fitModel, refusal } from "../support/api.ts";
import { runBacktest } from "../support/backtest.ts";
import { expectClose } from "../support/close.ts";

const tiny = { window: 5, hiddenSize: 4, training: { epochs: 2 } };
const range = { symbol: "SPX", from: "2018-01-02", to: "2019-06-28" };
const FIT = `mutation ($input: FitModelInput!) {
  fitModel(input: $input, wait: 170) { status error { message } fittedModel { id } }
}`;

test("a GARCH-GRU reports its training, and its ONNX file gives plain onnxruntime-node the same forecast", async () => {
  const model = await fitModel(
    {
      ...range,
      horizon: 3,
      model: { recurrent: { ...tiny, form: "PUBLISHED", layers: 1, dropout: 0, seeds: 2, search: { trials: 2 } } },
    },
    `id name onnxUrl converged notices { code } parameters { name estimate }
    index { history(from: "2019-06-24", to: "2019-06-28") { logReturn } }
    forecast(horizon: 3) { variance risk { valueAtRisk expectedShortfall } }
    training {
      engine loss validationLosses validationLoss { mean deviation } parameters { name mean }
      seeds { seed validationLoss } hyperparameters { hiddenSize } trials { validationLoss }
    }`,
  );
  const { training, forecast } = model;
  expect(model).toMatchObject({ name: "GARCH-GRU", converged: false, onnxUrl: `/models/${model.id}.onnx` });
  expect(model.notices).toContainEqual({ code: "EPOCHS_EXHAUSTED" });
  expect(training).toMatchObject({
    loss: "QLIKE",
    seeds: [{ seed: 1 }, { seed: 2 }],
    hyperparameters: { hiddenSize: 4 },
  });
  expect(training.engine).toMatch(/^onnxruntime-node/);
  expect(training.parameters).toEqual(model.parameters.map(({ name, estimate }) => ({ name, mean: estimate })));
  const [a, b] = training.seeds.map(({ validationLoss }) => validationLoss);
  expect(a).toBe(Math.min(...training.trials.map(({ validationLoss }) => validationLoss)));
  expectClose(Object.values(training.validationLoss), [(a + b) / 2, Math.abs(a - b) / Math.SQRT2], { relative: 1e-9 });
  expect(forecast.risk.expectedShortfall).toBeGreaterThan(forecast.risk.valueAtRisk);

  const folder = temporaryDirectory();
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const file = join(folder, "model.onnx");
  expect(await cli(["onnx", model.id, file])).toMatchObject({ code: 0 });
  expect(readFileSync(file).equals(await api.download(model.onnxUrl))).toBe(true);
  const session = await ort.InferenceSession.create(file, { intraOpNumThreads: 1 });
  const { variance } = await session.run({ returns: new ort.Tensor(Float32Array.from(model.index.history.logReturn)) });
  await session.release();
  expectClose(variance.data, forecast.variance, { relative: 1e-5 });
});

test("a model that is no network has no training report and no file", async () => {
  const model = await fitModel({ ...range, model: { garch: {} } }, "id onnxUrl training { engine }");
  expect(model).toMatchObject({ onnxUrl: null, training: null });
  await expect(api.download(`/models/${model.id}.onnx`)).rejects.toMatchObject({ reason: "NO_ONNX_EXPORT" });
  await expect(api.download("/models/nothing.onnx")).rejects.toMatchObject({ code: "NOT_FOUND" });
});

test("a backtest mixes networks with GARCH, and its first forecast is that of the same fit", async () => {
  const models = { gru: { recurrent: tiny }, transformer: { transformer: tiny }, garch: { garch: {} } };
  const { results } = await runBacktest(
    {
      ...range,
      testFrom: "2019-07-01",
      to: "2019-08-30",
      models: Object.entries(models).map(([label, model]) => ({ label, model })),
    },
    "results { label forecast failedRefits coverage(confidence: 0.99) { valueAtRisk } }",
  );
  for (const { label, forecast, failedRefits, coverage } of results) {
    const alone = (await fitModel({ ...range, model: models[label] }, "forecast { variance risk { valueAtRisk } }"))
      .forecast;
    expectClose(
      [forecast[0], coverage.valueAtRisk[0]],
      [alone.variance[0], alone.risk.valueAtRisk],
      { relative: 1e-9 },
      label,
    );
    expect([forecast.length, failedRefits]).toEqual([44, 0]);
  }
});

test("training that diverges fails with a reason, and stores nothing", async () => {
  const model = { recurrent: { ...tiny, form: "PUBLISHED", training: { epochs: 2, learningRate: 1e9 } } };
  const { fitModel: job } = await api.request(FIT, { input: { ...range, model } });
  expect(job).toMatchObject({ status: "FAILED", fittedModel: null });
  expect(job.error.message).toMatch(/Training diverged in epoch \d.*learningRate/);
});

test.each([
  [{ model: { recurrent: { training: { validateFrom: "2021-01-04" } } } }, "SERIES_TOO_SHORT"],
  [{ model: { transformer: {} }, horizon: 100 }, "SERIES_TOO_SHORT"],
  [{ model: { recurrent: {} }, horizon: 1000 }, "LIMIT_EXCEEDED"],
  [{ model: { recurrent: {} }, target: "REALIZED_VARIANCE" }, "MISSING_COLUMN"],
])("%j is refused before there is a job", async (input, reason) => {
  expect(await refusal(FIT, { input: { ...range, ...input } })).toMatchObject({ reason });
});
