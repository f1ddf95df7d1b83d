import { checkInteger } from "../../domain/checks.ts";
import { DomainError, type Notice } from "../../domain/errors.ts";
import type { Engine } from "../../models/graph/engine.ts";
import { cudaObstacle, explainCuda, NATIVE_REMEDY, type Obstacle } from "./cuda.ts";
import { loadEngine, type NamedEngine } from "./load.ts";
import { findGpu, type Gpu } from "./nvidia.ts";
import { tryEngine } from "./trial.ts";

export const ENGINE_CHOICES = ["auto", "cuda", "cpu", "wasm", "tensorflow"] as const;
export type EngineChoice = (typeof ENGINE_CHOICES)[number];

export interface EngineOptions {
  /** `auto` takes the first of `cuda`, `cpu` and `wasm` that works. Any other choice has no fallback. */
  readonly engine?: EngineChoice;
  /** For the native CPU engine. More than one pays only on idle cores. */
  readonly threads?: number;
}

const REMEDIES = {
  cpu: NATIVE_REMEDY,
  wasm: "Reinstall volgraph.",
  tensorflow: "Install @tensorflow/tfjs-node-gpu beside volgraph. It needs CUDA 11.2 and cuDNN 8.1.",
};

const WASM_FALLBACK: Notice = {
  code: "WASM_FALLBACK",
  message: `The native ONNX Runtime did not load, so networks run more slowly, in WebAssembly. ${REMEDIES.cpu}`,
};

export function gpuUnused({ name }: Gpu, { cause, remedy }: Obstacle): Notice {
  return { code: "GPU_UNUSED", message: `The ${name} is not used, and networks run on the CPU: ${cause}. ${remedy}` };
}

function explain(engine: NamedEngine, error: string, gpu: Gpu | null): Obstacle {
  return engine === "cuda" ? explainCuda(error, gpu) : { cause: error.split("\n")[0], remedy: REMEDIES[engine] };
}

/** Trains a small network on an engine and on the CPU. Answers with how close they came, or with what went wrong. */
export async function examineEngine(engine: NamedEngine, gpu: Gpu | null) {
  const obstacle = engine === "cuda" ? cudaObstacle(gpu) : null;
  if (obstacle) return obstacle;
  const trial = await tryEngine(engine);
  return "error" in trial ? explain(engine, trial.error, gpu) : trial;
}

async function bestEngine(threads: number): Promise<Engine> {
  const gpu = await findGpu();
  const notices: Notice[] = [];
  if (gpu) {
    const outcome = await examineEngine("cuda", gpu);
    if (!("cause" in outcome)) return loadEngine("cuda", threads);
    notices.push(gpuUnused(gpu, outcome));
  }
  const native = await loadEngine("cpu", threads).catch(() => null);
  return native ? { ...native, notices } : { ...(await loadEngine("wasm")), notices: [...notices, WASM_FALLBACK] };
}

export async function chooseEngine({ engine = "auto", threads = 1 }: EngineOptions = {}): Promise<Engine> {
  if (engine === "auto") return bestEngine(threads);
  const refuse = ({ cause, remedy }: Obstacle): never => {
    throw new DomainError("ENGINE_UNAVAILABLE", `The ${engine} engine cannot start: ${cause}. ${remedy}`);
  };
  const isForGpu = engine === "cuda" || engine === "tensorflow";
  const gpu = isForGpu ? await findGpu() : null;
  const outcome = isForGpu && (await examineEngine(engine, gpu));
  if (outcome && "cause" in outcome) refuse(outcome);
  const loaded = await loadEngine(engine, threads).catch((error: Error) => refuse(explain(engine, error.message, gpu)));
  if (!gpu || loaded.device === "cuda") return loaded;
  const obstacle = { cause: "TensorFlow did not load its CUDA libraries", remedy: "It needs CUDA 11.2 and cuDNN 8.1." };
  return { ...loaded, notices: [gpuUnused(gpu, obstacle)] };
}

/** What VOLGRAPH_ENGINE and VOLGRAPH_ENGINE_THREADS ask for. */
export function engineOptions(env = process.env): Required<EngineOptions> {
  const engine = ENGINE_CHOICES.find((choice) => choice === (env.VOLGRAPH_ENGINE || "auto"));
  if (!engine) {
    const message = `VOLGRAPH_ENGINE is "${env.VOLGRAPH_ENGINE}". Choose from: ${ENGINE_CHOICES.join(", ")}.`;
    throw new DomainError("UNKNOWN_ENGINE", message);
  }
  const threads = checkInteger("VOLGRAPH_ENGINE_THREADS", Number(env.VOLGRAPH_ENGINE_THREADS || 1), 1, 256);
  return { engine, threads };
}

export async function openEngine(env = process.env): Promise<Engine> {
  return chooseEngine(engineOptions(env));
}
