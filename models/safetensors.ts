import { z } from "zod";
import { DomainError } from "../domain/errors.ts";
import { type Shape, sizeOf } from "./graph/shape.ts";

// The safetensors format: a little-endian 64-bit length, that many bytes of JSON that describe the tensors, and
// then their raw little-endian data.

/** Where a tensor lies in its file. */
export interface TensorEntry {
  readonly dtype: string;
  readonly shape: Shape;
  /** In bytes from the start of the file. */
  readonly offset: number;
  readonly bytes: number;
}

export interface SafetensorsHeader {
  readonly entries: ReadonlyMap<string, TensorEntry>;
  readonly metadata: Readonly<Record<string, string>>;
}

export interface StoredTensor {
  readonly shape: Shape;
  readonly data: Float32Array;
}

export const LENGTH_BYTES = 8;
/** The largest published TimesFM header is about a hundredth of this. */
const MAX_HEADER_BYTES = 2 ** 24;

const size = z.number().int().min(0);
const entrySchema = z.object({ dtype: z.string().max(16), shape: z.array(size), data_offsets: z.tuple([size, size]) });
const metadataSchema = z.record(z.string(), z.string()).catch({});

function damaged(fault: string): DomainError {
  return new DomainError("BAD_SAFETENSORS", `This is not a whole .safetensors file: ${fault}. Fetch it again.`);
}

/** How many bytes come before the data, from the first `LENGTH_BYTES` of a file. */
export function headerBytes(start: Uint8Array, fileBytes: number): number {
  if (start.length < LENGTH_BYTES) throw damaged(`it has only ${fileBytes} bytes`);
  const length = Number(new DataView(start.buffer, start.byteOffset).getBigUint64(0, true));
  if (length > MAX_HEADER_BYTES || LENGTH_BYTES + length > fileBytes) throw damaged("it does not start with a header");
  return LENGTH_BYTES + length;
}

/** `start` holds at least the `headerBytes` of a file. Every entry is checked to lie inside the file. */
export function parseHeader(start: Uint8Array, fileBytes: number): SafetensorsHeader {
  const dataStart = headerBytes(start, fileBytes);
  let described: Record<string, unknown>;
  try {
    const text = new TextDecoder().decode(start.subarray(LENGTH_BYTES, dataStart));
    described = z.record(z.string(), z.unknown()).parse(JSON.parse(text));
  } catch {
    throw damaged("its header is not a JSON object");
  }
  const { __metadata__: metadata, ...tensors } = described;
  const entries = new Map<string, TensorEntry>();
  for (const [name, description] of Object.entries(tensors)) {
    const label = `tensor ${name.slice(0, 200)}`;
    const { data } = entrySchema.safeParse(description);
    if (!data) throw damaged(`${label} lacks a type, a shape or a position`);
    const [begin, end] = data.data_offsets;
    if (end < begin || (data.dtype === "F32" && end - begin !== 4 * sizeOf(data.shape))) {
      throw damaged(`${label} has ${end - begin} bytes, which do not fit its shape`);
    }
    if (dataStart + end > fileBytes) throw damaged(`it ends before ${label} does`);
    entries.set(name, { dtype: data.dtype, shape: data.shape, offset: dataStart + begin, bytes: end - begin });
  }
  return { entries, metadata: metadataSchema.parse(metadata) };
}

/** The start of a file of float32 tensors, whose data are to follow in the order of `shapes`. */
export function writeHeader(
  shapes: Iterable<readonly [name: string, shape: Shape]>,
  metadata: SafetensorsHeader["metadata"] = {},
): Uint8Array {
  const described: Record<string, unknown> = { __metadata__: metadata };
  let end = 0;
  for (const [name, shape] of shapes) {
    const begin = end;
    end += 4 * sizeOf(shape);
    described[name] = { dtype: "F32", shape, data_offsets: [begin, end] };
  }
  const json = new TextEncoder().encode(JSON.stringify(described));
  // Padded with spaces, so that the data are aligned and can be mapped in place.
  const length = Math.ceil(json.length / 8) * 8;
  const header = new Uint8Array(LENGTH_BYTES + length).fill(0x20);
  new DataView(header.buffer).setBigUint64(0, BigInt(length), true);
  header.set(json, LENGTH_BYTES);
  return header;
}

export function writeSafetensors(
  tensors: ReadonlyMap<string, StoredTensor>,
  metadata?: SafetensorsHeader["metadata"],
): Uint8Array {
  const shapes = [...tensors].map(([name, { shape }]) => [name, shape] as const);
  const header = writeHeader(shapes, metadata);
  const file = new Uint8Array(shapes.reduce((total, [, shape]) => total + 4 * sizeOf(shape), header.length));
  file.set(header);
  let offset = header.length;
  for (const { data } of tensors.values()) {
    file.set(new Uint8Array(data.buffer, data.byteOffset, data.byteLength), offset);
    offset += data.byteLength;
  }
  return file;
}
