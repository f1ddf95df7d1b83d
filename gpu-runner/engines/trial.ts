import { fork } from "node:child_process";
import { once } from "node:events";
import { createRequire } from "node:module";
import { text } from "node:stream/consumers";
import type { Engine } from "../../models/graph/engine.ts";
import type { NamedEngine } from "./load.ts";

/** `difference` is the largest relative one from the results of another engine, on the CPU. */
export type EngineTrial =
  { readonly device: Engine["device"]; readonly difference: number } | { readonly error: string };

/** CUDA compiles its kernels at first use for a GPU that is newer than they are, which takes minutes. */
const PATIENCE_MINUTES = 10;

/** Trains a small network on an engine. In a process of its own, since cuDNN aborts where a part of it is missing. */
export async function tryEngine(engine: NamedEngine): Promise<EngineTrial> {
  const script = createRequire(import.meta.url).resolve("#package/dist/gpu-runner/probe.worker.js");
  const child = fork(script, [engine], {
    stdio: ["ignore", "ignore", "pipe", "ipc"],
    // Optimising the WebAssembly engine would take ten times as long as the trial.
    execArgv: ["--no-wasm-tier-up", "--no-wasm-dynamic-tiering"],
    env: { ...process.env, ORT_DISABLE_TELEMETRY: "1" },
    timeout: PATIENCE_MINUTES * 60_000,
    killSignal: "SIGKILL",
  });
  const trials: EngineTrial[] = [];
  child.on("message", (trial: EngineTrial) => trials.push(trial));
  const [errors, [code, signal]] = await Promise.all([child.stderr ? text(child.stderr) : "", once(child, "close")]);
  const [trial] = trials;
  // The binding says only that a library failed to load. Which one is in ONNX Runtime's log.
  if (trial) return "error" in trial ? { error: `${trial.error}\n${errors}` } : trial;
  if (child.killed) return { error: `a trial of training did not end within ${PATIENCE_MINUTES} minutes` };
  return { error: `a trial of training crashed with ${signal ?? `exit code ${code}`}\n${errors}` };
}
