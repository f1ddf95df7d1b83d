import { expect, test } from "vitest";
import { Random } from "../../../domain/numerics/random.ts";
import { normalQuantile } from "../../../domain/numerics/special.ts";
import { dot, mean } from "../../../domain/numerics/statistics.ts";
import { moveOf, shockCost, varianceSenders } from "../../../domain/portfolio/book-network.ts";
import { dynamicBeta } from "../../../domain/portfolio/dynamic-beta.ts";
import { layoutOf, valueBook } from "../../../domain/portfolio/layout.ts";
import { marginalShortfall } from "../../../domain/portfolio/marginal-shortfall.ts";
import { scenariosOf } from "../../../domain/portfolio/scenarios.ts";
import { holdingsOf } from "../../support/books.ts";
import { expectClose } from "../../support/close.ts";
import { weekdays } from "../../support/data.ts";

function bookOf(values) {
  const series = Object.keys(values).map((symbol) => ({ symbol, kind: "PRICE" }));
  const layout = layoutOf(
    holdingsOf(
      series,
      series.map(({ symbol }) => ({ symbol, value: values[symbol] })),
    ),
  );
  return {
    layout,
    valuation: valueBook(
      layout,
      series.map(() => 1),
    ),
  };
}

/** B takes on half of A's move the next day. */
const dynamics = {
  coefficients: [
    [
      [0, 0],
      [0.5, 0],
    ],
  ],
  covariance: [
    [4e-4, 1e-4],
    [1e-4, 1e-4],
  ],
};

test("the senders of a two-day profit, worked by hand", () => {
  // 100 in B earns 100 (b1 + a1 / 2 + b2).
  const found = varianceSenders({ autoregression: dynamics, columns: [[], []], exposures: [0, 100], horizon: 2 });
  expectClose([found.variance, ...found.explained], [3 + 1, 3 ** 2 / 4 + 1 / 4, 1.5 ** 2 + 1], { relative: 1e-12 });
});

test("a shock costs what comes with it on the day, then what follows, revalued exactly", () => {
  const move = moveOf({ symbol: "A", kind: "PRICE" }, 0.02, { change: -0.2 });
  const cost = shockCost({ dynamics, factors: [0, 1], ...bookOf({ A: -10, B: 100 }), market: 0, move, days: 3 });
  const [onTheDay, after] = [0.25, 0.75].map((beta) => 100 * (0.8 ** beta - 1));
  expectClose([...cost.profits, ...cost.byHolding], [2 + onTheDay, 2 + after, 2 + after, 2, after], {
    relative: 1e-12,
  });
  expect(moveOf({ kind: "YIELD" }, 1, { basisPoints: 50 })).toBe(0.005);
  expect(() => moveOf({ kind: "YIELD" }, 1, { change: 0.1 })).toThrow(/basisPoints/);
  expect(() => moveOf({ kind: "PRICE" }, 1, { change: -5 })).toThrow(/fall of 5%/);
});

test("under normal shocks the marginal shortfall is beta times the market's, and a follower's comes a day late", () => {
  const random = new Random(1);
  const noise = () => Float64Array.from({ length: 40_000 }, () => 1e-4 * random.normal());
  const market = noise();
  const moves = [
    market,
    noise().map((own, t) => own + 1.5 * market[t]),
    noise().map((own, t) => own + (market[t - 1] ?? 0)),
  ];
  const book = { scenarios: scenariosOf(moves), ...bookOf({ A: 0, B: 1e4, C: -2e4 }) };
  const lossesOf = (more) =>
    marginalShortfall(book, [...market.keys()], { market: 0, confidence: 0.95, rise: false, days: 1, ...more }).losses;
  const shortfall = Math.exp(-(normalQuantile(0.05) ** 2) / 2) / Math.sqrt(2 * Math.PI) / 0.05;
  const within = { absolute: 0.15 };
  expectClose(lossesOf({}), [0, 1.5 * shortfall, 0], within);
  expectClose(lossesOf({ days: 2 }), [0, 1.5 * shortfall, -2 * shortfall], within);
  expectClose(lossesOf({ rise: true }), [0, -1.5 * shortfall, 0], within);
});

test("a beta that moves is followed out of sample, and no entry changes with later days", () => {
  const random = new Random(2);
  const truth = Float64Array.from({ length: 3_000 }, (_, t) => 0.6 + 0.6 * Math.sin(t / 100));
  const benchmark = truth.map(() => 0.01 * random.normal());
  const own = truth.map((beta, t) => beta * benchmark[t] + 0.008 * random.normal());
  const days = weekdays(3_000);
  const upTo = (length) =>
    dynamicBeta({
      symbols: ["A", "B"],
      days: days.slice(0, length),
      returns: [own, benchmark].map((values) => values.slice(0, length)),
      fitTo: days[1_499],
      distribution: "NORMAL",
    });
  const { beta } = upTo(3_000);
  expect(upTo(2_000).beta).toEqual(beta.slice(0, 2_001));
  const squaredError = (estimate) => mean(truth.slice(1_500).map((value, t) => (value - estimate(1_500 + t)) ** 2));
  const fixed = dot(own, benchmark) / dot(benchmark, benchmark);
  expect(squaredError((t) => beta[t])).toBeLessThan(0.25 * squaredError(() => fixed));
});
