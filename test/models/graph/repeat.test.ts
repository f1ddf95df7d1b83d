import { writeFileSync } from "node:fs";
import { join } from "node:path";
import * as tf from "@tensorflow/tfjs-core";
import ort from "onnxruntime-node";
import { expect, test, vi } from "vitest";
import { nativeEngine } from "../../../gpu-runner/engines/onnx-runtime.ts";
import { tensorflowEngine } from "../../../gpu-runner/engines/tensorflow.ts";
import { toOnnx } from "../../../models/graph/onnx.ts";
import { inOrder, input, stored } from "../../../models/graph/tensor.ts";
import { compareTraining, PROBE_TOLERANCE, probeTraining } from "../../../models/training/probe.ts";
import { temporaryDirectory } from "../../../scripts/processes.ts";
import { engine, plainTensorflow } from "../engines.ts";

const tensorflow = await plainTensorflow();
/** As on CUDA, with room for the inputs of four rounds of `doubling`. */
const scanning = await nativeEngine({ device: "cpu", scanBytes: 4 * 8 });

const file = join(temporaryDirectory(), "factors");
writeFileSync(file, Float32Array.of(2, 3));
const doubling = {
  key: "doubling",
  carry: { total: "nextTotal", same: "nextSame" },
  build() {
    const total = input("total", [2]);
    const nextTotal = total.mul(stored({ file, offset: 0 }, [2])).add(input("x", [2]));
    return { before: total.sum(), nextSame: input("same", [1]), nextTotal };
  },
};
const rounds = (count, onRound) => ({
  start: { total: Float32Array.of(0, 0), same: Float32Array.of(7) },
  feeds: Array.from({ length: count }, () => ({ x: Float32Array.of(1, 2) })),
  onRound,
});

test.each([
  ["the CPU", engine],
  ["a scan", scanning],
  ["TensorFlow.js", tensorflow],
])("%s hands the state from round to round, and stops when told", async (_name, each) => {
  for (const count of [0, 1, 4, 10]) {
    const seen = [];
    const state = await each.repeat(
      doubling,
      rounds(count, (results) => seen.push(results)),
    );
    // Geometric sums: 2^n - 1 and 3^n - 1.
    expect(state).toEqual({ total: Float32Array.of(2 ** count - 1, 3 ** count - 1), same: Float32Array.of(7) });
    expect(seen).toEqual(Array.from({ length: count }, (_, n) => ({ before: Float32Array.of(2 ** n + 3 ** n - 2) })));
  }
  const stop = vi.fn(() => {
    throw new Error("enough");
  });
  await expect(each.repeat(doubling, rounds(10, stop))).rejects.toThrow("enough");
  expect(stop).toHaveBeenCalledOnce();
});

test("a scan copies the state once for each group of rounds", async () => {
  const run = vi.spyOn(ort.InferenceSession.prototype, "run");
  await scanning.repeat(
    doubling,
    rounds(10, () => {}),
  );
  expect(run.mock.calls.map(([feeds]) => feeds["scan:x"].dims[0])).toEqual([4, 4, 2]);
  run.mockRestore();
});

test("TensorFlow.js uploads the state once and downloads it once, and leaks nothing", async () => {
  const tensor = vi.fn(tf.tensor);
  const watched = tensorflowEngine({ ...tf, tensor }, "cpu");
  await watched.repeat(
    doubling,
    rounds(1, () => {}),
  );
  tensor.mockClear();
  const read = vi.spyOn(tf.Tensor.prototype, "dataSync");
  const held = tf.memory().numTensors;
  await watched.repeat(
    doubling,
    rounds(10, () => {}),
  );
  expect([tensor.mock.calls.length, read.mock.calls.length]).toEqual([2 + 10, 10 + 2]);
  read.mockRestore();
  await watched
    .repeat(
      doubling,
      rounds(3, () => expect.unreachable()),
    )
    .catch(() => {});
  expect(tf.memory().numTensors).toBe(held);
});

// When this fails, a new release may be able to keep the state on the device between runs, in place of a scan.
test("onnxruntime-node has no location for a CUDA tensor", async () => {
  const model = toOnnx({ y: input("x", [1]).exp() });
  for (const location of ["cuda", "gpu"]) {
    const open = () => ort.InferenceSession.create(model, { preferredOutputLocation: location });
    await expect(open()).rejects.toThrow("preferredOutputLocation");
  }
});

test("training in a scan gives the bits that single steps do", async () => {
  const whole = await nativeEngine({ device: "cpu", scanBytes: 2 ** 20 });
  expect(await probeTraining(whole)).toEqual(await probeTraining(engine));
});

test("the probe uses every operation that has a kernel", async () => {
  const used = new Set();
  const repeat = (recurrence, given) => {
    for (const { operation } of inOrder(Object.values(recurrence.build())))
      used.add(["unary", "binary"].includes(operation.kind) ? operation.name : operation.kind);
    return engine.repeat(recurrence, given);
  };
  await probeTraining({ ...engine, repeat });
  const kernels = `neg abs sign exp log sqrt tanh sigmoid softplus relu erf add sub mul div maximum greater equal matmul
    sum max transpose slice concat gather scatterAdd where softmax topK reshape broadcast`;
  expect([...used]).toEqual(expect.arrayContaining(kernels.split(/\s+/)));
});

/** Keeps `bits` of each mantissa by cutting off the rest, which errs twice as much as rounding, and always one way. */
function coarse(bits) {
  const cut = (x) => {
    const words = new Uint32Array(Float32Array.from(x.dataSync()).buffer).map((word) => word & (-1 << (23 - bits)));
    return tf.tensor(new Float32Array(words.buffer), x.shape);
  };
  return tensorflowEngine({ ...tf, matMul: (a, b, ...flags) => tf.matMul(cut(a), cut(b), ...flags) }, "cuda");
}

test("the probe passes TF32's products, and no coarser ones", async () => {
  expect(await compareTraining(tensorflow, engine)).toBeLessThan(1e-4);
  const difference = await compareTraining(coarse(10), engine);
  expect(difference).toBeGreaterThan(1e-4);
  expect(difference).toBeLessThan(PROBE_TOLERANCE);
  await expect(compareTraining(coarse(6), engine)).rejects.toThrow("differs from the CPU's by");
});

test.each([
  ["softmax", (x) => tf.sigmoid(x)],
  ["max", (x, axes) => tf.min(x, axes, true)],
  ["scatterND", (_places, _values, shape) => tf.zeros(shape)],
  ["sqrt", (x) => tf.mul(x, Number.NaN)],
])("the probe refuses a wrong %s", async (kernel, wrong) => {
  const broken = tensorflowEngine({ ...tf, [kernel]: wrong }, "cuda");
  await expect(compareTraining(broken, engine)).rejects.toThrow("in a trial of training");
});
