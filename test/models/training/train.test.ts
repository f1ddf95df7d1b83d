import { expect, test } from "vitest";
import { decode, encode } from "../../../domain/codec.ts";
import { resolveTraining } from "../../../domain/neural/training.ts";
import { Random } from "../../../domain/numerics/random.ts";
import { linear } from "../../../models/graph/layers.ts";
import { constant } from "../../../models/graph/tensor.ts";
import { type NeuralNetwork, uniform } from "../../../models/training/network.ts";
import { evaluator, predict } from "../../../models/training/predict.ts";
import { TrainingStep } from "../../../models/training/step.ts";
import { applyNetwork, Trace } from "../../../models/training/trace.ts";
import { cosineSchedule, type TrainOptions, train } from "../../../models/training/train.ts";
import { engine, evaluate } from "../engines.ts";

const random = new Random(3);
const xs = Array.from({ length: 120 }, () => [random.normal(), random.normal()]);
const ys = xs.map(([a, b]) => [2 * a - b + 0.3 * random.normal()]);
const features = { x: (k: number) => xs[k], y: (k: number) => ys[k] };
const split = { training: [...xs.keys()].slice(0, 90), validation: [...xs.keys()].slice(90) };

const regression = (dropout: number): NeuralNetwork => ({
  key: `regression ${dropout}`,
  forward(scope) {
    scope.update("steps", scope.buffer("steps", [1], 0).add(1));
    return linear(scope.dropout(scope.input("x", [2]), dropout), scope.weight("w", [1, 2], uniform(2)));
  },
  loss: (output, scope) => output.sub(scope.input("y", [1])).square(),
});

const settings = resolveTraining({ epochs: 60, patience: 4, batchSize: 16, learningRate: 0.1 });
const run = (changes: Partial<TrainOptions> = {}) =>
  train(engine, regression(0.1), { features, split, settings, seed: 1, ...changes });

test("steps follow Adam with clipping and averaging, written as a plain loop", async () => {
  const step = new TrainingStep(regression(0), 4);
  let state = step.start({ w: Float32Array.of(0.5, 0.5), steps: Float32Array.of(0) });
  const [w, average, m, v] = [
    [0.5, 0.5],
    [0.5, 0.5],
    [0, 0],
    [0, 0],
  ];
  const clipped = new Set<boolean>();
  for (let t = 1; t <= 12; t++) {
    const examples = [0, 1, 2, 3].map((k) => 4 * t + k);
    const error = (k: number) => w[0] * xs[k][0] + w[1] * xs[k][1] - ys[k][0];
    const raw = [0, 1].map((j) => examples.reduce((total, k) => total + (error(k) * xs[k][j]) / 2, 0));
    clipped.add(Math.hypot(...raw) > 3);
    for (const j of [0, 1]) {
      const g = raw[j] * Math.min(1, 3 / Math.hypot(...raw));
      m[j] = 0.9 * m[j] + 0.1 * g;
      v[j] = 0.999 * v[j] + 0.001 * g * g;
      w[j] -= (0.05 * m[j]) / (1 - 0.9 ** t) / (Math.sqrt(v[j] / (1 - 0.999 ** t)) + 0.01);
      average[j] += (w[j] - average[j]) * (1 - Math.min(0.5, t / (9 + t)));
    }
    const now = { learningRate: 0.05, clipNorm: 3, epsilon: 0.01, averaging: 0.5 };
    state = await step.run(engine, state, { ...now, features, batches: [examples], random });
  }
  expect(clipped.size).toBe(2);
  expect([...state.weights]).toEqual([expect.closeTo(w[0], 5), expect.closeTo(w[1], 5), 12]);
  expect([...state.average.slice(0, 2)]).toEqual(average.map((value) => expect.closeTo(value, 5)));
});

test("training stops when patience runs out, and restores the best weights", async () => {
  const { weights, epochs, bestEpoch, validationLoss, stoppedEarly } = await run();
  expect(stoppedEarly).toBe(true);
  expect(epochs).toHaveLength(bestEpoch + 4);
  expect(validationLoss).toBe(Math.min(...epochs.map((epoch) => epoch.validationLoss)));
  const outputs = await predict(engine, regression(0.1), { weights, features, examples: split.validation });
  const errors = outputs.map(([y], k) => (y - ys[90 + k][0]) ** 2);
  expect(errors.reduce((a, b) => a + b) / 30).toBeCloseTo(validationLoss, 6);
  expect([...weights.w]).toEqual([expect.closeTo(2, 0), expect.closeTo(-1, 0)]);
});

test("a seed repeats a run exactly, and so does resuming from any stored checkpoint", async () => {
  const extras = { averaging: 0.9, schedule: cosineSchedule(0.1) };
  const checkpoints: Uint8Array[] = [];
  const onEpoch = async (_epoch, checkpoint) => void checkpoints.push(encode(checkpoint));
  const whole = await run({ ...extras, monitor: { onEpoch } });
  expect(checkpoints).toHaveLength(whole.epochs.length);
  expect(await run(extras)).toEqual(whole);
  expect((await run({ ...extras, seed: 2 })).weights).not.toEqual(whole.weights);
  for (const stored of [checkpoints[0], checkpoints[3], checkpoints.at(-1)]) {
    expect(await run({ ...extras, monitor: { resumeFrom: decode(stored), onEpoch } })).toEqual(whole);
  }
});

test("a monitor that rejects stops the training", async () => {
  await expect(run({ monitor: { onEpoch: () => Promise.reject(new Error("cancelled")) } })).rejects.toThrow(
    "cancelled",
  );
});

test.each([1e4, 1e30])("a learning rate of %d fails with a reason", async (learningRate) => {
  await expect(run({ settings: { ...settings, learningRate } })).rejects.toMatchObject({ reason: "TRAINING_DIVERGED" });
});

test("dropout zeroes its share in training and keeps the mean, and is off in evaluation", async () => {
  const trace = new Trace(1, true);
  const y = trace.dropout(constant(1).broadcastTo([40_000]), 0.25);
  const dropped = (await evaluate({ y }, trace.feeds({}, [0], new Random(1)))).y;
  expect(new Set(dropped)).toEqual(new Set([0, Math.fround(4 / 3)]));
  expect(dropped.filter((value) => value === 0).length / 40_000).toBeCloseTo(0.25, 2);

  const weights = { w: Float32Array.of(2, 3), steps: Float32Array.of(0) };
  const frozen = applyNetwork(regression(0.5), weights, { x: constant([1, 10], [1, 2]) });
  expect([...(await evaluate({ frozen })).frozen]).toEqual([32]);
  const given = { x: () => [1, 10], y: () => [30] };
  const losses = await evaluator(engine, regression(0.5), "loss")({ weights, features: given, examples: [0] });
  expect(losses).toEqual([Float32Array.of(4)]);
});
