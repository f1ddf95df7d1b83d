import { z } from "zod";
import { checkLimit } from "../../domain/checks.ts";
import { DomainError } from "../../domain/errors.ts";
import { type Architecture, LONGEST_CONTEXT } from "../../domain/neural/checkpoint.ts";

/** The sizes of a TimesFM network (Das, Kong, Sen and Zhou 2024). */
export interface TimesFmConfig {
  readonly architecture: Architecture;
  readonly layers: number;
  readonly heads: number;
  readonly width: number;
  readonly innerWidth: number;
  /** Values in a token. */
  readonly patchLength: number;
  /** Steps that one pass forecasts. */
  readonly outputLength: number;
  /** Steps of the separate quantile block of 2.5; 0 in 2.0. */
  readonly quantileLength: number;
  /** Channel 0 of a step is the mean, and the channels after it are these quantiles. */
  readonly quantiles: readonly number[];
  /** The channel that is appended to the series to forecast beyond one pass. */
  readonly decodeChannel: number;
  readonly normEpsilon: number;
  /** The least deviation that a series is divided by. */
  readonly tolerance: number;
  /** Whether sinusoids are added to the tokens, as in 1.0, which is otherwise a smaller 2.0. */
  readonly positionSignal: boolean;
}

export const DECILES = [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9];

export const channelsOf = ({ quantiles }: TimesFmConfig) => 1 + quantiles.length;
export const medianChannelOf = ({ quantiles }: Pick<TimesFmConfig, "quantiles">) => 1 + quantiles.indexOf(0.5);

const count = (most: number) => z.number().int().min(1).max(most).nullish();
const small = z.number().positive().max(1).default(1e-6);

// Google's code and Hugging Face's name most settings differently; either name is read.
const fileSchema = z.object({
  architecture: z.string().nullish(),
  num_layers: count(1_000),
  num_hidden_layers: count(1_000),
  num_heads: count(1_024),
  num_attention_heads: count(1_024),
  num_kv_heads: count(1_024),
  num_key_value_heads: count(1_024),
  hidden_size: count(65_536),
  intermediate_size: count(65_536),
  head_dim: count(65_536),
  patch_len: count(1_024),
  patch_length: count(1_024),
  horizon_len: count(4_096),
  horizon_length: count(4_096),
  output_quantile_len: count(16_384),
  quantile_horizon_length: count(16_384),
  quantiles: z.array(z.number().gt(0).lt(1)).max(99).default(DECILES),
  decode_index: z.number().int().min(0).nullish(),
  rms_norm_eps: small,
  tolerance: small,
  use_positional_embedding: z.boolean().nullish(),
});

function badConfig(fault: string): DomainError {
  return new DomainError("BAD_CHECKPOINT_CONFIG", `config.json does not describe a TimesFM network: ${fault}.`);
}

function required(value: number | null | undefined, names: string): number {
  if (value == null) throw badConfig(`it lacks ${names}`);
  return value;
}

/** Reads a `config.json`. Hugging Face gives 2.0 and 2.5 one model type, so the tensors' names help to tell them apart. */
export function readConfig(json: unknown, tensorNames: readonly string[] = []): TimesFmConfig {
  const { data: file, error } = fileSchema.safeParse(json);
  if (!file) throw badConfig(`${error.issues[0].path.join(".") || "the whole"} is wrong (${error.issues[0].message})`);
  const quantileLength = file.output_quantile_len ?? file.quantile_horizon_length;
  const is25 =
    file.architecture === "timesfm-2.5" ||
    quantileLength != null ||
    tensorNames.some((name) => name.startsWith("stacked_xf."));
  const config: TimesFmConfig = {
    architecture: is25 ? "timesfm-2.5" : "timesfm-2.0",
    layers: required(file.num_layers ?? file.num_hidden_layers, "num_hidden_layers (or num_layers)"),
    heads: required(file.num_heads ?? file.num_attention_heads, "num_attention_heads (or num_heads)"),
    width: required(file.hidden_size, "hidden_size"),
    innerWidth: required(file.intermediate_size, "intermediate_size"),
    patchLength: file.patch_len ?? file.patch_length ?? 32,
    outputLength: file.horizon_len ?? file.horizon_length ?? 128,
    quantileLength: is25 ? (quantileLength ?? 1_024) : 0,
    quantiles: file.quantiles,
    decodeChannel: is25 ? (file.decode_index ?? medianChannelOf(file)) : 0,
    normEpsilon: file.rms_norm_eps,
    tolerance: file.tolerance,
    positionSignal: !is25 && (file.use_positional_embedding ?? false),
  };
  const { width, heads, quantiles, patchLength, outputLength } = config;
  const headSize = file.head_dim ?? Math.floor(width / heads);
  if (heads * headSize !== width)
    throw badConfig(`${heads} heads of ${headSize} do not make a hidden_size of ${width}`);
  if ((is25 && headSize % 2 !== 0) || (config.positionSignal && (width % 2 !== 0 || width < 4))) {
    throw badConfig("a position signal needs an even size");
  }
  if ((file.num_kv_heads ?? file.num_key_value_heads ?? heads) !== heads) {
    throw badConfig("every head must have its own keys and values");
  }
  if (!quantiles.includes(0.5) || quantiles.some((level, i) => i > 0 && level <= quantiles[i - 1])) {
    throw badConfig("quantiles must rise, and include 0.5");
  }
  if (config.decodeChannel > quantiles.length) throw badConfig(`there is no channel ${config.decodeChannel} to decode`);
  if (is25 && outputLength % patchLength !== 0) throw badConfig("horizon_length must be a multiple of patch_length");
  return config;
}

/** The `config.json` of a network, under Hugging Face's names. */
export function writeConfig(config: TimesFmConfig): Record<string, unknown> {
  return {
    architectures: ["TimesFmModelForPrediction"],
    model_type: "timesfm",
    num_hidden_layers: config.layers,
    num_attention_heads: config.heads,
    head_dim: config.width / config.heads,
    hidden_size: config.width,
    intermediate_size: config.innerWidth,
    patch_length: config.patchLength,
    horizon_length: config.outputLength,
    quantiles: config.quantiles,
    rms_norm_eps: config.normEpsilon,
    tolerance: config.tolerance,
    ...(config.architecture === "timesfm-2.5"
      ? { quantile_horizon_length: config.quantileLength, decode_index: config.decodeChannel }
      : { use_positional_embedding: config.positionSignal }),
  };
}

/** Refuses a context that the network cannot read. */
export function checkContext({ architecture, patchLength }: TimesFmConfig, context: number): number {
  const longest = LONGEST_CONTEXT[architecture];
  if (context >= patchLength && context <= longest && context % patchLength === 0) return context;
  throw new DomainError(
    "OUT_OF_RANGE",
    `context must be a multiple of ${patchLength}, up to ${longest}, for this ${architecture} checkpoint; got ${context}.`,
  );
}

/** A backward pass keeps some twenty tensors for each token and layer, so this many values take about 2.7 GB. */
const MOST_STATE_VALUES = 2 ** 25;

/** Refuses a batch that would exhaust memory when gradients pass through the stack. */
export function checkBatch({ layers, width, patchLength }: TimesFmConfig, context: number, batchSize: number): void {
  const most = Math.max(1, Math.floor(MOST_STATE_VALUES / (layers * width * (context / patchLength))));
  checkLimit(`For this network and a context of ${context}, batchSize`, batchSize, most);
}
