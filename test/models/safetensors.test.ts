import fc from "fast-check";
import { expect, test } from "vitest";
import { writeSafetensors } from "../../models/safetensors.ts";
import { readSafetensors } from "../support/safetensors.ts";

/** A file put together byte by byte, as the format's description has it. */
function fileOf(header, data = []) {
  const json = Buffer.from(typeof header === "string" ? header : JSON.stringify(header));
  const length = Buffer.alloc(8);
  length.writeBigUInt64LE(BigInt(json.length));
  return Buffer.concat([length, json, Buffer.from(data)]);
}

const entry = (changes = {}) => ({ w: { dtype: "F32", shape: [2], data_offsets: [0, 8], ...changes } });
const ONE_AND_MINUS_TWO = [0, 0, 0x80, 0x3f, 0, 0, 0, 0xc0];

test("reads little-endian values wherever the header ends", () => {
  for (const note of ["", "a", "ab", "abc"]) {
    const { tensors, metadata } = readSafetensors(fileOf({ __metadata__: { note }, ...entry() }, ONE_AND_MINUS_TWO));
    expect(tensors.get("w")).toEqual({ shape: [2], data: Float32Array.of(1, -2) });
    expect(metadata).toEqual({ note });
  }
});

test("what is written is read back", () => {
  const tensor = fc
    .tuple(fc.nat(4), fc.nat(4))
    .chain((shape) =>
      fc
        .float32Array({ minLength: shape[0] * shape[1], maxLength: shape[0] * shape[1] })
        .map((data) => ({ shape, data })),
    );
  fc.assert(
    fc.property(fc.array(tensor, { maxLength: 4 }), (list) => {
      const tensors = new Map(list.map((value, i) => [`läyer.${i}`, value]));
      expect(readSafetensors(writeSafetensors(tensors)).tensors).toEqual(tensors);
    }),
    { seed: 1 },
  );
});

test.each([
  ["an empty file", Buffer.alloc(0), /only 0 bytes/],
  ["text", Buffer.from("version https://example.test/spec/v1\n"), /does not start with a header/],
  ["a header that is not JSON", fileOf("{oops"), /not a JSON object/],
  ["a tensor without a shape", fileOf(entry({ shape: null }), ONE_AND_MINUS_TWO), /tensor w lacks/],
  ["a shape that does not fit", fileOf(entry({ shape: [3] }), ONE_AND_MINUS_TWO), /tensor w has 8 bytes/],
  ["a file cut short", fileOf(entry(), ONE_AND_MINUS_TWO.slice(0, 7)), /ends before tensor w/],
])("refuses %s", (_, file, message) => {
  expect(() => readSafetensors(file)).toThrow(message);
});
