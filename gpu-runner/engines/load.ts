import type { Engine } from "../../models/graph/engine.ts";
import { nativeEngine, wasmEngine } from "./onnx-runtime.ts";
import { tensorflowGpuEngine } from "./tensorflow.ts";

export type NamedEngine = "cuda" | "cpu" | "wasm" | "tensorflow";

/** Loads an engine without trying it. */
export function loadEngine(engine: NamedEngine, threads = 1): Promise<Engine> {
  if (engine === "tensorflow") return tensorflowGpuEngine();
  return engine === "wasm" ? wasmEngine() : nativeEngine({ device: engine, threads });
}
