import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { expect, test } from "vitest";
import { decode, encode } from "../../domain/codec.ts";
import { toCsv } from "../../domain/csv.ts";

test("the codec keeps columns, NaN and nesting, and shares no memory between values", () => {
  const value = {
    days: Int32Array.of(-1, 2),
    close: Float64Array.of(1, NaN, 1 / 3).subarray(1),
    deep: [{ a: null, b: Infinity }],
  };
  const bytes = encode(value);
  encode({ other: new Float64Array(50).fill(7) });
  expect(decode(bytes)).toEqual(value);
});

test("CSV text comes back as written, and never starts a formula", () => {
  const texts = fc.string({ unit: fc.constantFrom(...'=+-@,;"\t\r\n a1'), minLength: 1 });
  const property = fc.property(texts, (text) => {
    const [[cell, number, missing]] = parse(toCsv([[text, -1.5, NaN]]), { record_delimiter: "\n" });
    expect([text, `'${text}`]).toContain(cell);
    expect(cell).not.toMatch(/^\s*[=+\-@]|^[\t\r]/);
    expect([number, missing]).toEqual(["-1.5", ""]);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});
