import type { Random } from "../../domain/numerics/random.ts";
import type { Engine } from "../graph/engine.ts";
import { gradients } from "../graph/gradients.ts";
import { concat, input, type Tensor } from "../graph/tensor.ts";
import type { Features, NeuralNetwork, Weights } from "./network.ts";
import { Trace, type TracedWeight } from "./trace.ts";

const BETA1 = 0.9;
const BETA2 = 0.999;

/** What a step changes. Each is one flat vector, so that Adam costs a dozen operations however many layers there are. */
export interface OptimizerState {
  /** The trained weights, then the buffers. */
  readonly weights: Float32Array;
  /** The moving average of `weights`, where one is kept. */
  readonly average?: Float32Array;
  readonly momentum: Float32Array;
  readonly velocity: Float32Array;
  readonly steps: number;
}

export interface StepSettings {
  readonly learningRate: number;
  readonly clipNorm: number;
  /** Adam's; 1e-8 if left out. */
  readonly epsilon?: number;
  /** The decay of a moving average of the weights. Early steps decay faster, so that the start is forgotten. */
  readonly averaging?: number;
}

const flat = (tensors: Tensor[]) =>
  concat(
    0,
    tensors.map((tensor) => tensor.reshape([-1])),
  );
const totalSize = (variables: Map<string, TracedWeight>) =>
  [...variables.values()].reduce((total, { tensor }) => total + tensor.size, 0);

/** One graph: the forward pass, the backward pass, clipping by the global norm, and Adam (Kingma and Ba 2015). */
export class TrainingStep {
  readonly weightCount: number;
  readonly #places = new Map<string, [start: number, end: number]>();
  readonly #key: string;
  readonly #weights: Tensor;
  readonly #trace: Trace;
  readonly #loss: Tensor;

  constructor(network: NeuralNetwork, batchSize: number) {
    // A first pass finds out which weights there are, and the second cuts them out of one vector.
    const survey = new Trace(batchSize, true);
    network.forward(survey);
    let size = 0;
    for (const [name, { tensor }] of [...survey.weights, ...survey.buffers]) {
      this.#places.set(name, [size, size + tensor.size]);
      size += tensor.size;
    }
    this.weightCount = totalSize(survey.weights);
    this.#key = `step of ${batchSize}: ${network.key}`;
    this.#weights = input("weights", [size]);
    this.#trace = new Trace(batchSize, true, {
      variable: (name, shape) => this.#weights.slice(0, ...(this.#places.get(name) ?? [0, 0])).reshape(shape),
    });
    this.#loss = network.loss(network.forward(this.#trace), this.#trace).mean();
  }

  start(weights: Weights): OptimizerState {
    const packed = new Float32Array(this.#weights.size);
    for (const [name, [start, end]] of this.#places) {
      if (weights[name]?.length !== end - start) throw new Error(`The weight "${name}" needs ${end - start} values.`);
      packed.set(weights[name], start);
    }
    const zeros = new Float32Array(this.weightCount);
    return { weights: packed, momentum: zeros, velocity: zeros, steps: 0 };
  }

  unpack(packed: Float32Array): Weights {
    return Object.fromEntries([...this.#places].map(([name, place]) => [name, packed.slice(...place)]));
  }

  /** The state after one batch, and the batch's mean loss before it. */
  async run(
    engine: Engine,
    state: OptimizerState,
    { learningRate, clipNorm, epsilon = 1e-8, averaging }: StepSettings,
    batch: { features: Features; examples: readonly number[]; random: Random },
  ): Promise<{ state: OptimizerState; loss: number }> {
    const steps = state.steps + 1;
    // Both bias corrections are folded into the rate and epsilon.
    const correction = Math.sqrt(1 - BETA2 ** steps);
    const rate = (learningRate * correction) / (1 - BETA1 ** steps);
    const decay = Math.min(averaging ?? 0, steps / (9 + steps));
    const next = await engine.run(
      { key: `${averaging ? "averaged " : ""}${this.#key}`, build: () => this.#build(Boolean(averaging)) },
      {
        ...this.#trace.feeds(batch.features, batch.examples, batch.random),
        weights: state.weights,
        average: state.average ?? state.weights,
        momentum: state.momentum,
        velocity: state.velocity,
        settings: Float32Array.of(rate, epsilon * correction, clipNorm, 1 - decay),
      },
    );
    const { nextWeights: weights, nextAverage: average, nextMomentum: momentum, nextVelocity: velocity } = next;
    return { state: { weights, ...(average && { average }), momentum, velocity, steps }, loss: next.loss[0] };
  }

  #build(averaged: boolean): Record<string, Tensor> {
    const { weights, buffers, updates } = this.#trace;
    const [rate, epsilon, clipNorm, pull] = input("settings", [4]).split(0, 4);
    const raw = flat(
      gradients(
        this.#loss,
        [...weights.values()].map(({ tensor }) => tensor),
      ),
    );
    const gradient = raw.div(raw.square().sum().sqrt().div(clipNorm).maximum(1));

    const nextMomentum = input("momentum", raw.shape)
      .mul(BETA1)
      .add(gradient.mul(1 - BETA1));
    const nextVelocity = input("velocity", raw.shape)
      .mul(BETA2)
      .add(gradient.square().mul(1 - BETA2));
    const change = nextMomentum.mul(rate).div(nextVelocity.sqrt().add(epsilon));
    const nextBuffers = [...buffers].map(([name, { tensor }]) => updates.get(name) ?? tensor);
    const nextWeights = flat([this.#weights.slice(0, 0, this.weightCount).sub(change), ...nextBuffers]);

    const average = input("average", nextWeights.shape);
    const nextAverage = average.add(nextWeights.sub(average).mul(pull));
    return { loss: this.#loss, nextWeights, nextMomentum, nextVelocity, ...(averaged && { nextAverage }) };
  }
}
