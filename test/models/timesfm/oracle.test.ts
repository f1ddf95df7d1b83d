import { copyFileSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { Random } from "../../../domain/numerics/random.ts";
import { openFolder } from "../../../gpu-runner/checkpoints/folder.ts";
import { gradients } from "../../../models/graph/gradients.ts";
import { decode } from "../../../models/timesfm/decode.ts";
import { startingWeights, tuningNetwork } from "../../../models/timesfm/fine-tune.ts";
import { originalName } from "../../../models/timesfm/layout.ts";
import { writeTokens } from "../../../models/timesfm/patches.ts";
import { Trace, weightFeeds } from "../../../models/training/trace.ts";
import { temporaryDirectory } from "../../../scripts/processes.ts";
import { expectClose } from "../../support/close.ts";
import { readSafetensors } from "../../support/safetensors.ts";
import { fixturePath, oracle } from "../../support/shared.ts";
import { engine, evaluate, plainTensorflow } from "../engines.ts";

// The expected values are those of Google's PyTorch code, on small networks with random weights.

const folder = temporaryDirectory();
afterAll(() => rmSync(folder, { recursive: true }));

/** The largest error is at most 1e-5 of the largest expected value. */
function expectConforming(actual, expected, label) {
  const largest = Array.from(expected).reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  expectClose(actual, expected, { absolute: 1e-5 * largest }, label);
}

async function expectCase(model, { name, input, context_len, horizon, mean, quantiles }, options) {
  const series = Float64Array.from(input, Math.fround);
  const [forecast] = await decode(model, [series], { context: context_len, horizon, ...options });
  expectConforming(
    forecast,
    mean.flatMap((value, step) => [value, ...quantiles[step]]),
    name,
  );
}

const HUGGING_FACE_20 = {
  model_type: "timesfm",
  num_hidden_layers: 3,
  num_attention_heads: 4,
  hidden_size: 32,
  intermediate_size: 48,
  head_dim: 8,
  patch_length: 32,
  horizon_length: 128,
};

test.each([
  ["Google's", "model.safetensors", () => oracle("timesfm/config")],
  ["Hugging Face's", "model.transformers-names.safetensors", () => HUGGING_FACE_20],
])("2.0 under %s names matches every case", async (_, file, config) => {
  const { cases } = oracle("timesfm/cases");
  expect(cases).toHaveLength(14);
  rmSync(join(folder, "model.safetensors"), { force: true });
  copyFileSync(fixturePath(`peers/timesfm/${file}`), join(folder, "model.safetensors"));
  for (const each of cases) {
    const { use_positional_embedding, freq: frequency, normalize } = each;
    writeFileSync(join(folder, "config.json"), JSON.stringify({ ...config(), use_positional_embedding }));
    await expectCase({ engine, checkpoint: await openFolder(folder) }, each, { frequency, normalize });
  }
});

test("2.5 matches every case", async () => {
  const { cases } = oracle("timesfm/v2.5/cases");
  expect(cases).toHaveLength(11);
  const checkpoint = await openFolder(fixturePath("peers/timesfm/v2.5"));
  for (const { flags, ...each } of cases) {
    await expectCase({ engine, checkpoint }, each, {
      normalize: flags.normalize_inputs,
      flipInvariance: flags.force_flip_invariance,
      continuousQuantiles: flags.use_continuous_quantile_head,
      fixQuantileCrossing: flags.fix_quantile_crossing,
      inferPositive: flags.infer_is_positive,
    });
  }
});

test.each(["timesfm", "timesfm/v2.5"])("TensorFlow.js runs the same network: %s", async (path) => {
  const model = { engine: await plainTensorflow(), checkpoint: await openFolder(fixturePath(`peers/${path}`)) };
  await expectCase(model, oracle(`${path}/cases`).cases[0], {});
});

test("linear probing has the same loss, and the same gradients for its 13 tensors", async () => {
  const { inputs, targets, loss: expectedLoss } = oracle("timesfm/probe");
  const expected = readSafetensors(readFileSync(fixturePath("peers/timesfm/probe-gradients.safetensors"))).tensors;
  const checkpoint = await openFolder(fixturePath("peers/timesfm"));
  const shape = { probing: true, patches: 2, steps: 5 };
  const network = tuningNetwork(checkpoint, shape);
  const trace = new Trace(4, true);
  const loss = network.loss(network.forward(trace), trace).mean();
  const names = [...trace.weights.keys()];
  const derivatives = gradients(
    loss,
    names.map((name) => trace.weights.get(name).tensor),
  );

  const rows = inputs.map((values) => {
    const tokens = new Float32Array(128);
    return { tokens, ...writeTokens(checkpoint.config, Float64Array.from(values), tokens) };
  });
  const features = {
    tokens: (i) => rows[i].tokens,
    last: (i) => [rows[i].last],
    spread: (i) => [rows[i].deviation],
    targets: (i) => targets[i].map((value) => (value - rows[i].mean) / rows[i].deviation),
  };
  const results = await evaluate(
    { loss, ...Object.fromEntries(names.map((name, k) => [originalName(name), derivatives[k]])) },
    { ...weightFeeds(await startingWeights(checkpoint, shape)), ...trace.feeds(features, [0, 1, 2, 3], new Random(1)) },
  );

  expectConforming(results.loss, [expectedLoss], "loss");
  expect(names.map(originalName).sort()).toEqual([...expected.keys()].sort());
  expect(names).toHaveLength(13);
  for (const [name, { data }] of expected) {
    // The rows for later steps are left out of training, which is right only if their gradient is zero.
    const whole = new Float32Array(data.length);
    whole.set(results[name]);
    expectConforming(whole, data, name);
  }
});
