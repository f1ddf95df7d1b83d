// One piece of the timesfm suite, in a process of its own. Its arguments are the work and the checkpoint's folder.
import { resolveModel } from "../domain/catalog/catalog.ts";
import type { TimesFmSpec } from "../domain/neural/timesfm.ts";
import { originsFrom, type TrainingSettings } from "../domain/neural/training.ts";
import { openFolder } from "../gpu-runner/checkpoints/folder.ts";
import { chooseEngine } from "../gpu-runner/engines/choose.ts";
import { decode } from "../models/timesfm/decode.ts";
import { fineTune } from "../models/timesfm/fine-tune.ts";
import { smoothedSquares } from "../models/timesfm/series.ts";
import { medianTime, sampleReturns } from "./harness.ts";

export interface Measured {
  /** In milliseconds. */
  readonly times: Record<string, number>;
  /** The process's largest resident size, which counts the mapped weights. */
  readonly peakBytes: number;
}

const [work, folder] = process.argv.slice(2);
const model = { engine: await chooseEngine({ engine: "cpu" }), checkpoint: await openFolder(folder) };
const values = smoothedSquares(sampleReturns("2010-01-04", 600));
const times: Measured["times"] = {};

if (work === "inference") {
  const series = Array.from({ length: 16 }, (_, k) => values.subarray(k, k + 512));
  for (const context of [64, 128, 512]) {
    const forecast = (count: number) => decode(model, series.slice(0, count), { context, horizon: 1 });
    times[`one forecast alone, context ${context}`] = await medianTime(() => forecast(1), { runs: 1, warmUps: 1 });
    times[`a forecast in a batch, context ${context}`] =
      (await medianTime(() => forecast(16), { runs: 1, warmUps: 0 })) / 16;
  }
} else {
  const spec = resolveModel({ timesFm: { checkpoint: "random", fineTuning: "LINEAR_PROBE", training: { epochs: 2 } } });
  const epochEnds: number[] = [];
  const { weights } = await fineTune(model, {
    spec: spec as TimesFmSpec,
    settings: (spec as TimesFmSpec).training as TrainingSettings,
    variances: values,
    split: { trainingDays: 528, training: originsFrom(511, 526), validation: originsFrom(527, 534) },
    steps: 1,
    seed: 1,
    monitor: { onEpoch: async () => void epochEnds.push(performance.now()) },
  });
  times["two steps of linear probing and a batch of validation"] = epochEnds[1] - epochEnds[0];
  await decode({ ...model, tuned: { steps: 1, weights } }, [values], { context: 512, horizon: 1 });
}
console.log(JSON.stringify({ times, peakBytes: 1_024 * process.resourceUsage().maxRSS } satisfies Measured));
