import { layerNorm, linear } from "../graph/layers.ts";
import type { Tensor } from "../graph/tensor.ts";
import { type Initial, type Scope, uniform } from "./network.ts";

/** A linear layer to `width` features, with the weights `<name>.weight` and `<name>.bias`. */
export function dense(
  scope: Scope,
  name: string,
  x: Tensor,
  width: number,
  initial: { weight?: Initial; bias?: Initial } = {},
): Tensor {
  const { weight = uniform(x.length(-1)), bias = uniform(x.length(-1)) } = initial;
  return linear(
    x,
    scope.weight(`${name}.weight`, [width, x.length(-1)], weight),
    scope.weight(`${name}.bias`, [width], bias),
  );
}

/** Layer normalisation, with the weights `<name>.weight` and `<name>.bias`. */
export function normalise(scope: Scope, name: string, x: Tensor): Tensor {
  const shape = [x.length(-1)];
  return layerNorm(x, scope.weight(`${name}.weight`, shape, 1), scope.weight(`${name}.bias`, shape, 0), 1e-5);
}
