import type { Random } from "../../domain/numerics/random.ts";
import type { Shape } from "../graph/shape.ts";
import type { Tensor } from "../graph/tensor.ts";

/** The starting value of each entry of a weight. */
export type Initial = number | ((random: Random, entry: number) => number);

export type Draw = (random: Random, out: Float32Array) => void;

/** What a network asks of whoever runs it. Asking twice for one name gives the same tensor. */
export interface Scope {
  readonly batch: number;
  readonly training: boolean;
  /** [batch, ...shape], filled from the feature of that name. */
  input(name: string, shape: Shape): Tensor;
  weight(name: string, shape: Shape, initial: Initial): Tensor;
  /** Kept with the weights, but moved by `update` and not by gradients. */
  buffer(name: string, shape: Shape, initial: Initial): Tensor;
  /** A buffer's value after this training step. */
  update(name: string, value: Tensor): void;
  /** Drawn anew at each training step. In evaluation the seed fixes it, the same for every batch. */
  random(name: string, shape: Shape, draw: Draw): Tensor;
  /** In training, zeroes a share of the values and scales up the rest. */
  dropout(x: Tensor, rate: number): Tensor;
}

export interface NeuralNetwork {
  /** Networks with the same key must build the same graph. */
  readonly key: string;
  /** [batch, ...]. It must ask for every weight. */
  forward(scope: Scope): Tensor;
  /** One loss for each example. */
  loss(output: Tensor, scope: Scope): Tensor;
}

/** Weights and buffers by name. */
export type Weights = Readonly<Record<string, Float32Array>>;

/** For each input of a network, its values for one example. */
export type Features = Readonly<Record<string, (example: number) => ArrayLike<number>>>;

/** Uniform within 1 / sqrt(fanIn) of zero, as PyTorch starts its linear and recurrent layers. */
export function uniform(fanIn: number): Initial {
  return (random) => (2 * random.uniform() - 1) / Math.sqrt(fanIn);
}
