// What ONNX Runtime needs in order to use an NVIDIA GPU: how to get it, and what to do when a part is missing.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { accessSync, constants, existsSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, join } from "node:path";
import { text } from "node:stream/consumers";
import { DomainError } from "../../domain/errors.ts";
import type { Gpu } from "./nvidia.ts";

/** Of the pinned release's CUDA libraries. Its install script still calls them `cuda12`; they changed in 1.27. */
export const CUDA_VERSIONS = { toolkit: 13, cudnn: 9, driver: 580 };
export const CUDA_REQUIREMENTS = `CUDA ${CUDA_VERSIONS.toolkit}, cuDNN ${CUDA_VERSIONS.cudnn} and an NVIDIA driver of ${CUDA_VERSIONS.driver} or later`;
export const NATIVE_REMEDY =
  "Install volgraph again with ONNXRUNTIME_NODE_INSTALL=skip: npm drops onnxruntime-node where its download fails.";

const LIBRARIES = ["libonnxruntime_providers_cuda.so", "libonnxruntime_providers_shared.so"];
const hasCudaBuild = () => process.platform === "linux" && process.arch === "x64";

/** Why something does not work, and what to do. */
export interface Obstacle {
  /** A clause. */
  readonly cause: string;
  /** Whole sentences. */
  readonly remedy: string;
}

function packageFolder(): string | null {
  try {
    return dirname(createRequire(import.meta.url).resolve("onnxruntime-node/package.json"));
  } catch {
    return null;
  }
}

const libraryFolder = (folder: string) => join(folder, "bin/napi-v6/linux/x64");

export function hasCudaLibraries(): boolean {
  const folder = packageFolder();
  return folder !== null && LIBRARIES.every((file) => existsSync(join(libraryFolder(folder), file)));
}

function packageObstacle(): Obstacle | null {
  if (!hasCudaBuild()) {
    const remedy = "Run the runner on Linux x64: on Windows, under WSL 2 or in the GPU image.";
    return { cause: `onnxruntime-node has no CUDA build for ${process.platform} on ${process.arch}`, remedy };
  }
  return packageFolder() ? null : { cause: "onnxruntime-node is not installed", remedy: NATIVE_REMEDY };
}

/** What is known to stand in CUDA's way without trying it. */
export function cudaObstacle(gpu: Gpu | null): Obstacle | null {
  const obstacle = packageObstacle();
  if (obstacle) return obstacle;
  if (gpu?.driver === null) {
    const remedy = `Install a driver of ${CUDA_VERSIONS.driver} or later. Start a container with --gpus all.`;
    return { cause: "no NVIDIA driver is loaded", remedy };
  }
  if (hasCudaLibraries()) return null;
  const remedy = `Run \`volgraph install-cuda\`. They need ${CUDA_REQUIREMENTS}.`;
  return { cause: "ONNX Runtime's CUDA libraries are not installed", remedy };
}

/** Reads the error of a trial on CUDA, in which the loader's and the driver's words are buried. */
export function explainCuda(error: string, gpu: Gpu | null): Obstacle {
  const library = /(lib[\w-]+\.so[.\d]*): cannot open shared object|Unable to load any of \{(libcudnn[\w.]+)/.exec(
    error,
  );
  const missing = library?.[1] ?? library?.[2];
  const driver = `Install an NVIDIA driver of ${CUDA_VERSIONS.driver} or later. Start a container with --gpus all.`;
  if (missing) {
    const cause = `${missing} is not found`;
    if (missing.startsWith("libcuda.so")) return { cause, remedy: driver };
    const part = missing.startsWith("libcudnn")
      ? `cuDNN ${CUDA_VERSIONS.cudnn}`
      : `the CUDA ${CUDA_VERSIONS.toolkit} toolkit`;
    return { cause, remedy: `Install ${part}, or add the folder of that file to LD_LIBRARY_PATH.` };
  }
  if (/driver version is insufficient/.test(error)) {
    return {
      cause: `the driver${gpu?.driver ? `, ${gpu.driver},` : ""} is missing or too old for CUDA`,
      remedy: driver,
    };
  }
  if (/no CUDA-capable device/.test(error)) {
    return { cause: "CUDA sees no device", remedy: "Check CUDA_VISIBLE_DEVICES. Start a container with --gpus all." };
  }
  if (/no kernel image/i.test(error)) {
    return {
      cause: "ONNX Runtime has no kernels for this model of GPU",
      remedy: "Use a newer GPU, or set VOLGRAPH_ENGINE=cpu.",
    };
  }
  if (/out of memory|Failed to allocate memory|ALLOC_FAILED/.test(error)) {
    return {
      cause: "its memory is full",
      remedy: "Stop other work on it, or choose another with CUDA_VISIBLE_DEVICES.",
    };
  }
  const remedy = `It needs ${CUDA_REQUIREMENTS}. \`volgraph install-cuda --force\` fetches the libraries anew.`;
  const unloaded = /Failed to load library (\S+) with error: (?:\S+: )?([ -~]+)/.exec(error);
  return {
    cause: unloaded ? `${basename(unloaded[1])} does not load (${unloaded[2]})` : error.split("\n")[0].slice(-400),
    remedy,
  };
}

/** Fetches the CUDA libraries into onnxruntime-node, by its own install script, and answers with their folder. */
export async function installCuda({ force = false } = {}): Promise<string> {
  const failure = ({ cause, remedy }: Obstacle) =>
    new DomainError("CUDA_NOT_INSTALLED", `The CUDA libraries were not installed: ${cause}. ${remedy}`);
  const obstacle = packageObstacle();
  if (obstacle) throw failure(obstacle);
  const folder = packageFolder() as string;
  const target = libraryFolder(folder);
  if (hasCudaLibraries() && !force) return target;
  try {
    accessSync(target, constants.W_OK);
  } catch {
    throw failure({ cause: `${target} cannot be written to`, remedy: "Run this as the user who installed volgraph." });
  }
  const { env } = process;
  const script = spawn(process.execPath, [join(folder, "script/install.js")], {
    stdio: ["ignore", 2, "pipe"],
    env: {
      GLOBAL_AGENT_HTTPS_PROXY: env.HTTPS_PROXY ?? env.https_proxy,
      GLOBAL_AGENT_NO_PROXY: env.NO_PROXY ?? env.no_proxy,
      ...env,
      // The script reads `cuda12` as if nothing were set, and then does nothing under `npm run` or `npx`.
      ONNXRUNTIME_NODE_INSTALL: "true",
    },
  });
  const [errors, [code]] = await Promise.all([script.stderr ? text(script.stderr) : "", once(script, "close")]);
  if (code === 0 && hasCudaLibraries()) return target;
  throw failure({
    cause: /^\w*Error\b:? *(.+?)\.?$/m.exec(errors)?.[1] ?? `ONNX Runtime's install script ended with status ${code}`,
    remedy: `They come from NuGet: set HTTPS_PROXY if that takes a proxy, or copy ${LIBRARIES.join(" and ")} from another installation to ${target}.`,
  });
}
