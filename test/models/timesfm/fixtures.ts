import { rmSync } from "node:fs";
import { join } from "node:path";
import { afterAll } from "vitest";
import { writeRandomCheckpoint } from "../../../bench/random-checkpoint.ts";
import { Random } from "../../../domain/numerics/random.ts";
import { temporaryDirectory } from "../../../scripts/processes.ts";
import { historyWith } from "../../support/data.ts";

export const TINY = {
  num_hidden_layers: 1,
  num_attention_heads: 2,
  hidden_size: 8,
  intermediate_size: 12,
  horizon_length: 32,
};

/** Gives new paths in a folder that is removed when the test file ends. */
export function scratchPaths() {
  const root = temporaryDirectory();
  afterAll(() => rmSync(root, { recursive: true, force: true }));
  let count = 0;
  return () => join(root, `folder-${count++}`);
}

export const tinyCheckpoint = (folder, seed = 1) => writeRandomCheckpoint(folder, TINY, seed);

/** A log variance that is an AR(1), measured with noise; the overnight move adds half as much again. */
export function realizedHistory(n, seed = 1) {
  const random = new Random(seed);
  const [realizedVariance, returns] = [new Float64Array(n), new Float64Array(n)];
  for (let t = 0, level = 0; t < n; t++) {
    level = 0.97 * level + 0.25 * random.normal();
    realizedVariance[t] = 1e-4 * Math.exp(level + 0.3 * random.normal() - 0.045);
    returns[t] = Math.sqrt(1.5e-4 * Math.exp(level)) * random.normal();
  }
  return historyWith({ realizedVariance, returns });
}
