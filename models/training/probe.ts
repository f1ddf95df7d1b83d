import { Random } from "../../domain/numerics/random.ts";
import type { Engine } from "../graph/engine.ts";
import { gelu } from "../graph/layers.ts";
import { concat, where } from "../graph/tensor.ts";
import { dense, normalise } from "./dense.ts";
import { type NeuralNetwork, uniform } from "./network.ts";
import { predict } from "./predict.ts";
import { TrainingStep } from "./step.ts";
import { initialWeights } from "./trace.ts";

const [BATCH, DAYS, WIDTH] = [16, 8, 16];

/**
 * NVIDIA's TF32 rounds the operands of a matrix product to 10 bits, an error of up to 2^-11 in each. This allows 20
 * times that. A kernel that is missing or wrong is out by far more.
 */
export const PROBE_TOLERANCE = 0.01;

/** Uses every operation that computes, since each has a kernel of its own, and CUDA takes some of those from cuDNN. */
export const probeNetwork: NeuralNetwork = {
  key: "probe",
  forward(scope) {
    const x = scope.input("x", [DAYS, WIDTH]);
    // Whatever has a kink comes before the first product, where no rounding can move a value across it.
    const scaled = x.mul(scope.weight("scale", [WIDTH], uniform(1)));
    const largest = scaled.gather(-1, x.topK(4));
    const kinked = concat(-1, [where(x.greater(0), scaled.relu(), scaled.abs()), largest, largest.max(-1)]);
    const hidden = normalise(scope, "norm", gelu(dense(scope, "in", kinked, WIDTH))); // [batch, day, width]
    const attended = hidden.matmul(hidden, { transposeB: true }).div(WIDTH).softmax().matmul(hidden);
    const pooled = attended.transpose([0, 2, 1]).mean(-1).reshape([scope.batch, WIDTH]);
    const [gate, value] = dense(scope, "gate", scope.dropout(pooled, 0.1), 2 * WIDTH).split(-1, 2);
    return dense(scope, "out", gate.sigmoid().mul(value.tanh()), 1).softplus();
  },
  loss: (variance, scope) => variance.log().add(scope.input("y", [1]).mul(variance.log().neg().exp())),
};

/** The outcome of three training steps and a forecast, by what each part is called in a message. */
export async function probeTraining(engine: Engine): Promise<Record<string, Float32Array>> {
  const draw = (example: number, length: number) => {
    const random = new Random(1, example);
    return Array.from({ length }, () => 2 * random.uniform() - 1);
  };
  const features = { x: (example: number) => draw(example, DAYS * WIDTH), y: (example: number) => [2 + (example % 3)] };
  const batches = [0, 1, 2].map((k) => Array.from({ length: BATCH }, (_, row) => k * BATCH + row));
  const step = new TrainingStep(probeNetwork, BATCH);
  const start = step.start(initialWeights(probeNetwork, 1));
  const losses: number[] = [];
  const { weights, momentum } = await step.run(engine, start, {
    features,
    batches,
    random: new Random(2),
    learningRate: 0.001,
    clipNorm: 1,
    // Adam's first steps are the signs of the gradients. A large epsilon keeps that from amplifying rounding.
    epsilon: 0.01,
    onLoss: (loss) => losses.push(loss),
  });
  const forecasts = await predict(engine, probeNetwork, {
    weights: step.unpack(weights),
    features,
    examples: batches[0],
  });
  const gradients = Object.entries(step.unpack(momentum)).map(([name, values]) => [`the gradient of ${name}`, values]);
  return {
    "the loss": Float32Array.from(losses),
    ...Object.fromEntries(gradients),
    "the change in the weights": weights.map((weight, k) => weight - start.weights[k]),
    "the forecast": Float32Array.from(forecasts, ([forecast]) => forecast),
  };
}

/** Trains on both engines, and answers with their largest relative difference. Rejects beyond what TF32 explains. */
export async function compareTraining(engine: Engine, reference: Engine): Promise<number> {
  const [found, expected] = [await probeTraining(engine), await probeTraining(reference)];
  const differences = Object.entries(expected).map(([part, values]) => {
    const difference = Math.hypot(...values.map((value, k) => found[part][k] - value)) / Math.hypot(...values);
    if (difference <= PROBE_TOLERANCE) return difference;
    const fault = Number.isFinite(difference)
      ? `differs from the CPU's by ${(100 * difference).toFixed(1)}%`
      : "is not finite";
    throw new Error(`in a trial of training, ${part} ${fault}`);
  });
  return Math.max(...differences);
}
