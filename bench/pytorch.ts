import { execFileSync } from "node:child_process";
import { join } from "node:path";
import type { TrainingMonitor } from "../domain/forecasting/forecaster.ts";
import { quantile } from "../domain/numerics/statistics.ts";
import { ROOT } from "../scripts/processes.ts";

/**
 * Runs a script of `peers/` on one thread of Debian's PyTorch, with JSON in and out; typed arrays go as lists.
 * `peers/timing.py` is the other end.
 */
export function runPytorch<Output>(script: string, input: unknown): Output {
  const text = JSON.stringify(input, (_key, value) =>
    ArrayBuffer.isView(value) ? [...(value as Float32Array)] : value,
  );
  const env = { ...process.env, OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1", PYTHONDONTWRITEBYTECODE: "1" };
  try {
    const path = join(ROOT, "bench/peers", script);
    return JSON.parse(execFileSync("/usr/bin/python3", [path], { input: text, env, encoding: "utf8" }));
  } catch (cause) {
    throw new Error("This benchmark needs PyTorch: apt-get install python3-torch", { cause });
  }
}

/** The median CPU time in milliseconds of a training's epochs, without the first, which compiles the graph. */
export async function epochTime(train: (monitor: TrainingMonitor) => unknown): Promise<number> {
  const ends: number[] = [];
  await train({
    async onEpoch() {
      const { user, system } = process.cpuUsage();
      ends.push((user + system) / 1000);
    },
  });
  return quantile(
    ends.slice(1).map((end, k) => end - ends[k]),
    0.5,
  );
}
