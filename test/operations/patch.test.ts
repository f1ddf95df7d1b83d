import { deflateRawSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { applyPatch, diff } from "../../db/patch.ts";
import { decode, encode } from "../../domain/codec.ts";
import { pricesFrom, simulatedReturns } from "../support/data.ts";

/** The size of the patch over that of the block, once it has given the block back. */
function shareOf(old, block) {
  const before = encode(old);
  const patch = encode(diff(old, block));
  expect(Buffer.compare(encode(applyPatch(old, decode(patch))), encode(block))).toBe(0);
  expect(Buffer.compare(encode(old), before)).toBe(0);
  return patch.length / encode(block).length;
}

const rounded = (decimals) => (value) => Number(value.toFixed(decimals));
const ROUNDINGS = {
  "double precision": (value) => value,
  "single precision": Math.fround,
  cents: rounded(2),
  "six decimals of single precision": (value) => rounded(6)(Math.fround(value)),
  "fifteen digits": (value) => Number(value.toPrecision(15)),
};

test("a patch gives back any block to the bit, from any other", () => {
  const oddity = fc.constantFrom(NaN, 0, -0, Infinity, -1, Number.MIN_VALUE, Number.MAX_VALUE);
  const block = fc
    .record({
      absent: fc.array(fc.nat(79)),
      names: fc.shuffledSubarray(["close", "adjustedClose", "volume"]),
      factor: fc.oneof(fc.constant(1), fc.double({ min: -2, max: 2, noNaN: true })),
      round: fc.constantFrom(...Object.values(ROUNDINGS)),
      odd: fc.array(fc.tuple(fc.nat(79), oddity)),
    })
    .map(({ absent, names, factor, round, odd }) => {
      const days = Int32Array.from({ length: 80 }, (_, t) => t).filter((day) => !absent.includes(day));
      const column = Float64Array.from(
        days,
        (day) => new Map(odd).get(day) ?? round(factor * 99 * Math.exp(Math.sin(day))),
      );
      return { days, columns: Object.fromEntries(names.map((name) => [name, column])) };
    });
  fc.assert(
    fc.property(block, block, (old, next) => void shareOf(old, next)),
    { seed: 19, numRuns: 1_000 },
  );
});

test.each(Object.entries(ROUNDINGS))("a dividend or a split in %s takes a small share of the block", (_, round) => {
  const prices = Float64Array.from(pricesFrom(simulatedReturns(2_500)));
  const bars = (length, split, dividend) => {
    const column = (factor) => prices.slice(0, length).map((price) => round((factor * price) / split));
    return {
      days: Int32Array.from({ length }, (_, t) => t),
      columns: {
        open: column(1.001),
        high: column(1.01),
        low: column(0.99),
        close: column(1),
        adjustedClose: column(0.83 * dividend),
        volume: prices.slice(0, length).map((price) => Math.round(1e4 * price) * split),
      },
    };
  };
  const old = bars(2_499, 1, 1);
  expect(shareOf(old, bars(2_500, 1, 1))).toBeLessThan(0.005);
  expect(shareOf(old, bars(2_500, 1, 0.9937))).toBeLessThan(0.03);
  expect(shareOf(old, bars(2_500, 3, 1))).toBeLessThan(0.15);
});

test("a patch as it is stored today stays readable", () => {
  const old = { days: Int32Array.of(1, 2, 4), columns: { close: Float64Array.of(10, 20, 40) } };
  // Halved: the first value is 50 steps of 0.1 below its guess, the second on its own, the last one above.
  const steps = deflateRawSync(Uint8Array.of(99, 0, 0, 2, ...Array(12).fill(0)));
  const close = { rows: Int32Array.of(2), values: Float64Array.of(7), rescaled: { grid: 1, steps } };
  const patch = { length: 4, shared: Int32Array.of(0, 0, 2, 3, 2, 1), days: Int32Array.of(3), columns: { close } };
  expect(applyPatch(old, patch)).toEqual({
    days: Int32Array.of(1, 2, 3, 4),
    columns: { close: Float64Array.of(5, 10, 7, 20.1) },
  });
});
