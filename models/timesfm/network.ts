import { causalMask, joinHeads, layerNorm, linear, rmsNorm, silu, splitHeads, table } from "../graph/layers.ts";
import { concat, type Tensor } from "../graph/tensor.ts";
import type { TimesFmConfig } from "./config.ts";
import { BLOCKS, type BlockNames, FREQUENCY_EMBEDDING } from "./layout.ts";

// TimesFM (Das, Kong, Sen and Zhou 2024): a decoder-only transformer whose tokens are patches of a series.
//
// Upstream fills a short context with empty patches on the left, and masks them. Here they go on the right, where
// causal attention already hides them, so the mask and the positions are the same for every series.

/** A weight by its name in `weightShapes`: read from a file, fed, or trained. */
export type WeightOf = (name: string) => Tensor;

function dense(x: Tensor, weight: WeightOf, name: string, biased: boolean): Tensor {
  return linear(x, weight(`${name}.weight`), biased ? weight(`${name}.bias`) : undefined);
}

export function residualBlock(x: Tensor, weight: WeightOf, { hidden, output, residual, biased }: BlockNames): Tensor {
  return dense(silu(dense(x, weight, hidden, biased)), weight, output, biased).add(dense(x, weight, residual, biased));
}

/** Each argument but `scaling` is [batch, head, patch, head size]; the result is [batch, patch, width]. */
function attend(query: Tensor, key: Tensor, value: Tensor, scaling: Tensor): Tensor {
  // A learned scale for each component takes the place of 1 / sqrt(head size), which it equals at zero.
  const scaled = query.mul(scaling.softplus().mul(Math.LOG2E / Math.sqrt(query.length(-1))));
  const scores = scaled.matmul(key, { transposeB: true }).add(causalMask(query.length(-2)));
  return joinHeads(scores.softmax().matmul(value));
}

function layer20(state: Tensor, weight: WeightOf, { heads, normEpsilon }: TimesFmConfig): Tensor {
  const normed = rmsNorm(state, weight("input_layernorm.weight"), normEpsilon);
  const [query, key, value] = ["q", "k", "v"].map((part) =>
    splitHeads(dense(normed, weight, `self_attn.${part}_proj`, true), heads),
  );
  const attended = attend(query, key, value, weight("self_attn.scaling"));
  const mixed = state.add(dense(attended, weight, "self_attn.o_proj", true));
  const centred = layerNorm(mixed, weight("mlp.layer_norm.weight"), weight("mlp.layer_norm.bias"), 1e-6);
  return mixed.add(dense(dense(centred, weight, "mlp.gate_proj", true).relu(), weight, "mlp.down_proj", true));
}

/** Rotary positions: turns components j and j + size / 2 of [batch, head, patch, size] by an angle. */
function rotate(x: Tensor): Tensor {
  const [patches, half] = [x.length(-2), x.length(-1) / 2];
  const [cos, sin] = [Math.cos, Math.sin].map((wave) => table(patches, half, (p, j) => wave(p / 10_000 ** (j / half))));
  const [u, v] = x.split(-1, 2);
  return concat(-1, [u.mul(cos).sub(v.mul(sin)), v.mul(cos).add(u.mul(sin))]);
}

function layer25(state: Tensor, weight: WeightOf, { heads, normEpsilon }: TimesFmConfig): Tensor {
  const norm = (x: Tensor, name: string) => rmsNorm(x, weight(`${name}_ln.scale`), normEpsilon);
  const normed = norm(state, "pre_attn");
  const [query, key, value] = ["q", "k", "v"].map((part) =>
    splitHeads(dense(normed, weight, `attn.${part}_proj`, false), heads),
  );
  const scaling = weight("attn.per_dim_scale.per_dim_scale");
  const attended = attend(norm(rotate(query), "attn.query"), norm(rotate(key), "attn.key"), value, scaling);
  const mixed = state.add(norm(dense(attended, weight, "attn.out", false), "post_attn"));
  const hidden = silu(dense(norm(mixed, "pre_ff"), weight, "ff0", false));
  return mixed.add(norm(dense(hidden, weight, "ff1", false), "post_ff"));
}

/** The position signal of 1.0: sines in the first half of the width, cosines in the second. */
function positionSignal(patches: number, width: number): Tensor {
  const half = width / 2;
  return table(patches, width, (p, k) => (k < half ? Math.sin : Math.cos)(p / 10_000 ** ((k % half) / (half - 1))));
}

/** From tokens, [batch, patch, 2 x patch length], to the states that leave the stack, [batch, patch, width]. */
export function encode(config: TimesFmConfig, weight: WeightOf, tokens: Tensor, frequency = 0): Tensor {
  const is20 = config.architecture === "timesfm-2.0";
  let state = residualBlock(tokens, weight, BLOCKS[config.architecture].input);
  if (config.positionSignal) state = state.add(positionSignal(tokens.length(1), config.width));
  if (is20) state = state.add(weight(FREQUENCY_EMBEDDING).slice(0, frequency, frequency + 1));
  for (let i = 0; i < config.layers; i++) {
    const own: WeightOf = (name) => weight(`${is20 ? "decoder.layers" : "stacked_xf"}.${i}.${name}`);
    state = (is20 ? layer20 : layer25)(state, own, config);
  }
  return state;
}

/** The state of each series' last patch, [batch, width], given the position of that patch, [batch]. */
export function lastStates(states: Tensor, last: Tensor): Tensor {
  return states.gather(1, last.reshape([-1, 1, 1])).reshape([states.length(0), -1]);
}
