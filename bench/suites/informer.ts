import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { nextTradingDays } from "../../domain/calendar/trading-days.ts";
import type { TrainingMonitor } from "../../domain/forecasting/forecaster.ts";
import { informerDefinition } from "../../domain/neural/informer.ts";
import type { NeuralFit } from "../../domain/neural/report.ts";
import { resolveTraining, splitOrigins } from "../../domain/neural/training.ts";
import { quantile } from "../../domain/numerics/statistics.ts";
import { chooseEngine } from "../../gpu-runner/engines/choose.ts";
import { informerForecaster } from "../../models/informer/forecaster.ts";
import { ROOT } from "../../scripts/processes.ts";
import type { Bench } from "../harness.ts";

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
    const defaults = informerDefinition.resolve(settings);
    const spec = { ...defaults, training: resolveTraining({ ...defaults.training, epochs: EPOCHS, patience: EPOCHS }) };
    const ends: number[] = [];
    const monitor: TrainingMonitor = {
      async onEpoch() {
        const { user, system } = process.cpuUsage();
        ends.push((user + system) / 1000);
      },
    };
    const options = { target: "SQUARED_RETURN", horizon: HORIZON, seed: 1, monitor } as const;
    const fitted: NeuralFit = await informerForecaster(engine).fit(spec, history, options);
    const ours = quantile(
      ends.slice(1).map((end, k) => end - ends[k]),
      0.5,
    );

    const { training, validation } = splitOrigins(history, { ...spec, horizon: HORIZON, validateFrom: null });
    const counts = { horizon: HORIZON, training: training.length, validation: validation.length };
    const peer: { seconds: number; weights: number } = JSON.parse(
      execFileSync("/usr/bin/python3", [join(ROOT, "bench/peers/informer.py")], {
        input: JSON.stringify({ ...spec, ...spec.training, ...counts }),
        env: { ...process.env, OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1" },
        encoding: "utf8",
      }),
    );
    if (peer.weights !== fitted.training?.weightCount) throw new Error("PyTorch trained another network");
    report(`Informer epoch, ${size}`, ours, "ms");
    report("The same in PyTorch", 1000 * peer.seconds, "ms");
    report("Ours over PyTorch's", ours / (1000 * peer.seconds), "x", 0.67);
  }
  await engine.release();
}
