import { checkInteger } from "../../domain/checks.ts";
import { DomainError } from "../../domain/errors.ts";
import type { Engine } from "../../models/graph/engine.ts";
import { nativeEngine, wasmEngine } from "./onnx-runtime.ts";
import { tensorflowGpuEngine } from "./tensorflow.ts";

export const ENGINE_CHOICES = ["auto", "cuda", "cpu", "wasm", "tensorflow"] as const;
export type EngineChoice = (typeof ENGINE_CHOICES)[number];

export interface EngineOptions {
  /** `auto` takes the first of `cuda`, `cpu` and `wasm` that works. Any other choice has no fallback. */
  readonly engine?: EngineChoice;
  /** For the native CPU engine. More than one pays only on idle cores. */
  readonly threads?: number;
}

const REMEDIES = {
  cuda: "Install onnxruntime-node with its CUDA libraries, and an NVIDIA driver.",
  cpu: "Install onnxruntime-node, with ONNXRUNTIME_NODE_INSTALL=skip where its download fails.",
  wasm: "Reinstall volgraph.",
  tensorflow: "Install @tensorflow/tfjs-node-gpu beside volgraph.",
};

const WASM_FALLBACK = {
  code: "WASM_FALLBACK" as const,
  message: `The native ONNX Runtime did not load, so networks run more slowly, in WebAssembly. ${REMEDIES.cpu}`,
};

export async function chooseEngine({ engine = "auto", threads = 1 }: EngineOptions = {}): Promise<Engine> {
  if (engine === "auto") {
    return nativeEngine("cuda", threads)
      .catch(() => nativeEngine("cpu", threads))
      .catch(() => wasmEngine([WASM_FALLBACK]));
  }
  try {
    if (engine === "tensorflow") return await tensorflowGpuEngine();
    return await (engine === "wasm" ? wasmEngine() : nativeEngine(engine, threads));
  } catch (error) {
    const cause = (error instanceof Error ? error.message : String(error)).split("\n")[0];
    const message = `The ${engine} engine cannot start (${cause}). ${REMEDIES[engine]}`;
    throw new DomainError("ENGINE_UNAVAILABLE", message);
  }
}

/** The engine that VOLGRAPH_ENGINE and VOLGRAPH_ENGINE_THREADS ask for. */
export async function openEngine(env = process.env): Promise<Engine> {
  const engine = ENGINE_CHOICES.find((choice) => choice === (env.VOLGRAPH_ENGINE || "auto"));
  if (!engine) {
    const message = `VOLGRAPH_ENGINE is "${env.VOLGRAPH_ENGINE}". Choose from: ${ENGINE_CHOICES.join(", ")}.`;
    throw new DomainError("UNKNOWN_ENGINE", message);
  }
  const threads = checkInteger("VOLGRAPH_ENGINE_THREADS", Number(env.VOLGRAPH_ENGINE_THREADS || 1), 1, 256);
  return chooseEngine({ engine, threads });
}
