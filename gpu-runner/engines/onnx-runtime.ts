import { readFile, realpath } from "node:fs/promises";
import { basename, dirname } from "node:path";
import type * as Ort from "onnxruntime-web";
import type { Notice } from "../../domain/errors.ts";
import type { Engine } from "../../models/graph/engine.ts";
import { toOnnx } from "../../models/graph/onnx.ts";
import { input } from "../../models/graph/tensor.ts";
import { cachingEngine, type DeviceSession, type TensorGraph } from "./compiled.ts";

type Runtime = Pick<typeof Ort, "InferenceSession" | "Tensor" | "env">;
type SessionOptions = Ort.InferenceSession.SessionOptions;

/** The real path of each file that the graph reads, by the path that it gave. */
async function filesOf({ order }: TensorGraph): Promise<Map<string, string>> {
  const files = new Set(order.flatMap(({ operation }) => (operation.kind === "stored" ? [operation.file] : [])));
  return new Map(await Promise.all([...files].map(async (file) => [file, await realpath(file)] as const)));
}

async function storageOptions(paths: string[], device: Engine["device"]): Promise<SessionOptions> {
  if (paths.length === 0) return {};
  if (device === "wasm") {
    const read = async (path: string) => ({ path: basename(path), data: await readFile(path) });
    return { externalData: await Promise.all(paths.map(read)) };
  }
  const folder = dirname(paths[0]);
  if (paths.some((path) => dirname(path) !== folder)) throw new Error(`Not in one folder: ${paths.join(", ")}.`);
  // The files are mapped into memory. Prepacking would copy every matrix, once for each use.
  return { extra: { session: { model_external_initializers_file_folder_path: folder, disable_prepacking: "1" } } };
}

async function compile(
  ort: Runtime,
  device: Engine["device"],
  threads: number,
  graph: TensorGraph,
): Promise<DeviceSession> {
  const files = await filesOf(graph);
  const model = toOnnx(graph.outputs, { locate: (file) => basename(files.get(file) ?? file) });
  const session = await ort.InferenceSession.create(model, {
    executionProviders: [device],
    intraOpNumThreads: threads,
    interOpNumThreads: 1,
    logSeverityLevel: 3,
    ...(await storageOptions([...files.values()], device)),
  });
  return {
    async run(inputs) {
      const feeds = inputs.map(({ name, shape, values }) => [name, new ort.Tensor("float32", values, shape)]);
      const results = await session.run(Object.fromEntries(feeds));
      return Object.fromEntries(Object.entries(results).map(([name, { data }]) => [name, data as Float32Array]));
    },
    release: () => session.release(),
  };
}

/** Rejects where the package or the device is missing. */
export async function nativeEngine(device: "cuda" | "cpu", threads = 1): Promise<Engine> {
  // In a worker thread this has no effect on native code: whoever starts the worker must set it.
  process.env.ORT_DISABLE_TELEMETRY = "1";
  // An optional package, so the compiler is not asked to find it.
  const ort: Runtime = (await import("onnxruntime-node" as string)).default;
  // Errors are thrown as well as logged, and a missing GPU is no cause for alarm.
  ort.env.logLevel = "fatal";
  const engine = cachingEngine({ name: "onnxruntime-node", device, notices: [] }, (graph) =>
    compile(ort, device, threads, graph),
  );
  // A device shows that it is missing only when a session is made on it.
  await engine.run({ key: "probe", build: () => ({ y: input("x", [1]).exp() }) }, { x: new Float32Array(1) });
  return engine;
}

export async function wasmEngine(notices: readonly Notice[] = []): Promise<Engine> {
  const ort = await import("onnxruntime-web");
  ort.env.wasm.numThreads = 1;
  return cachingEngine({ name: "onnxruntime-web", device: "wasm", notices }, (graph) => compile(ort, "wasm", 1, graph));
}
