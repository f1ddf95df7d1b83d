import type { Random } from "../../domain/numerics/random.ts";
import type { Engine, Feeds } from "../graph/engine.ts";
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

/** Steps that are taken in one go, so that an engine can keep the state on its device from each to the next. */
export interface Stretch extends StepSettings {
  readonly features: Features;
  /** The examples of each step. */
  readonly batches: readonly (readonly number[])[];
  readonly random: Random;
  /** Multiplies the learning rate. It is given the number of steps taken so far. */
  readonly schedule?: (step: number) => number;
  /** Gets each batch's mean loss before its step. It may throw, to stop. */
  readonly onLoss?: (loss: number) => void;
}

const CARRY = { weights: "nextWeights", momentum: "nextMomentum", velocity: "nextVelocity" };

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

  /** The state after a step on each batch. */
  async run(engine: Engine, state: OptimizerState, stretch: Stretch): Promise<OptimizerState> {
    const averaged = Boolean(stretch.averaging);
    const { weights, average, momentum, velocity } = await engine.repeat(
      {
        key: `${averaged ? "averaged " : ""}${this.#key}`,
        build: () => this.#build(averaged),
        carry: averaged ? { ...CARRY, average: "nextAverage" } : CARRY,
      },
      {
        start: {
          weights: state.weights,
          momentum: state.momentum,
          velocity: state.velocity,
          ...(averaged && { average: state.average ?? state.weights }),
        },
        feeds: this.#feeds(state.steps, stretch),
        onRound: ({ loss }) => stretch.onLoss?.(loss[0]),
      },
    );
    return { weights, ...(average && { average }), momentum, velocity, steps: state.steps + stretch.batches.length };
  }

  *#feeds(taken: number, stretch: Stretch): Generator<Feeds> {
    const { learningRate, clipNorm, epsilon = 1e-8, averaging = 0, schedule } = stretch;
    for (const [k, examples] of stretch.batches.entries()) {
      const steps = taken + k + 1;
      // Both bias corrections are folded into the rate and epsilon.
      const correction = Math.sqrt(1 - BETA2 ** steps);
      const rate = (learningRate * (schedule?.(steps - 1) ?? 1) * correction) / (1 - BETA1 ** steps);
      const decay = Math.min(averaging, steps / (9 + steps));
      yield {
        ...this.#trace.feeds(stretch.features, examples, stretch.random),
        settings: Float32Array.of(rate, epsilon * correction, clipNorm, 1 - decay),
      };
    }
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
