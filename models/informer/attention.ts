import { causalMask, table } from "../graph/layers.ts";
import type { Tensor } from "../graph/tensor.ts";

/** Queries, keys and values, each [batch, head, time, width]. */
export interface Heads {
  readonly queries: Tensor;
  readonly keys: Tensor;
  readonly values: Tensor;
}

/** How many keys are sampled, or queries kept, out of `length`. */
export function sparseCount(length: number, factor: number): number {
  return Math.max(1, Math.min(length, factor * Math.ceil(Math.log(length))));
}

function weightsOf(queries: Tensor, keys: Tensor, mask: Tensor | null): Tensor {
  const scores = queries.mul(1 / Math.sqrt(queries.length(-1))).matmul(keys, { transposeB: true });
  return (mask ? scores.add(mask) : scores).softmax();
}

export function fullAttention({ queries, keys, values }: Heads, causal: boolean, drop: (x: Tensor) => Tensor): Tensor {
  return drop(weightsOf(queries, keys, causal ? causalMask(queries.length(2)) : null)).matmul(values);
}

/**
 * The positions of the queries whose attention is furthest from uniform, judged on the keys that `sample`
 * [time, sampled] names for each: [batch, head, count].
 */
export function activeQueries({ queries, keys }: Heads, sample: Tensor, count: number): Tensor {
  // For windows of this length, all the products in one multiplication cost less than gathering the sampled keys.
  const products = queries.matmul(keys, { transposeB: true }).stopGradient().gather(-1, sample);
  // The reference divides by the number of keys, not of those sampled.
  const sparsity = products.max(-1).sub(products.sum(-1).mul(1 / keys.length(2)));
  return sparsity.reshape(queries.shape.slice(0, 3)).topK(count);
}

/**
 * ProbSparse self-attention: only the `active` queries attend. The others get the mean of all values or, in the
 * causal form, the sum of the values so far.
 */
export function sparseAttention({ queries, keys, values }: Heads, active: Tensor, causal: boolean): Tensor {
  const length = queries.length(2);
  // A row of 0s with one 1 for each active query: a product with it gathers, and with its transpose scatters.
  const choice = active.reshape([...active.shape, 1]).equal(table(1, length, (_, time) => time));
  const mask = causal ? choice.matmul(causalMask(length)) : null;
  const weights = weightsOf(choice.matmul(queries), keys, mask); // [batch, head, active, time]
  const soFar = table(length, length, (query, key) => Number(key <= query));
  const lazy = causal ? soFar.matmul(values) : values.mean(2);
  const change = weights.matmul(values).sub(causal ? choice.matmul(lazy) : lazy);
  return choice.matmul(change, { transposeA: true }).add(lazy);
}
