import ort from "onnxruntime-node";
import { expect, test } from "vitest";
import { formatDay } from "../../../domain/calendar/day.ts";
import { resolveModel } from "../../../domain/catalog/catalog.ts";
import { createRegistry } from "../../../domain/catalog/registry.ts";
import { decode, encode } from "../../../domain/codec.ts";
import { fitGarch } from "../../../domain/garch/fit.ts";
import { garchSpec } from "../../../domain/garch/spec.ts";
import { mean, variance } from "../../../domain/numerics/statistics.ts";
import { sliceHistory } from "../../../domain/series/history.ts";
import { recurrentForecasters } from "../../../models/recurrent/forecasters.ts";
import { lookback } from "../../../models/recurrent/network.ts";
import { expectClose } from "../../support/close.ts";
import { historyWith, simulatedReturns } from "../../support/data.ts";
import { expectNoLookAhead } from "../../support/look-ahead.ts";
import { engine } from "../engines.ts";
import { MODELS } from "./plain.ts";

const registry = createRegistry(recurrentForecasters(engine));
const returns = simulatedReturns(340).map((value) => value + 0.0005);
const history = historyWith({ returns, realizedVariance: returns.map((value) => 0.5 * value ** 2 + 3e-5) });
const sample = sliceHistory(history, 0, 300);
const tiny = { form: "PUBLISHED", window: 5, hiddenSize: 4, training: { epochs: 3 } };

async function fitted(model, options = {}, on = sample) {
  const spec = resolveModel(model);
  const forecaster = registry(spec);
  const fit = await forecaster.fit(spec, on, { target: "SQUARED_RETURN", horizon: 2, seed: 1, ...options });
  const forecast = (from = on, horizon = 2) => forecaster.forecast(spec, fit.state, from, horizon);
  const estimates = Object.fromEntries(fit.parameters.map(({ name, estimate }) => [name, estimate]));
  return { spec, forecaster, fit, forecast, estimates };
}

const TARGETS = ["SQUARED_RETURN", "ROLLING_VOLATILITY", "REALIZED_VARIANCE", "ABSOLUTE_RETURN"];
const CASES = MODELS.map(([name, model], k) => {
  const [[kind, settings]] = Object.entries(model);
  return [name, TARGETS[k % 4], { [kind]: { ...settings, window: 4, layers: 1, seeds: 2, training: { epochs: 1 } } }];
});

test.each(CASES)(
  "%s for %s: a batch, a stored copy and the ONNX file all give the single forecast",
  async (_name, target, model) => {
    const { spec, forecaster, fit, forecast } = await fitted(model, { target });
    const histories = Array.from({ length: 19 }, (_, k) => sliceHistory(history, 0, 300 + k));
    const batch = await forecaster.forecastBatch(spec, decode(encode(fit.state)), histories, 2);
    for (const [k, each] of histories.entries()) expect(await forecast(each)).toEqual(batch[k]);
    expect((await forecast(sample, 1)).variance).toEqual(batch[0].variance.slice(0, 1));

    const session = await ort.InferenceSession.create(forecaster.toOnnx(spec, fit.state), { intraOpNumThreads: 1 });
    const last = (values, days) => new ort.Tensor(Float32Array.from(values.subarray(300 - days, 300)), [days]);
    const outputs = await session.run({
      returns: last(returns, lookback(spec)),
      ...(target === "REALIZED_VARIANCE" && { realizedVariance: last(history.inputs.realizedVariance, 4) }),
    });
    await session.release();
    expect(Object.keys(outputs).sort()).toEqual(target === "SQUARED_RETURN" ? ["variance"] : ["target", "variance"]);
    for (const name in outputs) expectClose(outputs[name].data, batch[0][name], { relative: 1e-5 }, name);
  },
);

test.each(CASES)("%s for %s never looks ahead", async (_name, target, model) => {
  await expectNoLookAhead(model, { registry, target, days: 200, horizons: [1, 2] });
});

test("each residual is standardised by the forecast of the day before", async () => {
  const { fit, forecast } = await fitted({ recurrent: tiny });
  expect(fit.residuals).toHaveLength(295);
  for (const day of [5, 150, 299]) {
    const before = await forecast(sliceHistory(history, 0, day));
    expect(fit.residuals[day - 5]).toBe((returns[day] - before.mean[0]) / Math.sqrt(before.variance[0]));
  }
});

test("validation days reach neither the scaler, a pipeline's GARCH, nor any gradient", async () => {
  const model = {
    recurrent: { ...tiny, coupling: "PIPELINE", training: { epochs: 3, validateFrom: sample.days[200] } },
  };
  const altered = historyWith({ returns: sample.inputs.returns.map((value, day) => (day < 200 ? value : 3 * value)) });
  const [a, b] = [await fitted(model), await fitted(model, {}, altered)];
  const losses = ({ fit }, name) => fit.training.epochs.map((epoch) => epoch[name]);
  expect(losses(b, "trainingLoss")).toEqual(losses(a, "trainingLoss"));
  expect(losses(b, "validationLoss")).not.toEqual(losses(a, "validationLoss"));
  expect(formatDay(a.fit.training.validateFrom)).toBe(a.spec.training.validateFrom);
  const garch = fitGarch(garchSpec(), returns.subarray(0, 200)).parameters.map(({ estimate }) => estimate);
  expectClose(Object.values(b.estimates), garch, { relative: 1e-6 });
});

test("returns in percent give the same network, and variances 10,000 times as large", async () => {
  const percent = historyWith({ returns: sample.inputs.returns.map((value) => 100 * value) });
  const [a, b] = [await fitted({ recurrent: tiny }), await fitted({ recurrent: tiny }, {}, percent)];
  expect(Object.keys(a.estimates)).toEqual(["mu", "omega", "alpha", "beta", "gamma"]);
  const units = [100, 1e4, 1, 1, 1];
  expectClose(
    Object.values(b.estimates),
    Object.values(a.estimates).map((value, k) => value * units[k]),
    { relative: 1e-5 },
  );
  expectClose(
    (await b.forecast()).variance,
    (await a.forecast()).variance.map((value) => 1e4 * value),
    { relative: 1e-5 },
  );
});

test.each(["SQUARED_RETURN", "ROLLING_VOLATILITY"])(
  "trained for %s, it learns the variance of a simulated GARCH",
  async (target) => {
    const truth = { omega: 1e-5, alpha: 0.25, beta: 0.65 };
    const long = historyWith({ returns: simulatedReturns(3_000, { ...truth, seed: 4 }) });
    const model = { recurrent: { form: "PUBLISHED", window: 8, hiddenSize: 8, training: { epochs: 15 } } };
    const { spec, forecaster, fit } = await fitted(model, { target, horizon: 1 }, sliceHistory(long, 0, 2_500));
    const later = Array.from({ length: 500 }, (_, k) => sliceHistory(long, 0, 2_501 + k));
    const forecasts = (await forecaster.forecastBatch(spec, fit.state, later, 1)).map(({ variance }) => variance[0]);
    let s2 = 1e-4;
    const actual = long.inputs.returns
      .map((r) => {
        s2 = truth.omega + truth.alpha * r * r + truth.beta * s2;
        return s2;
      })
      .subarray(2_500);
    // Of the movement in the true log variance, the forecasts leave under a quarter unexplained.
    expect(mean(forecasts.map((f, k) => Math.log(f / actual[k]) ** 2))).toBeLessThan(
      0.25 * variance(actual.map(Math.log)),
    );
  },
);

test("a forecast from days wilder than any in training says so", async () => {
  const { forecast } = await fitted({ recurrent: tiny });
  const ending = (factor) =>
    historyWith({ returns: returns.map((value, day) => (day < 335 ? value : factor * value)) });
  expect((await forecast(ending(0.5))).notices).toEqual([]);
  expect((await forecast(ending(20))).notices).toMatchObject([{ code: "BEYOND_TRAINING_RANGE" }]);
});

test("several seeds are the separate fits of those seeds, averaged", async () => {
  const both = await fitted({ recurrent: { ...tiny, seeds: 2 } }, { seed: 7 });
  const [a, b] = [await fitted({ recurrent: tiny }, { seed: 7 }), await fitted({ recurrent: tiny }, { seed: 8 })];
  expect(both.fit.training.seeds).toEqual([...a.fit.training.seeds, ...b.fit.training.seeds]);
  expect(both.estimates.alpha).toBeCloseTo((a.estimates.alpha + b.estimates.alpha) / 2, 12);
  const [first, second] = [(await a.forecast()).variance, (await b.forecast()).variance];
  expectClose(
    (await both.forecast()).variance,
    first.map((value, k) => (value + second[k]) / 2),
    { relative: 1e-12 },
  );
});

test("a search keeps its best trial, varies only what is left out, and resumes exactly from anywhere", async () => {
  const model = {
    recurrent: { ...tiny, layers: 1, dropout: 0, seeds: 2, search: { trials: 5 }, training: { epochs: 2 } },
  };
  const reports = [];
  const onEpoch = async (epoch, checkpoint) => void reports.push({ ...epoch, stored: encode(checkpoint) });
  const { fit } = await fitted(model, { monitor: { onEpoch } });
  const { trials, hyperparameters, seeds } = fit.training;
  expect(new Set(trials.map(({ learningRate }) => learningRate)).size).toBe(5);
  expect(trials.every(({ hiddenSize, layers }) => hiddenSize === 4 && layers === 1)).toBe(true);
  const best = trials.toSorted((a, b) => a.validationLoss - b.validationLoss)[0];
  expect({ ...hyperparameters, validationLoss: seeds[0].validationLoss }).toEqual(best);
  expect(reports.map(({ epoch, epochs }) => [epoch, epochs])).toEqual(
    Array.from({ length: 12 }, (_, k) => [k + 1, 12]),
  );

  for (const at of [0, 5, 9, 10]) {
    const numbers = [];
    const monitor = { resumeFrom: decode(reports[at].stored), onEpoch: async ({ epoch }) => void numbers.push(epoch) };
    expect((await fitted(model, { monitor })).fit).toEqual(fit);
    expect(numbers[0]).toBe(at + 2);
  }
});

test("training days that never move are refused, and one return of 40 sigma is survived", async () => {
  const pegged = historyWith({ returns: returns.map((value, day) => (day < 290 ? 0 : value)) });
  await expect(fitted({ recurrent: tiny }, {}, pegged)).rejects.toMatchObject({ reason: "CONSTANT_SERIES" });
  const { fit } = await fitted({ recurrent: tiny }, {}, historyWith({ returns: returns.with(100, -0.4) }));
  expect(fit.residuals.every(Number.isFinite)).toBe(true);
});
