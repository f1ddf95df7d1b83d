import { chooseEngine } from "../../gpu-runner/engines/choose.ts";
import { tensorflowEngine } from "../../gpu-runner/engines/tensorflow.ts";
import type { Engine, Feeds } from "../../models/graph/engine.ts";
import type { Tensor } from "../../models/graph/tensor.ts";

/** The native engine, shared by every test of a network. */
export const engine = await chooseEngine({ engine: "cpu" });

/** TensorFlow.js on its plain JavaScript back end. */
export async function plainTensorflow(): Promise<Engine> {
  const tf = await import("@tensorflow/tfjs-core");
  await import("@tensorflow/tfjs-backend-cpu");
  // Silences its advice to install the native package.
  tf.env().set("PROD", true);
  return tensorflowEngine(tf, "cpu");
}

/** Runs a graph once. */
export function evaluate<Name extends string>(outputs: Record<Name, Tensor>, feeds: Feeds = {}, on = engine) {
  return on.run({ key: crypto.randomUUID(), build: () => outputs }, feeds);
}
