import { nextTradingDays } from "../../domain/calendar/trading-days.ts";
import { informerDefinition, splitForInformer } from "../../domain/neural/informer.ts";
import type { NeuralFit } from "../../domain/neural/report.ts";
import { chooseEngine } from "../../gpu-runner/engines/choose.ts";
import { informerForecaster } from "../../models/informer/forecaster.ts";
import type { Bench } from "../harness.ts";
import { epochTime, runPytorch } from "../pytorch.ts";

const EPOCHS = 8;
const HORIZON = 5;
const SIZES = [
  ["default size", {}],
  ["window 60, width 32", { window: 60, hiddenSize: 32, heads: 4 }],
] as const;

/** An epoch with its validation pass, in CPU time on one thread, beside the same network in PyTorch. */
export default async function informer({ returns, report }: Bench): Promise<void> {
  const engine = await chooseEngine({ engine: "cpu", threads: 1 });
  const history = { symbol: "SPX", days: Int32Array.from(nextTradingDays(0, returns.length)), inputs: { returns } };
  for (const [size, settings] of SIZES) {
    const spec = informerDefinition.resolve({
      ...settings,
      form: "CORRECTION",
      training: { epochs: EPOCHS, patience: EPOCHS },
    });
    let weights: number | undefined;
    const ours = await epochTime(async (monitor) => {
      const options = { target: "SQUARED_RETURN", horizon: HORIZON, seed: 1, monitor } as const;
      const fitted: NeuralFit = await informerForecaster(engine).fit(spec, history, options);
      weights = fitted.training?.weightCount;
    });

    const { training, validation } = splitForInformer(spec, history, HORIZON);
    const counts = { horizon: HORIZON, training: training.length, validation: validation.length };
    const request = { ...spec, ...spec.training, ...counts };
    const peer = runPytorch<{ milliseconds: number; weights: number }>("informer.py", request);
    if (peer.weights !== weights) throw new Error("PyTorch trained another network");
    report(`Informer epoch, ${size}`, ours, "ms");
    report("The same in PyTorch", peer.milliseconds, "ms");
    report("Ours over PyTorch's", ours / peer.milliseconds, "x", 0.67);
  }
  await engine.release();
}
