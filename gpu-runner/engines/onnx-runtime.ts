import { readFile, realpath } from "node:fs/promises";
import { basename, dirname } from "node:path";
import type * as Ort from "onnxruntime-web";
import type { Engine } from "../../models/graph/engine.ts";
import { toOnnx, toOnnxScan } from "../../models/graph/onnx.ts";
import { cachingEngine, type DeviceSession, type TensorGraph } from "./compiled.ts";
import { scanSession } from "./scan.ts";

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

export interface OnnxSettings {
  readonly device: Engine["device"];
  readonly threads?: number;
  /** Has repeated graphs run many rounds at once, as many as this many bytes of inputs feed. See `scanSession`. */
  readonly scanBytes?: number;
}

/** Enough for some hundreds of steps of a recurrent network, and little beside a GPU's memory. */
const CUDA_SCAN_BYTES = 64 * 2 ** 20;

async function compile(ort: Runtime, settings: OnnxSettings, graph: TensorGraph): Promise<DeviceSession> {
  const { device, threads = 1, scanBytes = device === "cuda" ? CUDA_SCAN_BYTES : 0 } = settings;
  const carry = scanBytes > 0 ? graph.carry : undefined;
  const files = await filesOf(graph);
  const options = { locate: (file: string) => basename(files.get(file) ?? file) };
  const model = carry ? toOnnxScan(graph.outputs, carry, options) : toOnnx(graph.outputs, options);
  const session = await ort.InferenceSession.create(model, {
    executionProviders: [device],
    intraOpNumThreads: threads,
    interOpNumThreads: 1,
    logSeverityLevel: 3,
    ...(await storageOptions([...files.values()], device)),
  });
  const plain: DeviceSession = {
    async run(inputs) {
      const feeds = inputs.map(({ name, shape, values }) => [name, new ort.Tensor("float32", values, shape)]);
      const results = await session.run(Object.fromEntries(feeds));
      return Object.fromEntries(Object.entries(results).map(([name, { data }]) => [name, data as Float32Array]));
    },
    release: () => session.release(),
  };
  return carry ? scanSession(plain, carry, scanBytes) : plain;
}

/** Rejects where the package is missing. A device shows that it is missing only when a graph is run on it. */
export async function nativeEngine(settings: OnnxSettings): Promise<Engine> {
  // In a worker thread this has no effect on native code: whoever starts the worker must set it.
  process.env.ORT_DISABLE_TELEMETRY = "1";
  // An optional package, so the compiler is not asked to find it.
  const ort: Runtime = (await import("onnxruntime-node" as string)).default;
  ort.env.logLevel = "error";
  const identity = { name: "onnxruntime-node" as const, device: settings.device, notices: [] };
  return cachingEngine(identity, (graph) => compile(ort, settings, graph));
}

export async function wasmEngine(): Promise<Engine> {
  const ort = await import("onnxruntime-web");
  ort.env.wasm.numThreads = 1;
  return cachingEngine({ name: "onnxruntime-web", device: "wasm", notices: [] }, (graph) =>
    compile(ort, { device: "wasm" }, graph),
  );
}
