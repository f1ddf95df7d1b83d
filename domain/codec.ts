import { Decoder, Encoder } from "cbor-x/index-no-eval";

// Plain CBOR (RFC 8949) with typed arrays (RFC 8746): unlike JSON it keeps NaN and copies a column as one block.
const options = { useRecords: false, mapsAsObjects: true, copyBuffers: true, tagUint8Array: false };
const encoder = new Encoder(options);
const decoder = new Decoder(options);

/** Encodes plain data for storage, or for a call between processes. */
export function encode(value: unknown): Uint8Array<ArrayBuffer> {
  // The encoder answers with a view of a buffer that it reuses.
  return new Uint8Array(encoder.encode(value));
}

/** The inverse of `encode`. The caller vouches for the type. */
export function decode<T>(bytes: Uint8Array): T {
  return decoder.decode(bytes) as T;
}
