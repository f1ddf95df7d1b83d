// Informer (Zhou and others 2021) as its reference implementation computes it, with that one's names for the
// weights. Sequences are [batch, time, feature].
import { elu, gelu, linear, sinusoids } from "../graph/layers.ts";
import { concat, type Tensor } from "../graph/tensor.ts";
import { dense, normalise } from "../training/dense.ts";
import { type Scope, uniform } from "../training/network.ts";
import {
  activeQueries,
  fromHeads,
  fullAttention,
  type Heads,
  sparseAttention,
  sparseCount,
  toHeads,
} from "./attention.ts";

export interface InformerConfig {
  readonly width: number;
  readonly heads: number;
  readonly feedForwardWidth: number;
  readonly encoderLayers: number;
  readonly decoderLayers: number;
  /** Of a sequence of length L, `factor * ceil(ln L)` queries attend. Null gives full attention. */
  readonly factor: number | null;
  /** Whether the decoder's self-attention reads its result, laid out by head, as if it were laid out by time. */
  readonly mix: boolean;
  readonly dropout: number;
}

/** Observations, and the calendar features of the same days. */
export interface Sequence {
  readonly values: Tensor;
  readonly calendar: Tensor;
}

const EPSILON = 1e-5;
const NORM_MOMENTUM = 0.1;

/** The layers of one pass through the network. */
export class Informer {
  readonly #config: InformerConfig;
  readonly #scope: Scope;

  constructor(config: InformerConfig, scope: Scope) {
    this.#config = config;
    this.#scope = scope;
  }

  /** Each distilling step between two layers halves the length. */
  encode(past: Sequence): Tensor {
    let x = this.#embed("enc_embedding", past);
    for (let i = 0; i < this.#config.encoderLayers; i++) {
      const layer = `encoder.attn_layers.${i}`;
      if (i > 0) x = this.#distil(`encoder.conv_layers.${i - 1}`, x);
      x = this.#addAndNorm(`${layer}.norm1`, x, this.#selfAttention(`${layer}.attention`, x, false));
      x = this.#addAndNorm(`${layer}.norm2`, x, this.#feedForward(layer, x));
    }
    return normalise(this.#scope, "encoder.norm", x);
  }

  /** `start` holds the last days, then zeros for each day ahead. Gives [batch, horizon, width], all in one pass. */
  decode(start: Sequence, encoded: Tensor, horizon: number): Tensor {
    const { decoderLayers } = this.#config;
    let x = this.#embed("dec_embedding", start);
    for (let i = 0; i < decoderLayers; i++) {
      const layer = `decoder.layers.${i}`;
      const attended = this.#selfAttention(`${layer}.self_attention`, x, true);
      // After the last self-attention no row sees another, so those that are not forecasts can be left out.
      const keep = (rows: Tensor) => (i === decoderLayers - 1 ? rows.slice(1, -horizon) : rows);
      x = this.#addAndNorm(`${layer}.norm1`, keep(x), keep(attended));
      x = this.#addAndNorm(`${layer}.norm2`, x, this.#crossAttention(`${layer}.cross_attention`, x, encoded));
      x = this.#addAndNorm(`${layer}.norm3`, x, this.#feedForward(layer, x));
    }
    return normalise(this.#scope, "decoder.norm", x);
  }

  /** One number for each decoded day: [batch, horizon]. Its weights start at zero, and so does the output. */
  project(decoded: Tensor): Tensor {
    return dense(this.#scope, "projection", decoded, 1, { weight: 0, bias: 0 }).reshape(decoded.shape.slice(0, 2));
  }

  #embed(name: string, { values, calendar }: Sequence): Tensor {
    const tokens = this.#circularConvolution(`${name}.value_embedding.tokenConv`, values);
    const dates = this.#linear(`${name}.temporal_embedding.embed`, calendar);
    return this.#drop(tokens.add(dates.add(sinusoids(values.length(1), this.#config.width))));
  }

  #selfAttention(name: string, x: Tensor, causal: boolean): Tensor {
    const { factor, mix } = this.#config;
    const heads = this.#heads(name, x, x);
    const attended =
      factor === null
        ? fullAttention(heads, causal, (weights) => this.#drop(weights))
        : this.#probSparse(name, heads, factor, causal);
    const rows = causal && mix ? attended.transpose([0, 1, 3, 2]).reshape(x.shape) : fromHeads(attended);
    return this.#linear(`${name}.out_projection`, rows);
  }

  #probSparse(name: string, heads: Heads, factor: number, causal: boolean): Tensor {
    const length = heads.queries.length(3);
    const count = sparseCount(length, factor);
    if (count === length) return fullAttention(heads, causal, (weights) => weights);
    // One table of keys, drawn with replacement, serves every example and head.
    const sample = this.#scope.random(`${name}.sample`, [length, count], (random, out) => {
      for (let k = 0; k < out.length; k++) out[k] = random.integer(length);
    });
    return sparseAttention(heads, activeQueries(heads, sample, count), causal);
  }

  #crossAttention(name: string, x: Tensor, encoded: Tensor): Tensor {
    const attended = fullAttention(this.#heads(name, x, encoded), false, (weights) => this.#drop(weights));
    return this.#linear(`${name}.out_projection`, fromHeads(attended));
  }

  #heads(name: string, x: Tensor, source: Tensor): Heads {
    const project = (part: string, rows: Tensor) =>
      toHeads(this.#linear(`${name}.${part}_projection`, rows), this.#config.heads);
    return { queries: project("query", x), keys: project("key", source), values: project("value", source) };
  }

  #feedForward(layer: string, x: Tensor): Tensor {
    const hidden = gelu(this.#linear(`${layer}.conv1`, x, this.#config.feedForwardWidth));
    return this.#linear(`${layer}.conv2`, this.#drop(hidden));
  }

  #distil(name: string, x: Tensor): Tensor {
    const normalised = this.#batchNorm(`${name}.norm`, this.#circularConvolution(`${name}.downConv`, x));
    // The reference pools last. ELU is increasing, so pooling first gives the same for half the work.
    return elu(maxPool(normalised));
  }

  #batchNorm(name: string, x: Tensor): Tensor {
    const scope = this.#scope;
    const shape = [this.#config.width];
    const rows = x.reshape([-1, ...shape]);
    const runningMean = scope.buffer(`${name}.running_mean`, shape, 0);
    const runningVariance = scope.buffer(`${name}.running_var`, shape, 1);
    const mean = scope.training ? rows.mean(0).reshape(shape) : runningMean;
    const centred = rows.sub(mean);
    const variance = scope.training ? centred.square().mean(0).reshape(shape) : runningVariance;
    if (scope.training) {
      const towards = (running: Tensor, value: Tensor) => running.add(value.sub(running).mul(NORM_MOMENTUM));
      const count = rows.length(0);
      scope.update(`${name}.running_mean`, towards(runningMean, mean));
      scope.update(`${name}.running_var`, towards(runningVariance, variance.mul(count / (count - 1))));
    }
    const gain = scope.weight(`${name}.weight`, shape, 1).div(variance.add(EPSILON).sqrt());
    const bias = scope.weight(`${name}.bias`, shape, 0);
    return centred.mul(gain).add(bias).reshape(x.shape);
  }

  /** Of width 3 over time, with the last day and the first as neighbours. */
  #circularConvolution(name: string, x: Tensor): Tensor {
    const { width } = this.#config;
    const fanIn = 3 * x.length(-1);
    const before = concat(1, [x.slice(1, -1), x.slice(1, 0, -1)]);
    const after = concat(1, [x.slice(1, 1), x.slice(1, 0, 1)]);
    const weight = this.#scope.weight(`${name}.weight`, [width, x.length(-1), 3], uniform(fanIn));
    const bias = this.#scope.weight(`${name}.bias`, [width], uniform(fanIn));
    return linear(concat(2, [before, x, after]), weight.transpose([0, 2, 1]).reshape([width, fanIn]), bias);
  }

  #linear(name: string, x: Tensor, outputs = this.#config.width): Tensor {
    return dense(this.#scope, name, x, outputs);
  }

  #addAndNorm(name: string, x: Tensor, change: Tensor): Tensor {
    return normalise(this.#scope, name, x.add(this.#drop(change)));
  }

  #drop(x: Tensor): Tensor {
    return this.#scope.dropout(x, this.#config.dropout);
  }
}

/** Row j is the maximum of those of rows 2j - 1, 2j and 2j + 1 that exist. */
function maxPool(x: Tensor): Tensor {
  const [batch, length, width] = x.shape;
  // Repeating a row of the window in place of a missing one leaves its maximum alone.
  const padded = length % 2 === 0 ? x : concat(1, [x, x.slice(1, -1)]);
  const [even, odd] = padded.reshape([batch, -1, 2 * width]).split(2, 2);
  if (length <= 2) return even.maximum(odd);
  return even.maximum(odd).maximum(concat(1, [odd.slice(1, 0, 1), odd.slice(1, 0, -1)]));
}
