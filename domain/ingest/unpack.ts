import { Gunzip, Unzip, UnzipInflate, unzipSync } from "fflate";
import { checkLimit } from "../checks.ts";
import { DomainError } from "../errors.ts";

/** Deflate expands at most about a thousand times, so the limit is seen within 8 MB of being passed. */
const CHUNK_BYTES = 8_192;
const MAX_ENTRIES = 5_000;
const UNPACKED = "The unpacked size of the file in bytes";

type Keep = (name: string, chunk: Uint8Array) => void;

function unpack(
  bytes: Uint8Array,
  limit: number,
  open: (keep: Keep) => { push(chunk: Uint8Array, final: boolean): void },
): Map<string, Uint8Array> {
  const parts = new Map<string, Uint8Array[]>();
  let size = 0;
  try {
    const stream = open((name, chunk) => {
      size += chunk.length;
      if (!parts.has(name)) parts.set(name, []);
      parts.get(name)?.push(chunk);
    });
    for (let at = 0; at < bytes.length; at += CHUNK_BYTES) {
      stream.push(bytes.subarray(at, at + CHUNK_BYTES), at + CHUNK_BYTES >= bytes.length);
      checkLimit(`${UNPACKED}, so far,`, size, limit);
      checkLimit("The number of files in the archive", parts.size, MAX_ENTRIES);
    }
  } catch (error) {
    if (error instanceof DomainError) throw error;
    throw new DomainError("BAD_ARCHIVE", "The file is damaged, cut short or protected by a password. Export it again.");
  }
  return new Map([...parts].map(([name, chunks]) => [name, joined(chunks)]));
}

function joined(chunks: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(chunks.reduce((total, { length }) => total + length, 0));
  let at = 0;
  for (const chunk of chunks) {
    whole.set(chunk, at);
    at += chunk.length;
  }
  return whole;
}

export function gunzip(bytes: Uint8Array, limit: number): Uint8Array {
  return unpack(bytes, limit, (keep) => new Gunzip((chunk) => keep("", chunk))).get("") ?? new Uint8Array();
}

/** The files of a zip archive. The sizes that it declares are checked first, and the true ones as they come. */
export function unzip(bytes: Uint8Array, limit: number): Map<string, Uint8Array> {
  return unpack(bytes, limit, (keep) => {
    let declared = 0;
    unzipSync(bytes, {
      filter({ originalSize }) {
        declared += originalSize;
        return false;
      },
    });
    checkLimit(UNPACKED, declared, limit);
    const archive = new Unzip((file) => {
      file.ondata = (error, chunk) => {
        if (error) throw error;
        keep(file.name, chunk);
      };
      file.start();
    });
    archive.register(UnzipInflate);
    return archive;
  });
}
