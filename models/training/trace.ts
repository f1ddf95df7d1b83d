import { Random } from "../../domain/numerics/random.ts";
import type { Feeds } from "../graph/engine.ts";
import { type Shape, sizeOf } from "../graph/shape.ts";
import { constant, input, type Tensor } from "../graph/tensor.ts";
import type { Draw, Features, Initial, NeuralNetwork, Scope, Weights } from "./network.ts";

export interface TracedWeight {
  readonly tensor: Tensor;
  readonly initial: Initial;
}

/** Where a traced network's tensors come from. */
export interface Sources {
  input(name: string, shape: Shape): Tensor;
  variable(name: string, shape: Shape): Tensor;
  random(name: string, shape: Shape, draw: Draw): Tensor;
}

/** Everything is fed at each run, so one compiled graph serves any weights. */
const FED: Sources = {
  input: (name, shape) => input(`input:${name}`, shape),
  variable: (name, shape) => input(`weight:${name}`, shape),
  random: (name, shape) => input(`random:${name}`, shape),
};

function remembered<Value>(known: Map<string, Value>, name: string, make: () => Value): Value {
  const value = known.get(name) ?? make();
  known.set(name, value);
  return value;
}

const GAP_BINS = 1_024;

function dropoutMask(rate: number): Draw {
  // The gaps between dropped values are geometric, which takes one draw for each of them only.
  const logKept = Math.log1p(-rate);
  const gapAt = (uniform: number) => Math.floor(Math.log(uniform) / logKept);
  // The logarithm is most of the cost, and most bins of the uniform have one gap from end to end. The others hold -1.
  const gaps = new Int32Array(GAP_BINS).map((_, bin) => {
    const [longest, shortest] = [gapAt(bin / GAP_BINS), gapAt((bin + 1) / GAP_BINS)];
    return longest === shortest ? shortest : -1;
  });
  return (random, out) => {
    out.fill(1 / (1 - rate));
    const gap = () => {
      const uniform = random.uniform();
      const known = gaps[Math.floor(uniform * GAP_BINS)];
      return known < 0 ? gapAt(uniform) : known;
    };
    for (let k = gap(); k < out.length; k += 1 + gap()) out[k] = 0;
  };
}

/** The scope that a network is built in. It records what the network asks for. */
export class Trace implements Scope {
  readonly batch: number;
  readonly training: boolean;
  readonly weights = new Map<string, TracedWeight>();
  readonly buffers = new Map<string, TracedWeight>();
  readonly updates = new Map<string, Tensor>();
  readonly #inputs = new Map<string, Tensor>();
  readonly #draws = new Map<string, { tensor: Tensor; draw: Draw }>();
  readonly #sources: Sources;

  constructor(batch: number, training: boolean, sources: Partial<Sources> = {}) {
    this.batch = batch;
    this.training = training;
    this.#sources = { ...FED, ...sources };
  }

  input(name: string, shape: Shape): Tensor {
    return remembered(this.#inputs, name, () => this.#sources.input(name, [this.batch, ...shape]));
  }

  weight(name: string, shape: Shape, initial: Initial): Tensor {
    return remembered(this.weights, name, () => ({ tensor: this.#sources.variable(name, shape), initial })).tensor;
  }

  buffer(name: string, shape: Shape, initial: Initial): Tensor {
    return remembered(this.buffers, name, () => ({ tensor: this.#sources.variable(name, shape), initial })).tensor;
  }

  update(name: string, value: Tensor): void {
    this.updates.set(name, value);
  }

  random(name: string, shape: Shape, draw: Draw): Tensor {
    return remembered(this.#draws, name, () => ({ tensor: this.#sources.random(name, shape, draw), draw })).tensor;
  }

  dropout(x: Tensor, rate: number): Tensor {
    if (!this.training || rate === 0) return x;
    return x.mul(this.random(`dropout ${this.#draws.size}`, x.shape, dropoutMask(rate)));
  }

  /** The inputs and random draws for one batch of examples. */
  feeds(features: Features, examples: readonly number[], random: Random): Feeds {
    const feeds: Record<string, Float32Array> = {};
    for (const [name, { size }] of this.#inputs) {
      const values = new Float32Array(size);
      const width = size / this.batch;
      examples.forEach((example, row) => {
        const feature = features[name](example);
        if (feature.length !== width) throw new Error(`"${name}" needs ${width} values; got ${feature.length}.`);
        values.set(feature, row * width);
      });
      feeds[`input:${name}`] = values;
    }
    for (const [name, { tensor, draw }] of this.#draws) feeds[`random:${name}`] = drawn(tensor.size, draw, random);
    return feeds;
  }
}

function drawn(size: number, draw: Draw, random: Random): Float32Array {
  const values = new Float32Array(size);
  draw(random, values);
  return values;
}

/** Weights under the names by which a traced graph takes them. */
export function weightFeeds(weights: Weights): Feeds {
  return Object.fromEntries(Object.entries(weights).map(([name, values]) => [`weight:${name}`, values]));
}

/** Streams 1 and up belong to the epochs. */
export const evaluationRandom = (seed: number) => new Random(seed, -1);

export function initialWeights(network: NeuralNetwork, seed: number): Weights {
  const trace = new Trace(1, false);
  network.forward(trace);
  const random = new Random(seed);
  return Object.fromEntries(
    [...trace.weights, ...trace.buffers].map(([name, { tensor, initial }]) => [
      name,
      Float32Array.from({ length: tensor.size }, (_, k) =>
        typeof initial === "number" ? initial : initial(random, k),
      ),
    ]),
  );
}

/** A trained network as part of a larger graph, its weights as constants. Each input is [batch, ...]. */
export function applyNetwork(
  network: NeuralNetwork,
  weights: Weights,
  inputs: Record<string, Tensor>,
  seed = 0,
): Tensor {
  const random = evaluationRandom(seed);
  const trace = new Trace(Object.values(inputs)[0].shape[0], false, {
    input: (name, shape) => inputs[name].reshape(shape),
    variable: (name, shape) => constant(weights[name], shape),
    random: (_name, shape, draw) => constant(drawn(sizeOf(shape), draw, random), shape),
  });
  return network.forward(trace);
}
