import { DomainError } from "../../domain/errors.ts";
import { type Shape, sizeOf } from "../graph/shape.ts";
import type { TensorEntry } from "../safetensors.ts";
import { channelsOf, type TimesFmConfig } from "./config.ts";

// The weights of a network, and where a checkpoint keeps them. A weight of 2.0 goes by its Hugging Face name, and
// one of 2.5 by Google's; in both, the query, key and value projections are three weights.

export type Shapes = Map<string, Shape>;

/** A row-major float32 weight, in bytes from the start of its file. */
export interface Placement {
  readonly shape: Shape;
  readonly offset: number;
}

/** The three linear layers of a residual block. */
export interface BlockNames {
  readonly hidden: string;
  readonly output: string;
  readonly residual: string;
  readonly biased: boolean;
}

function blockNames(block: string, hidden: string, biased: boolean): BlockNames {
  return { hidden: `${block}.${hidden}`, output: `${block}.output_layer`, residual: `${block}.residual_layer`, biased };
}

export const BLOCKS = {
  "timesfm-2.0": {
    input: blockNames("decoder.input_ff_layer", "input_layer", true),
    output: blockNames("horizon_ff_layer", "input_layer", true),
  },
  "timesfm-2.5": {
    input: blockNames("tokenizer", "hidden_layer", true),
    output: blockNames("output_projection_point", "hidden_layer", false),
    quantiles: blockNames("output_projection_quantiles", "hidden_layer", false),
  },
} as const;

export const FREQUENCY_EMBEDDING = "decoder.freq_emb.weight";
export const FREQUENCIES = 3;

/**
 * Every weight with its shape. The output block has rows for each step in turn, so a network that forecasts only the
 * first `steps` needs only the first rows.
 */
export function weightShapes(config: TimesFmConfig, steps = config.outputLength): Shapes {
  const { architecture, width, innerWidth, patchLength } = config;
  const headSize = width / config.heads;
  const shapes: Shapes = new Map();
  const linear = (name: string, outputs: number, inputs: number, biased: boolean) => {
    shapes.set(`${name}.weight`, [outputs, inputs]);
    if (biased) shapes.set(`${name}.bias`, [outputs]);
  };
  const block = ({ hidden, output, residual, biased }: BlockNames, outputs: number, inputs: number) => {
    linear(hidden, innerWidth, inputs, biased);
    linear(output, outputs, innerWidth, biased);
    linear(residual, outputs, inputs, biased);
  };

  block(BLOCKS[architecture].input, width, 2 * patchLength);
  block(BLOCKS[architecture].output, steps * channelsOf(config), width);
  if (architecture === "timesfm-2.0") {
    shapes.set(FREQUENCY_EMBEDDING, [FREQUENCIES, width]);
    for (let i = 0; i < config.layers; i++) {
      const layer = `decoder.layers.${i}`;
      for (const norm of ["input_layernorm.weight", "mlp.layer_norm.weight", "mlp.layer_norm.bias"]) {
        shapes.set(`${layer}.${norm}`, [width]);
      }
      for (const part of "qkvo") linear(`${layer}.self_attn.${part}_proj`, width, width, true);
      shapes.set(`${layer}.self_attn.scaling`, [headSize]);
      linear(`${layer}.mlp.gate_proj`, innerWidth, width, true);
      linear(`${layer}.mlp.down_proj`, width, innerWidth, true);
    }
    return shapes;
  }
  block(BLOCKS[architecture].quantiles, config.quantileLength * channelsOf(config), width);
  for (let i = 0; i < config.layers; i++) {
    const layer = `stacked_xf.${i}`;
    for (const norm of ["pre_attn", "post_attn", "pre_ff", "post_ff"]) shapes.set(`${layer}.${norm}_ln.scale`, [width]);
    for (const part of ["q_proj", "k_proj", "v_proj", "out"]) linear(`${layer}.attn.${part}`, width, width, false);
    for (const scale of ["query_ln.scale", "key_ln.scale", "per_dim_scale.per_dim_scale"]) {
      shapes.set(`${layer}.attn.${scale}`, [headSize]);
    }
    linear(`${layer}.ff0`, innerWidth, width, false);
    linear(`${layer}.ff1`, width, innerWidth, false);
  }
  return shapes;
}

export function parameterCount(config: TimesFmConfig): number {
  return [...weightShapes(config).values()].reduce((total, shape) => total + sizeOf(shape), 0);
}

/** The tensor that holds a weight in Google's own files, which keep the three projections as one. */
export function originalName(weight: string): string {
  return weight
    .replace(/^decoder\.layers/, "stacked_transformer.layers")
    .replace(/^decoder\./, "")
    .replace(".input_layer.", ".hidden_layer.0.")
    .replace(/\.[qkv]_proj\./, ".qkv_proj.");
}

/** A constant that Hugging Face saves beside the weights. */
const IGNORED = "decoder.position_emb.inv_timescales";
const MOST_FAULTS_NAMED = 8;

/** Finds every weight among a file's tensors, and names each tensor that is missing, misshapen or left over. */
export function placeWeights(config: TimesFmConfig, entries: ReadonlyMap<string, TensorEntry>): Map<string, Placement> {
  const names = [...entries.keys()].filter((name) => name !== IGNORED);
  const isOriginal =
    config.architecture === "timesfm-2.5" ||
    2 * names.filter((name) => name.startsWith("decoder.")).length <= names.length;
  const unused = new Set(names);
  const faults = new Set<string>();
  const placements = new Map<string, Placement>();
  for (const [weight, shape] of weightShapes(config)) {
    const name = isOriginal ? originalName(weight) : weight;
    const part = isOriginal ? ["q", "k", "v"].findIndex((letter) => weight.includes(`.${letter}_proj.`)) : -1;
    const wanted = part < 0 ? shape : [3 * shape[0], ...shape.slice(1)];
    const entry = entries.get(name);
    unused.delete(name);
    if (!entry) faults.add(`${name} is missing`);
    else if (entry.shape.join() !== wanted.join()) {
      faults.add(`${name} has shape [${entry.shape.slice(0, 8).join(", ")}], not [${wanted.join(", ")}]`);
    } else if (entry.dtype !== "F32") faults.add(`${name} is ${entry.dtype}, not F32`);
    else placements.set(weight, { shape, offset: entry.offset + 4 * Math.max(part, 0) * sizeOf(shape) });
  }
  for (const name of unused) faults.add(`${name.slice(0, 200)} is not part of the network`);
  if (faults.size === 0) return placements;
  const more = faults.size > MOST_FAULTS_NAMED ? `; and ${faults.size - MOST_FAULTS_NAMED} more` : "";
  throw new DomainError(
    "BAD_TENSOR",
    `The weights do not fit the ${config.architecture} network of config.json: ` +
      `${[...faults].slice(0, MOST_FAULTS_NAMED).join("; ")}${more}. Take both files from the same checkpoint.`,
  );
}
