import { inBatches } from "../../domain/numerics/batches.ts";
import type { Engine } from "../graph/engine.ts";
import type { Tensor } from "../graph/tensor.ts";
import type { Features, NeuralNetwork, Weights } from "./network.ts";
import { evaluationRandom, Trace, weightFeeds } from "./trace.ts";

export interface PredictOptions {
  readonly weights: Weights;
  readonly features: Features;
  readonly examples: readonly number[];
  /** Fixes whatever the network draws in evaluation. */
  readonly seed?: number;
  /**
   * Every run has exactly this many rows, so that an example gives the same bits alone as among others. That
   * holds for 1, and for multiples of 16, which leave the vector kernels no remainder.
   */
  readonly batchSize?: number;
}

export type Evaluator = (options: Omit<PredictOptions, "batchSize">) => Promise<Float32Array[]>;

/** Traces a network once in evaluation mode, to run it on any examples. Each gets its own output, or its loss. */
export function evaluator(engine: Engine, network: NeuralNetwork, of: "output" | "loss", batchSize = 16): Evaluator {
  const trace = new Trace(batchSize, false);
  const output = network.forward(trace);
  const result: Tensor = of === "loss" ? network.loss(output, trace) : output;
  const program = { key: `${of} of ${batchSize}: ${network.key}`, build: () => ({ result }) };
  const width = result.size / batchSize;

  return async ({ weights, features, examples, seed = 0 }) => {
    const fixed = weightFeeds(weights);
    const results: Float32Array[] = [];
    for (const batch of inBatches(examples, batchSize)) {
      const filled = Array.from({ length: batchSize }, (_, row) => batch[row % batch.length]);
      const values = await engine.run(program, { ...fixed, ...trace.feeds(features, filled, evaluationRandom(seed)) });
      results.push(...batch.map((_, row) => values.result.slice(row * width, (row + 1) * width)));
    }
    return results;
  };
}

/** The network's output for each example. */
export function predict(engine: Engine, network: NeuralNetwork, options: PredictOptions): Promise<Float32Array[]> {
  return evaluator(engine, network, "output", options.batchSize)(options);
}
