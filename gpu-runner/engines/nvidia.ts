import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { promisify } from "node:util";

export interface Gpu {
  readonly name: string;
  /** The driver's version: null where no driver is loaded, and left out where it does not tell. */
  readonly driver?: string | null;
}

const [NVIDIA, DISPLAY_CLASS] = ["0x10de", "0x03"];

async function fromDriver(): Promise<Gpu | null> {
  const query = ["--query-gpu=name,driver_version", "--format=csv,noheader"];
  const { stdout } = await promisify(execFile)("nvidia-smi", query, { timeout: 10_000 }).catch(() => ({ stdout: "" }));
  const [, name, driver] = /^(.+), ([\d.]+)\s*$/m.exec(stdout) ?? [];
  return name ? { name, driver } : null;
}

async function isOnBus(root: string): Promise<boolean> {
  const bus = join(root, "sys/bus/pci/devices");
  const read = (device: string, file: string) => readFile(join(bus, device, file), "utf8").catch(() => "");
  for (const device of await readdir(bus).catch(() => [])) {
    if ((await read(device, "vendor")).startsWith(NVIDIA) && (await read(device, "class")).startsWith(DISPLAY_CLASS))
      return true;
  }
  return false;
}

/** The machine's first NVIDIA GPU, even one that has no driver or that a container was not given. */
export async function findGpu(root = "/"): Promise<Gpu | null> {
  const known = await fromDriver();
  if (known) return known;
  const name = "NVIDIA GPU";
  // The second is how the driver shows under WSL.
  if (["dev/nvidiactl", "usr/lib/wsl/lib/libcuda.so.1"].some((path) => existsSync(join(root, path)))) return { name };
  return (await isOnBus(root)) ? { name, driver: null } : null;
}
