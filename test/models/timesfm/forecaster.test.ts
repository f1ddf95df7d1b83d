import { describe, expect, test } from "vitest";
import { resolveModel } from "../../../domain/catalog/catalog.ts";
import { createRegistry } from "../../../domain/catalog/registry.ts";
import { decode as fromBytes, encode as toBytes } from "../../../domain/codec.ts";
import { mean, variance } from "../../../domain/numerics/statistics.ts";
import { sliceHistory } from "../../../domain/series/history.ts";
import { installPretrained } from "../../../gpu-runner/checkpoints/local.ts";
import { CheckpointStore } from "../../../gpu-runner/checkpoints/store.ts";
import { decode } from "../../../models/timesfm/decode.ts";
import { timesFmForecaster } from "../../../models/timesfm/forecaster.ts";
import { pretrain } from "../../../models/timesfm/pretrain.ts";
import { expectClose } from "../../support/close.ts";
import { expectNoLookAhead } from "../../support/look-ahead.ts";
import { fixturePath } from "../../support/shared.ts";
import { engine } from "../engines.ts";
import { realizedHistory, scratchPaths, tinyCheckpoint } from "./fixtures.ts";

const newPath = scratchPaths();
const store = new CheckpointStore(newPath());
await store.add("tiny", tinyCheckpoint(newPath()));

const history = realizedHistory(400);
const upTo = (end, whole = history) => sliceHistory(whole, 0, end);
const changed = (change) => ({ ...history, inputs: { ...history.inputs, ...change(history.inputs) } });
const specOf = (settings = {}) => resolveModel({ timesFm: { checkpoint: "tiny", context: 64, ...settings } });
const OPTIONS = { target: "REALIZED_VARIANCE", horizon: 1, seed: 1 };
const training = { epochs: 3, learningRate: 0.003, batchSize: 16 };
const codes = ({ notices }) => notices.map(({ code }) => code);

// A forecaster remembers what its stack gave, so each use has a new one.
const forecaster = (checkpoints = store) => timesFmForecaster(engine, checkpoints);
const fitted = (spec, sample, options = {}) => forecaster().fit(spec, sample, { ...OPTIONS, ...options });

describe("zero-shot", () => {
  test.each([true, false])("with log %s, it is the network's median times the mean past ratio", async (log) => {
    const realized = history.inputs.realizedVariance;
    const model = { engine, checkpoint: await store.open("tiny") };
    const origins = Array.from({ length: 400 - 63 }, (_, k) => 63 + k);
    const contexts = origins.map((t) => realized.subarray(t - 63, t + 1).map((x) => (log ? Math.log(x) : 1e4 * x)));
    const raw = await decode(model, contexts, { context: 64, horizon: 2 });
    const median = (k, step) => (log ? Math.exp(raw[k][10 * step + 5]) : raw[k][10 * step + 5] / 1e4);
    const medians = [0, 1].map((step) => median(origins.length - 1, step));

    const published = specOf({ log, point: "MEDIAN" });
    const plain = await forecaster().forecast(published, (await fitted(published, history)).state, history, 2);
    expectClose(plain.target, medians, { relative: 1e-5 });
    // In levels some of these random forecasts are negative, and so bounded.
    if (!log) return;
    const ratio = (step) => mean(origins.slice(0, -1 - step).map((t, k) => realized[t + 1 + step] / median(k, step)));
    const calibrated = await forecaster().forecast(specOf(), (await fitted(specOf(), history)).state, history, 2);
    expectClose(calibrated.target, [ratio(0) * medians[0], ratio(1) * medians[1]], { relative: 1e-5 });
  });

  test.each([
    [{}, "REALIZED_VARIANCE"],
    [{ log: false }, "REALIZED_VARIANCE"],
    [{}, "SQUARED_RETURN"],
    [{ log: false, fineTuning: "HEAD_ONLY", training }, "REALIZED_VARIANCE"],
  ])("%o for %s does not depend on the unit of the returns", async (settings, target) => {
    const spec = specOf(settings);
    const [usual, small] = await Promise.all(
      [1, 1e-3].map(async (unit) => {
        const scaled = changed(({ returns, realizedVariance }) => ({
          returns: returns.map((r) => r * unit),
          realizedVariance: realizedVariance.map((x) => x * unit ** 2),
        }));
        const { state } = await fitted(spec, scaled, { target });
        return (await forecaster().forecast(spec, state, scaled, 1)).variance[0] / unit ** 2;
      }),
    );
    expectClose(small, usual, { relative: 1e-4 });
  });

  test.each([
    [{ context: 512 }, 70],
    [{ fineTuning: "LINEAR_PROBE", training }, 1],
  ])("%o forecasts the same bits alone as in a batch", async (settings, horizon) => {
    const spec = specOf(settings);
    const { state } = await fitted(spec, upTo(200));
    const histories = Array.from({ length: 40 }, (_, k) => upTo(200 + 5 * k));
    const batch = await forecaster().forecastBatch(spec, state, histories, horizon);
    for (const k of [0, 7, 31, 39]) {
      expect(await forecaster().forecast(spec, fromBytes(toBytes(state)), histories[k], horizon)).toEqual(batch[k]);
    }
  });

  test.each([true, false])("with log %s, a long run of zeros gives a positive forecast and says so", async (log) => {
    const stale = changed(({ realizedVariance }) => ({ realizedVariance: realizedVariance.slice().fill(0, 300) }));
    const spec = specOf({ log });
    const prediction = await forecaster().forecast(spec, (await fitted(spec, stale)).state, stale, 3);
    expect(prediction.variance.every((value) => value > 0 && value < 1)).toBe(true);
    expect(codes(prediction)).toContain("FORECAST_BOUNDED");
  });

  test("a stored model refuses other weights under the same name", async () => {
    const elsewhere = new CheckpointStore(newPath());
    await elsewhere.add("tiny", tinyCheckpoint(newPath(), 2));
    const { state } = await fitted(specOf(), history);
    await expect(forecaster(elsewhere).forecast(specOf(), state, history, 1)).rejects.toMatchObject({
      reason: "CHECKPOINT_CHANGED",
    });
  });

  test("2.5 forecasts, and refuses to be fine-tuned", async () => {
    await store.add("v2.5", fixturePath("peers/timesfm/v2.5"));
    const spec = specOf({ checkpoint: "v2.5", point: "MEDIAN" });
    const prediction = await forecaster().forecast(spec, (await fitted(spec, upTo(100))).state, history, 1);
    const logs = history.inputs.realizedVariance.map(Math.log);
    const model = { engine, checkpoint: await store.open("v2.5") };
    const [raw] = await decode(model, [logs], { context: 64, horizon: 1, flipInvariance: true });
    expectClose(prediction.target, [Math.exp(raw[5])], { relative: 1e-5 });
    await expect(fitted(specOf({ checkpoint: "v2.5", fineTuning: "HEAD_ONLY" }), history)).rejects.toThrow(
      /is for TimesFM 2.0/,
    );
  });
});

describe.each([
  ["LINEAR_PROBE", 13],
  ["HEAD_ONLY", 6],
])("%s", (fineTuning, tensors) => {
  const spec = specOf({ fineTuning, training });

  test("lowers the loss, and stores only what it tuned", async () => {
    const { state, training: report } = await fitted(spec, history, { horizon: 2 });
    expect(report.epochs[2].trainingLoss).toBeLessThan(0.9 * report.epochs[0].trainingLoss);
    const names = Object.keys(state.tuned.weights);
    expect(names).toHaveLength(tensors);
    expect(names.filter((name) => name.includes("layers."))).toEqual([]);
    expect(state.tuned.weights["horizon_ff_layer.output_layer.bias"]).toHaveLength(20);
  });

  test("a refit goes on from the last weights, on the new days alone", async () => {
    const brief = specOf({ fineTuning, training: { epochs: 1, learningRate: 0.0005 } });
    const { state: warmStart } = await fitted(brief, upTo(300));
    const refit = await fitted(spec, history, { warmStart });
    expect(refit.training.validateFrom).toBe(history.days[380]);
    expect(refit.state.tuned.weights).not.toEqual(warmStart.tuned.weights);

    // Days that no new context reaches have no say, except through the deviation that a reordering keeps.
    const reordered = changed(({ realizedVariance }) => {
      const values = realizedVariance.slice();
      values.subarray(0, 200).reverse();
      return { realizedVariance: values };
    });
    const losses = ({ training }) => training.epochs.map(({ trainingLoss }) => trainingLoss);
    expectClose(losses(await fitted(spec, reordered, { warmStart })), losses(refit), { relative: 1e-5 });

    const still = specOf({ fineTuning, training: { ...training, learningRate: 1e-12 } });
    for (const [name, values] of Object.entries((await fitted(still, history, { warmStart })).state.tuned.weights)) {
      expectClose(values, warmStart.tuned.weights[name], { absolute: 1e-8 }, name);
    }

    const tooSoon = await fitted(spec, upTo(303), { warmStart });
    expect(tooSoon.state.tuned).toEqual(warmStart.tuned);
    expect(codes(tooSoon)).toContain("TUNING_DEFERRED");
  });
});

test.each([
  [{}, "SQUARED_RETURN"],
  [{ log: false, fineTuning: "HEAD_ONLY", training }, "REALIZED_VARIANCE"],
  [{ fineTuning: "LINEAR_PROBE", training }, "REALIZED_VARIANCE"],
])("%o for %s does not look ahead", (settings, target) =>
  expectNoLookAhead(
    { timesFm: { checkpoint: "tiny", context: 64, ...settings } },
    { registry: createRegistry([forecaster()]), target, days: 240, testDays: 40, refitEvery: 25 },
  ),
);

describe("pretraining", () => {
  const seriesOf = ({ days, inputs }) => ({
    symbol: "SIM",
    days,
    values: inputs.realizedVariance,
  });
  const small = { width: 16, layers: 1, context: 64 };

  test("reads no day after the cut-off", async () => {
    const options = { ...small, epochs: 1, cutOff: history.days[299] };
    const later = changed(({ realizedVariance }) => ({ realizedVariance: realizedVariance.slice().fill(1, 300) }));
    const [one, other] = await Promise.all([history, later].map((each) => pretrain(engine, [seriesOf(each)], options)));
    expect(other.tensors).toEqual(one.tensors);
    await expect(pretrain(engine, [seriesOf(history)], { cutOff: history.days[100] })).rejects.toThrow(/250 days/);
  });

  test("learns to forecast a series that it has not seen, and is labelled and dated", async () => {
    const past = realizedHistory(3_000, 2);
    const trained = await pretrain(engine, [seriesOf(past)], { ...small, epochs: 4, cutOff: past.days[2_499] });
    const info = await installPretrained(store, "local", trained);
    expect(info).toMatchObject({ origin: "LOCALLY_TRAINED", cutOff: past.days[2_499] });
    const copy = await new CheckpointStore(newPath()).add("copy", `${store.directory}/local`);
    expect(copy).toEqual({ ...info, name: "copy" });

    const unseen = realizedHistory(3_000, 3);
    const spec = specOf({ checkpoint: "local" });
    const { state, residuals } = await fitted(spec, upTo(2_000, unseen));
    const ends = Array.from({ length: 1_000 }, (_, k) => 2_000 + k);
    const histories = ends.map((end) => upTo(end, unseen));
    const predictions = await forecaster().forecastBatch(spec, state, histories, 1);
    const actual = unseen.inputs.realizedVariance;
    const qlike = (forecast) => mean(ends.map((t, k) => actual[t] / forecast(t, k)).map((r) => r - Math.log(r) - 1));
    // The true model's Kalman filter has a QLIKE of 0.10, and yesterday's value one of 0.13.
    expect(qlike((_, k) => predictions[k].target[0])).toBeLessThan(qlike((t) => actual[t - 1]));
    expectClose([state.closeToClose.ratio, variance(residuals)], [1.5, 1], { relative: 0.2 });
    expect([499, 500].map((k) => codes(predictions[k]))).toEqual([
      ["LOCALLY_TRAINED", "LOOK_AHEAD"],
      ["LOCALLY_TRAINED"],
    ]);
  });
});
