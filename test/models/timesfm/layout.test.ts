import fc from "fast-check";
import { expect, test } from "vitest";
import { TIMESFM_500M } from "../../../bench/random-checkpoint.ts";
import { PUBLISHED_CHECKPOINTS } from "../../../domain/neural/checkpoint.ts";
import { checkBatch, readConfig, writeConfig } from "../../../models/timesfm/config.ts";
import { originalName, parameterCount, placeWeights, weightShapes } from "../../../models/timesfm/layout.ts";
import { fillGaps, writeTokens } from "../../../models/timesfm/patches.ts";
import { expectClose } from "../../support/close.ts";
import { TINY } from "./fixtures.ts";

// Hugging Face calls both versions "timesfm".
const TIMESFM_200M = { ...TIMESFM_500M, model_type: "timesfm", num_hidden_layers: 20, quantile_horizon_length: 1_024 };

test("the published configurations have the published sizes", () => {
  const [v20, v25] = [TIMESFM_500M, TIMESFM_200M].map((file) => readConfig(file));
  expect([v20, v25].map(parameterCount)).toEqual([498_828_960, 231_289_280]);
  expect(PUBLISHED_CHECKPOINTS.map(({ parameters }) => parameters)).toEqual([v20, v25].map(parameterCount));
  const names = [...weightShapes(v20).keys()];
  expect([names.length, new Set(names.map(originalName)).size]).toEqual([813, 613]);
  expect(v20).toMatchObject({ architecture: "timesfm-2.0", positionSignal: false, decodeChannel: 0 });
  expect(v25).toMatchObject({ architecture: "timesfm-2.5", decodeChannel: 5 });
  for (const config of [v20, v25]) expect(readConfig(writeConfig(config))).toEqual(config);
});

test.each([
  [{ hidden_size: undefined }, /lacks hidden_size/],
  [{ num_hidden_layers: 1e9 }, /num_hidden_layers is wrong/],
  [{ head_dim: 3 }, /2 heads of 3/],
  [{ num_kv_heads: 1 }, /own keys/],
  [{ quantiles: [0.1, 0.9] }, /include 0.5/],
])("a configuration with %o is refused", (changes, message) => {
  expect(() => readConfig({ ...TINY, ...changes })).toThrow(message);
});

test("a batch too large to train the 500M network on is refused", () => {
  expect(() => checkBatch(readConfig(TIMESFM_500M), 512, 32)).not.toThrow();
  expect(() => checkBatch(readConfig(TIMESFM_500M), 512, 33)).toThrow(/batchSize is 33; the limit is 32/);
});

test("every missing, misshapen or extra tensor is named", () => {
  const config = readConfig(TINY);
  const entries = new Map([...weightShapes(config)].map(([name, shape]) => [name, { dtype: "F32", shape, offset: 0 }]));
  for (const [name, entry] of entries) {
    const changed = (to) => () => placeWeights(config, new Map([...entries, [name, to]]));
    expect(changed(undefined)).toThrow(`${name} is missing`);
    expect(changed({ ...entry, shape: [7, 7] })).toThrow(`${name} has shape [7, 7], not [${entry.shape.join(", ")}]`);
    expect(changed({ ...entry, dtype: "BF16" })).toThrow(`${name} is BF16`);
  }
  const withExtra = (name) => placeWeights(config, new Map([...entries, [name, { dtype: "F32", shape: [1] }]]));
  expect(() => withExtra("decoder.layers.1.self_attn.scaling")).toThrow(/layers.1.self_attn.scaling is not part/);
  expect(withExtra("decoder.position_emb.inv_timescales").size).toBe(entries.size);
});

test("2.5 scales a patch by the mean and deviation of all values up to its end", () => {
  const config = readConfig(TIMESFM_200M);
  fc.assert(
    fc.property(fc.array(fc.integer({ min: -99, max: 99 }), { minLength: 1, maxLength: 150, size: "max" }), (list) => {
      const tokens = new Float32Array(320);
      const { mean, deviation, last } = writeTokens(config, Float64Array.from(list), tokens);
      const centre = list.reduce((a, b) => a + b) / list.length;
      const spread = Math.sqrt(list.reduce((total, x) => total + (x - centre) ** 2, 0) / list.length);
      expectClose([mean, deviation], [centre, spread], { absolute: 1e-10 });
      expectClose(tokens[64 * last + 31] * (spread || 1) + centre, list.at(-1), { absolute: 1e-4 });
    }),
    { seed: 1 },
  );
});

test("gaps are dropped at the start, interpolated inside and held at the end", () => {
  expect([...fillGaps(Float64Array.of(NaN, 1, NaN, Infinity, 4, 5, NaN, NaN))]).toEqual([1, 2, 3, 4, 5, 5, 5]);
  expect(fillGaps(Float64Array.of(NaN))).toHaveLength(0);
});
