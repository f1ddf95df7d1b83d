import { expect, test } from "vitest";
import { mean } from "../../../domain/numerics/statistics.ts";
import { suggest } from "../../../models/training/search.ts";

function search(space, lossOf, count, seed) {
  const trials = [];
  while (trials.length < count) {
    const point = suggest(space, trials, seed);
    trials.push({ point, loss: lossOf(point) });
  }
  return trials;
}

test("it finds the bottom of a bowl much sooner than chance does", () => {
  const values = [...Array(7).keys()];
  const bowl = ({ a, b, c }) => (a - 1) ** 2 + (b - 5) ** 2 + (c - 3) ** 2;
  const bests = Array.from({ length: 12 }, (_, seed) =>
    Math.min(...search({ a: values, b: values, c: values }, bowl, 20, seed).map(({ loss }) => loss)),
  );
  // Twenty blind draws miss the 7 points with a loss of at most 1 with probability (336/343)^20 = 0.66.
  expect(mean(bests.map((loss) => Number(loss > 1)))).toBeLessThan(0.25);
});

test("it never repeats a point, even where trials fail", () => {
  const trials = search({ a: [1, 2, 3], b: [0, 0.1, 0.2] }, ({ a }) => (a === 3 ? 1 : null), 9, 1);
  expect(new Set(trials.map(({ point }) => JSON.stringify(point))).size).toBe(9);
});
