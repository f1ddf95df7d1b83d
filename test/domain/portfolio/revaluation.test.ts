import { expect, test } from "vitest";
import { scratch } from "../../../domain/numerics/kernels.ts";
import { Random } from "../../../domain/numerics/random.ts";
import { driverProfits } from "../../../domain/portfolio/scenarios.ts";
import { expectClose } from "../../support/close.ts";

const random = new Random(1);
const legs = [{ factor: 0, exponent: 1 }];

test.each([1, 2, 7, 512, 513, 1_301])("%i scenarios are revalued exactly, whatever the memory held", (count) => {
  const sizes = [1e-6, 0.03, 0.1, 2, 30];
  const shocks = Float64Array.from({ length: count + 3 }, () => sizes[random.integer(5)] * random.normal());
  for (const scales of [null, shocks.map(() => 0.5 + random.uniform())]) {
    const scenarios = { count, factors: [{ mean: 0.001, size: 0.5, shocks }], weights: null, days: null, scales };
    const moves = shocks.slice(0, count).map((shock, t) => 0.001 + 0.5 * shock * (scales?.[t] ?? 1));
    for (const linear of [false, true]) {
      scratch(1, 5_000)[0].fill(linear ? NaN : 1e300);
      const wanted = moves.map((move) => -7 * (linear ? move : Math.expm1(move)));
      expectClose(driverProfits(scenarios, [{ legs, linear }], [-7]), wanted, { relative: 1e-13 });
    }
  }
});

test("a path that has exploded stays finite, and a missing move is never taken for a number", () => {
  const profitsOf = (shocks, count = shocks.length) =>
    driverProfits({ count, factors: [{ mean: 0, size: 1, shocks }], scales: null }, [{ legs, linear: false }], [1]);
  expectClose(profitsOf(Float64Array.of(1e9, -1e9)), [Math.exp(100), -1], { relative: 1e-13 });
  expect(profitsOf(Float64Array.of(NaN, 5))[0]).toBeNaN();
  expect(() => profitsOf(Float64Array.of(0), 2)).toThrow(/cannot fill/);
});
