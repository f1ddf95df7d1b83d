import type { TransformerSpec } from "../../domain/neural/recurrent.ts";
import { gelu, joinHeads, sinusoids, splitHeads } from "../graph/layers.ts";
import type { Tensor } from "../graph/tensor.ts";
import { dense, normalise } from "../training/dense.ts";
import type { Scope } from "../training/network.ts";

/**
 * The encoder of Vaswani and others (2017) over x [batch, day, feature], read at the last day: [batch, hidden].
 * Each block normalises its input and not its sum, so that the size of the returns reaches the output.
 */
export function encode(scope: Scope, x: Tensor, { hiddenSize, layers, heads, dropout }: TransformerSpec): Tensor {
  let h = dense(scope, "embedding", x, hiddenSize).add(sinusoids(x.length(1), hiddenSize));
  for (let layer = 0; layer < layers; layer++) {
    const name = `layer${layer}`;
    const project = (role: string, from: Tensor) =>
      splitHeads(dense(scope, `${name}.${role}`, from, hiddenSize), heads);
    // Only the last day of the last layer is read, so the other days need no query there.
    const needed = (days: Tensor) => (layer === layers - 1 ? days.slice(1, -1) : days);

    const normed = normalise(scope, `${name}.norm1`, h);
    const scores = project("query", needed(normed)).matmul(project("key", normed), { transposeB: true });
    const attention = scores.mul(Math.sqrt(heads / hiddenSize)).softmax(); // [batch, head, query, key]
    const attended = joinHeads(attention.matmul(project("value", normed)));
    h = needed(h).add(scope.dropout(dense(scope, `${name}.output`, attended, hiddenSize), dropout));

    const inner = gelu(dense(scope, `${name}.expand`, normalise(scope, `${name}.norm2`, h), 2 * hiddenSize));
    h = h.add(scope.dropout(dense(scope, `${name}.contract`, inner, hiddenSize), dropout));
  }
  return h.reshape([scope.batch, hiddenSize]);
}
