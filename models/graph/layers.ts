import { constant, type Tensor } from "./tensor.ts";

// Building blocks made of the graph's operations. Features lie along the last axis.

/** `W x + b`, with the weight stored as [out, in]. */
export function linear(x: Tensor, weight: Tensor, bias?: Tensor): Tensor {
  if (!bias) return x.matmul(weight, { transposeB: true });
  // As one matrix of rows, so that an engine can add the bias within the product.
  const rows = x.reshape([-1, x.length(-1)]).matmul(weight, { transposeB: true });
  return rows.add(bias).reshape([...x.shape.slice(0, -1), -1]);
}

export function rmsNorm(x: Tensor, weight: Tensor, epsilon: number): Tensor {
  const size = x.square().mean(-1).add(epsilon).sqrt();
  const unit = x.div(size);
  return unit.withGradient(x, (dy) => dy.sub(unit.mul(dy.mul(unit).mean(-1))).div(size)).mul(weight);
}

export function layerNorm(x: Tensor, weight: Tensor, bias: Tensor, epsilon: number): Tensor {
  return rmsNorm(x.sub(x.mean(-1)), weight, epsilon).add(bias);
}

/** The exact form, x Phi(x), not the tanh approximation. */
export function gelu(x: Tensor): Tensor {
  const u = x.mul(Math.SQRT1_2);
  const probability = u.erf().add(1).mul(0.5);
  // x phi(x) = u exp(-u^2) / sqrt(pi)
  const slope = () =>
    probability.add(
      u.mul(
        constant(-0.5 * Math.log(Math.PI))
          .sub(u.square())
          .exp(),
      ),
    );
  return x.mul(probability).withGradient(x, (dy) => dy.mul(slope()));
}

export function silu(x: Tensor): Tensor {
  return x.mul(x.sigmoid());
}

export function elu(x: Tensor): Tensor {
  const positive = x.relu();
  const slope = x.sub(positive).exp();
  return positive.add(slope.sub(1)).withGradient(x, (dy) => dy.mul(slope));
}

/** [batch, time, width] to [batch, head, time, width / heads]. */
export function splitHeads(x: Tensor, heads: number): Tensor {
  return x.reshape([x.shape[0], x.shape[1], heads, -1]).transpose([0, 2, 1, 3]);
}

/** The inverse of `splitHeads`. */
export function joinHeads(x: Tensor): Tensor {
  return x.transpose([0, 2, 1, 3]).reshape([x.shape[0], x.shape[2], -1]);
}

/** A constant matrix. */
export function table(rows: number, columns: number, entry: (row: number, column: number) => number): Tensor {
  const values = Float32Array.from({ length: rows * columns }, (_, k) => entry(Math.floor(k / columns), k % columns));
  return constant(values, [rows, columns]);
}

/** Added to attention scores, it hides every later position. Finite, so that no gradient is NaN. */
export function causalMask(length: number): Tensor {
  return table(length, length, (query, key) => (key > query ? -1e30 : 0));
}

/** The interleaved position signal of Vaswani and others (2017): [length, width]. */
export function sinusoids(length: number, width: number): Tensor {
  return table(length, width, (time, k) => {
    const angle = time / 10_000 ** ((k - (k % 2)) / width);
    return k % 2 === 0 ? Math.sin(angle) : Math.cos(angle);
  });
}
