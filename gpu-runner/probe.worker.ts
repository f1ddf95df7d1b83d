// The process in which an engine is tried. Its argument is the engine, and its message an `EngineTrial`.
import { compareTraining } from "../models/training/probe.ts";
import { loadEngine, type NamedEngine } from "./engines/load.ts";
import type { EngineTrial } from "./engines/trial.ts";

async function attempt(choice: NamedEngine): Promise<EngineTrial> {
  try {
    const engine = await loadEngine(choice);
    const isOnCpu = choice === "cpu";
    const reference = await loadEngine(isOnCpu ? "wasm" : "cpu").catch(() => loadEngine("wasm"));
    return { device: engine.device, difference: await compareTraining(engine, reference) };
  } catch (error) {
    return { error: error instanceof Error ? error.message : String(error) };
  }
}

process.on("disconnect", () => process.exit(0));
export const finished = attempt(process.argv[2] as NamedEngine).then((trial) =>
  process.send?.(trial, () => process.disconnect()),
);
