import { parseHeader } from "../../models/safetensors.ts";

/** A whole file of float32 tensors. */
export function readSafetensors(file) {
  const { entries, metadata } = parseHeader(file, file.length);
  const tensors = new Map();
  for (const [name, { shape, offset, bytes }] of entries) {
    // Copied, since the data need not be aligned to four bytes.
    tensors.set(name, { shape, data: new Float32Array(new Uint8Array(file.subarray(offset, offset + bytes)).buffer) });
  }
  return { tensors, metadata };
}
