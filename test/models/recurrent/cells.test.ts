import fc from "fast-check";
import { expect, test } from "vitest";
import { definitionOf, resolveModel } from "../../../domain/catalog/catalog.ts";
import { Random } from "../../../domain/numerics/random.ts";
import { chooseEngine } from "../../../gpu-runner/engines/choose.ts";
import { nativeEngine } from "../../../gpu-runner/engines/onnx-runtime.ts";
import { gradients } from "../../../models/graph/gradients.ts";
import { constant } from "../../../models/graph/tensor.ts";
import { garchOf } from "../../../models/recurrent/garch.ts";
import { lookback, sequenceNetwork } from "../../../models/recurrent/network.ts";
import { TrainingStep } from "../../../models/training/step.ts";
import { applyNetwork, initialWeights, Trace, weightFeeds } from "../../../models/training/trace.ts";
import { expectClose } from "../../support/close.ts";
import { engine, evaluate, plainTensorflow } from "../engines.ts";
import { leastVariance, MODELS, plainOutput } from "./plain.ts";

/** A network with weights well away from their start, and two examples. */
function setUp(model, target) {
  const spec = resolveModel(model);
  const network = sequenceNetwork(spec, { target, horizon: 2 });
  const random = new Random(5);
  const weights = Object.fromEntries(
    Object.entries(initialWeights(network, 1)).map(([name, values]) => [
      name,
      name === "fittedGarch" ? Float32Array.of(0.02, 0.03, 0.96) : values.map((value) => value + 0.4 * random.normal()),
    ]),
  );
  const shocks = [0, 1].map(() => Array.from({ length: lookback(spec) }, () => Math.fround(random.normal())));
  const targets = [
    [0.5, 1.5],
    [2, 0.25],
  ];
  const features = { shocks: (k) => shocks[k], targets: (k) => targets[k], squaredShocks: (k) => targets[1 - k] };
  return { spec, network, weights, shocks, targets, features };
}

test.each(MODELS)("%s: outputs, loss and every gradient match its equations as plain loops", async (name, model) => {
  const [target, loss] = name.includes("LSTM") ? ["ROLLING_VOLATILITY", "MSE"] : ["SQUARED_RETURN", "QLIKE"];
  const { spec, network, weights, shocks, targets, features } = setUp(model, target);
  expect(definitionOf(spec).describe(spec)).toBe(name);

  const trace = new Trace(2, false);
  const output = network.forward(trace);
  const total = network.loss(output, trace).mean();
  const slopes = gradients(
    total,
    [...trace.weights.values()].map(({ tensor }) => tensor),
  );
  const outputs = {
    output,
    total,
    ...Object.fromEntries([...trace.weights.keys()].map((key, k) => [`d ${key}`, slopes[k]])),
  };
  const result = await evaluate(outputs, { ...weightFeeds(weights), ...trace.feeds(features, [0, 1], new Random(1)) });

  const w = Object.fromEntries(Object.entries(weights).map(([key, values]) => [key, [...values]]));
  const forecast = (at, e) =>
    plainOutput(spec, at, e).map((value, h) =>
      loss === "MSE" ? Math.sqrt(value + (spec.knownDays ? leastVariance(e, h + 1) : 0)) : value,
    );
  const plainLoss = (at) =>
    shocks
      .flatMap((e, k) =>
        forecast(at, e).map((f, h) => (loss === "MSE" ? (f - targets[k][h]) ** 2 : Math.log(f) + targets[k][h] / f)),
      )
      .reduce((a, b) => a + b) / 4;
  const variance = (e) => plainOutput(spec, w, e, loss === "MSE" ? "variance" : "output");
  expectClose(
    result.output,
    shocks.flatMap((e) => [...variance(e), ...forecast(w, e)]),
    { relative: 2e-5 },
  );
  expectClose(result.total, plainLoss(w), { relative: 2e-5 });
  for (const key of trace.weights.keys()) {
    const moved = (k, step) => plainLoss({ ...w, [key]: w[key].with(k, w[key][k] + step) });
    const numerical = w[key].map((_, k) => (moved(k, 1e-6) - moved(k, -1e-6)) / 2e-6);
    expectClose(result[`d ${key}`], numerical, { absolute: 2e-5, relative: 1e-4 }, key);
  }
});

test("with a silent network, a rolling forecast is the least that its known days allow, at every step", async () => {
  const spec = resolveModel({ recurrent: { window: 4, hiddenSize: 2 } });
  const network = sequenceNetwork(spec, { target: "ROLLING_VOLATILITY", horizon: 7 });
  const weights = { ...initialWeights(network, 1), "output.bias": new Float32Array(7).fill(-50) };
  const shocks = [3, -1, 0.5, 2];
  const { output } = await evaluate({ output: applyNetwork(network, weights, { shocks: constant(shocks, [1, 4]) }) });
  const least = [1, 2, 3, 4, 5, 6, 7].map((step) => Math.sqrt(leastVariance(shocks, step) + 1e-6));
  expectClose(output.slice(7), least, { relative: 1e-5 });
});

test("whatever its weights, the learned GARCH is stationary", () => {
  const weight = fc.float({ min: -60, max: 60, noNaN: true });
  const property = fc.property(fc.tuple(weight, weight, weight), (values) => {
    const { omega, alpha, beta } = garchOf({ garch: Float32Array.from(values) });
    return omega > 0 && alpha >= 0 && beta >= 0 && alpha + beta < 1;
  });
  fc.assert(property, { seed: 1 });
});

test.each([
  ["GARCH-GRU", { recurrent: { window: 6, hiddenSize: 4, layers: 2, dropout: 0.2 } }],
  ["Transformer", { transformer: { window: 6, hiddenSize: 4 } }],
])("%s: the three engines, and a scan as on CUDA, agree on a training step", async (_name, model) => {
  const { network, weights, features } = setUp(model, "ROLLING_VOLATILITY");
  const step = new TrainingStep(network, 2);
  const start = step.start(weights);
  // Adam's first step is the sign of the gradient, which a larger epsilon keeps from amplifying rounding.
  const settings = { learningRate: 0.01, clipNorm: 0.1, epsilon: 1e-4, averaging: 0.9 };
  async function on(each) {
    let loss = Number.NaN;
    const onLoss = (value) => {
      loss = value;
    };
    const state = await step.run(each, start, {
      ...settings,
      features,
      batches: [[0, 1]],
      random: new Random(2),
      onLoss,
    });
    return { state, loss };
  }
  const native = await on(engine);
  expect(native.state.weights).not.toEqual(start.weights);
  for (const other of [
    await plainTensorflow(),
    await chooseEngine({ engine: "wasm" }),
    await nativeEngine({ device: "cpu", scanBytes: 1e6 }),
  ]) {
    const { loss, state } = await on(other);
    expectClose(loss, native.loss, { relative: 1e-5 }, other.name);
    expectClose(state.momentum, native.state.momentum, { absolute: 1e-7 }, other.name);
    for (const part of ["weights", "average"])
      expectClose(state[part], native.state[part], { absolute: 1e-5 }, other.name);
    await other.release();
  }
});
