import { expect, test } from "vitest";
import { minimize } from "../../../domain/numerics/minimize.ts";
import { expectClose } from "../../support/close.ts";

const free = { lower: [-Infinity, -Infinity], upper: [Infinity, Infinity] };

/** A problem from a function that gives its value, then its gradient. */
function problemOf(f, rest = {}) {
  const evaluate = (x, gradient) => {
    const [value, ...slopes] = f(...x);
    gradient?.splice(0, slopes.length, ...slopes);
    return value;
  };
  return { ...free, evaluate, ...rest };
}

const bowl = (x, y) => [100 * ((x - 2) ** 2 + (y - 1) ** 2), 200 * (x - 2), 200 * (y - 1)];
const rosenbrock = (x, y) => [
  100 * (y - x * x) ** 2 + (1 - x) ** 2,
  -400 * x * (y - x * x) - 2 * (1 - x),
  200 * (y - x * x),
];

test.each([
  ["Rosenbrock's valley", problemOf(rosenbrock), [-1.2, 1], [1, 1]],
  ["a bound", problemOf(bowl, { upper: [0.5, 9] }), [0, 0], [0.5, 1]],
  ["a straight wall", problemOf(bowl, { constraints: [([x, y]) => 1 - x - y] }), [0, 0], [1, 0]],
  ["a curved wall", problemOf(bowl, { constraints: [([x, y]) => 5 / 4 - x * x - y * y] }), [0, 0], [1, 0.5]],
  [
    "a kink",
    problemOf((x, y) => [Math.abs(x - 0.3) + (y - x) ** 2, Math.sign(x - 0.3) - 2 * (y - x), 2 * (y - x)], {
      kinked: [0],
    }),
    [1, 0],
    [0.3, 0.3],
  ],
])("finds and checks the minimum at %s", (_, problem, start, expected) => {
  const { x, converged } = minimize(problem, start);
  expect(converged).toBe(true);
  expectClose(x, expected, { absolute: 2e-4 });
});

test.each([
  ["a saddle", (x, y) => [x * x - y * y, 2 * x, -2 * y]],
  ["an endless slope", (x, y) => [x + y, 1, 1]],
  ["an undefined start", () => [NaN, NaN, NaN]],
])("does not call %s an optimum", (_, f) => {
  expect(minimize(problemOf(f), [0, 0]).converged).toBe(false);
});
