import { closeSync, mkdirSync, openSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Random } from "../domain/numerics/random.ts";
import { CONFIG_FILE, WEIGHTS_FILE } from "../gpu-runner/checkpoints/folder.ts";
import { sizeOf } from "../models/graph/shape.ts";
import { writeHeader } from "../models/safetensors.ts";
import { readConfig } from "../models/timesfm/config.ts";
import { weightShapes } from "../models/timesfm/layout.ts";

export const TIMESFM_500M = {
  num_hidden_layers: 50,
  num_attention_heads: 16,
  hidden_size: 1_280,
  intermediate_size: 1_280,
};

/** Writes a 2.0 checkpoint of random weights, one tensor at a time, so that its size costs no memory. */
export function writeRandomCheckpoint(folder: string, configFile: object, seed = 1): string {
  const shapes = weightShapes(readConfig(configFile));
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, CONFIG_FILE), JSON.stringify(configFile));
  const file = openSync(join(folder, WEIGHTS_FILE), "w");
  writeFileSync(file, writeHeader(shapes, { note: "Random weights, not pretrained." }));
  const random = new Random(seed);
  for (const [name, shape] of shapes) {
    const values = new Float32Array(sizeOf(shape));
    const [centre, reach] = [name.endsWith("norm.weight") ? 1 : 0, 0.5 / Math.sqrt(shape[shape.length - 1])];
    for (let k = 0; k < values.length; k++) values[k] = centre + reach * (2 * random.uniform() - 1);
    writeFileSync(file, values);
  }
  closeSync(file);
  return folder;
}
