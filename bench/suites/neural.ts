import { recurrentSpec } from "../../domain/neural/recurrent.ts";
import { splitOrigins } from "../../domain/neural/training.ts";
import { mean } from "../../domain/numerics/statistics.ts";
import { chooseEngine } from "../../gpu-runner/engines/choose.ts";
import type { Engine } from "../../models/graph/engine.ts";
import { fitSequenceModel } from "../../models/recurrent/fit.ts";
import { sequenceNetwork } from "../../models/recurrent/network.ts";
import { evaluator } from "../../models/training/predict.ts";
import { fitScaler, scaled } from "../../models/training/scaler.ts";
import { initialWeights, Trace } from "../../models/training/trace.ts";
import type { Bench } from "../harness.ts";
import { epochTime, runPytorch } from "../pytorch.ts";

const windowOf = (values: Float32Array, days: number) => (origin: number) =>
  values.subarray(origin + 1 - days, origin + 1);

const EPOCHS = 12;
const TASK = { target: "SQUARED_RETURN", horizon: 1, seed: 1 } as const;

/** An epoch is one pass over the training days and one over the validation days. */
async function compare({ returns, report }: Bench, engine: Engine, hiddenSize: number): Promise<void> {
  const spec = recurrentSpec({
    form: "PUBLISHED",
    hiddenSize,
    training: { ...recurrentSpec().training, epochs: EPOCHS, patience: EPOCHS },
  });
  const history = { symbol: "SPX", days: Int32Array.from(returns.keys()), inputs: { returns } };
  const ours = await epochTime((monitor) => fitSequenceModel(engine, spec, history, { ...TASK, monitor }));

  const network = sequenceNetwork(spec, TASK);
  const weights = initialWeights(network, TASK.seed);
  const trace = new Trace(1, false);
  network.forward(trace);
  const shapes = Object.fromEntries([...trace.weights].map(([name, { tensor }]) => [name, tensor.shape]));
  const split = splitOrigins(history, { window: spec.window, horizon: 1, validateFrom: null });
  const shocks = scaled(returns, fitScaler(returns, split.trainingDays));
  const job = { ...spec, ...spec.training, ...split, weights, shapes, shocks };
  const peer = runPytorch<{ firstLoss: number; milliseconds: number }>("garch_gru.py", job);

  const features = { shocks: windowOf(shocks, spec.window), targets: (origin: number) => [shocks[origin + 1] ** 2] };
  const losses = await evaluator(engine, network, "loss")({ weights, features, examples: split.validation });
  if (!(Math.abs(mean(losses.map(([loss]) => loss)) - peer.firstLoss) < 1e-5)) {
    throw new Error("PyTorch ran another network: the same weights gave it another loss.");
  }
  report(`GARCH-GRU epoch, hidden ${hiddenSize}, 2,500 returns, CPU time`, ours, "ms");
  report("  The same in PyTorch", peer.milliseconds, "ms");
  report("  Ours over PyTorch's", ours / peer.milliseconds, "x", 0.67);
}

export default async function neural(bench: Bench): Promise<void> {
  const engine = await chooseEngine({ engine: "cpu" });
  for (const hiddenSize of [32, 64]) await compare(bench, engine, hiddenSize);
  await engine.release();
}
