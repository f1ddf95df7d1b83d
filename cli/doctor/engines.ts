import { engineOptions, examineEngine } from "../../gpu-runner/engines/choose.ts";
import { hasCudaLibraries } from "../../gpu-runner/engines/cuda.ts";
import type { NamedEngine } from "../../gpu-runner/engines/load.ts";
import { findGpu } from "../../gpu-runner/engines/nvidia.ts";
import { type Checkup, failed, ok, warning } from "./checkup.ts";

/** Trains on each engine that a runner here could take. Only the lack of any to take is a failure. */
export async function checkEngines(): Promise<Checkup[]> {
  const { engine: choice } = engineOptions();
  const gpu = await findGpu();
  const checks = [
    gpu
      ? ok("GPU", gpu.driver ? `${gpu.name}, driver ${gpu.driver}` : gpu.name)
      : ok("GPU", `none of NVIDIA's${hasCudaLibraries() ? " (a container needs --gpus all to see one)" : ""}`),
  ];
  const names = new Set<NamedEngine>([
    ...(gpu ? ["cuda" as const] : []),
    "cpu",
    "wasm",
    choice === "auto" ? "cpu" : choice,
  ]);
  const devices = new Map<NamedEngine, string>();
  for (const name of names) {
    const outcome = await examineEngine(name, gpu);
    if ("cause" in outcome) {
      checks.push(warning(name, outcome.cause, outcome.remedy));
    } else {
      devices.set(name, outcome.device);
      checks.push(ok(name, `trains, within ${outcome.difference.toExponential(0)} of another engine`));
    }
  }
  const taken = choice === "auto" ? [...devices.keys()][0] : choice;
  const device = devices.get(taken);
  const setting = `VOLGRAPH_ENGINE is ${choice}`;
  if (!device) {
    const remedy = `Put right what is named above${choice === "auto" ? "" : ", or unset VOLGRAPH_ENGINE"}.`;
    return [...checks, failed("runner", `has no engine, so neural models cannot run (${setting})`, remedy)];
  }
  const found = `uses ${taken} (${setting})`;
  if (!gpu || device === "cuda") return [...checks, ok("runner", found)];
  const remedy = devices.has("cuda") ? "Unset VOLGRAPH_ENGINE to use it." : undefined;
  return [...checks, warning("runner", `${found}, and leaves the GPU unused`, remedy)];
}
