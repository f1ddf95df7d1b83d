import { LRUCache } from "lru-cache";
import { inBatches } from "../../domain/numerics/batches.ts";
import type { Engine, Feeds } from "../graph/engine.ts";
import { type Shape, sizeOf } from "../graph/shape.ts";
import { input } from "../graph/tensor.ts";
import type { Scaler } from "../training/scaler.ts";
import { type Checkpoint, frozenWeight } from "./checkpoint.ts";
import { channelsOf } from "./config.ts";
import { BLOCKS, type BlockNames, parameterCount, weightShapes } from "./layout.ts";
import { encode, lastStates, residualBlock, type WeightOf } from "./network.ts";
import { writeTokens } from "./patches.ts";

/** Weights that take the place of a checkpoint's own. The output block has rows for the first `steps` only. */
export interface Tuned {
  readonly steps: number;
  readonly weights: Feeds;
}

export interface TimesFm {
  readonly engine: Engine;
  readonly checkpoint: Checkpoint;
  readonly tuned?: Tuned | null;
  readonly memory?: StateMemory;
}

/** A series as the stack leaves it. */
export interface Encoded extends Scaler {
  readonly state: Float32Array;
}

/** What a checkpoint's own stack gave for recent series. A refit reads many of the same contexts as the fit before. */
export type StateMemory = LRUCache<string, Encoded>;

export function stateMemory(): StateMemory {
  return new LRUCache({
    maxSize: 64 * 2 ** 20,
    sizeCalculation: ({ state }, key) => state.byteLength + 2 * key.length,
  });
}

/** How many series a caller should hand over at once, to bound the memory that they and their forecasts take. */
export const CHUNK = 256;

const MOST_ROWS = 32;
/** Multiplications in a batch, beyond which a larger batch is no faster for each series. */
const BATCH_WORK = 1.6e10;
const LARGE_PARAMETERS = 5e7;

/** By engine, the one graph of a large checkpoint that it holds. */
const largeGraphs = new WeakMap<Engine, string>();

/** Each compiled graph has its own view of the weights, which on a GPU is a copy. So large ones take turns. */
export async function makeRoom({ engine, checkpoint }: TimesFm, key: string): Promise<void> {
  if (largeGraphs.get(engine) === key || parameterCount(checkpoint.config) < LARGE_PARAMETERS) return;
  largeGraphs.set(engine, key);
  await engine.release();
}

function weightsOf({ checkpoint, tuned }: TimesFm): WeightOf {
  const shapes = weightShapes(checkpoint.config, tuned?.steps);
  return (name) => {
    const shape = shapes.get(name) as Shape;
    return tuned?.weights[name] ? input(name, shape) : frozenWeight(checkpoint, name, shape);
  };
}

/**
 * Runs the stack on series of at most `patches` patches. Every batch has the same number of rows, whatever it holds,
 * so that the same kernels run and a series gets the same bits alone or among others.
 */
export async function encodeSeries(
  model: TimesFm,
  series: readonly Float64Array[],
  patches: number,
  frequency = 0,
): Promise<Encoded[]> {
  const { config } = model.checkpoint;
  const rows = Math.max(1, Math.min(MOST_ROWS, Math.round(BATCH_WORK / (patches * parameterCount(config)))));
  const shape = [rows, patches, 2 * config.patchLength];
  const isProbed = Boolean(model.tuned?.weights[`${BLOCKS[config.architecture].input.hidden}.weight`]);
  const program = {
    key: `timesfm stack ${model.checkpoint.key} ${shape} ${frequency} ${isProbed}`,
    build: () => ({
      states: lastStates(encode(config, weightsOf(model), input("tokens", shape), frequency), input("last", [rows])),
    }),
  };
  const memory = isProbed ? undefined : model.memory;
  const keys = memory ? series.map((values) => program.key + textOf(values)) : [];
  const encoded = series.map((_, i) => memory?.get(keys[i]));
  const unknown = [...series.keys()].filter((i) => !encoded[i]);
  for (const batch of inBatches(unknown, rows)) {
    const tokens = new Float32Array(sizeOf(shape));
    const last = new Float32Array(rows);
    const scales = batch.map((i, row) => writeTokens(config, series[i], tokens.subarray((row * tokens.length) / rows)));
    last.set(scales.map((scale) => scale.last));
    await makeRoom(model, program.key);
    const { states } = await model.engine.run(program, { ...model.tuned?.weights, tokens, last });
    for (const [row, i] of batch.entries()) {
      encoded[i] = { ...scales[row], state: states.slice(row * config.width, (row + 1) * config.width) };
      memory?.set(keys[i], encoded[i]);
    }
  }
  return encoded as Encoded[];
}

/** The very bits of a series, as a key. */
function textOf(values: Float64Array): string {
  const units = new Uint16Array(values.buffer, values.byteOffset, 4 * values.length);
  let text = "";
  for (let k = 0; k < units.length; k += 4_096) {
    text += Reflect.apply(String.fromCharCode, null, units.subarray(k, k + 4_096));
  }
  return text;
}

/** An output block's forecast for each series, in the series' units: [step, channel], for at most `steps`. */
export async function project(
  model: TimesFm,
  encoded: readonly Encoded[],
  steps: number,
  block: BlockNames = BLOCKS[model.checkpoint.config.architecture].output,
): Promise<Float64Array[]> {
  const { checkpoint, tuned } = model;
  const { width } = checkpoint.config;
  const program = {
    key: `timesfm block ${checkpoint.key} ${block.output} ${tuned?.steps}`,
    build: () => ({ outputs: residualBlock(input("states", [MOST_ROWS, width]), weightsOf(model), block) }),
  };
  const forecasts: Float64Array[] = [];
  for (const batch of inBatches(encoded, MOST_ROWS)) {
    const states = new Float32Array(MOST_ROWS * width);
    for (const [row, { state }] of batch.entries()) states.set(state, row * width);
    const { outputs } = await model.engine.run(program, { ...tuned?.weights, states });
    const stride = outputs.length / MOST_ROWS;
    for (const [row, { mean, deviation }] of batch.entries()) {
      const forecast = new Float64Array(Math.min(stride, steps * channelsOf(checkpoint.config)));
      for (let k = 0; k < forecast.length; k++) forecast[k] = outputs[row * stride + k] * deviation + mean;
      forecasts.push(forecast);
    }
  }
  return forecasts;
}
