import { createHash } from "node:crypto";
import { createReadStream } from "node:fs";
import { open, readFile, stat } from "node:fs/promises";
import { join, resolve } from "node:path";
import { DomainError } from "../../domain/errors.ts";
import { headerBytes, LENGTH_BYTES, parseHeader, type SafetensorsHeader } from "../../models/safetensors.ts";
import { type Checkpoint, placementOf } from "../../models/timesfm/checkpoint.ts";
import { readConfig } from "../../models/timesfm/config.ts";
import { placeWeights } from "../../models/timesfm/layout.ts";

// A checkpoint is a folder with these two files, as on Hugging Face.
export const CONFIG_FILE = "config.json";
export const WEIGHTS_FILE = "model.safetensors";
export const MAX_CONFIG_BYTES = 2 ** 20;

export interface CheckpointFolder extends Checkpoint {
  readonly bytes: number;
  readonly metadata: SafetensorsHeader["metadata"];
}

export async function readBytes(file: string, position: number, length: number): Promise<Uint8Array<ArrayBuffer>> {
  const handle = await open(file);
  try {
    const bytes = new Uint8Array(length);
    const { bytesRead } = await handle.read(bytes, 0, length, position);
    return bytes.subarray(0, bytesRead);
  } finally {
    await handle.close();
  }
}

async function statFile(folder: string, name: string) {
  const stats = await stat(join(folder, name)).catch(() => null);
  if (stats?.isFile()) return stats;
  throw new DomainError(
    "NO_SUCH_FILE",
    `There is no ${name} in ${folder}. A checkpoint is a folder with ${CONFIG_FILE} and ${WEIGHTS_FILE}; ` +
      "PyTorch's .ckpt files and JAX checkpoints cannot be read.",
  );
}

export function parseConfigFile(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw new DomainError("BAD_CHECKPOINT_CONFIG", `${CONFIG_FILE} is not valid JSON. Fetch it again.`);
  }
}

/** Reads the configuration and the header, and checks every tensor's name and shape. The weights stay on disk. */
export async function openFolder(folder: string): Promise<CheckpointFolder> {
  const isConfig = (await statFile(folder, CONFIG_FILE)).size <= MAX_CONFIG_BYTES;
  const { size, ino, mtimeMs, ctimeMs } = await statFile(folder, WEIGHTS_FILE);
  const json = parseConfigFile(isConfig ? await readFile(join(folder, CONFIG_FILE), "utf8") : "");
  const file = resolve(folder, WEIGHTS_FILE);
  const start = await readBytes(file, 0, headerBytes(await readBytes(file, 0, LENGTH_BYTES), size));
  const { entries, metadata } = parseHeader(start, size);
  const config = readConfig(json, [...entries.keys()]);
  const placements = placeWeights(config, entries);
  return {
    key: JSON.stringify([file, size, ino, mtimeMs, ctimeMs, config]),
    config,
    file,
    placements,
    bytes: size,
    metadata,
    read: async (weight, count) =>
      new Float32Array((await readBytes(file, placementOf({ placements }, weight).offset, 4 * count)).buffer),
  };
}

export async function sha256Of(file: string): Promise<string> {
  const hash = createHash("sha256");
  for await (const chunk of createReadStream(file, { highWaterMark: 2 ** 20 })) hash.update(chunk);
  return hash.digest("hex");
}
