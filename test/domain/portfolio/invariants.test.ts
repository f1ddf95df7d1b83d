import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Random } from "../../../domain/numerics/random.ts";
import { sum } from "../../../domain/numerics/statistics.ts";
import { PORTFOLIO_METHODS } from "../../../domain/portfolio/method-names.ts";
import { noticeOf, ownRisk, priceSeries, riskOf, rowsOf, totalsOf } from "../../support/books.ts";
import { expectClose } from "../../support/close.ts";
import { weekdays } from "../../support/data.ts";
import { plantedMarkets } from "../../support/markets.ts";

const DAYS = 400;
const follower = { follows: [[0, 0, 0.7]] };
const moves = plantedMarkets([{}, follower, follower, follower, {}, {}, {}], { days: DAYS }).map(
  (each) => each.returns,
);
const days = weekdays(DAYS + 1);
const random = new Random(3);
const coinDays = Int32Array.from({ length: 700 }, (_, t) => days[0] - 100 + t);
const series = [
  priceSeries("A", moves[0]),
  rowsOf(priceSeries("ABROAD", moves[1], { currency: "EUR" }), (row) => row % 23 !== 7),
  rowsOf(priceSeries("LATE", moves[2]), (row) => row > 250),
  rowsOf(priceSeries("STALE", moves[3]), (row) => row < DAYS - 3),
  priceSeries(
    "WILD",
    moves[4].map((move) => 15 * move),
  ),
  priceSeries(
    "EURUSD",
    moves[5].map((move) => move / 2),
    { first: 1.1, pair: "EURUSD" },
  ),
  {
    symbol: "YIELD",
    kind: "LEVEL",
    days,
    columns: { close: priceSeries("", moves[6]).columns.close.map((x) => x / 20 - 5) },
  },
  // These two reach beyond the others, and have days that no other has.
  priceSeries(
    "COIN",
    Array.from({ length: 699 }, () => 0.04 * random.normal()),
    { days: coinDays },
  ),
  rowsOf(priceSeries("WEEKLY", moves[0]), (row) => row % 5 === 0),
];

/** Each is worth about its argument. */
const KINDS = [
  (size) => ({ symbol: "A", quantity: size / 100 }),
  (size) => ({ symbol: "ABROAD", quantity: size / 100 }),
  (size) => ({ symbol: "LATE", value: size }),
  (size) => ({ symbol: "STALE", value: size }),
  (size) => ({ symbol: "WILD", value: size }),
  (size) => ({ currency: "EUR", quantity: size }),
  (size) => ({ symbol: "ABROAD", quantity: size / 5_000, multiplier: 50 }),
  (size) => ({ symbol: "YIELD", dv01: size / 1_000 }),
  (size) => ({ symbol: "COIN", value: size }),
  (size) => ({ symbol: "WEEKLY", value: size }),
];
const UNLEVERED = 6;

const size = fc.integer({ min: 100_000, max: 1_000_000 });
const signedSize = fc.tuple(size, fc.constantFrom(1, -1)).map(([amount, sign]) => amount * sign);
const anyKind = fc.constantFrom(...KINDS);
const anyBook = fc.array(fc.tuple(fc.constantFrom(...KINDS.slice(0, -2)), signedSize), { minLength: 1, maxLength: 4 });
const positionsOf = (book, times = 1) => book.map(([kind, amount]) => kind(times * amount));

const SETTINGS = PORTFOLIO_METHODS.flatMap((method) => [1, 5].map((horizon) => ({ method, horizon, paths: 1_000 })));

describe.each(SETTINGS)("$method over $horizon days", (settings) => {
  const risk = (positions, more = {}) => riskOf(series, positions, { ...settings, ...more });
  const seed = SETTINGS.indexOf(settings);
  const numRuns = settings.method === "FILTERED_HISTORICAL" ? 6 : 2;
  const holds = (...property) => fc.assert(fc.asyncProperty(...property), { seed, numRuns, endOnFailure: true });

  test("a position of zero changes nothing, a tiny one almost nothing, and one with its opposite cancels", () =>
    holds(anyBook, anyKind, signedSize, async (book, kind, amount) => {
      const before = await risk(positionsOf(book));
      for (const [added, relative] of [
        [[KINDS.at(-1)(0), KINDS.at(-2)(0), kind(0)], 1e-12],
        [[kind(amount), kind(-amount)], 1e-6],
        [[KINDS.at(-1)(0.01), KINDS.at(-2)(0.01), kind(0.01)], 1e-4],
      ]) {
        const after = await risk([...added, ...positionsOf(book)]);
        expectClose(totalsOf(after), totalsOf(before), { relative }, JSON.stringify(added));
        expect([after.originDay, after.observations]).toEqual([before.originDay, before.observations]);
      }
    }));

  test("doubling doubles the risk, order does not matter, and contributions add up", () =>
    holds(anyBook, async (book) => {
      const once = await risk(positionsOf(book));
      const twice = await risk(positionsOf(book.toReversed(), 2));
      expectClose(
        totalsOf(twice),
        totalsOf(once).map((figure) => 2 * figure),
        { relative: 1e-6 },
      );
      for (const name of ["volatility", "valueAtRisk", "expectedShortfall"]) {
        const parts = ({ holdings }) => holdings.map((holding) => holding[`${name}Contribution`]);
        expectClose(sum(parts(once)), once[name], { relative: 1e-9 });
        expectClose(
          parts(twice).reverse(),
          parts(once).map((part) => 2 * part),
          { absolute: 1e-5 * once[name] },
        );
      }
      expect(once.expectedShortfall).toBeGreaterThanOrEqual(once.valueAtRisk);
    }));

  test("an unlevered long book cannot lose more than it is worth", () =>
    holds(fc.array(fc.tuple(fc.constantFrom(...KINDS.slice(0, UNLEVERED)), size), { maxLength: 2 }), async (book) => {
      const positions = [KINDS[4](1e8), ...positionsOf(book)];
      const horizon = settings.horizon > 1 ? 100 : 1;
      const { value, valueAtRisk, expectedShortfall } = await risk(positions, { horizon, confidence: 0.999 });
      expect(valueAtRisk).toBeGreaterThan(0.2 * value);
      expect(Math.max(valueAtRisk, expectedShortfall)).toBeLessThan(value);
    }));

  test("data after asOf change nothing", () =>
    holds(anyBook, fc.integer({ min: days[330], max: days[DAYS - 1] }), async (book, asOf) => {
      const cut = series.map((each) => rowsOf(each, (_, day) => day <= asOf));
      expect(await risk(positionsOf(book), { asOf })).toEqual(await riskOf(cut, positionsOf(book), settings));
    }));

  test("a book that cancels, and one of cash, have no risk", async () => {
    for (const positions of [[KINDS[1](5e5), KINDS[1](-5e5)], [{ currency: "USD", quantity: 5 }], []]) {
      expect(totalsOf(await risk(positions))).toEqual([0, 0, 0]);
    }
  });
});

describe("one share in its own currency has that share's risk, in money", () => {
  const shareOf = (seed, length) => {
    const [{ returns }] = plantedMarkets([{}], { days: length, seed });
    const withHolidays = rowsOf(priceSeries("S", returns), (row) => row % 25 !== 11);
    const { close } = withHolidays.columns;
    const [high, low] = [1.01, 0.99].map((edge) => close.map((price, t) => price * edge ** (1 + (t % 3))));
    return { ...withHolidays, columns: { close, high, low } };
  };

  test("at one day, whatever its holidays and its length", () =>
    fc.assert(
      fc.asyncProperty(
        fc.nat(),
        fc.constantFrom(70, 300, 1_500),
        fc.constantFrom(0.95, 0.99, 0.999),
        async (seed, length, confidence) => {
          const share = shareOf(seed, length);
          const own = await ownRisk(share, { confidence });
          const value = 7 * share.columns.close.at(-1);
          const wanted = [own.volatility, own.valueAtRiskShare, own.expectedShortfallShare].map((each) => value * each);
          // The tail's two parts are blended as money here and as log returns there.
          expectClose(totalsOf(await riskOf([share], [{ symbol: "S", quantity: 7 }], { confidence })), wanted, {
            relative: 2e-3,
          });
        },
      ),
      { seed: 1, numRuns: 12 },
    ));

  test.each([
    [10, 1_500],
    [10, 150],
    [60, 600],
  ])("over %i days from %i returns, within the error of the paths", async (horizon, length) => {
    const share = shareOf(horizon, length);
    const own = await ownRisk(share, { horizon });
    const risk = await riskOf([share], [{ symbol: "S", value: 1 }], { horizon });
    expectClose(totalsOf(risk), [own.volatility, own.valueAtRiskShare, own.expectedShortfallShare], { relative: 0.03 });
  });
});

test("beyond one day, a book whose DV01 matters is told that yields may trend", async () => {
  const noticeFor = async (dv01, horizon) => {
    const positions = [
      { symbol: "A", value: 1e6 },
      { symbol: "YIELD", dv01 },
    ];
    return noticeOf(await riskOf(series, positions, { horizon }), "YIELDS_MAY_TREND");
  };
  expect(await noticeFor(1_000, 2)).toMatch(/risk of YIELD may be too low/);
  expect(await noticeFor(1_000, 1)).toBeUndefined();
  expect(await noticeFor(0.01, 2)).toBeUndefined();
});
