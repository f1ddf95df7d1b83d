import { copyFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { openFolder } from "../../../gpu-runner/checkpoints/folder.ts";
import { decode } from "../../../models/timesfm/decode.ts";
import { temporaryDirectory } from "../../../scripts/processes.ts";
import { expectClose } from "../../support/close.ts";
import { noShared, oracle, sharedPath } from "../../support/shared.ts";
import { engine, plainTensorflow } from "../engines.ts";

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

test.skipIf(noShared).each([
  ["Google's", "model.safetensors", () => oracle("timesfm/config")],
  ["Hugging Face's", "model.transformers-names.safetensors", () => HUGGING_FACE_20],
])("2.0 under %s names matches every case", async (_, file, config) => {
  const { cases } = oracle("timesfm/cases");
  expect(cases).toHaveLength(14);
  rmSync(join(folder, "model.safetensors"), { force: true });
  copyFileSync(sharedPath(`oracles/timesfm/${file}`), join(folder, "model.safetensors"));
  for (const each of cases) {
    const { use_positional_embedding, freq: frequency, normalize } = each;
    writeFileSync(join(folder, "config.json"), JSON.stringify({ ...config(), use_positional_embedding }));
    await expectCase({ engine, checkpoint: await openFolder(folder) }, each, { frequency, normalize });
  }
});

test.skipIf(noShared)("2.5 matches every case", async () => {
  const { cases } = oracle("timesfm/v2.5/cases");
  expect(cases).toHaveLength(11);
  const checkpoint = await openFolder(sharedPath("oracles/timesfm/v2.5"));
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

test.skipIf(noShared).each(["timesfm", "timesfm/v2.5"])("TensorFlow.js runs the same network: %s", async (path) => {
  const model = { engine: await plainTensorflow(), checkpoint: await openFolder(sharedPath(`oracles/${path}`)) };
  await expectCase(model, oracle(`${path}/cases`).cases[0], {});
});
