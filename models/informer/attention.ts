import { causalMask, table } from "../graph/layers.ts";
import { constant, type Tensor } from "../graph/tensor.ts";

/**
 * Queries, keys and values, each [batch, head, width, time]. With time last, parting the heads is a plain transpose of
 * each example, which is three times as fast as moving their few values at a time, and the products have long rows.
 */
export interface Heads {
  readonly queries: Tensor;
  readonly keys: Tensor;
  readonly values: Tensor;
}

/** From [batch, time, width] to the layout of `Heads`. */
export function toHeads(x: Tensor, heads: number): Tensor {
  return x.transpose([0, 2, 1]).reshape([x.length(0), heads, -1, x.length(1)]);
}

export function fromHeads(x: Tensor): Tensor {
  return x.reshape([x.length(0), -1, x.length(3)]).transpose([0, 2, 1]);
}

/** How many keys are sampled, or queries kept, out of `length`. */
export function sparseCount(length: number, factor: number): number {
  return Math.max(1, Math.min(length, factor * Math.ceil(Math.log(length))));
}

/** [batch, head, query, key] */
function weightsOf(queries: Tensor, keys: Tensor, mask: Tensor | null): Tensor {
  const scores = queries.mul(1 / Math.sqrt(queries.length(2))).matmul(keys, { transposeA: true });
  return (mask ? scores.add(mask) : scores).softmax();
}

export function fullAttention({ queries, keys, values }: Heads, causal: boolean, drop: (x: Tensor) => Tensor): Tensor {
  const weights = drop(weightsOf(queries, keys, causal ? causalMask(queries.length(3)) : null));
  return values.matmul(weights, { transposeB: true });
}

/**
 * The positions of the queries whose attention is furthest from uniform, judged on the keys that `sample`
 * [time, sampled] names for each: [batch, head, count].
 */
export function activeQueries({ queries, keys }: Heads, sample: Tensor, count: number): Tensor {
  // For windows of this length, all the products in one multiplication cost less than gathering the sampled keys.
  const all = keys.matmul(queries, { transposeA: true }).stopGradient();
  const products = all.gather(2, sample.transpose([1, 0])); // [batch, head, sampled, time]
  // The reference divides by the number of keys, not of those sampled.
  const sparsity = products.max(2).sub(products.sum(2).mul(1 / keys.length(3)));
  return sparsity.reshape(queries.shape.toSpliced(2, 1)).topK(count);
}

/**
 * ProbSparse self-attention: only the `active` queries attend. The others get the mean of all values or, in the
 * causal form, the sum of the values so far.
 */
export function sparseAttention({ queries, keys, values }: Heads, active: Tensor, causal: boolean): Tensor {
  const length = queries.length(3);
  // A row of 0s with one 1 for each active query: a product with it gathers, and with its transpose scatters.
  const column = [...active.shape, 1];
  const choice = constant(1).broadcastTo(column).scatterAdd(3, active.reshape(column), length);
  const mask = causal ? choice.matmul(causalMask(length)) : null;
  const weights = weightsOf(queries.matmul(choice, { transposeB: true }), keys, mask); // [batch, head, active, time]
  const weighted = (by: Tensor) => values.matmul(by, { transposeB: true });
  const soFar = table(length, length, (query, key) => Number(key <= query));
  const lazy = causal ? weighted(soFar) : values.mean(3);
  const change = causal ? weighted(weights.sub(choice.matmul(soFar))) : weighted(weights).sub(lazy);
  return change.matmul(choice).add(lazy);
}
