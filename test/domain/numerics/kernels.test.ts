import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { weightedDraws } from "../../../domain/distributions/samplers.ts";
import { scratch } from "../../../domain/numerics/kernels.ts";
import { Random } from "../../../domain/numerics/random.ts";
import { KERNELS_FILE, sourceDigest } from "../../../scripts/kernels.js";

test("the WebAssembly was compiled from the present sources (npm run kernels)", () => {
  expect(readFileSync(KERNELS_FILE, "utf8")).toContain(sourceDigest());
});

test("draws made many at a time are those made one at a time, and leave the generator in the same state", () => {
  const [many, single] = [new Random(3, 5), new Random(3, 5)];
  for (const count of [0, 1, 2, 7, 1_000]) {
    expect([...many.uniforms(count), many.uniform()]).toEqual(
      Array.from({ length: count + 1 }, () => single.uniform()),
    );
  }
});

test("tables that take turns, while the memory grows and holds anything, each keep their own draws", () => {
  const samplers = [2, 30_000].map((size) =>
    weightedDraws(
      Float64Array.from({ length: size }, (_, i) => size + i),
      new Float64Array(size).fill(1 / size),
    ),
  );
  for (const [turn, size] of [2, 30_000, 30_000, 2].entries()) {
    scratch(1, 100_000 * (turn + 1))[0].fill(1e300);
    const [out, random] = [new Float64Array(101), new Random(turn)];
    samplers[Number(size > 2)](new Random(turn), out);
    expect(out).toEqual(out.map(() => size + random.integer(size)));
  }
});
